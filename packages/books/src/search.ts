import {
  type AccountDetails,
  type Amount,
  absoluteAmount,
  addAmounts,
  compareAmounts,
  compareDays,
  type Day,
  detailsOf,
  isNegative,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import type { Line, Register } from "./lines.ts";

/** Texts are found anywhere and in any case. Both ends of a range are included. */
export interface RowQuery {
  from?: Day;
  to?: Day;
  /** In the payee, purpose, note or cheque number, as the bank wrote them or as they are now. */
  text?: string;
  payee?: string;
  category?: string;
  tag?: string;
  currency?: string;
  /** Without a minus, it finds money in and out. */
  amount?: Amount;
  minAmount?: Amount;
  maxAmount?: Amount;
}

export interface SearchResult {
  account: AccountDetails;
  row: Transaction;
  /** Of the rows found so far, in this currency. */
  total: Amount;
  /** The account's balance after the row. Counted from zero for an account without any balance. */
  balance: Amount;
}

export function contains(text: string | undefined, part: string | undefined): boolean {
  return part === undefined || (text ?? "").replaceAll("\n", " ").toLowerCase().includes(part.toLowerCase());
}

export function fitsQuery({ row, original }: Line, query: RowQuery): boolean {
  if ((query.from && row.date < query.from) || (query.to && row.date > query.to)) return false;
  const texts = [row.payee, row.purpose, row.note, row.checkNumber, original.payee, original.purpose];
  return (
    texts.some((text) => contains(text, query.text)) &&
    contains(row.payee, query.payee) &&
    contains(row.currency, query.currency) &&
    [row, ...(row.items ?? [])].some((part) => contains(part.category, query.category)) &&
    (query.tag === undefined || (row.tags ?? []).includes(query.tag)) &&
    fitsAmounts(row.amount, query)
  );
}

function fitsAmounts(value: Amount, { amount, minAmount, maxAmount }: RowQuery): boolean {
  if (amount && (isNegative(amount) ? value : absoluteAmount(value)) !== amount) return false;
  return !(minAmount && compareAmounts(value, minAmount) < 0) && !(maxAmount && compareAmounts(value, maxAmount) > 0);
}

/** The rows that fit, in order of date. The registers must hold all their booked rows. */
export function search(registers: readonly Register[], query: RowQuery): SearchResult[] {
  const found = registers.flatMap((register) => searchRegister(register, query));
  const totals = new Map<string | undefined, Amount>();
  return found
    .sort((a, b) => compareDays(a.row.date, b.row.date))
    .map((each) => {
      const total = addAmounts(totals.get(each.row.currency) ?? ZERO, each.row.amount);
      totals.set(each.row.currency, total);
      return { ...each, total };
    });
}

function searchRegister(register: Register, query: RowQuery): Omit<SearchResult, "total">[] {
  const account = detailsOf(register.statement);
  const balances = new Map<string | undefined, Amount>();
  return register.lines.flatMap((line) => {
    const { row } = line;
    const balance = addAmounts(balances.get(row.currency) ?? startingBalance(register, row.currency), row.amount);
    balances.set(row.currency, balance);
    return fitsQuery(line, query) ? [{ account, row, balance }] : [];
  });
}

/** Worked back from the bank's latest balance, so that the last rows show what the bank shows. */
function startingBalance({ statement, lines, opening }: Register, currency: string | undefined): Amount {
  const latest = statement.balances
    .filter((balance) => (balance.type === "booked" || balance.type === "opening") && balance.currency === currency)
    .sort((a, b) => compareDays(a.date, b.date) || (a.type === "opening" ? -1 : 0))
    .at(-1);
  if (!latest) return opening ?? ZERO;
  const counts = (row: Transaction): boolean =>
    row.currency === currency &&
    !row.manual &&
    (latest.type === "opening" ? row.date < latest.date : row.date <= latest.date);
  return subtractAmounts(latest.amount, sumAmounts(lines.flatMap(({ row }) => (counts(row) ? [row.amount] : []))));
}
