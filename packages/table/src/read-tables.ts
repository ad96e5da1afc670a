import {
  type AccountDetails,
  type Answers,
  accountLabel,
  type Context,
  compareDays,
  FormatError,
  type ImportInput,
  isFormatError,
  joinRanges,
  type Statement,
  withAnswers,
} from "@banking-tool/sdk";
import { fingerprint, headerFingerprint } from "./apply/fingerprint.ts";
import { accountIn } from "./apply/identifiers.ts";
import { accountAbove } from "./apply/notes.ts";
import { type Layout, meaningReader, type Reading } from "./apply/reading.ts";
import { accountOfRow, readStatementsIn, weakest } from "./apply/statements.ts";
import { writtenAmount } from "./cells/amounts.ts";
import { dateInColumn } from "./cells/dates.ts";
import { explainLayout, explainProofs, ORDER_NAMES } from "./explain.ts";
import { cellAt, firstCell, type Row, usualWidth } from "./grid/grid.ts";
import { alignHeader } from "./infer/align-header.ts";
import { chooseColumns } from "./infer/choose-columns.ts";
import { findDateOrder, provesDateOrder, type Settled } from "./infer/date-order.ts";
import { layoutOf } from "./infer/layout.ts";
import { addYears } from "./infer/missing-years.ts";
import { looksLikeTransaction } from "./infer/row-shapes.ts";
import { putOwnSideFirst } from "./infer/source-and-target.ts";
import type { Survey } from "./infer/survey.ts";
import { restatesTrades, type Table } from "./infer/tables.ts";
import { spellOutDates } from "./infer/whole-dates.ts";
import { columnsOf, moneyColumns } from "./profiles/fields.ts";
import { answered, type Profile } from "./profiles/profile.ts";
import { layoutAsProfile } from "./profiles/save.ts";
import { showRows } from "./questions.ts";
import { isSummary } from "./vocabulary/cell-words.ts";
import { readColumnName } from "./vocabulary/column-names.ts";

export interface TableOptions {
  profile?: Profile;
  /** Begins each statement's `source`. By default `csv`. */
  format?: string;
}

const ACCOUNT_ROLES = ["ownAccount", "account", "accountName"] as const;

interface Part {
  table: Table;
  account: AccountDetails;
  survey: Survey;
  reading: Reading;
  source: string;
}

/** Reads the tables of one file: chooses a reading for each, proves it, and says how it was understood. */
export function readTables(
  tables: readonly Table[],
  input: ImportInput,
  context: Context,
  options: TableOptions = {},
): Statement[] {
  const { profile = {} } = options;
  if (profile.name) input.explain(`Profile: ${profile.name}${profile.file ? ` (${profile.file})` : ""}`);
  const restated = tables.filter((table, index) => restatesTrades(table, tables[index - 1]));
  for (const { header } of restated) input.explain(`Line ${header?.line}: trades whose cash is above, so left out`);
  const parts = withAccounts(tables.filter((table) => !restated.includes(table))).map(({ table, account }) =>
    asking(table, () => surveyed(table, account, input, context, options)),
  );
  const [first] = parts;
  if (!first) return [];
  const dates = asking(first.table, () => dateOrderOf(parts, first.reading));
  const statements = parts.flatMap(({ table, account, survey, reading, source }) =>
    asking(table, () => {
      const layout = layoutOf(table, survey, dates?.order, account, reading);
      explainLayout(layout, account, dates?.by, input);
      checkRowsAbove(layout, reading);
      const read = readStatementsIn(layout, account, reading).map((statement) => ({ ...statement, source }));
      if (table === first.table && !profile.readTable) {
        input.offerProfile((name, ifOpen) => layoutAsProfile(name, layout, reading, ifOpen));
      }
      // With `invert` among them, the core leaves the signs alone.
      input.remember(source, withAnswers(reading.proved, { invert: input.options.invert }));
      return read;
    }),
  );
  refuseEmpty(statements, parts);
  const joined = joinParts(statements);
  explainProofs(joined, input);
  return joined;
}

