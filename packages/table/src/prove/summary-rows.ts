import { type Amount, addAmounts, isNegative, quote, ZERO } from "@banking-tool/sdk";
import { textIn } from "../apply/details.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { columnsOf } from "../profiles/fields.ts";
import { askWord } from "../questions.ts";
import { isSummary, labelOf } from "../vocabulary/cell-words.ts";
import { isBroughtForward } from "../vocabulary/row-texts.ts";
import type { Figure } from "./figures.ts";
import { type Sums, sameSize, sumsOf, sumsWithout } from "./sums.ts";

type Kind = "opening" | "closing" | "out" | "in" | "net";

/** The rows of one account in one currency, with the figures that are stated for them. */
export interface Ledger {
  currency: string | undefined;
  entries: readonly Entry[];
  figures: Figure[];
}

/** Two turnovers and a closing balance. */
const LONGEST_TAIL = 3;

/**
 * Finds balances and totals that are dated like transactions, by what the rows add up to, and makes
 * them figures. A text that has proved to be a balance in one currency is one in the others too.
 */
export function takeSummaryRows(ledgers: readonly Ledger[], layout: Layout, reading: Reading): void {
  const texts = columnsOf(layout.columns, "payee", "purpose", "type");
  const textOf = ({ row }: Entry): string => textIn(row, texts, " ");
  const learned = new Map<string, Kind>();
  const found = ledgers.map((ledger) => new Finder(ledger, textOf, texts, reading).find());
  for (const [entry, kind] of found.flatMap((kinds) => [...kinds])) if (textOf(entry)) learned.set(textOf(entry), kind);
  ledgers.forEach((ledger, index) => {
    const kinds = found[index] ?? new Map<Entry, Kind>();
    for (const entry of endsOf(ledger.entries)) {
      const kind = learned.get(textOf(entry));
      if (kind && !kinds.has(entry)) kinds.set(entry, kind);
    }
    if (kinds.size === 0) return;
    ledger.entries = ledger.entries.filter((entry) => !kinds.has(entry));
    for (const [{ row, transaction }, kind] of kinds) {
      const label = kind === "opening" || kind === "closing" ? kind : "total";
      const isLate = kind === "opening" && ledger.entries.some((other) => other.transaction.date < transaction.date);
      const day = isLate ? undefined : transaction.date;
      ledger.figures.push({ label, amount: transaction.amount, day, line: row.line, row });
      reading.input.explain(`Line ${row.line}: ${label === "total" ? "a total" : `the ${label} balance`}`);
    }
  });
}

function endsOf(entries: readonly Entry[]): Entry[] {
  return [...entries.slice(0, LONGEST_TAIL), ...entries.slice(-LONGEST_TAIL)];
}

