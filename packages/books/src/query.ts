import {
  type Amount,
  absoluteAmount,
  compareAmounts,
  type Entry,
  isNegative,
  sumAmounts,
  type Transaction,
} from "@banking-tool/sdk";
import { isSplit, type Line } from "./lines.ts";
import { Payees, payeeKey } from "./payees.ts";
import { isIncomeOrSpending, type Posting, postingsOf } from "./postings.ts";
import { isWithin, type Scope } from "./reader.ts";

/** Texts are found anywhere and in any case. Both ends of a range are included. */
export interface BooksQuery extends Scope {
  /** In the payee, purpose, note, cheque number or a batch's details, as the bank wrote them or as they are now. */
  text?: string;
  payee?: string;
  category?: string;
  /** Null finds the rows without any. */
  tag?: string | null;
  currency?: string;
  /** Of the row or of one of its parts. Without a minus, it finds money in and out. */
  amount?: Amount;
  minAmount?: Amount;
  maxAmount?: Amount;
  /** This very payee, as reports name it. Null finds the rows without one. */
  payeeIs?: string | null;
  /** This very category. Null finds the rows without one. */
  categoryIs?: string | null;
  /** This category and those below it. */
  categoryBelow?: string;
  /** Only what reports count: no transfers, trades or skipped rows. */
  incomeAndSpending?: boolean;
}

/** A posting, or in a batch one payment's share of it. */
export interface Part extends Posting {
  item?: Entry;
}

export function partsOf(line: Line): Part[] {
  const postings = postingsOf(line);
  const { row } = line;
  const { items } = row;
  const [only] = postings;
  if (!items?.length || !only || row.trade || line.transfer) return postings;
  if (isSplit(row)) return postings.map((posting, index) => ({ ...posting, item: items[index] }));
  const addsUp = sumAmounts(items.map(({ amount }) => amount)) === row.amount;
  return addsUp
    ? items.map((item) => ({ kind: only.kind, category: only.category, amount: item.amount, item }))
    : postings;
}

function holds(text: string | undefined, wanted: string): boolean {
  return text?.replaceAll("\n", " ").toLowerCase().includes(wanted) ?? wanted === "";
}

function textsOf({ payee, purpose, endToEndId, mandateId, counterparty }: Entry): (string | undefined)[] {
  return [payee, purpose, endToEndId, mandateId, counterparty?.iban];
}

/** Picks the parts of rows that a query asks for, so that searches and reports count the same money. */
export class Picker {
  readonly #query: BooksQuery;
  readonly #payees = new Payees();
  readonly #tests: ((part: Part, line: Line) => boolean)[] = [];

  constructor(query: BooksQuery) {
    this.#query = query;
    const { amount, payeeIs, categoryIs, categoryBelow, incomeAndSpending } = query;
    const [text, payee, category] = [query.text, query.payee, query.category].map((each) => each?.toLowerCase());
    const tests = this.#tests;
    if (incomeAndSpending) tests.push((part, { skip }) => !skip && isIncomeOrSpending(part));
    if (category) tests.push((part, { row }) => holds(part.category ?? row.category, category));
    if (categoryIs !== undefined) tests.push((part) => (part.category ?? null) === categoryIs);
    if (categoryBelow) tests.push((part) => `${part.category}:`.startsWith(`${categoryBelow}:`));
    if (text) {
      const inEntry = (entry: Entry): boolean => textsOf(entry).some((each) => holds(each, text));
      const inRow = (row: Transaction): boolean =>
        inEntry(row) || holds(row.note, text) || holds(row.checkNumber, text);
      tests.push(
        (part, { row, original }) =>
          inRow(row) || (original !== row && inRow(original)) || itemsFor(part, row, original).some(inEntry),
      );
    }
    if (payee) {
      tests.push((part, { row, original }) =>
        [row, ...itemsFor(part, row, original)].some((entry) => holds(entry.payee, payee)),
      );
    }
    if (payeeIs !== undefined) {
      const wanted = payeeKey(payeeIs ?? "");
      tests.push((part, line) => payeeKey(this.payeeOf(line, part) ?? "") === wanted);
    }
    if (amount) {
      const fits = (value: Amount): boolean => (isNegative(amount) ? value : absoluteAmount(value)) === amount;
      tests.push((part, { row, paid }) => fits(paid ?? row.amount) || fits(part.amount));
    }
  }

  /** Undefined if the row does not fit. */
  pick(line: Line): Part[] | undefined {
    if (!this.#fitsRow(line.row)) return undefined;
    const parts = partsOf(line);
    if (this.#tests.length === 0) return parts;
    const fits = (part: Part): boolean => this.#tests.every((test) => test(part, line));
    // A row without money, such as a stock split, can still be found.
    if (parts.length === 0) return fits({ kind: "securities", amount: line.row.amount }) ? [] : undefined;
    const picked = parts.filter(fits);
    return picked.length > 0 ? picked : undefined;
  }

  /** Cleaned of terminal numbers, dates and towns. */
  payeeOf(line: Line, part?: Part): string | undefined {
    return this.#payees.clean(part?.item?.payee) ?? this.#payees.of(line);
  }

  #fitsRow({ date, currency, tags = [], amount }: Transaction): boolean {
    const query = this.#query;
    return (
      isWithin(query, date) &&
      (!query.currency || holds(currency, query.currency.toLowerCase())) &&
      (query.tag === undefined || (query.tag === null ? tags.length === 0 : tags.includes(query.tag))) &&
      !(query.minAmount && compareAmounts(amount, query.minAmount) < 0) &&
      !(query.maxAmount && compareAmounts(amount, query.maxAmount) > 0)
    );
  }
}

/** A part's own details; else all the row's, which a split may have replaced. */
function itemsFor({ item }: Part, row: Transaction, original: Transaction): readonly Entry[] {
  return (item && row.items === original.items ? [item] : original.items) ?? [];
}
