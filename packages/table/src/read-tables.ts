import {
  type AccountDetails,
  accountLabel,
  type Context,
  compareDays,
  FormatError,
  type ImportInput,
  joinRanges,
  type Statement,
} from "@banking-tool/sdk";
import { fingerprint } from "./apply/fingerprint.ts";
import { accountAbove } from "./apply/notes.ts";
import type { Layout, Reading } from "./apply/reading.ts";
import { readStatementsIn } from "./apply/statements.ts";
import { writtenAmount } from "./cells/amounts.ts";
import { currencyCode } from "./cells/currencies.ts";
import { dateInColumn } from "./cells/dates.ts";
import { cellAt, firstCell, type Row, usualWidth } from "./grid/grid.ts";
import { chooseColumns } from "./infer/choose-columns.ts";
import { findDateOrder } from "./infer/date-order.ts";
import { findDecimalMarks } from "./infer/decimal-marks.ts";
import type { Survey } from "./infer/survey.ts";
import type { Table } from "./infer/tables.ts";
import { spellOutDates } from "./infer/whole-dates.ts";
import { columnsOf, FIELDS, moneyColumns } from "./profiles/fields.ts";
import type { Profile } from "./profiles/profile.ts";
import { layoutAsProfile } from "./profiles/save.ts";

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };
// Where these scripts are written, a comma in a number marks thousands.
const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

/** Reads tables that were found in one file, and says how each was understood. */
export function readTables(
  tables: readonly Table[],
  profile: Profile,
  input: ImportInput,
  context: Context,
): Statement[] {
  const warn = (message: string, line?: number): void =>
    void context.warnings.push(`${input.name}${line ? `, line ${line}` : ""}: ${message}`);
  const reading: Reading = { input, profile, warn };
  if (profile.name) input.explain(`Profile: ${profile.name}${profile.file ? ` (${profile.file})` : ""}`);
  const surveyed = withAccounts(tables).map(({ table, account }) => {
    spellOutDates(table, warn);
    const survey = chooseColumns(table, profile, Boolean(account.iban ?? account.accountNumber));
    for (const doubt of survey.doubts) warn(doubt);
    return { table, account, survey };
  });
  const dated = surveyed.map(({ table, survey }) => ({
    ...table,
    dateColumns: columnsOf(survey.chosen, "date", "valueDate"),
  }));
  const dateOrder = input.options.dateOrder ?? findDateOrder(dated, profile.dateOrder);
  if (!input.options.dateOrder && dateOrder && profile.dateOrder && dateOrder !== profile.dateOrder) {
    warn(`the dates are read ${ORDER_NAMES[dateOrder]}, as some of them demand, though the profile says otherwise.`);
  }
  const statements = surveyed.flatMap(({ table, account, survey }, index) => {
    const marks = decimalMarks(table, survey, account, reading);
    const layout: Layout = { table, columns: survey.chosen, all: survey.all, dateOrder, marks };
    explain(layout, account, input);
    warnOfRowsAbove(layout, reading);
    if (index === 0 && !profile.readTable)
      input.offerProfile((name) => layoutAsProfile(name, layout, profile, input.options));
    const source = `csv:${profile.name ?? fingerprint(layout)}`;
    return readStatementsIn(layout, account, reading).map((statement) => ({ ...statement, source }));
  });
  if (tables.every((table) => !table.header) && statements.every(({ transactions }) => transactions.length === 0)) {
    throw new FormatError("no-statement", "no row has both a date and an amount.");
  }
  return joinParts(statements);
}

/** A header that is repeated, as on each printed page, goes on with the same table unless it names another account. */
function withAccounts(tables: readonly Table[]): { table: Table; account: AccountDetails }[] {
  const parts: { table: Table; account: AccountDetails }[] = [];
  for (const table of tables) {
    const account = accountAbove(table.above);
    const last = parts.at(-1);
    const named = account.iban ?? account.accountNumber;
    const continues = last && (!named || accountLabel(last.account) === accountLabel(account));
    if (continues && last.table.header?.cells.join() === table.header?.cells.join()) {
      for (const row of [...table.above, ...table.body]) last.table.body.push(row);
    } else parts.push({ table, account: continues && !named ? { ...last.account, ...account } : account });
  }
  return parts;
}

