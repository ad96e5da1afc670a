import { FormatError, LIMITS } from "@banking-tool/sdk";
import { dayOfSerial, type Grid, MAX_COLUMNS, type Row, shiftPoint } from "@banking-tool/table";
import { type Attributes, cellTooLong, damaged, WorkbookParts } from "./workbook-parts.ts";

export interface Worksheet extends Grid {
  name: string;
  hidden: boolean;
}

/** What the cells of all sheets refer to. */
interface Shared {
  strings: string[];
  /** By style: whether it shows a number as a date. */
  dateStyles: boolean[];
  /** Workbooks from old Macs count their days from 1904. */
  dayOffset: number;
}

const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_SERIAL = 100_000;
// ECMA-376 part 1, 18.8.30.
const BUILT_IN_DATE_FORMAT = /^(1[4-7]|22|2[7-9]|3[016]|5[0-8])$/;
const NUMBER = /^(-?)(\d*)\.?(\d*)(?:e([+-]?\d\d?))?$/i;
const SIGNIFICANT_DIGITS = 15;
const MOST_DECIMALS = 10;

/** Each sheet as rows of text: dates as `YYYY-MM-DD`, numbers as plain decimals. Empty cells take no room. */
export function readWorkbook(bytes: Uint8Array): Worksheet[] {
  const parts = new WorkbookParts(bytes);
  const targets = new Map<string | undefined, string | undefined>();
  parts.scan("xl/_rels/workbook.xml.rels", { open: (_, { Id, Target }) => void targets.set(Id, Target) });
  const shared: Shared = { strings: readStrings(parts), dateStyles: readDateStyles(parts), dayOffset: 0 };
  const sheets: Attributes[] = [];
  const found = parts.scan("xl/workbook.xml", {
    open(name, attributes) {
      if (name === "sheet") sheets.push(attributes);
      if (name === "workbookPr" && /^(1|true)$/.test(attributes.date1904 ?? ""))
        shared.dayOffset = DAYS_FROM_1900_TO_1904;
    },
  });
  if (!found) throw damaged("it has no xl/workbook.xml");
  return sheets.flatMap((sheet) => {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1];
    const target = targets.get(id)?.replace(/^\/?(xl\/)?/, "xl/");
    targets.delete(id);
    if (!target?.startsWith("xl/worksheets/")) return [];
    return { name: sheet.name ?? "", hidden: /hidden/i.test(sheet.state ?? ""), rows: readRows(parts, target, shared) };
  });
}

function readStrings(parts: WorkbookParts): string[] {
  const strings: string[] = [];
  let text = "";
  let beforeHint = "";
  parts.scan("xl/sharedStrings.xml", {
    // `rPh` holds a hint for pronunciation, which is no part of the text.
    open(name) {
      if (name === "rPh") beforeHint = text;
    },
    close(name, content) {
      if (name === "t") text += content;
      if (name === "rPh") text = beforeHint;
      if (name !== "si") return;
      strings.push(unescaped(text));
      text = "";
    },
  });
  return strings;
}

function unescaped(text: string): string {
  if (text.length > LIMITS.fieldLength) throw cellTooLong();
  const plain = text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
  return plain.replace(/\r\n?/g, "\n").replaceAll("\0", "").trim();
}

function readDateStyles(parts: WorkbookParts): boolean[] {
  const codes = new Map<string | undefined, string>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  parts.scan("xl/styles.xml", {
    open(name, { numFmtId = "0", formatCode = "" }) {
      if (name === "numFmt") codes.set(numFmtId, formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
      if (name === "cellXfs") inCellStyles = true;
      if (name !== "xf" || !inCellStyles) return;
      const code = codes.get(numFmtId);
      styles.push(
        code === undefined
          ? BUILT_IN_DATE_FORMAT.test(numFmtId)
          : /[dy]/i.test(code) && !/[#?]|0[.,]0|standard/i.test(code),
      );
    },
    close(name) {
      if (name === "cellXfs") inCellStyles = false;
    },
  });
  return styles;
}

function readRows(parts: WorkbookParts, path: string, shared: Shared): Row[] {
  const rows: Row[] = [];
  let row: Row = { line: 0, cells: [] };
  let cell: Attributes = {};
  let column = -1;
  let value = "";
  const found = parts.scan(path, {
    open(name, attributes) {
      if (name === "row") [row, column] = [{ line: Number(attributes.r) || row.line + 1, cells: [] }, -1];
      if (name === "c") [cell, column, value] = [attributes, columnOf(attributes.r) ?? column + 1, ""];
    },
    close(name, text) {
      if (name === "v" || name === "t") value += text;
      if (name === "c") put(row, column, cellText(value, cell, shared));
      if (name === "row" && row.cells.length > 0) rows.push(row);
    },
  });
  if (!found) throw damaged(`it has no ${path}`);
  return rows;
}

function columnOf(address: string | undefined): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(address ?? "")?.[0];
  return letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

function put(row: Row, column: number, text: string): void {
  if (text === "") return;
  if (column >= MAX_COLUMNS) {
    throw new FormatError("limit-exceeded", `a row has more than ${MAX_COLUMNS} cells`, { line: row.line });
  }
  while (row.cells.length < column) row.cells.push("");
  row.cells[column] = text;
}

function cellText(value: string, { t: type = "n", s: style }: Attributes, shared: Shared): string {
  if (value === "") return "";
  if (type === "s") return shared.strings[Number(value)] ?? "#REF!";
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type !== "n") return unescaped(value);
  const number = plainNumber(value.trim());
  const serial = shared.dateStyles[Number(style)] ? Number.parseInt(number, 10) : 0;
  return serial > 0 && serial < LAST_SERIAL ? dayOfSerial(serial + shared.dayOffset) : number;
}

/** A stored number as a spreadsheet shows it: to 15 digits, so that 12.300000000000001 is 12.3. */
function plainNumber(stored: string): string {
  const [, sign = "", whole = "", fraction = "", exponent] = NUMBER.exec(stored) ?? [];
  if ((!whole && !fraction) || stored.length > 80) return stored;
  const [integer = "", decimals = ""] = shiftPoint(whole, fraction, Number(exponent ?? 0)).split(".");
  const room = SIGNIFICANT_DIGITS - integer.replace(/^0+/, "").length;
  const kept = Math.max(0, Math.min(room, MOST_DECIMALS, decimals.length));
  const rounded = BigInt(integer + decimals.slice(0, kept)) + ((decimals[kept] ?? "0") >= "5" ? 1n : 0n);
  const digits = String(rounded).padStart(kept + 1, "0");
  const shown = digits.slice(digits.length - kept).replace(/0+$/, "");
  // A fourth decimal keeps 1.234 from being taken for a thousand.
  const tail = shown && `.${shown.length === 3 ? `${shown}0` : shown}`;
  return `${rounded === 0n ? "" : sign}${digits.slice(0, digits.length - kept)}${tail}`;
}
