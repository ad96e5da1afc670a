import type { PaymentInput } from "@banking-tool/core";
import { dayOf, decodeText, FormatError, LIMITS, messageOf, quote, toDay } from "@banking-tool/sdk";
import { type FileInput, loadFile } from "./source-file.ts";

// Each column is named like its flag; the others are what people call it.
const COLUMNS = {
  value: ["amount"],
  currency: [],
  riban: ["iban"],
  rbic: ["bic"],
  rbank: [],
  raccount: [],
  rname: ["name"],
  purpose: [],
  date: [],
  endToEndId: [],
  creditorId: [],
  mandateId: [],
  mandateDate: [],
  sequence: [],
  scheme: [],
} as const satisfies Record<string, readonly string[]>;

/** A payment in the words of the command's flags, or of a batch file's columns. */
export type PaymentFields = Partial<Record<keyof typeof COLUMNS, string>>;

export interface PaymentFile {
  payments: PaymentInput[];
  /** The date that all its rows name, if they do. */
  date?: string;
  warnings: string[];
}

interface Row {
  cells: string[];
  line: number;
}

const DELIMITERS = [",", ";", "\t", "|"];
const ROWS_ABOVE_HEADER = 20;

export function paymentFromFields(fields: PaymentFields): PaymentInput {
  const { creditorId, mandateId: id, mandateDate, sequence, scheme } = fields;
  const mandate = { creditorId, id, date: mandateDate && isoDay(mandateDate), sequence, scheme };
  return {
    amount: fields.value ?? "",
    currency: fields.currency,
    party: {
      name: fields.rname,
      iban: fields.riban,
      bic: fields.rbic,
      bankCode: fields.rbank,
      accountNumber: fields.raccount,
    },
    purpose: fields.purpose,
    endToEndId: fields.endToEndId,
    mandate: Object.values(mandate).some(Boolean) ? mandate : undefined,
  };
}

/** Reads a batch from CSV as people save it. `defaults` stand in for missing columns and empty cells. */
export async function readPaymentFile(input: FileInput, defaults: PaymentFields = {}): Promise<PaymentFile> {
  const file = await loadFile(input);
  const { header, rows } = await readTable(decodeText(file.bytes), file.name);
  const columns = header.cells.map(columnOf);
  const twice = columns.find((column, index) => column && column !== "purpose" && columns.indexOf(column) < index);
  if (twice) throw new FormatError("bad-header", `two columns give ${twice}.`, { file: file.name, line: header.line });
  const dates = new Set<string | undefined>();
  const payments = rows.map(({ cells, line }): PaymentInput => {
    const own: PaymentFields = {};
    for (const [index, column] of columns.entries()) {
      const cell = cells[index];
      if (column && cell) own[column] = own[column] ? `${own[column]}\n${cell}` : cell;
    }
    const fields = { ...defaults, ...own };
    dates.add(fields.date && isoDay(fields.date));
    // An unquoted decimal comma shifts every cell after it.
    const surplus = cells.findLastIndex(Boolean) >= columns.length;
    const flaw = surplus
      ? `It has more cells than the header's ${columns.length}. Is a separator inside a value?`
      : undefined;
    return { ...paymentFromFields(fields), line, flaw };
  });
  if (dates.size > 1) {
    throw new FormatError("several-dates", "its rows name different dates. Make one file for each date.", {
      file: file.name,
    });
  }
  const unused = header.cells.filter((name, index) => name && !columns[index]);
  const warnings =
    unused.length > 0 ? [`${file.name}: these columns are not used: ${unused.map(quote).join(", ")}.`] : [];
  return { payments, date: [...dates][0], warnings };
}

function columnOf(title: string): keyof PaymentFields | undefined {
  const word = title.toLowerCase().replace(/[^a-z]/g, "");
  const names = Object.keys(COLUMNS) as (keyof PaymentFields)[];
  return names.find((name) => [name.toLowerCase(), ...COLUMNS[name]].includes(word));
}

/** Spreadsheets rewrite dates. Those whose order is certain are read; others are left to be refused. */
function isoDay(text: string): string {
  const [, day, month, year] = /^(\d\d?)\.(\d\d?)\.(\d{4})$/.exec(text) ?? [];
  return (
    (year
      ? dayOf(Number(year), Number(month), Number(day))
      : toDay(text.replace(/^(\d{4})[/.](\d\d)[/.]/, "$1-$2-"))) ?? text
  );
}

/** The header is the first line that, split at some separator, names an amount and an account. */
async function readTable(text: string, file: string): Promise<{ header: Row; rows: Row[] }> {
  const lines = text.split("\n", ROWS_ABOVE_HEADER);
  for (const [index, line] of lines.entries()) {
    const delimiter = DELIMITERS.find((candidate) => {
      const columns = line.split(candidate).map(columnOf);
      return columns.includes("value") && (columns.includes("riban") || columns.includes("raccount"));
    });
    if (!delimiter) continue;
    const [header, ...rows] = await parseRows(text, delimiter, index + 1, file);
    if (header) return { header, rows };
  }
  const reason = "no header names the columns value and riban (or raccount). Name the columns like the flags.";
  throw new FormatError("bad-header", reason, { file });
}

async function parseRows(text: string, delimiter: string, firstLine: number, file: string): Promise<Row[]> {
  const { parse } = await import("csv-parse/sync");
  const rows: Row[] = [];
  let line = firstLine;
  const onRecord = (cells: string[], { lines }: { lines: number }): undefined => {
    const cleaned = cells.map((cell) => cell.trim().replace(/^="(.*)"$/s, "$1"));
    if (cleaned.some(Boolean)) rows.push({ cells: cleaned, line });
    line = firstLine + lines;
  };
  const body = text
    .split("\n")
    .slice(firstLine - 1)
    .join("\n");
  try {
    parse(body, {
      delimiter,
      trim: delimiter !== "\t",
      relax_quotes: true,
      relax_column_count: true,
      max_record_size: LIMITS.lineLength,
      on_record: onRecord,
    });
  } catch (error) {
    throw new FormatError("bad-csv", messageOf(error).replace(/ at line \d+/, ""), { file, line });
  }
  return rows;
}
