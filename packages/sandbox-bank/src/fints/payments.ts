import { draft, readAmount, type Segment } from "@banking-tool/fints-wire";
import { addDays, type Day, sumAmounts } from "@banking-tool/sdk";
import type { Order } from "../payments.ts";
import { accountOf } from "./accounts.ts";
import { type Result, result, type Work } from "./answer.ts";
import type { Visit } from "./dialogue.ts";
import { formatIn, invalid, type Pain, type PainPayment, readPain } from "./pain.ts";
import { BATCH_SIZE, INSTANT_FORMAT, MOST_DAYS_AHEAD } from "./parameters.ts";

/** A payment order that is in good form. */
export interface PaymentOrder {
  pain: Pain;
  bytes: Uint8Array;
  work: Work;
}

const BATCHES = ["HKCCM", "HKCME", "HKIPM", "HKDME", "HKBME"];
const AT_ONCE = "1999-01-01";

/** The local instrument that an order's document must name. */
function instrumentOf(type: string): string | undefined {
  return type.startsWith("HKIP")
    ? "INST"
    : type.startsWith("HKD")
      ? "CORE"
      : type.startsWith("HKB")
        ? "B2B"
        : undefined;
}

export function readPaymentOrder(visit: Visit, order: Segment): PaymentOrder {
  const { bank, settings, customer, records } = visit;
  const { account } = accountOf(visit, order);
  const isBatch = BATCHES.includes(order.type);
  const instrument = instrumentOf(order.type);
  const kind = instrument === "INST" ? "instant" : instrument ? "debit" : "transfer";
  const descriptor = order.text(isBatch ? 4 : 2) ?? "";
  const bytes = order.bytes(isBatch ? 5 : 3) ?? new Uint8Array();
  const pain = readPain(bytes);
  const formats = kind === "instant" ? [INSTANT_FORMAT] : settings.painFormats;
  if (!formats.includes(descriptor) || formatIn(descriptor) !== pain.format) throw invalid("Format");
  if (pain.payments.length > (isBatch ? BATCH_SIZE : 1)) throw invalid("Anzahl");
  const sum = sumAmounts(pain.payments.map(({ amount }) => amount));
  if (isBatch && (!order.text(2) || readAmount(order.text(2)) !== sum)) throw invalid("Summe");
  for (const payment of pain.payments) {
    if (payment.ownIban !== account.iban) throw invalid("Auftraggeber");
    if (payment.instrument !== instrument) throw invalid("LclInstrm");
    if (!isAllowedDay(order.type, payment.day, bank.today())) throw invalid("Datum");
  }

  const toOrder = ({
    name,
    iban,
    amount,
    day,
    memo,
    endToEndId,
    mandateId,
    creditorId,
    batchId,
  }: PainPayment): Order => ({
    trnuid: pain.messageId,
    login: customer.login,
    service: "interbank",
    from: account.number,
    to: { name, iban },
    amount,
    due: day === AT_ONCE ? bank.today() : day,
    memo,
    sepa: { kind, endToEndId, mandateId, creditorId, batchId },
  });
  const work = (): Result => {
    const orders = pain.payments.map(toOrder);
    const [first] = orders;
    const isDue = first !== undefined && first.due <= bank.today();
    if (isDue && !bank.payments.isCovered({ ...first, amount: sum })) return result("9230");
    for (const placed of orders) bank.payments.place(placed);
    const taken = bank.payments.taken.slice(-orders.length);
    const id = `ORDER${++records.count}`;
    records.orders.push({
      id,
      type: order.type,
      account: account.number,
      descriptor,
      pain: bytes,
      paymentIds: taken.map((one) => one.id),
    });
    const receipt = `HI${order.type.slice(2)}`;
    const isPaid = taken.every(({ status }) => status === "paid");
    if (kind !== "instant") return isDue ? result(isPaid ? "0020" : "0010") : result("0020", draft(receipt, 1, id));
    return isPaid && !settings.instantUndecided
      ? result("0020", draft(receipt, 1, id, "", 7))
      : result("3045", draft(receipt, 1, id));
  };
  return { pain, bytes, work };
}

function isAllowedDay(type: string, day: Day, today: Day): boolean {
  return type.endsWith("E") ? day > today && day <= addDays(today, MOST_DAYS_AHEAD) : day === AT_ONCE;
}
