import { createHash } from "node:crypto";
import { aggregate, leaf, type OfxNode } from "@banking-tool/ofx-wire";
import type { AccountType } from "@banking-tool/sdk";
import {
  type Account,
  compactDay,
  type Day,
  formatAmount,
  type Party,
  type Payment,
  type PaymentOrder,
  plainNumber,
} from "@banking-tool/sdk";
import { wireType } from "../../vocabulary.ts";
import { accountFrom, bankCodeOf, numberOf } from "../account-ids.ts";
import type { Login } from "../login.ts";
import { type Message, wrap } from "../messages.ts";
import { firstDueDay } from "../processing-days.ts";
import { isRecurring, messageSetOf, type OrderKind } from "./kinds.ts";
import { syncMessage } from "./synchronise.ts";

export interface Instruction {
  account: Account;
  order: PaymentOrder;
}

/** OFX has no batches: `prepareOrder` lets through only orders of one payment. */
export function soleParty({ payments }: PaymentOrder): Party {
  return payments[0]?.party ?? {};
}

function isAtOwnBank(login: Login, { account, order }: Instruction): boolean {
  const { bankCode } = soleParty(order);
  const ownCodes = [account.bankCode, login.settings.bankCode];
  return !bankCode || ownCodes.some((code) => code !== undefined && plainNumber(code) === plainNumber(bankCode));
}

export function kindOf(login: Login, instruction: Instruction): OrderKind {
  const single = instruction.order.bill ? "PMT" : isAtOwnBank(login, instruction) ? "INTRA" : "INTER";
  return instruction.order.recurrence ? `REC${single}` : single;
}

/** The recipient, where it is one of the user's accounts. Some banks give checking and savings one number. */
export function ownRecipient(login: Login, instruction: Instruction): Account | undefined {
  const { accountNumber = "", accountType } = soleParty(instruction.order);
  if (instruction.order.bill || !isAtOwnBank(login, instruction)) return undefined;
  const matches = login.accounts.filter(
    (own) => plainNumber(numberOf(own)) === plainNumber(accountNumber) && (!accountType || own.type === accountType),
  );
  return matches.find((own) => own.id !== instruction.account.id) ?? matches[0];
}

/** Bills and standing orders need a day; without one they get the first that the bank allows. */
export function dueDateOf(login: Login, kind: OrderKind, order: PaymentOrder): Day | undefined {
  if (order.date || kind === "INTRA" || kind === "INTER") return order.date;
  const terms = login.profile?.services[messageSetOf(kind)]?.orders ?? { daysToPay: 0 };
  return firstDueDay(terms, login.host.today(), login.host.now());
}

/** The order as it is sent. With a token, the bank runs it only if nothing has happened since. */
export function orderMessage(
  login: Login,
  instruction: Instruction,
  terms: { kind: OrderKind; dueDate?: Day; token?: string },
): Message {
  const { kind, dueDate, token } = terms;
  const { account, order } = instruction;
  const due = leaf("DTDUE", dueDate && compactDay(dueDate));
  const details = order.payments.map((payment) =>
    order.bill ? billInfo(accountFrom(login, account), payment, due) : transferInfo(login, instruction, payment, due),
  );
  const wrapped = wrap(messageSetOf(kind), kind, request(kind, order, details), order.reference);
  return token === undefined ? wrapped : syncMessage(login, kind, account, { token }, wrapped.node);
}

export function fingerprintOf(url: string, message: Message): string {
  return createHash("sha256")
    .update(JSON.stringify([url, message.node]))
    .digest("hex");
}

function request(kind: OrderKind, { recurrence }: PaymentOrder, details: OfxNode[]): OfxNode {
  if (!isRecurring(kind)) return aggregate(`${kind}RQ`, details);
  const schedule = aggregate("RECURRINST", [
    leaf("NINSTS", recurrence?.count),
    leaf("FREQ", recurrence?.frequency.toUpperCase()),
  ]);
  const model = kind === "RECPMT" ? details : [aggregate(`${kind.replace("REC", "")}RQ`, details)];
  return aggregate(`${kind}RQ`, [schedule, ...model]);
}

/** What is checked before a transfer is queued, and then sent. */
export function recipientOf(
  login: Login,
  instruction: Instruction,
): { own?: Account; type?: AccountType; bankCode?: string } {
  const party = soleParty(instruction.order);
  const own = ownRecipient(login, instruction);
  const bankCode = party.bankCode ?? own?.bankCode ?? bankCodeOf(login, instruction.account);
  return { own, type: party.accountType ?? own?.type, bankCode };
}

function transferInfo(login: Login, instruction: Instruction, payment: Payment, due: OfxNode): OfxNode {
  const { own, type, bankCode } = recipientOf(login, instruction);
  const id = leaf("ACCTID", payment.party.accountNumber);
  const target =
    type === "creditcard"
      ? aggregate("CCACCTTO", [id])
      : aggregate("BANKACCTTO", [
          leaf("BANKID", bankCode),
          leaf("BRANCHID", own?.settings.branchId),
          id,
          leaf("ACCTTYPE", wireType(type)),
        ]);
  return aggregate("XFERINFO", [accountFrom(login, instruction.account), target, amountOf(payment), due]);
}

function billInfo(source: OfxNode, payment: Payment, due: OfxNode): OfxNode {
  const { name, payeeId, address, accountNumber } = payment.party;
  const payee = aggregate("PAYEE", [
    leaf("NAME", name),
    leaf("ADDR1", address?.street),
    leaf("CITY", address?.city),
    leaf("STATE", address?.state),
    leaf("POSTALCODE", address?.postalCode),
    leaf("PHONE", address?.phone),
  ]);
  return aggregate("PMTINFO", [
    source,
    amountOf(payment),
    payeeId ? leaf("PAYEEID", payeeId) : payee,
    leaf("PAYACCT", accountNumber),
    due,
    leaf("MEMO", payment.purpose),
  ]);
}

function amountOf({ amount, currency }: Payment): OfxNode {
  return leaf("TRNAMT", formatAmount(amount, currency));
}