function asking<Result>(table: Table, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (isFormatError(error)) showRows(error, table);
    throw error;
  }
}

/** Chooses the columns, with what the user has said of this layout now or before. */
function surveyed(
  table: Table,
  account: AccountDetails,
  input: ImportInput,
  context: Context,
  options: TableOptions,
): Part {
  const { profile: named = {}, format = "csv" } = options;
  const warn = (message: string, line?: number): void =>
    void context.warnings.push(`${input.name}${line ? `, line ${line}` : ""}: ${message}`);
  const sourceOf = (print: string): string => `${format}:${(named.ifOpen ? undefined : named.name) ?? print}`;
  const headerSource = sourceOf(headerFingerprint(table));
  const early = recallEarly(table, account, headerSource, input);
  // Columns that the user names now replace all that were named before.
  const columns = input.options.columns ?? early.columns;
  if (columns) input.remember(headerSource, { columns });
  const answers = withAnswers({ columns, words: early.words }, input.options);
  let profile = answered(named, answers);
  const ownSide = putOwnSideFirst(table, profile);
  if (ownSide) profile = answered(profile, { columns: ownSide });
  if (!profile.complete) alignHeader(table);
  spellOutDates(table, warn);
  addYears(table, input.options.year, input.options.dateOrder ?? early.dateOrder ?? profile.dateOrder);
  const survey = chooseColumns(table, profile, account);

  const source = table.header ? headerSource : sourceOf(fingerprint(table, survey.chosen));
  const row = table.body.slice(0, 20).find(looksLikeTransaction);
  const inRow = row && accountOfRow(row, { columns: survey.chosen }, { profile });
  const known = input.options.recall?.(source, { ...profile.fixed, ...account, ...inRow });
  const remembered = known?.answers ?? {};
  if (remembered.words) profile = { ...profile, words: { ...remembered.words, ...profile.words } };
  const reading: Reading = {
    input,
    profile,
    remembered,
    accountType: known?.accountType ?? account.type ?? profile.fixed?.type,
    proved: {},
    meaningIn: meaningReader(profile.words),
    warn,
  };
  return { table, account, survey, reading, source };
}

/** What is remembered, before it is known which column names the account. */
function recallEarly(
  { header, body }: Table,
  titled: AccountDetails,
  source: string,
  { options }: ImportInput,
): Answers {
  if (!options.recall) return {};
  const row = body.slice(0, 20).find(looksLikeTransaction);
  const isAccount = (name: string): boolean => ACCOUNT_ROLES.some((role) => readColumnName(name).roles.has(role));
  const inRow = (header?.cells ?? []).flatMap((name, column) =>
    row && isAccount(name) ? accountIn(cellAt(row, column)) : [],
  );
  return [titled, ...inRow].map((account) => options.recall?.(source, account)).find(Boolean)?.answers ?? {};
}

function dateOrderOf(parts: readonly Part[], { input, profile, remembered, warn }: Reading): Settled | undefined {
  if (input.options.dateOrder) return { order: input.options.dateOrder, by: "your answer" };
  const dated = parts.map(({ table, survey }) => ({
    ...table,
    dateColumns: columnsOf(survey.chosen, "date", "valueDate"),
  }));
  const expected = remembered.dateOrder ?? profile.dateOrder;
  const by = remembered.dateOrder ? "earlier files" : "the profile";
  const settled = findDateOrder(
    dated,
    expected && { order: expected, by, isOfLayout: !remembered.dateOrder && !profile.complete },
  );
  const order = settled?.order;
  if (order && expected && order !== expected) {
    const source = remembered.dateOrder ? "earlier files say" : "the profile says";
    warn(`the dates are read ${ORDER_NAMES[order]}, as some of them demand, though ${source} otherwise.`);
  } else if (order && !expected && provesDateOrder(dated)) {
    for (const { reading } of parts) reading.proved.dateOrder = order;
  }
  return settled;
}

