import { limitOf, type Page, type PageOptions } from "@banking-tool/core";
import {
  type AccountDetails,
  type Amount,
  addAmounts,
  addDays,
  compareDays,
  type Day,
  detailsOf,
  quote,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  toDay,
  UsageError,
  ZERO,
} from "@banking-tool/sdk";
import { type Cash, readCash } from "./balances/cash.ts";
import { groupBy } from "./groups.ts";
import type { Line, Register } from "./lines.ts";
import { type BooksQuery, Picker } from "./query.ts";
import { type Days, isWithin, readLines, type Store, today } from "./reader.ts";

export interface FoundRow {
  account: AccountDetails;
  /** With rules and edits laid over it. */
  row: Transaction;
  /** The bank's own text. */
  original: Transaction;
  /** The payee without terminal numbers, dates and towns. */
  cleanPayee?: string;
  /** How much of the row was asked for: of a split or a batch, perhaps only some parts. */
  counted: Amount;
  /** The account's balance after the row. Null where it is unknown. */
  balance: Amount | null;
  transfer: boolean;
  skipped: boolean;
}

export interface SearchResult extends FoundRow {
  /** Of all that was counted so far, in this currency. */
  total: Amount;
}

export type SearchPage = Page<FoundRow>;

interface Hit {
  register: Register;
  line: Line;
  counted: Amount;
  /** Among all rows of its day, so that it stays when an edit takes another row out of the search. */
  place: number;
}

/** How far back a page looks before it reads everything. */
const LOOK_BACK_DAYS = [60, 800];

export async function search(store: Store, query: BooksQuery): Promise<SearchResult[]> {
  const picker = new Picker(query);
  const hits = hitsIn((await readLines(store, query)).selected, picker, query);
  const totals = new Map<string | undefined, Amount>();
  return (await present(store, hits, picker, query, query)).map((found) => {
    const total = addAmounts(totals.get(found.row.currency) ?? ZERO, found.counted);
    totals.set(found.row.currency, total);
    return { ...found, total };
  });
}

export async function searchPage(store: Store, query: BooksQuery, options: PageOptions): Promise<SearchPage> {
  const limit = limitOf(options);
  const end = options.cursor === undefined ? undefined : readCursor(options.cursor);
  const to = end?.date ?? query.to;
  const picker = new Picker(query);
  const starts = LOOK_BACK_DAYS.map((days) => addDays(to ?? today(store), -days));
  let days: Days = {};
  let hits: Hit[] = [];
  for (const from of [...starts.filter((day) => !query.from || day > query.from), query.from]) {
    days = { from, to };
    const { selected } = await readLines(store, { ...query, ...days });
    hits = hitsIn(selected, picker, days).filter(
      ({ line, place }) => !end || line.row.date < end.date || place < end.place,
    );
    if (hits.length > limit) break;
  }
  const page = hits.slice(-limit);
  const [oldest] = page;
  const rows = (await present(store, page, picker, query, days)).reverse();
  return oldest && hits.length > limit ? { rows, next: `${oldest.line.row.date}.${oldest.place}` } : { rows };
}

function readCursor(cursor: string): { date: Day; place: number } {
  const [, day = "", place] = /^(.+)\.(\d+)$/.exec(cursor) ?? [];
  const date = toDay(day);
  if (!date) throw new UsageError("bad-cursor", `${quote(cursor)} is not the "next" of a page.`);
  return { date, place: Number(place) };
}

/** In order of date. */
function hitsIn(registers: readonly Register[], picker: Picker, days: Days): Hit[] {
  const places = new Map<Day, number>();
  const hits: Hit[] = [];
  for (const register of registers) {
    for (const line of register.lines) {
      const { date, amount } = line.row;
      if (!isWithin(days, date)) continue;
      const place = (places.get(date) ?? 0) + 1;
      places.set(date, place);
      const parts = picker.pick(line);
      if (!parts) continue;
      const counted = parts.length === 1 ? (parts[0]?.amount ?? amount) : sumAmounts(parts.map((part) => part.amount));
      hits.push({ register, line, counted, place });
    }
  }
  return hits.sort((a, b) => compareDays(a.line.row.date, b.line.row.date));
}

async function present(
  store: Store,
  hits: readonly Hit[],
  picker: Picker,
  query: BooksQuery,
  days: Days,
): Promise<FoundRow[]> {
  if (hits.length === 0) return [];
  const byAccount = groupBy(hits, ({ register }) => register);
  const cash = await readCash(store, [...byAccount.keys()], query.accounts, days);
  const accounts = new Map(
    [...cash].map(([register, own]) => {
      const wanted = new Set(byAccount.get(register)?.map(({ line }) => line.row.date));
      return [register, { account: detailsOf(register.statement), balances: balancesAfter(register, own, wanted) }];
    }),
  );
  return hits.map(({ register, line, counted }) => ({
    account: accounts.get(register)?.account ?? {},
    row: line.row,
    original: line.original,
    cleanPayee: picker.payeeOf(line),
    counted,
    balance: accounts.get(register)?.balances.get(line) ?? null,
    transfer: line.transfer ?? false,
    skipped: line.skip ?? false,
  }));
}

/** Worked back from the end of each of these days. */
function balancesAfter({ lines }: Register, cash: Cash, days: ReadonlySet<Day>): Map<Line, Amount> {
  const balances = new Map<Line, Amount>();
  const wanted = lines.filter(({ row }) => days.has(row.date));
  for (const own of groupBy(wanted, ({ row }) => `${row.date} ${row.currency}`).values()) {
    const [first] = own;
    let balance = first && cash.get(first.row.currency)?.on(first.row.date).amount;
    for (const line of balance ? own.reverse() : []) {
      balances.set(line, balance ?? ZERO);
      balance = subtractAmounts(balance ?? ZERO, line.row.amount);
    }
  }
  return balances;
}
