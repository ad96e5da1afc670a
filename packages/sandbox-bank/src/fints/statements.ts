import { Buffer } from "node:buffer";
import { type Draft, draft, type Segment, writeAmount, writeDay, writeSignedAmount } from "@banking-tool/fints-wire";
import { addDays, type Day, type DayRange, negateAmount, subtractAmounts, toDay } from "@banking-tool/sdk";
import { positionsOn } from "../ledger/brokerage.ts";
import type { SandboxRow } from "../ledger/model.ts";
import { EUROPEAN_INSTITUTION } from "../settings.ts";
import { accountOf, internationalForm, nationalForm, type ShownAccount } from "./accounts.ts";
import { type Code, Refusal, type Result, result, type Work } from "./answer.ts";
import { camt052 } from "./camt.ts";
import type { Visit } from "./dialogue.ts";
import { CAMT_FORMATS } from "./parameters.ts";
import { isoName, RECENT_DAYS } from "./settings.ts";
import { type DatedBalance, mt535, mt940, mt942 } from "./swift.ts";

const { currency } = EUROPEAN_INSTITUTION;

/** Which elements of an order hold its first day, its last day and the mark of its page. */
const LAYOUTS: Record<string, { from: number; to: number; mark: number }> = {
  HKKAZ: { from: 3, to: 4, mark: 6 },
  HKCAZ: { from: 4, to: 5, mark: 7 },
  DKKKU: { from: 4, to: 3, mark: 6 },
};

/** The part of a statement that one reply holds. */
interface Page {
  shown: ShownAccount;
  days: DayRange;
  /** Of all pages. */
  rows: SandboxRow[];
  start: number;
  end: number;
  /** Only the last page has them. */
  pending: SandboxRow[];
}

export function markOf(order: Segment): string | undefined {
  const layout = LAYOUTS[order.type];
  return layout && order.text(layout.mark);
}

function wantedDays(order: Segment): Partial<DayRange> {
  const day = (element: number | undefined): Day | undefined => {
    const text = element === undefined ? undefined : order.text(element);
    if (text && !toDay(text)) throw new Refusal("9210", { text: "Das Datum ist ungültig." });
    return toDay(text ?? "");
  };
  return { from: day(LAYOUTS[order.type]?.from), to: day(LAYOUTS[order.type]?.to) };
}

export function reachesFarBack({ bank }: Visit, order: Segment): boolean {
  return bank.knownDays(wantedDays(order)).from < addDays(bank.today(), -RECENT_DAYS);
}

export function statement(visit: Visit, order: Segment): Work {
  const { bank, settings, customer } = visit;
  const shown = accountOf(visit, order);
  if (order.type === "HKCAZ" && !CAMT_FORMATS.includes(order.text(2) ?? "")) throw new Refusal("9210");
  const isCut = settings.cutsRange && reachesFarBack(visit, order);
  const days = bank.knownDays({ ...wantedDays(order), ...(isCut && { from: addDays(bank.today(), -RECENT_DAYS) }) });
  // A mark holds characters that must be escaped.
  const mark = /^(row|gap)\+at:(\d+)$/.exec(markOf(order) ?? "row+at:0");
  if (!mark) throw new Refusal("9210", { text: "Der Aufsetzpunkt ist ungültig." });
  const more = (next: string): Code => ({ code: "3040", parameters: [next] });
  return (): Result => {
    const start = Number(mark[2]);
    if (mark[1] === "gap") return { codes: [{ code: "3010" }, more(`row+at:${start}`)], data: [] };
    const rows = customer.ledger.rows(shown.account.type, days);
    const end = Math.min(start + settings.pageSize, rows.length);
    const pending = end === rows.length && days.to === bank.today() ? pendingRows(visit, shown) : [];
    const codes: Code[] = isCut ? [{ code: "3997" }] : [];
    const isEmpty = rows.length + pending.length === 0 && order.type !== "DKKKU";
    if (isEmpty) return { codes: [{ code: "3010" }, ...codes], data: [] };
    const kind = settings.paging === "empty-page" && start === 0 ? "gap" : "row";
    if (end < rows.length)
      codes.push(more(`${kind}+at:${settings.paging === "repeated-mark" ? settings.pageSize : end}`));
    const write = order.type === "HKCAZ" ? camtPage : order.type === "HKKAZ" ? swiftPage : cardPage;
    return {
      codes: [{ code: "0020" }, ...codes],
      data: [write(visit, order, { shown, days, rows, start, end, pending })],
    };
  };
}