/** A header that is repeated, as on each printed page, goes on with the same table unless it names another account. */
function withAccounts(tables: readonly Table[]): { table: Table; account: AccountDetails }[] {
  const parts: { table: Table; account: AccountDetails }[] = [];
  for (const table of tables) {
    const account = { ...accountAbove(table.above), ...table.known?.account };
    const last = parts.at(-1);
    const named = account.iban ?? account.accountNumber;
    const continues = last && !table.known && (!named || accountLabel(last.account) === accountLabel(account));
    const sameCurrency = !account.currency || !last?.account.currency || account.currency === last.account.currency;
    if (continues && sameCurrency && last.table.header?.cells.join() === table.header?.cells.join()) {
      for (const row of [...table.above, ...table.body]) last.table.body.push(row);
    } else parts.push({ table, account: continues && !named ? { ...last.account, ...account } : account });
  }
  return parts;
}

/** What stands above the header is not read as transactions, so it must not look like them. */
function checkRowsAbove({ table, columns }: Layout, { input, profile, warn }: Reading): void {
  const fits = (row: Row): boolean =>
    row.cells.length >= usualWidth(table.body.slice(0, 20)) &&
    dateInColumn(firstCell(row, columnsOf(columns, "date", "valueDate"))) !== undefined &&
    moneyColumns(columns).some((column) => writtenAmount(cellAt(row, column))) &&
    !row.cells.some(isSummary) &&
    row.line >= (profile.rows?.from ?? 0);
  if (table.header && !profile.readTable) {
    const reason = "this row stands above the table's header. Move it below, or delete it.";
    for (const { line } of table.above.filter(fits)) input.badRow(new FormatError("bad-row", reason, { line }));
    return;
  }
  const [first, ...more] = table.header ? table.above.filter(fits) : table.known ? [] : table.above;
  const rows = more.length > 0 ? `this row and ${more.length} more stand` : "this row stands";
  if (first) warn(`${rows} above the table, and will not be read as transactions.`, first.line);
}

/** A header alone is an empty statement. Lines with figures that gave neither a row nor a balance were not understood. */
function refuseEmpty(statements: readonly Statement[], parts: readonly Part[]): void {
  if (statements.some(({ transactions, balances }) => transactions.length + balances.length > 0)) return;
  for (const { table, reading } of parts) {
    const row = table.body.find(({ cells }) => !table.header || cells.some((cell) => /[1-9]/.test(cell)));
    if (row && !reading.hasLeftOut) throw new FormatError("no-statement", "no row has both a date and an amount.", row);
  }
}

/** Several tables of one account, such as its pending and its booked rows, are one statement. */
function joinParts(statements: readonly Statement[]): Statement[] {
  const byAccount = new Map<string, Statement[]>();
  for (const statement of statements) {
    const key = `${statement.bankCode} ${accountLabel(statement)} ${statement.currency}`;
    byAccount.set(key, [...(byAccount.get(key) ?? []), statement]);
  }
  return [...byAccount.values()].flatMap((parts) => {
    const [first] = parts;
    if (!first || parts.length === 1) return parts;
    const periods = parts.map((part) => part.coverage?.days);
    const days = periods.every(Boolean) ? joinRanges(periods.flatMap((period) => period ?? [])) : undefined;
    const withBookings = parts.filter(({ transactions }) => transactions.some(({ status }) => status === "booked"));
    return {
      ...first,
      balances: parts.flatMap((part) => part.balances),
      transactions: parts.flatMap((part) => part.transactions).sort((a, b) => compareDays(a.date, b.date)),
      coverage: { days, listsPending: parts.some((part) => part.coverage?.listsPending) || undefined },
      proof: weakest((withBookings.length > 0 ? withBookings : parts).map(({ proof }) => proof)),
    };
  });
}
