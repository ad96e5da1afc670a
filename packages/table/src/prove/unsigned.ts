import { absoluteAmount, FormatError, isNegative, negateAmount, quote, ZERO } from "@banking-tool/sdk";
import { textIn } from "../apply/details.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { firstCell } from "../grid/grid.ts";
import { columnsOf } from "../profiles/fields.ts";
import { settleWith } from "../profiles/profile.ts";
import { type Direction, directionInText } from "../vocabulary/cell-words.ts";
import type { Step } from "./running-balance.ts";
import type { Run } from "./signs.ts";

/** Gives rows that lack a sign the one that the balance shows, and reports those that are left. */
export function signUnsigned(run: Run, steps: readonly Step[], reading: Reading): readonly Entry[] {
  const { entries, money, layout } = run;
  let anyOut = false;
  for (const { entry, change, between } of steps) {
    if (!entry.unsigned || between !== ZERO || absoluteAmount(change) !== entry.transaction.amount) continue;
    entry.transaction.amount = change;
    entry.unsigned = false;
    anyOut ||= isNegative(change);
  }
  if (money.convention !== "marked" && !anyOut) return entries;
  signFirstRow(entries, layout, reading);
  return entries.filter((entry) => {
    if (!entry.unsigned || entry.transaction.amount === ZERO) return true;
    reading.input.badRow(whyUnsigned(entry, entry === entries[0], layout));
    return false;
  });
}

/** The oldest row has no balance before it. An account that began at zero, or else its text, tells its way. */
function signFirstRow(entries: readonly Entry[], layout: Layout, reading: Reading): void {
  const [first] = entries;
  const balance = first?.transaction.runningBalance;
  if (!first?.unsigned || !balance) return;
  const { transaction, row } = first;
  const fromZero = absoluteAmount(balance) === transaction.amount;
  const direction = fromZero ? (isNegative(balance) ? "out" : "in") : directionByText(first, entries, layout);
  if (!direction) return;
  if (direction === "out") transaction.amount = negateAmount(transaction.amount);
  first.unsigned = false;
  if (!fromZero) reading.warn(`no earlier balance shows the sign. By its text, it is money ${direction}.`, row.line);
}

/** The way that all other rows with this text went, else the one that its words name. */
function directionByText(entry: Entry, entries: readonly Entry[], { columns }: Layout): Direction | undefined {
  const texts = columnsOf(columns, "payee", "purpose", "type", "direction");
  const lettersOf = ({ row }: Entry): string => textIn(row, texts, " ").replace(/[\d\s]+/g, " ");
  const text = lettersOf(entry);
  const alike = text.trim() ? entries.filter((other) => !other.unsigned && lettersOf(other) === text) : [];
  if (alike.length === 0) return directionInText(text);
  const directions = new Set(alike.map(({ transaction }) => (isNegative(transaction.amount) ? "out" : "in")));
  return directions.size === 1 ? [...directions][0] : undefined;
}

function whyUnsigned({ row }: Entry, isFirst: boolean, { columns }: Layout): FormatError {
  const word = firstCell(row, columns.direction);
  const fix =
    isFirst && columns.balance
      ? 'Add a line "Opening balance" with the balance before it, or start the download earlier and give --skip-bad-rows.'
      : "If all rows are spending, give --invert.";
  const reason = word
    ? `${quote(word)} does not tell whether the money came in or went out. ${settleWith("moneyOut: [WORD, ...]")}`
    : `the amount has no sign, and nothing tells whether it came in or went out. ${fix}`;
  return new FormatError("bad-direction", reason, { line: row.line });
}
