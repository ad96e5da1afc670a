import type { PaymentInput } from "@banking-tool/core";
import { parseValue } from "@banking-tool/gwen-db";
import { dayAt, FormatError, quote, toDay, UsageError } from "@banking-tool/sdk";
import { keyOf, type Row, unguard } from "@banking-tool/table";
import { batchTable, type LayoutOptions } from "./batch-table.ts";
import { type Column, chooseTitles, type Title } from "./columns.ts";
import { isoDay, type PaymentFields, paymentFromFields } from "./fields.ts";

export interface BatchOptions extends LayoutOptions {
  /** Titles of columns to leave unread. */
  ignoreColumns?: readonly string[];
}

export interface PaymentFile {
  payments: PaymentInput[];
  /** Our own accounts, by IBAN or number, where its rows name them. */
  ownAccounts: string[];
  warnings: string[];
}

type Cells = Partial<Record<Column, string>>;

const TOTAL = /^(total|sum|summe|gesamt|gesamtsumme|gesamtbetrag|totaal|totale|somme|suma|razem)?:?$/i;
// What AqBanking writes beside the fields of an order.
const UNUSED_BY_AQBANKING = /^(transactionid|fiid|local|valutadate|category|status$|type$|groupid|mandatedebitorname)/;

export async function readBatch(text: string, defaults: PaymentFields, options: BatchOptions): Promise<PaymentFile> {
  const { header, rows } = await batchTable(text, options);
  const ignored = new Set(options.ignoreColumns?.map(keyOf));
  const missing = options.ignoreColumns?.find((name) => !header.cells.some((cell) => keyOf(cell) === keyOf(name)));
  if (missing !== undefined) throw new UsageError("bad-argument", `There is no column ${quote(missing)} to ignore.`);
  const names = header.cells.map((cell) => (ignored.has(keyOf(cell)) ? "" : cell));
  const titles = chooseTitles(names, header.line, rows[0]?.cells ?? []);
  const unread = header.cells.flatMap((cell, index) => (titles[index] || ignored.has(keyOf(cell)) ? [] : index));
  const read = rows.map((row) => ({ row, cells: cellsOf(row, titles) }));
  refuseUnreadDates(
    header,
    unread,
    read.flatMap(({ row, cells }) => ((cells.date ?? defaults.date) ? [] : row)),
  );
  if (read.length > 1 && isTotal(read.at(-1)?.row, titles)) read.pop();
  const payments = read.map(({ row, cells }): PaymentInput => {
    // An unquoted decimal comma shifts every cell after it.
    const surplus = row.cells.findLastIndex(Boolean) >= titles.length;
    const flaw = surplus
      ? `It has more cells than the header's ${titles.length}. Is a separator inside a value?`
      : undefined;
    return { ...paymentFromFields(fieldsOf(cells, defaults)), line: row.line, flaw };
  });
  const unused = unread
    .filter((index) => rows.some(({ cells }) => cells[index]))
    .map((index) => header.cells[index] ?? "")
    .filter((name) => !UNUSED_BY_AQBANKING.test(keyOf(name)));
  return {
    payments,
    ownAccounts: [...new Set(read.flatMap(({ cells }) => cells.ownAccount?.split("\n") ?? []))],
    warnings: unused.length > 0 ? [`these columns are not used: ${unused.map(quote).join(", ")}.`] : [],
  };
}

function cellsOf({ cells }: Row, titles: readonly (Title | undefined)[]): Cells {
  const own: Cells = {};
  for (const [index, title] of titles.entries()) {
    const cell = unguard(cells[index] ?? "");
    if (!title || !cell) continue;
    const { column, currency } = title;
    own[column] = own[column] ? `${own[column]}${column === "rname" ? " " : "\n"}${cell}` : cell;
    if (column === "value" && currency && !titles.some((other) => other?.column === "currency"))
      own.currency = currency;
  }
  return own;
}

/** A flag stands in for a missing column or an empty cell. */
function fieldsOf(
  { holder, firstName, houseNumber, ownAccount: _own, ...own }: Cells,
  defaults: PaymentFields,
): PaymentFields {
  const joined = (...parts: (string | undefined)[]): string | undefined => parts.filter(Boolean).join(" ") || undefined;
  const fields: PaymentFields = {
    ...defaults,
    ...own,
    rname: holder ?? joined(firstName, own.rname) ?? defaults.rname,
    rstreet: joined(own.rstreet, houseNumber) ?? defaults.rstreet,
  };
  // One country for a whole list is no address for those who have none.
  if (!fields.rtown && !fields.rstreet && !fields.rpostcode) fields.rcountry = undefined;
  // Only `RF…` is a structured reference. Any other is the text that the payee is to see.
  if (own.reference && !/^RF ?\d\d/i.test(own.reference) && !own.purpose) {
    Object.assign(fields, { purpose: joined(defaults.purpose, own.reference), reference: undefined });
  }
  if (fields.value && /^\d+\/10*(:|$)/.test(fields.value)) {
    const { amount, currency = fields.currency } = parseValue(fields.value);
    Object.assign(fields, { value: amount, currency });
  }
  if (fields.sequence === "unknown") fields.sequence = defaults.sequence;
  return fields;
}

/** A day to come, in a column that we cannot name, may be the day to pay. Passing it over would pay today. */
function refuseUnreadDates(header: Row, unread: readonly number[], undated: readonly Row[]): void {
  const today = dayAt(new Date());
  const isAhead = (cell = ""): boolean => {
    const day = toDay(isoDay(cell)) ?? /^\d\d?[/-]\d\d?[/-](\d{4})$/.exec(cell)?.[1]?.concat("-12-31");
    return day !== undefined && day > today && day < `${Number(today.slice(0, 4)) + 10}`;
  };
  for (const index of unread) {
    const row = undated.find(({ cells }) => isAhead(cells[index]));
    if (!row) continue;
    const title = header.cells[index] || `number ${index + 1}`;
    const advice = 'If they are the days to pay, call it "date". If not, name it with --ignore-column.';
    throw new FormatError("unknown-column", `the column ${quote(title)} holds days to come. ${advice}`, {
      line: row.line,
    });
  }
}

/** A last line with an amount and no account, under no name or "Total". */
function isTotal(row: Row | undefined, titles: readonly (Title | undefined)[]): boolean {
  const others = row?.cells.filter(
    (_, index) => titles[index]?.column !== "value" && titles[index]?.column !== "currency",
  );
  return others?.every((cell) => TOTAL.test(cell)) ?? false;
}
