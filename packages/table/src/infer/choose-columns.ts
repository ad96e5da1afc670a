import { FormatError, quote } from "@banking-tool/sdk";
import { dateInColumn, writtenDate } from "../cells/dates.ts";
import type { Row } from "../grid/grid.ts";
import type { Columns } from "../profiles/fields.ts";
import { type ColumnRef, type Profile, profileError, settleWith } from "../profiles/profile.ts";
import { statusOf } from "../vocabulary/cell-words.ts";
import { GUESSED } from "../vocabulary/column-names.ts";
import { keyOf } from "../vocabulary/fold.ts";
import type { Role } from "../vocabulary/language.ts";
import { chooseMoney } from "./choose-money.ts";
import { chooseTexts } from "./choose-texts.ts";
import { type Column, isFilled, mostly, Survey } from "./survey.ts";
import type { Table } from "./tables.ts";

const holdsDates = mostly(writtenDate);
const mayHoldDates = mostly((cell) => dateInColumn(cell) || statusOf(cell));

/** Gives each field its columns: as the profile says, else by name, else by content. */
export function chooseColumns(table: Table, profile: Profile, accountAbove: boolean): Survey {
  const given: Columns = Object.fromEntries(
    Object.entries(profile.columns ?? {}).map(([field, refs]) => [
      field,
      refs.map((ref) => findColumn(ref, table.header, profile)),
    ]),
  );
  const survey = new Survey(table, given);
  if (profile.complete) return survey;
  chooseDates(survey);
  chooseMoney(survey);
  chooseTexts(survey, accountAbove);
  return survey;
}

export function findColumn({ name, line }: ColumnRef, header: Row | undefined, profile: Profile): number {
  if (/^\d+$/.test(name)) return Number(name) - 1;
  const names = header?.cells ?? [];
  const index = names.includes(name) ? names.indexOf(name) : names.findIndex((cell) => keyOf(cell) === keyOf(name));
  if (index !== -1) return index;
  const choice = header ? `Choose one of: ${names.filter(Boolean).join(", ")}.` : "It has no header: give a number.";
  throw profileError(`the statement has no column ${quote(name)}. ${choice}`, profile.file, line);
}

function chooseDates(survey: Survey): void {
  // A name such as "Wert" or "Valor" may also be the amount's, so bare digits prove nothing there.
  const fits = (role: Role) => (column: Column) =>
    column.roles.has("amount") || column.roles.has("figure")
      ? holdsDates(column) && (isFilled(column) || survey.all.some((other) => other !== column && isMoney(other)))
      : (column.roles.get(role) ?? 0) < GUESSED
        ? mayHoldDates(column)
        : isFilled(column) && holdsDates(column);
  const named = (role: Role): Column[] => survey.named(role, fits(role));
  const [valueDate] = named("valueDate");
  const booking = [...named("bookingDate"), ...named("date"), ...named("transactionDate")];
  const known = booking.filter((column) => Math.min(...column.roles.values()) < GUESSED);
  // Later columns stand in where the first is empty, as it is for a payment that is not yet booked.
  const dates = known.length > 0 ? known.slice(0, 2) : booking.slice(0, 1);
  const found = dates.length > 0 || valueDate ? dates : datesByContent(survey);
  survey.choose("date", found);
  survey.choose("valueDate", valueDate ? [valueDate] : []);
  survey.setAside(survey.unused.filter((column) => isFilled(column) && holdsDates(column) && column.roles.size === 0));
  if (survey.chosen.date?.length || survey.chosen.valueDate?.length) return;
  const reason = `no column holds dates. If one does, name it. ${settleWith("columns: { date: NAME or NUMBER }")}`;
  throw new FormatError("missing-date", reason, { line: survey.line });
}

function isMoney({ roles }: Column): boolean {
  return roles.has("amount") || roles.has("debit");
}

/** Failing all else, a column called Date is the date whatever it holds, so that its first bad row is named. */
function datesByContent(survey: Survey): Column[] {
  const dated = survey.unused.filter((column) => isFilled(column) && holdsDates(column));
  const fullest = dated.sort((a, b) => b.filled.length - a.filled.length);
  const [named] = [...survey.named("bookingDate"), ...survey.named("date")];
  if (!named && !survey.isGiven("date", "valueDate")) doubtFirstOf(fullest, survey);
  return named ? [named] : fullest.slice(0, 1);
}

/** Taking the one by which the rows are sorted would move a row's date from one download to the next. */
function doubtFirstOf([first, ...others]: readonly Column[], survey: Survey): void {
  const dayIn = (cell = ""): string | undefined => writtenDate(cell)?.parts.join();
  const rival = others.find(({ cells }) => cells.some((cell, row) => cell && dayIn(cell) !== dayIn(first?.cells[row])));
  if (!first || !rival) return;
  const fix = settleWith(`columns: { date: ${rival.index + 1} }`);
  survey.doubts.push(
    `column ${first.index + 1} is taken as the booking date. If that is in column ${rival.index + 1}, say so. ${fix}`,
  );
}