function decimalMarks(
  table: Table,
  { chosen, all }: Survey,
  account: AccountDetails,
  reading: Reading,
): Layout["marks"] {
  const { decimal, fixed } = reading.profile;
  const columns = [...moneyColumns(chosen), ...columnsOf(chosen, "balance", "fee", "partAmount")];
  const mark = decimal ?? (EAST_ASIAN.test(all[columns[0] ?? -1]?.name ?? "") ? "." : undefined);
  if (mark) return new Map(columns.map((column) => [column, mark]));
  const known =
    all[columns[0] ?? -1]?.currency ?? account.currency ?? fixed?.currency ?? reading.input.options.currency;
  return findDecimalMarks(table.body, columns, (row) => currencyCode(firstCell(row, chosen.currency)) ?? known);
}

function explain({ table, columns, all, dateOrder, marks }: Layout, account: AccountDetails, input: ImportInput): void {
  const { header, grid } = table;
  if (grid.separator) input.explain(`Separator: ${grid.separator === "\t" ? "tab" : JSON.stringify(grid.separator)}`);
  input.explain(header ? `Header: line ${header.line}` : "Header: none");
  if (account.iban ?? account.accountNumber) input.explain(`Account: ${accountLabel(account)}`);
  for (const { index, name, filled } of all) {
    const fields = FIELDS.filter((field) => columns[field]?.includes(index));
    if (!name && fields.length === 0 && filled.length === 0) continue;
    input.explain(`Column ${index + 1}${name && ` ${JSON.stringify(name)}`}: ${fields.join(", ") || "not used"}`);
  }
  if (dateOrder) input.explain(`Dates: ${ORDER_NAMES[dateOrder]}`);
  input.explain(`Decimal mark: ${[...marks.values()][0] === "," ? "comma" : "point"}`);
}

/** What stands above the header is not read as transactions, so say if it looks like them. */
function warnOfRowsAbove({ table, columns }: Layout, reading: Reading): void {
  const fits = (row: Row): boolean =>
    row.cells.length >= usualWidth(table.body.slice(0, 20)) &&
    dateInColumn(firstCell(row, columnsOf(columns, "date", "valueDate"))) !== undefined &&
    moneyColumns(columns).some((column) => writtenAmount(cellAt(row, column)));
  const [first, ...more] = table.header ? table.above.filter(fits) : table.above;
  const rows = more.length > 0 ? `this and ${more.length} more rows stand` : "this row stands";
  if (first) reading.warn(`${rows} above the table, and will not be read as transactions.`, first.line);
}

/** Several tables of one account, such as its pending and its booked rows, are one statement. */
function joinParts(statements: readonly Statement[]): Statement[] {
  const byAccount = new Map<string, Statement[]>();
  for (const statement of statements) {
    const key = `${statement.bankCode} ${accountLabel(statement)}`;
    byAccount.set(key, [...(byAccount.get(key) ?? []), statement]);
  }
  return [...byAccount.values()].flatMap((parts) => {
    const [first] = parts;
    if (!first || parts.length === 1) return parts;
    const periods = parts.map((part) => part.coverage?.days);
    const days = periods.every(Boolean) ? joinRanges(periods.flatMap((period) => period ?? [])) : undefined;
    return {
      ...first,
      balances: parts.flatMap((part) => part.balances),
      transactions: parts.flatMap((part) => part.transactions).sort((a, b) => compareDays(a.date, b.date)),
      coverage: { days, listsPending: parts.some((part) => part.coverage?.listsPending) || undefined },
    };
  });
}
