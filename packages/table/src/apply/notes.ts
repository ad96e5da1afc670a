import { type AccountDetails, detailsOf } from "@banking-tool/sdk";
import { writtenAmount } from "../cells/amounts.ts";
import { knownCurrency } from "../cells/currencies.ts";
import { datesWithin, dayIn, writtenDate } from "../cells/dates.ts";
import { filledCells, type Row } from "../grid/grid.ts";
import { type Label, labelOf } from "../vocabulary/cell-words.ts";
import { accountIn, ibanWithin } from "./identifiers.ts";

/** Something that is said beside the table, such as `Closing balance: 12.00`. */
export interface Note {
  label: Label;
  /** The cell with the label, which may hold a date. */
  text: string;
  values: string[];
  row: Row;
}

const ACCOUNT_IN_TITLE =
  /\b(?:account|acct|\w*konto|compte|cuenta|conto|conta|rekening|card)\b(?:(?: \p{L}{2,12}){0,2} (?:no|nr|number|n°))?[.:# ]{0,4}([\dXx*•.-]*\d{4}[\d-]*)(?![./]\d)/iu;
const LABEL_AND_COLON = /^([^:]{1,80}):(?!\d\d\b(?![.,/-]))\s*(.*)$/s;
const LABEL_AND_FIGURE =
  /^(.{4,80}?)\s([-+]?\p{Sc}?\d{1,3}(?:[\s.,']?\d{3}){0,4}[.,]\d\d(?:\s?(?:\p{Sc}|[A-Z]{2,3}))?)$/u;

/** A label's value follows it in its cell or its row, or stands below it. `titles` are the columns' names. */
export function notesIn(rows: readonly Row[], titles: readonly string[] = []): Note[] {
  const columnLabels = titles.map(labelOf);
  return rows.flatMap((row, index) => {
    const below = row.cells.some((cell) => /\d/.test(cell)) ? undefined : rows[index + 1];
    const inRow = row.cells.flatMap((_, column) => noteAt(row, column, below) ?? []);
    const underHeader = row.cells.flatMap((cell, column): Note[] => {
      const label = columnLabels[column];
      return cell && (label === "opening" || label === "closing") ? [{ label, text: "", values: [cell], row }] : [];
    });
    return inRow.length > 0 ? inRow : underHeader;
  });
}

function noteAt(row: Row, column: number, below: Row | undefined): Note | undefined {
  const cell = row.cells[column] ?? "";
  if (!/\p{L}/u.test(cell)) return undefined;
  const [, name = cell, rest] = LABEL_AND_COLON.exec(cell) ?? LABEL_AND_FIGURE.exec(cell) ?? [];
  const label = labelOf(name);
  if (!label) return undefined;
  const after = [rest?.replace(/ as (?:of|at|on) .*/i, "") ?? "", ...row.cells.slice(column + 1)].filter(Boolean);
  const isHeading = below && !rest && (after.length !== 1 || labelOf(after[0] ?? "") !== undefined);
  const values = isHeading ? [below.cells[column] ?? ""].filter(Boolean) : after;
  return { label, text: name, values, row };
}

/** The account that the titles above a table name, if they name one. */
export function accountAbove(rows: readonly Row[]): AccountDetails {
  const notes = notesIn(rows);
  const cells = rows.flatMap(filledCells).filter((cell) => cell.length < 200);
  const labelled = notes.filter((note) => note.label === "account").map(accountInNote);
  const iban = cells.map(ibanWithin).find(Boolean);
  const accountNumber = cells.map((cell) => ACCOUNT_IN_TITLE.exec(cell)?.[1]).find(Boolean) ?? bareNumber(rows);
  const identified = labelled.find((account) => account.iban) ?? (iban ? { iban } : undefined);
  const numbered = labelled.find((account) => account.accountNumber) ?? (accountNumber ? { accountNumber } : {});
  const bankCode = notes.find(({ label, values }) => label === "bank" && /^[\d -]+$/.test(values[0] ?? ""))?.values[0];
  const currency = currencyIn(notes);
  return detailsOf({ bankCode, ...labelled.find((account) => account.name), ...(identified ?? numbered), currency });
}

/** What stands below a label may be another line's label or date, so it counts only if it is a number. */
function accountInNote({ values: [value = ""], row }: Note): AccountDetails {
  if (datesWithin(value).some((date) => dayIn(date, "dmy") ?? dayIn(date, "mdy")) && !/\d{6}/.test(value)) return {};
  const account = /\d[.,]\d\d(?!\d|[.,]\d|[A-Z]\b)/.test(value) && value.length < 14 ? {} : accountIn(value);
  return account.name && !row.cells.some((cell) => cell.endsWith(value)) ? {} : account;
}

/** Some banks begin a title with the account's number and no word of explanation. */
function bareNumber(rows: readonly Row[]): string | undefined {
  return rows.map((row) => row.cells[0] ?? "").find((cell) => /^\d{10,24}$/.test(cell) && !writtenDate(cell));
}

function currencyIn(notes: readonly Note[]): string | undefined {
  const money = notes.filter((note) => note.label !== "account" && note.label !== "period");
  const values = money.flatMap((note) => note.values.slice(0, 2));
  return values.map((value) => knownCurrency(value) ?? writtenAmount(value)?.currency).find(Boolean);
}