/** Card holds, and the transfers that are due and not yet booked. */
function pendingRows({ bank, customer }: Visit, { account }: ShownAccount): SandboxRow[] {
  if (!bank.settings.listsPending) return [];
  const today = bank.today();
  const transfers = bank.payments.taken.flatMap(({ id, from, status, due, sepa, amount, to, memo }): SandboxRow[] => {
    if (from !== account.number || status !== "accepted" || due > today || !sepa || sepa.kind === "debit") return [];
    const row = { id: `HOLD-${id}`, date: due, amount: negateAmount(amount), type: "XFER", payee: to.name ?? "", memo };
    return [{ ...row, iban: to.iban, endToEndId: sepa.endToEndId }];
  });
  return [...customer.ledger.holds(account.type, today), ...transfers];
}

function balanceAfter({ customer }: Visit, { account }: ShownAccount, date: Day): DatedBalance {
  return { date, amount: customer.ledger.balance(account.type, date).booked };
}

function swiftPage(visit: Visit, order: Segment, { shown, days, rows, start, end, pending }: Page): Draft {
  const opening = balanceAfter(visit, shown, addDays(days.from, -1));
  const whole = mt940(shown.number, opening, rows, balanceAfter(visit, shown, days.to));
  const booked = [start === 0 ? whole.head : "", ...whole.rows.slice(start, end), end === rows.length ? whole.end : ""];
  const bytes = (text: string): Uint8Array => Buffer.from(text, visit.settings.utf8 ? "utf8" : "latin1");
  const interim = pending.length > 0 ? bytes(mt942(shown.number, pending, visit.bank.today())) : undefined;
  return draft("HIKAZ", order.version, bytes(booked.join("")), interim);
}

/** One document for each day. A day that two pages share has its opening balance in one, and its closing in the other. */
function camtPage(visit: Visit, order: Segment, { shown, rows, start, end, pending }: Page): Draft {
  const { camt } = visit.settings;
  const version = camt === "08" || (camt === "asked" && order.text(2)?.endsWith("08")) ? "08" : "02";
  const common = { version, account: shown, now: visit.bank.now() } as const;
  const onPage = rows.slice(start, end);
  const booked = [...new Set(onPage.map(({ date }) => date))].map((date) =>
    camt052({
      ...common,
      status: "BOOK",
      rows: onPage.filter((row) => row.date === date),
      opening: rows[start - 1]?.date === date ? undefined : { ...balanceAfter(visit, shown, addDays(date, -1)), date },
      closing: rows[end]?.date === date ? undefined : balanceAfter(visit, shown, date),
    }),
  );
  const interim = pending.length > 0 ? camt052({ ...common, status: "PDNG", rows: pending }) : undefined;
  return draft("HICAZ", 1, internationalForm(shown), isoName(`camt.052.001.${version}`), booked, interim);
}

function cardPage(visit: Visit, _order: Segment, { shown, rows, start, end }: Page): Draft {
  const { amount, date } = balanceAfter(visit, shown, visit.bank.today());
  const groups = rows.slice(start, end).map((row) => {
    const [mark, value] = writeSignedAmount(row.amount);
    const texts = [row.payee, row.memo, ...Array<string>(7).fill("")];
    const day = writeDay(row.date);
    return [shown.number, day, day, "", value, currency, mark, "1,", value, currency, mark, ...texts, true, row.id];
  });
  return draft(
    "DIKKU",
    2,
    shown.number,
    "",
    [...writeSignedAmount(amount), currency, writeDay(date)],
    "",
    "",
    ...groups,
  );
}

export function balance(visit: Visit, order: Segment): Work {
  const shown = accountOf(visit, order);
  return () => {
    const today = visit.bank.today();
    const { booked, available } = visit.customer.ledger.balance(shown.account.type, today);
    const [settled, pending] = [booked, subtractAmounts(available, booked)].map((amount) => {
      return [...writeSignedAmount(amount), currency, writeDay(today)];
    });
    const account = order.version < 7 ? nationalForm(shown) : internationalForm(shown);
    // This element has no sign.
    const spendable = available.startsWith("-") ? undefined : [writeAmount(available), currency];
    return result(
      "0020",
      draft("HISAL", order.version, account, shown.account.name, currency, settled, pending, "", spendable),
    );
  };
}

export function holdings(visit: Visit, order: Segment): Work {
  const { number } = accountOf(visit, order);
  const today = visit.bank.today();
  return () =>
    result("0020", draft("HIWPD", order.version, Buffer.from(mt535(number, positionsOn(today), today), "latin1")));
}
