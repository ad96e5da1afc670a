import { type Draft, draft, type Segment, writeDay } from "@banking-tool/fints-wire";
import type { PaymentStatus, SandboxPayment } from "../payments.ts";
import { EUROPEAN_INSTITUTION } from "../settings.ts";
import { accountOf, internationalForm, type ShownAccount } from "./accounts.ts";
import { Refusal, type Result, result, type Work } from "./answer.ts";
import type { Visit } from "./dialogue.ts";
import { isoName } from "./settings.ts";
import { isoDocument } from "./xml.ts";

const STANDING_FORMAT = "pain.001.001.03";
const INSTANT_STATUSES: Record<PaymentStatus, number> = {
  accepted: 3,
  paid: 7,
  failed: 9,
  "no-funds": 8,
  cancelled: 6,
};

function listed(segments: Draft[]): Result {
  return result(segments.length > 0 ? "0020" : "3010", ...segments);
}

export function standingOrders(visit: Visit, order: Segment): Work {
  const shown = accountOf(visit, order);
  if (!order.text(2)) throw new Refusal("9160");
  const orders = visit.bank.payments.current({ account: shown.account.number, service: "intrabank", recurring: true });
  const monthly = orders.filter(({ recurrence }) => recurrence?.frequency === "monthly");
  const segment = (payment: SandboxPayment): Draft => {
    const rhythm = [writeDay(payment.due), "M", 1, Number(payment.due.slice(8))];
    return draft(
      "HICDB",
      1,
      internationalForm(shown),
      isoName(STANDING_FORMAT),
      standingOrder(visit, shown, payment),
      payment.id,
      rhythm,
    );
  };
  return () => listed(monthly.map(segment));
}

function standingOrder(
  { customer, bank }: Visit,
  shown: ShownAccount,
  { id, amount, to, memo }: SandboxPayment,
): Uint8Array {
  const { owner, bic, currency } = EUROPEAN_INSTITUTION;
  return isoDocument(STANDING_FORMAT, {
    CstmrCdtTrfInitn: {
      GrpHdr: { MsgId: id, CreDtTm: bank.now().toISOString(), NbOfTxs: 1, InitgPty: { Nm: owner } },
      PmtInf: {
        PmtInfId: id,
        PmtMtd: "TRF",
        ReqdExctnDt: "1999-01-01",
        Dbtr: { Nm: owner },
        DbtrAcct: { Id: { IBAN: shown.iban } },
        DbtrAgt: { FinInstnId: { BIC: bic } },
        CdtTrfTxInf: {
          PmtId: { EndToEndId: "NOTPROVIDED" },
          Amt: { InstdAmt: { "@_Ccy": currency, "#text": amount } },
          Cdtr: { Nm: to.name ?? owner },
          CdtrAcct: { Id: { IBAN: customer.account(to.accountNumber)?.iban } },
          RmtInf: { Ustrd: memo ?? "Monthly saving" },
        },
      },
    },
  });
}

/** The dated transfers (HKCSB) or debits (HKDBS) that still wait for their day. */
export function datedOrders(visit: Visit, order: Segment): Work {
  const shown = accountOf(visit, order);
  const waiting = visit.records.orders.filter(({ type, account, paymentIds: [id = ""] }) => {
    const isListed = type === (order.type === "HKCSB" ? "HKCSE" : "HKDSE") && account === shown.account.number;
    return isListed && visit.bank.payments.find(id)?.status === "accepted";
  });
  const reply = `HI${order.type.slice(2)}`;
  return () =>
    listed(waiting.map(({ descriptor, pain, id }) => draft(reply, 1, internationalForm(shown), descriptor, pain, id)));
}

export function instantStatus(visit: Visit, order: Segment): Work {
  const shown = accountOf(visit, order);
  const known = visit.records.orders.find(
    ({ id, account }) => id === order.text(3) && account === shown.account.number,
  );
  const payment = visit.bank.payments.find(known?.paymentIds[0] ?? "");
  if (!known || !payment) throw new Refusal("9210", { text: "Der Auftrag ist unbekannt." });
  return () =>
    result("0020", draft("HIIPS", 1, internationalForm(shown), "", "", known.id, "", INSTANT_STATUSES[payment.status]));
}

export function statusProtocol({ records, customer, bank }: Visit): Work {
  const segments = records.answers
    .filter(({ login }) => login === customer.login)
    .map(({ dialogueId, message, segment, code }) => {
      return draft("HIPRO", 4, [dialogueId, message], segment, writeDay(bank.today()), "120000", [
        code,
        "",
        `Meldung ${code}.`,
      ]);
    });
  return () => listed(segments);
}
