import { FormatError, type ProfileOptions, quote, UsageError } from "@banking-tool/sdk";
import { type Row, requestedProfile, splitDelimited } from "@banking-tool/table";
import { ordersInContext } from "./aqbanking-orders.ts";
import { type Column, isHeader, readTitle } from "./columns.ts";

export interface BatchTable {
  header: Row;
  rows: Row[];
}

export interface LayoutOptions extends ProfileOptions {
  /** `csv`, or `ctxfile` for the orders in an AqBanking context. */
  importer?: string;
}

const SEPARATORS = [",", ";", "\t", "|"];
const ROWS_ABOVE_HEADER = 20;
const IBAN = /\b[A-Z]{2}\d\d(?: ?[A-Z\d]){11,30}\b/i;
const AMOUNT = /^\D{0,4}\d[\d.,'’ ]{0,14}\D{0,5}$/;
// The columns of AqBanking's profile `sepadebitnotes`, for those who no longer have it installed.
const DEBIT_NOTE_COLUMNS = `localBic localIban remoteBic remoteIban date value/value value/currency localName remoteName
  creditorSchemeId mandateId mandateDate mandateDebitorName sequence purpose purpose1 purpose2 purpose3`.split(/\s+/);

/** The header and the rows below it. No line that looks like a payment is left out. */
export async function batchTable(text: string, options: LayoutOptions): Promise<BatchTable> {
  const { importer = "csv" } = options;
  if (/^ctx(file)?$/i.test(importer)) return contextTable(text);
  if (importer.toLowerCase() !== "csv") {
    throw new UsageError("unknown-format", `Orders are read from csv or ctxfile, not from ${quote(importer)}.`);
  }
  const { header, above, rows } = (await byProfile(text, options)) ?? byHeader(text);
  const columns = header.cells.map((cell) => readTitle(cell)?.column);
  const passedOver = above.filter(({ cells }) => {
    const cellOf = (column: Column): string => cells[columns.indexOf(column)] ?? "";
    const pieces = cells.flatMap((cell) => cell.split(/[;\t|,]/));
    if (pieces.some((piece) => IBAN.test(piece)))
      return pieces.some((piece) => AMOUNT.test(piece)) || cells.filter(Boolean).length > 3;
    return (
      AMOUNT.test(cellOf("value")) &&
      [cellOf("riban"), cellOf("raccount"), cellOf("mandateId")].some((cell) => /\d/.test(cell))
    );
  });
  if (passedOver[0]) {
    const count =
      passedOver.length === 1
        ? "this line looks like a payment"
        : `this line and ${passedOver.length - 1} more look like payments`;
    const reason = `${count}, but the header is below, in line ${header.line}. Was the sheet sorted with it? Move it to the top.`;
    throw new FormatError("payment-above-header", reason, { line: passedOver[0].line });
  }
  return { header, rows };
}

type Split = BatchTable & { above: Row[] };

/** The header is the first line that, split at some separator, names an amount and a party. */
function byHeader(text: string): Split {
  for (const [index, line] of text.split("\n", ROWS_ABOVE_HEADER).entries()) {
    const separator = SEPARATORS.find((candidate) =>
      isHeader(line.split(candidate).map((cell) => cell.replaceAll('"', ""))),
    );
    if (separator) return splitAt(text, separator, index + 1);
  }
  if (/^PK\p{Cc}|^ÐÏ/u.test(text)) throw new FormatError("bad-header", "this is a workbook. Save it as CSV.");
  const reason = `none of the first ${ROWS_ABOVE_HEADER} lines names the columns value and riban (or raccount).`;
  throw new FormatError("bad-header", `${reason} Begin with a header, named like the flags.`);
}

function splitAt(text: string, separator: string, line: number): Split {
  const { rows } = splitDelimited(text, separator);
  const header = rows.find((row) => row.line === line) ?? { line, cells: [] };
  return { header, above: rows.filter((row) => row.line < line), rows: rows.filter((row) => row.line > line) };
}

/** An AqBanking profile names the columns by their place. */
async function byProfile(text: string, options: ProfileOptions): Promise<Split | undefined> {
  const { profile: name, profileFile } = options;
  if (!profileFile && (!name || name === "default")) return undefined;
  if (!profileFile && name === "sepadebitnotes") {
    const [first = ""] = text.split("\n", 1);
    if (SEPARATORS.some((separator) => isHeader(first.replaceAll('"', "").split(separator)))) return undefined;
    const split = splitAt(text, ";", 1);
    return { header: { line: 1, cells: DEBIT_NOTE_COLUMNS }, above: [split.header], rows: split.rows };
  }
  const table = (await requestedProfile(options))?.readTable?.(text);
  if (!table?.header)
    throw new UsageError("unknown-profile", "Orders are read by their header, or by an AqBanking profile.");
  return { header: table.header, above: table.above, rows: table.body };
}

function contextTable(text: string): BatchTable {
  const orders = ordersInContext(text);
  const titles = [...new Set(orders.flatMap(({ fields }) => Object.keys(fields)))].filter(
    (name) => name !== "valutadate" && readTitle(name)?.rank === 0,
  );
  const rows = orders.map(({ line, fields }) => ({ line, cells: titles.map((title) => fields[title] ?? "") }));
  return { header: { line: 1, cells: titles }, rows };
}