class Finder {
  private readonly opening: Amount | undefined;
  private sums: Sums | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly textOf: (entry: Entry) => string,
    private readonly textColumns: readonly number[],
    private readonly reading: Reading,
  ) {
    this.opening = ledger.figures.find(({ label }) => label === "opening")?.amount;
  }

  find(): Map<Entry, Kind> {
    const { entries } = this.ledger;
    const kinds = this.atEndOf(entries) ?? this.atEndOf(entries.toReversed()) ?? this.namedTotals();
    const [first, last] = [entries[0], entries.at(-1)];
    const oldest = first && last && last.transaction.date < first.transaction.date ? last : first;
    // A card's bill may begin with what was owed, under the day of the bill.
    const opening = [oldest, first].find((entry) => entry && !this.opening && this.saysOpening(entry));
    if (opening) kinds.set(opening, "opening");
    return kinds;
  }

  /** Rows that are called totals and stand just above the closing balance are totals, though rows be missing. */
  private namedTotals(): Map<Entry, Kind> {
    const { entries, figures } = this.ledger;
    const isTotal = (entry: Entry): boolean => this.cellsOf(entry).some((cell) => labelOf(cell) === "total");
    const end = entries.findLastIndex((entry) => !isTotal(entry)) + 1;
    const closes = figures.some(
      ({ label, line }) => label === "closing" && line === (entries.at(-1)?.row.line ?? 0) + 1,
    );
    const totals = closes || entries.length - end === 2 ? entries.slice(end) : [];
    const moves = totals.some(({ transaction }) => transaction.runningBalance);
    return new Map(moves || totals.length > LONGEST_TAIL ? [] : totals.map((entry) => [entry, "net"]));
  }

  private saysOpening(entry: Entry): boolean {
    const meaning = this.reading.meaningIn(entry.row);
    const { amount, runningBalance = amount } = entry.transaction;
    return meaning ? meaning === "opening" : isBroughtForward(this.textOf(entry)) && sameSize(amount, runningBalance);
  }

  private atEndOf(entries: readonly Entry[]): Map<Entry, Kind> | undefined {
    for (let length = Math.min(LONGEST_TAIL, entries.length - 1); length > 0; length--) {
      const tail = entries.slice(-length);
      // Rows that move the balance are transactions.
      const balances = entries.slice(-length - 1).flatMap((entry) => entry.transaction.runningBalance ?? []);
      if (new Set(balances).size > 1) continue;
      for (const head of this.opening || entries.length - length < 2 ? [undefined] : [undefined, entries[0]]) {
        const kinds = this.kindsOf(tail, head);
        if (!kinds || !this.areNoTransactions(kinds, entries.slice(head ? 1 : 0, -length))) continue;
        const opening = head ?? (this.opening ? undefined : this.openingBefore(kinds, entries));
        return opening ? kinds.set(opening, "opening") : kinds;
      }
    }
    return undefined;
  }

  /** What each of the last rows is the sum of, if each is another sum. `head` is tried as the opening balance. */
  private kindsOf(tail: readonly Entry[], head: Entry | undefined): Map<Entry, Kind> | undefined {
    this.sums ??= sumsOf(this.ledger.entries);
    const sums = sumsWithout(this.sums, head ? [head, ...tail] : tail);
    const opening = head?.transaction.amount ?? this.opening;
    const tests: [Kind, (amount: Amount) => boolean][] = [
      ["out", (amount) => tail.length > 1 && sameSize(amount, sums.out)],
      ["in", (amount) => tail.length > 1 && amount === sums.in],
      ["closing", (amount) => opening !== undefined && amount === addAmounts(opening, sums.net)],
      ["net", (amount) => amount === sums.net],
    ];
    const kinds = new Map<Entry, Kind>();
    for (const entry of tail) {
      const at = tests.findIndex(([, fits]) => fits(entry.transaction.amount));
      const [kind] = (at === -1 ? undefined : tests.splice(at, 1)[0]) ?? [];
      if (!kind) return undefined;
      kinds.set(entry, kind);
    }
    return kinds;
  }

  /** A sum is no chance if it is called one, if several fit at once, or if it is an uneven sum of several rows. */
  private areNoTransactions(kinds: ReadonlyMap<Entry, Kind>, body: readonly Entry[]): boolean {
    const tail = [...kinds.keys()];
    const texts = new Set(tail.map(this.textOf));
    if (tail.some(({ row }) => this.reading.meaningIn(row) === "booked")) return false;
    if (body.some((entry) => this.textOf(entry) && texts.has(this.textOf(entry)))) return false;
    if (tail.every((entry) => this.cellsOf(entry).some(isSummary))) return body.length > 1 || kinds.size > 1;
    const amounts = tail.map(({ transaction }) => transaction.amount).filter((amount) => amount !== ZERO);
    if (amounts.length > 1 && [...kinds.values()].includes("closing")) return true;
    const hasBothSides = new Set(body.map(({ transaction }) => isNegative(transaction.amount))).size > 1;
    const isUneven = (amount: Amount): boolean =>
      (body.length > 5 || !/[05]0$/.test(amount)) &&
      body.every(({ transaction }) => !sameSize(transaction.amount, amount));
    return (body.length > 2 || (hasBothSides && this.opening !== undefined)) && amounts.some(isUneven);
  }

  /** The sum of all rows is their total, or the closing balance if the first of them is the opening balance. */
  private openingBefore(kinds: Map<Entry, Kind>, entries: readonly Entry[]): Entry | undefined {
    const [first] = entries;
    const [last, kind] = [...kinds][0] ?? [];
    if (!first || !last || kinds.size > 1 || kind !== "net" || first.transaction.runningBalance) return undefined;
    const labels = this.cellsOf(last).map(labelOf);
    const text = this.cellsOf(first).find(Boolean);
    const meaning = this.reading.meaningIn(first.row);
    if (meaning === "opening" || this.saysOpening(first)) {
      kinds.set(last, "closing");
      return first;
    }
    if (meaning || !text || labels.some(Boolean) || this.cellsOf(last).some(isSummary)) return undefined;
    if (entries.some((other) => other !== first && this.textOf(other) === this.textOf(first))) return undefined;
    const reason = `line ${last.row.line} is the sum of the other rows, so ${quote(text)} may be a balance.`;
    throw askWord("ambiguous-row", reason, text, ["opening", "booked"], first.row.line);
  }

  private cellsOf({ row }: Entry): string[] {
    return this.textColumns.map((column) => row.cells[column] ?? "");
  }
}
