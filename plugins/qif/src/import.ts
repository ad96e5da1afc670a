import {
  type Context,
  FormatError,
  heapGuard,
  type ImportInput,
  isFormatError,
  replaceInFile,
  type Security,
  type Statement,
} from "@banking-tool/sdk";
import { Accounts } from "./accounts.ts";
import { readInvestmentRow } from "./investment.ts";
import { findNotation, type Notation } from "./notation.ts";
import { type QifRecord, readRecords, textOf } from "./records.ts";
import { readRow } from "./row.ts";

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };

// What a record's line takes of the heap, once it is read.
const LINE_BYTES = 250;

export function importQif(input: ImportInput, context: Context): void {
  // Fixed-width exports pad their texts with NUL.
  const text = replaceInFile(input.text(), "\0", " ");
  const { dateOrder } = input.options;
  const notation = findNotation(text, dateOrder);
  input.explain(`Dates: ${ORDER_NAMES[notation.order]}. Decimal mark: ${notation.mark === "." ? "point" : "comma"}.`);
  if (dateOrder && dateOrder !== notation.order) {
    context.warnings.push(
      `${input.name}: its dates have the ${ORDER_NAMES[notation.order]}, so --date-order ${dateOrder} was not applied`,
    );
  }
  if (notation.order === "ymd") {
    context.warnings.push(`${input.name}: its dates were read with the year first. If not so, give --date-order.`);
  }
  readAll(text, notation, input, context);
  if (context.accounts.length === 0) {
    throw new FormatError("no-statement", "this QIF file holds no account or transaction. Export it again with them.");
  }
  const tickers = new Map(context.securities.map((security) => [security.id, security.ticker]));
  for (const statement of context.accounts) finish(statement, tickers);
}

function readAll(text: string, notation: Notation, input: ImportInput, context: Context): void {
  const accounts = new Accounts(context);
  let previous: QifRecord | undefined;
  const addTransaction = (record: QifRecord): void => {
    const warn = (message: string): void =>
      void context.warnings.push(`${input.name}, line ${record.line}: ${message}`);
    if (isCutOff(record, previous)) throw cutOff(record);
    const row = (record.section === "investments" ? readInvestmentRow : readRow)(record, notation, warn);
    if (previous && record.end !== "closed") warn("this record has no closing ^. Is the file complete?");
    accounts.current().transactions.push(row);
    previous = record;
  };
  const checkHeap = heapGuard();
  for (const item of readRecords(text)) {
    checkHeap(item.kind === "record" ? item.fields.length * LINE_BYTES : undefined);
    try {
      if (item.kind === "heading") accounts.heading(item.name);
      else if (item.section === "accounts") accounts.add(item, notation);
      else if (item.section === "securities") context.securities.push(...readSecurity(item));
      else if (item.section !== "other") addTransaction(item);
    } catch (error) {
      if (!isFormatError(error)) throw error;
      input.badRow(error);
    }
  }
  accounts.finish();
}

/** Some programs leave out the last `^`, so only a last line that looks unfinished shows a cut. */
function isCutOff(record: QifRecord, previous: QifRecord | undefined): boolean {
  const last = record.fields.at(-1);
  if (record.end !== "mid-line" || !last) return false;
  if (previous && previous.fields.at(-1)?.code !== last.code) return true;
  return last.code === "D" || ("TU$".includes(last.code) && !/[.,]\d\d$/.test(last.value));
}

function cutOff(record: QifRecord): FormatError {
  const reason = "the file is cut off in the middle of a record. Download it again.";
  return new FormatError("cut-off", reason, { line: record.fields.at(-1)?.line });
}

/** Investment records refer to a security by its name. */
function readSecurity(record: QifRecord): Security[] {
  const [name, ticker] = [textOf(record, "N"), textOf(record, "S")];
  const id = name ?? ticker;
  return id ? [{ id, name, ticker }] : [];
}

function finish(statement: Statement, tickers: ReadonlyMap<string, string | undefined>): void {
  const rows = statement.transactions;
  if (rows.length === 0) statement.coverage = { days: [] };
  if ((rows[0]?.date ?? "") > (rows.at(-1)?.date ?? "")) rows.reverse();
  for (const { trade } of rows) if (trade?.securityId) trade.ticker = tickers.get(trade.securityId);
}
