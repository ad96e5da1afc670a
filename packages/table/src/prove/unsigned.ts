import {
  absoluteAmount,
  type FormatError,
  isNegative,
  negateAmount,
  quote,
  subtractAmounts,
  ZERO,
} from "@banking-tool/sdk";
import { textIn } from "../apply/details.ts";
import type { MoneyReader } from "../apply/money-reader.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { cellAt, firstCell } from "../grid/grid.ts";
import { valuesOf } from "../infer/survey.ts";
import { columnsOf } from "../profiles/fields.ts";
import { askWord } from "../questions.ts";
import { type Direction, directionInText, impliedDirection } from "../vocabulary/cell-words.ts";
import { likelyDirection } from "../vocabulary/row-texts.ts";
import { stepsOf } from "./running-balance.ts";
import type { Ledger } from "./summary-rows.ts";
import { sameSize } from "./sums.ts";

/** Gives rows that lack a sign the one that the balance shows, and reports those that are left. */
export function signUnsigned(ledger: Ledger, layout: Layout, money: MoneyReader, reading: Reading): readonly Entry[] {
  const { entries, figures } = ledger;
  if (!entries.some((entry) => entry.unsigned)) return entries;
  let anyOut = false;
  for (const { entry, change, between } of stepsOf(entries, figures.find(({ label }) => label === "opening")?.amount)) {
    if (!entry.unsigned || between !== ZERO || absoluteAmount(change) !== entry.transaction.amount) continue;
    sign(entry, isNegative(change) ? "out" : "in");
    anyOut ||= isNegative(change);
  }
  if (money.convention !== "marked" && !anyOut) return entries;
  const byMark = marksOf(entries, layout);
  return entries.filter((entry, index) => {
    if (!entry.unsigned || entry.transaction.amount === ZERO) return true;
    const direction =
      byMark(entry) ??
      impliedDirection(firstCell(entry.row, layout.columns.type)) ??
      (index === 0 ? firstDirection(entry, entries, layout, reading) : undefined);
    if (direction) sign(entry, direction);
    else reading.input.badRow(whyUnsigned(entry, layout));
    return direction !== undefined;
  });
}

function sign(entry: Entry, direction: Direction): void {
  if (direction === "out") entry.transaction.amount = negateAmount(entry.transaction.amount);
  entry.unsigned = false;
}

function directionOf({ transaction }: Entry): Direction {
  return isNegative(transaction.amount) ? "out" : "in";
}

/** A column of two words, in whatever language, tells the way if the balance shows one to go in and the other out. */
function marksOf(entries: readonly Entry[], { all, columns }: Layout): (entry: Entry) => Direction | undefined {
  const signed = entries.filter((entry) => !entry.unsigned && entry.transaction.runningBalance);
  for (const { index } of all.filter((one) => valuesOf(one).length === 2 || columns.direction?.includes(one.index))) {
    const ways = new Map(signed.map((entry) => [cellAt(entry.row, index), directionOf(entry)]));
    const isSteady = signed.every((entry) => ways.get(cellAt(entry.row, index)) === directionOf(entry));
    const isTelling = columns.direction?.includes(index) || (signed.length > 3 && new Set(ways.values()).size === 2);
    if (isSteady && isTelling) return ({ row }) => ways.get(cellAt(row, index));
  }
  return () => undefined;
}

/** The oldest row has no balance before it. An account that began at zero, a later row with its text and amount, or else its
 * words tell its way. */
function firstDirection(
  first: Entry,
  entries: readonly Entry[],
  layout: Layout,
  reading: Reading,
): Direction | undefined {
  const { runningBalance, amount } = first.transaction;
  if (!runningBalance) return undefined;
  if (subtractAmounts(absoluteAmount(runningBalance), amount) === ZERO)
    return isNegative(runningBalance) ? "out" : "in";
  const texts = columnsOf(layout.columns, "payee", "purpose", "type", "direction");
  const lettersOf = ({ row }: Entry): string => textIn(row, texts, " ").replace(/[\d\s]+/g, " ");
  const text = lettersOf(first);
  const isAlike = (other: Entry): boolean => sameSize(other.transaction.amount, amount) && lettersOf(other) === text;
  const twin = text.trim() ? entries.find((other) => !other.unsigned && isAlike(other)) : undefined;
  const direction = twin ? directionOf(twin) : (likelyDirection(text) ?? directionInText(text));
  if (!direction) return undefined;
  reading.input.explain(`Line ${first.row.line}: money ${direction}, by its text`);
  return direction;
}

function whyUnsigned({ row }: Entry, { columns }: Layout): FormatError {
  const word = firstCell(row, columns.direction);
  const text = word || firstCell(row, columnsOf(columns, "type", "payee", "purpose", "amount"));
  const reason = word
    ? `${quote(word)} does not tell whether the money came in or went out.`
    : "the amount has no sign, and nothing tells whether it came in or went out.";
  return askWord("bad-direction", reason, text, ["out", "in", "skip"], row.line);
}
