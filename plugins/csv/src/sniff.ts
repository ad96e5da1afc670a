import type { FileHead } from "@banking-tool/sdk";

const TOP_LINES = 150;
const MARKUP = /^\s*(?:<(?![\w ]+>,<)[!?a-z]|[{[]\s*["{[\]}]|%PDF|\{\\rtf)/i;
const CONTROL = /[^\P{Cc}\t\n]/gu;
const DATE =
  /^'?(?:\p{L}{2,9},? )?(?:\d{1,4}[-/.: 年] ?(?:\d\d?|(?:de )?\p{L}{3,12}\.?)[-/.: 月] ?(?:de )?\d{1,4}|(?:19|20)\d{6}|\p{L}{3,9}\.?[- ]\d\d?[- ]\d\d)/u;
const DAY_AND_MONTH =
  /^'?(?:\d\d?[/-]\d\d?|\d\d?\.\d\d?\.|\d\d?[^ -~]{1,2}\d\d?[^ -~]{1,2}|\d\d?[- ]?\p{L}{3,9}|\p{L}{3,9}\.? \d\d?)'?$/u;
const COMMA_IN_DATE = /(?<=\p{L}{3}\.? \d\d?), (?=\d{4})/gu;
const NUMBER = /^[^\d]{0,6}\d[\d.,'’/\s]*(?:e[-+]?\d+)?[^\d]{0,6}$/i;
const DATE_NAME = /dat[aeou]|fecha|buchung|dag\b|dátum|päivä|tarih|дата|posted|created|\btime|\bday\b/i;
const MONEY_NAME =
  /amount|value|gross|net\b|d[eé]b[ie]t|cr[eé]dit|withdraw|out(?:flow)?\b|betrag|umsatz|soll|bedrag|mont[ao]|import|valor|bel[oø][pb]|konto|määrä|kwota|stka|sszeg|сум|sum|tutar|uscit|cargo/i;
const ODS_MEMBER = /^(?:mimetype|META-INF\/manifest\.xml|content\.xml)/;
const XLSX_MEMBER = /^(?:\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/)/;

/** Any text could be a table, so every format with a mark of its own scores higher. */
export function sniffCsv({ text }: FileHead): number {
  const top = text.slice(0, 16_384);
  if (MARKUP.test(top) || (top.match(CONTROL)?.length ?? 0) > 4 + top.length / 50) return 0;
  const rows = top.split("\n", TOP_LINES).map((line) =>
    line
      .replace(COMMA_IN_DATE, " ")
      .split(/[;,\t|]/)
      .map(unquoted),
  );
  if (top.startsWith("Statement,Header,") || rows.some(isTransaction)) return 0.3;
  return rows.some(isHeader) || rows.filter(lacksOnlyYear).length > 1 ? 0.2 : 0;
}

function unquoted(cell: string): string {
  return cell.length > 80 ? "…".repeat(80) : cell.replace(/["=]/g, "").trim();
}

function isTransaction(cells: readonly string[]): boolean {
  const dateAt = cells.findIndex((cell) => cell.length < 40 && DATE.test(cell));
  return dateAt !== -1 && cells.some((cell, index) => index !== dateAt && NUMBER.test(cell));
}

function lacksOnlyYear(cells: readonly string[]): boolean {
  return (
    cells.some((cell) => DAY_AND_MONTH.test(cell)) && cells.some((cell) => /^\D{0,3}[\d.' ]+\d?\D{0,3}$/.test(cell))
  );
}

/** For a file with no rows, or with bare numbers as its dates. Names are short and are no sentences. */
function isHeader(cells: readonly string[]): boolean {
  const names = cells.filter((cell) => cell.split(" ").length <= 4 && !/\w{6}[.!?]$/.test(cell));
  const dateAt = names.findIndex((name) => DATE_NAME.test(name));
  const hasMoney = names.some((name, index) => index !== dateAt && MONEY_NAME.test(name));
  return dateAt !== -1 && hasMoney && names.length > cells.length * 0.7;
}

export function sniffXlsx({ bytes, text }: FileHead): number {
  const start = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString("latin1");
  if (start.startsWith("PK\x03\x04")) return isZippedWorkbook(start) ? 0.9 : 0;
  if (start.startsWith("\xD0\xCF\x11\xE0")) return 0.9;
  if (!/^\s*</.test(text)) return 0;
  if (/urn:schemas-microsoft-com:office:(?:spreadsheet|excel)/.test(text)) return 0.5;
  // A login page may have a table too, but no row with a date and a number.
  const rows = text.split(/<tr\b/i).slice(1);
  return rows.some((row) => isTransaction(row.split(/<[^<>]*>|&nbsp;/).map((cell) => unquoted(cell.trim())))) ? 0.5 : 0;
}

/** A workbook begins with one of its own members, unlike an archive that holds a workbook. */
function isZippedWorkbook(start: string): boolean {
  if (ODS_MEMBER.test(start.slice(30, 60))) return true;
  return XLSX_MEMBER.test(start.slice(30, 60)) && /xl\/(?:work|_rels|styles|theme|shared|drawings|media)/.test(start);
}
