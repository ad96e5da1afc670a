import type { Price } from "@banking-tool/core";
import { type Day, dayOf, FormatError, isFormatError, isNegative, quote, ZERO } from "@banking-tool/sdk";
import { splitDelimited } from "@banking-tool/table";
import { standsFor } from "../journal/names.ts";
import { readQuantity } from "../journal/read/amounts.ts";

type Fail = (line: number, reason: string) => never;

/** A price as it is written. */
interface Written {
  line: number;
  date: string;
  from: string;
  /** With its currency, unless `to` names that. */
  rate: string;
  to?: string;
}

// A table's heading has a cell for the date. A journal's comments start with a semicolon.
const HEADING = /^(?!\s*[;#])(?:.*[,;\t])? *"?(?:date|time_period)"? *(?:[,;\t].*)?$/im;
const HEADING_WITHIN = 4000;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const SIGNS: Record<string, string> = { "€": "EUR", "£": "GBP", "₹": "INR", R$: "BRL", zł: "PLN" };

/** `currencies` are the user's own, which tell what a sign such as `$` stands for. */
export function readPrices(text: string, file: string, currencies: readonly string[]): Price[] {
  const fail: Fail = (line, reason) => {
    throw new FormatError("bad-prices", reason, { file, line });
  };
  const heading = HEADING.exec(text.slice(0, HEADING_WITHIN));
  const written = heading ? ecbPrices(text, heading, fail) : journalPrices(text, fail);
  if (written.length === 0) {
    fail(1, "it has no prices. It should be the ECB's CSV file, or hold lines like `P 2024-03-01 EUR 1.08 USD`.");
  }
  const decimalComma = decimalMarkOf(written);
  return written.flatMap(({ line, date, from, rate, to }): Price[] => {
    const quantity = readQuantity(rate, (_, number) => {
      if (!/^[1-9]\d{0,2}[.,]\d{3}$/.test(number)) return undefined;
      if (decimalComma === undefined && number.includes(",")) {
        fail(line, `the comma in ${number} may mark decimals or thousands. Write it with a point.`);
      }
      return decimalComma;
    });
    if (!quantity || isNegative(quantity.amount) || !(to ?? quantity.commodity) || (to && quantity.commodity)) {
      return fail(line, `${quote(rate)} is no price. Write it like ${to ? "1.08" : "1.08 USD"}.`);
    }
    const code = (name: string): string => codeOf(name, currencies) ?? fail(line, unclear(name));
    const day = dayIn(date) ?? fail(line, `${quote(date)} is no date. Write it like 2024-03-01.`);
    const price = { date: day, from: code(from), to: code(to ?? quantity.commodity), rate: quantity.amount };
    return price.rate === ZERO || price.from === price.to ? [] : [{ ...price, source: "imported" }];
  });
}

function unclear(sign: string): string {
  return `${sign} stands for several currencies. Say which it is, or write its code in the file.`;
}

function codeOf(name: string, currencies: readonly string[]): string | undefined {
  if (!/^(\$|¥|kr)$/.test(name)) return Object.hasOwn(SIGNS, name) ? SIGNS[name] : name;
  const meant = [...new Set(currencies)].filter((currency) => standsFor(name, currency));
  return meant.length === 1 ? meant[0] : undefined;
}

/** Whether the numbers that can be read only one way have a decimal comma. */
function decimalMarkOf(written: readonly Written[]): boolean | undefined {
  for (const { rate } of written) {
    const [, mark] = /([.,])(?:\d{1,2}|\d{4,})(?![\d.,])/.exec(rate) ?? [];
    if (mark) return mark === ",";
  }
  return undefined;
}

function dayIn(text: string): Day | undefined {
  const [, year, month, day] = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? [];
  if (year) return dayOf(Number(year), Number(month), Number(day));
  // The ECB's file of one day names the month, and a spreadsheet may have saved points.
  const [, first, second = "", third] = /^(\d\d?)(?:\.(?=\d)|[ -](?=\D))(\w+)[ .-](\d{4})$/.exec(text) ?? [];
  const number = MONTHS.indexOf(second.slice(0, 3).toLowerCase()) + 1 || Number(second);
  return third && number ? dayOf(Number(third), number, Number(first)) : undefined;
}

/** A column for each currency, or as the ECB's data portal gives them, a line for each rate. */
function ecbPrices(text: string, heading: RegExpExecArray, fail: Fail): Written[] {
  const [{ cells: header = [], line: top = 1 } = {}, ...rows] = cellsOf(text, heading, fail);
  const names = header.map((name) => name.toUpperCase());
  const hasRate = ({ rate }: Written): boolean => !/^(|N\/A|-|NaN)$/i.test(rate);
  if (names.includes("OBS_VALUE")) {
    const [date, from, to, rate] = ["TIME_PERIOD", "CURRENCY_DENOM", "CURRENCY", "OBS_VALUE"].map((name) =>
      names.includes(name) ? names.indexOf(name) : fail(top, `the column ${name} is missing.`),
    );
    const written = rows.map(({ line, cells }) => {
      const cell = (index = 0): string => cells[index] ?? "";
      return { line, date: cell(date), from: cell(from), to: cell(to), rate: cell(rate) };
    });
    return written.filter(hasRate);
  }
  const currencies = header.flatMap((name, index) => (/^([A-Z]{3}|[a-z]{3})$/.test(name) ? index : []));
  if (currencies.length === 0)
    fail(
      top,
      "its heading names no currency. Of tables, only the ECB's are read; other prices go in lines like `P 2024-03-01 VTI 252.10 USD`.",
    );
  const width = names.findLastIndex(Boolean) + 1;
  const dateIn = slashedDates(rows.map(({ cells }) => cells[names.indexOf("DATE")] ?? ""));
  return rows.flatMap(({ line, cells }) => {
    if (cells.length < width || cells.slice(width).some(Boolean)) {
      fail(line, `it has ${cells.findLastIndex(Boolean) + 1} cells, but the heading has ${width}.`);
    }
    const date = dateIn(cells[names.indexOf("DATE")] ?? "");
    return currencies
      .map((index) => ({ line, date, from: "EUR", to: names[index], rate: cells[index] ?? "" }))
      .filter(hasRate);
  });
}

const SLASHED = /^(\d\d?)\/(\d\d?)\/(\d{4})$/;

/** A spreadsheet saves dates with slashes. They are turned round only where a day above 12 shows their order. */
function slashedDates(dates: readonly string[]): (date: string) => string {
  const hasDayAt = (place: number): boolean => dates.some((date) => Number(SLASHED.exec(date)?.[place]) > 12);
  const isDayFirst = hasDayAt(1);
  if (isDayFirst === hasDayAt(2)) return (date) => date;
  return (date) => date.replace(SLASHED, isDayFirst ? "$3-$2-$1" : "$3-$1-$2");
}

function cellsOf(text: string, heading: RegExpExecArray, fail: Fail): { line: number; cells: string[] }[] {
  try {
    // Lines above the heading are emptied, so that the others keep their numbers.
    const table = text.slice(0, heading.index).replace(/.+/g, "") + text.slice(heading.index);
    return splitDelimited(table.replace(/\r\n?/g, "\n"), /[,;\t]/.exec(heading[0])?.[0] ?? ",").rows;
  } catch (error) {
    if (!isFormatError(error)) throw error;
    return fail(error.line ?? 1, `it cannot be read as CSV: ${error.reason}`);
  }
}

const COMMODITY = String.raw`(?:"([^"]+)"|(\S+))`;
const LEDGER_PRICE = new RegExp(String.raw`^P\s+(\S+)(?:\s+\d\d?:\d\d\S*)?\s+${COMMODITY}\s+(.+)$`);
const BEANCOUNT_PRICE = new RegExp(String.raw`^(\S+)\s+price\s+${COMMODITY}\s+(.+)$`);

/** The price lines of a journal. All its other lines are passed over. */
function journalPrices(text: string, fail: Fail): Written[] {
  let isComment = false;
  return text.split(/\r\n?|\n/).flatMap((whole, index) => {
    const line = whole
      .replace(/;.*/, "")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim();
    if (/^(end )?comment$/.test(line)) isComment = line === "comment";
    if (isComment || !/^(P \d|\d[\d/.-]{7,9} price [^a-z ]+ (?![a-z]))/.test(line)) return [];
    const [, date, quoted, plain, rate] = LEDGER_PRICE.exec(line) ?? BEANCOUNT_PRICE.exec(line) ?? [];
    if (!date || !rate) return fail(index + 1, "a price line needs a date, what is priced, and its price.");
    return { line: index + 1, date, from: quoted ?? plain ?? "", rate };
  });
}
