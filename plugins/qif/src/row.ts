import { type Amount, type Day, FormatError, type Transaction } from "@banking-tool/sdk";
import { readCategory } from "./categories.ts";
import { amountField, amountIn, dayIn, type Notation } from "./notation.ts";
import { fieldOf, isAmountLine, linesOf, type QifRecord, textOf, type Warn } from "./records.ts";
import { addSplits } from "./splits.ts";

/** Maps a record of a bank, cash, card, asset or liability account. */
export function readRow(record: QifRecord, notation: Notation, warn: Warn): Transaction {
  const date = dateOf(record, notation);
  const amount = amountField(record);
  if (!amount) throw noAmount(record);
  const row = commonPart(record, date, amountIn(amount, notation));
  const number = textOf(record, "N");
  if (number) row[/\d/.test(number) ? "checkNumber" : "type"] = number;
  const address = linesOf(record, "A");
  if (address) row.counterparty = { address };
  addSplits(row, record, notation, warn);
  return row;
}

export function noAmount({ line }: QifRecord): FormatError {
  return new FormatError("bad-amount", "this record has no amount (a line that starts with T)", { line });
}

export function dateOf(record: QifRecord, notation: Notation): Day {
  const date = fieldOf(record, "D");
  if (!date) {
    throw new FormatError("bad-date", "this record has no date (a line that starts with D)", { line: record.line });
  }
  refuseRunTogether(record);
  return dayIn(date, notation);
}

/** Some programs repeat the T line, so an equal amount alone shows nothing. */
function refuseRunTogether({ fields }: QifRecord): void {
  const [first, second] = fields.filter(isAmountLine);
  if (!second || (second.value === first?.value && fields.filter(({ code }) => code === "D").length === 1)) return;
  const reason = "a second amount in one record: the ^ between two records is missing";
  throw new FormatError("bad-row", reason, { line: second.line });
}

/** What bank and investment records share. */
export function commonPart(record: QifRecord, date: Day, amount: Amount): Transaction {
  const { category, className } = readCategory(textOf(record, "L"));
  const payee = textOf(record, "P");
  const row: Transaction = { status: "booked", date, amount, payee, purpose: linesOf(record, "M"), category };
  if (className) row.tags = [className];
  return row;
}
