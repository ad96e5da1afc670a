import { aggregate, leaf, type OfxNode } from "@banking-tool/ofx-wire";
import type { Party } from "@banking-tool/sdk";
import type { Customer } from "../customer.ts";
import type { PaymentEvent, PaymentService, PaymentStatus, SandboxPayment } from "../payments.ts";
import { INSTITUTION } from "../settings.ts";
import { accountNode, dayLeaf } from "./fields.ts";

const SERVICE_TAGS: Record<PaymentService, string> = { intrabank: "INTRA", interbank: "INTER", bill: "PMT" };

const CURRENCY = leaf("CURDEF", INSTITUTION.currency);

const PROCESSING_CODES: Record<PaymentStatus, string> = {
  accepted: "WILLPROCESSON",
  paid: "POSTEDON",
  failed: "FAILEDON",
  "no-funds": "NOFUNDSON",
  cancelled: "CANCELEDON",
};

/** The body of the reply that tells of an event. A later decision comes as a modification. */
export function eventBody(customer: Customer, event: PaymentEvent): OfxNode | undefined {
  if (event.change === "refused") return undefined;
  const { payment } = event;
  const tag = SERVICE_TAGS[payment.service];
  const info = infoNode(customer, payment);
  if (event.change === "cancelled") return cancelledNode(payment);
  if (event.change === "decided") {
    return aggregate(`${tag}MODRS`, [leaf("SRVRTID", payment.id), info, processingNode(payment)]);
  }
  return payment.recurrence ? standingNode(payment, payment.recurrence, info) : placedNode(payment, info);
}

export function processingNode({ service, status, decidedOn, due }: SandboxPayment): OfxNode {
  const prefix = service === "bill" ? "PMT" : "XFER";
  const code = service === "bill" && status === "paid" ? "PROCESSEDON" : PROCESSING_CODES[status];
  return aggregate(`${prefix}PRCSTS`, [leaf(`${prefix}PRCCODE`, code), dayLeaf(`DT${prefix}PRC`, decidedOn ?? due)]);
}

function placedNode(payment: SandboxPayment, info: OfxNode): OfxNode {
  const id = leaf("SRVRTID", payment.id);
  if (payment.service === "bill") {
    return aggregate("PMTRS", [id, leaf("PAYEELSTID", payment.id), CURRENCY, info, processingNode(payment)]);
  }
  return aggregate(`${SERVICE_TAGS[payment.service]}RS`, [
    CURRENCY,
    id,
    info,
    payment.status === "paid" ? dayLeaf("DTPOSTED", payment.decidedOn) : dayLeaf("DTXFERPRJ", payment.due),
    processingNode(payment),
  ]);
}

function standingNode(
  payment: SandboxPayment,
  { frequency, count }: NonNullable<SandboxPayment["recurrence"]>,
  info: OfxNode,
): OfxNode {
  const id = leaf("RECSRVRTID", payment.id);
  const instructions = aggregate("RECURRINST", [leaf("NINSTS", count), leaf("FREQ", frequency.toUpperCase())]);
  return payment.service === "bill"
    ? aggregate("RECPMTRS", [id, leaf("PAYEELSTID", payment.id), CURRENCY, instructions, info])
    : aggregate(`REC${SERVICE_TAGS[payment.service]}RS`, [id, instructions, placedNode(payment, info)]);
}

function cancelledNode({ id, service, recurrence }: SandboxPayment): OfxNode {
  const name = service === "bill" ? "PMTCANCRS" : `${SERVICE_TAGS[service]}CANRS`;
  return recurrence
    ? aggregate(`REC${name}`, [leaf("RECSRVRTID", id), leaf("CANPENDING", true)])
    : aggregate(name, [leaf("SRVRTID", id)]);
}

function infoNode(customer: Customer, payment: SandboxPayment): OfxNode {
  const account = customer.account(payment.from);
  const from = account && accountNode(account);
  const amount = leaf("TRNAMT", payment.amount);
  const due = dayLeaf("DTDUE", payment.due);
  if (payment.service !== "bill") return aggregate("XFERINFO", [from, destinationNode(payment.to), amount, due]);
  return aggregate("PMTINFO", [
    from,
    amount,
    payeeNode(payment.to),
    destinationNode(payment.to),
    leaf("PAYACCT", payment.payeeAccount),
    due,
    leaf("MEMO", payment.memo),
  ]);
}

function destinationNode({ bankCode, accountNumber, accountType }: Party): OfxNode {
  if (accountType === "creditcard") return aggregate("CCACCTTO", [leaf("ACCTID", accountNumber)]);
  const type = accountType?.replace("market", "mrkt").toUpperCase();
  return aggregate("BANKACCTTO", [leaf("BANKID", bankCode), leaf("ACCTID", accountNumber), leaf("ACCTTYPE", type)]);
}

function payeeNode({ payeeId, name, address }: Party): OfxNode {
  if (!address) return leaf("PAYEEID", payeeId);
  return aggregate("PAYEE", [
    leaf("NAME", name),
    leaf("ADDR1", address.street),
    leaf("CITY", address.city),
    leaf("STATE", address.state),
    leaf("POSTALCODE", address.postalCode),
    leaf("PHONE", address.phone),
  ]);
}
