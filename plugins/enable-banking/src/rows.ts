import {
  type Amount,
  absoluteAmount,
  addAmounts,
  type Counterparty,
  compareDays,
  type Day,
  FormatError,
  negateAmount,
  oneLine,
  parseAmount,
  parseDay,
  type Transaction,
  toIban,
} from "@banking-tool/sdk";
import { currencyOf } from "./currency.ts";
import type { WireTransaction } from "./schemas.ts";

const STATUSES = new Map<string, Transaction["status"]>([
  ["BOOK", "booked"],
  ["PDNG", "pending"],
  ["HOLD", "pending"],
]);
/** Cancelled, rejected and scheduled: no money has moved. */
const NO_MONEY = ["CNCL", "RJCT", "SCHD"];

export interface Rows {
  /** Oldest first. */
  booked: Transaction[];
  pending: Transaction[];
  warnings: string[];
}

/** Throws a `FormatError` rather than leave out or guess at a booked row. */
export function readRows(listed: readonly WireTransaction[], today: Day): Rows {
  const warnings: string[] = [];
  const rows = listed.flatMap((wire) => {
    const status = STATUSES.get(wire.status);
    if (status) return readRow(wire, status, today);
    if (!NO_MONEY.includes(wire.status)) {
      const row = `${signed(wire, wire.transaction_amount.amount)} on ${oneLine(dayOf(wire) ?? "no day")}`;
      warnings.push(`a row of ${row} is neither booked nor pending (${oneLine(wire.status)}), and was left out.`);
    }
    return [];
  });
  const withStatus = (wanted: string): Transaction[] => oldestFirst(rows.filter(({ status }) => status === wanted));
  return { booked: withoutProvenRepeats(withStatus("booked")), pending: withStatus("pending"), warnings };
}

function readRow(wire: WireTransaction, status: Transaction["status"], today: Day): Transaction {
  const day = dayOf(wire) ?? (status === "pending" ? today : undefined);
  const amount = signed(wire, wire.transaction_amount.amount);
  if (!day) throw new FormatError("bad-date", `a booked row of ${amount} has no date`);
  const currency = currencyOf(wire.transaction_amount.currency);
  const side = wire.credit_debit_indicator === "DBIT" ? "creditor" : "debtor";
  const { balance_after_transaction: after, reference_number: reference } = wire;
  const isMandate = wire.reference_number_schema === "SDDM";
  const lines = wire.remittance_information?.filter(Boolean) ?? [];
  if (reference && !isMandate && !lines.join().includes(reference)) lines.push(reference);
  const instructed = wire.exchange_rate?.instructed_amount;
  const foreign = currencyOf(instructed?.currency);
  const hasBalance = after && status === "booked" && (currencyOf(after.currency) ?? currency) === currency;
  return {
    status,
    date: parseDay(day.slice(0, 10)),
    valueDate: wire.value_date ? parseDay(wire.value_date.slice(0, 10)) : undefined,
    amount,
    currency,
    payee: wire[side]?.name,
    purpose: lines.join("\n") || undefined,
    counterparty: counterpartyOf(wire, side),
    mandateId: isMandate ? reference : undefined,
    type: wire.bank_transaction_code?.description,
    // Banks renumber these and hand them to other rows, so they identify nothing.
    bankReference: wire.entry_reference,
    foreign:
      instructed && foreign && foreign !== currency
        ? { amount: signed(wire, instructed.amount), currency: foreign }
        : undefined,
    runningBalance: hasBalance ? parseAmount(after.amount) : undefined,
  };
}

function dayOf({ booking_date, value_date, transaction_date }: WireTransaction): string | undefined {
  return booking_date ?? value_date ?? transaction_date;
}

/** The indicator decides: some banks put a minus in the amount as well. */
function signed({ credit_debit_indicator }: WireTransaction, text: string): Amount {
  const size = absoluteAmount(parseAmount(text));
  return credit_debit_indicator === "DBIT" ? negateAmount(size) : size;
}

function counterpartyOf(wire: WireTransaction, side: "creditor" | "debtor"): Counterparty | undefined {
  const account = wire[`${side}_account`];
  const party = {
    iban: toIban(account?.iban ?? ""),
    accountNumber: account?.other?.identification,
    bic: wire[`${side}_agent`]?.bic_fi,
  };
  return Object.values(party).some(Boolean) ? party : undefined;
}

/** Most banks list the newest first. Within a single day, only running balances can show otherwise. */
function oldestFirst(rows: Transaction[]): Transaction[] {
  const [first, second] = rows;
  const last = rows.at(-1);
  if (!first || !second || !last) return rows;
  const isAscending = first.date === last.date ? follows(second, first) : first.date < last.date;
  return (isAscending ? rows : rows.toReversed()).sort((a, b) => compareDays(a.date, b.date));
}

/**
 * A bank may list one row twice, under two references. The copies are left out only if the running
 * balances then add up from row to row, and otherwise do not: two equal purchases leave different ones.
 */
function withoutProvenRepeats(rows: Transaction[]): Transaction[] {
  const seen = new Set<string>();
  const kept: Transaction[] = [];
  for (const row of rows) {
    const content = JSON.stringify({ ...row, bankReference: undefined });
    if (!seen.has(content) || follows(row, kept.at(-1))) kept.push(row);
    seen.add(content);
  }
  const addsUp = kept.length > 1 && kept.slice(1).every((row, index) => follows(row, kept[index]));
  return addsUp ? kept : rows;
}

function follows(row: Transaction, before: Transaction | undefined): boolean {
  return before?.runningBalance !== undefined && addAmounts(before.runningBalance, row.amount) === row.runningBalance;
}
