import { type Amount, formatAmount, itemLines, oneLine, ZERO } from "@banking-tool/sdk";
import { MARKS, type NewEntry, type Quantity } from "../entry.ts";
import type { Style } from "../journal.ts";
import { isFlagged, type Syntax } from "./syntax.ts";

// Ledger refuses lines of over 4,096 bytes, and a character may take four.
const PIECES = /.{1,900}/gsu;

const SAMPLE = "1000.00" as Amount;

/** hledger's and Ledger's syntax. They differ in where the purpose and the tags go. */
export function ledgerSyntax(dialect: "hledger" | "ledger", styleOf: (commodity: string) => Style): Syntax {
  const quantity = (value: Quantity): string => writeQuantity(value, styleOf(value.commodity));
  return {
    dialect,
    indent: "    ",
    text: (raw) => pieces(comment(description(raw)))[0]?.replace(/^[*!(]/, "_$&") ?? "",
    quantity,
    header: (entry) => header(entry, dialect),
    field,
    details: (entry) => details(entry, dialect),
    assertion: (balance) =>
      `${balance.date} * Bank balance\n    ${balance.account}  ${quantity({ ...balance, amount: ZERO })} = ${quantity(balance)}\n`,
    declaration({ kind, name, withFormat }) {
      if (kind !== "commodity") return `${kind} ${name}\n`;
      const sample = quantity({ amount: SAMPLE, commodity: name }).replace(/1000(?![\d.,])/, "$&.");
      return withFormat ? `commodity ${sample}\n` : `commodity ${symbolOf(name)}\n`;
    },
    cost: ({ price, date }) =>
      `${price?.per === "total" ? `{{${quantity(price)}}}` : `{${price && quantity(price)}}`} [${date}]`,
    price: ({ date, commodity, price }) => `P ${date} ${symbolOf(commodity)} ${quantity(price)}\n`,
    include: (path) => `include ${path}\n`,
  };
}

/** The names of the tags that an entry has in Ledger's syntax. */
export function ledgerTags(entry: NewEntry): string[] {
  const named = details(entry, "ledger").flatMap((line) => /^; :?([^:]+):/.exec(line)?.[1] ?? []);
  return [...Object.keys(entry.marks), ...(entry.row && !entry.isPlain ? [MARKS.sum] : []), ...named];
}

function symbolOf(commodity: string): string {
  return /^[\p{L}\p{Sc}]+$/u.test(commodity) ? commodity : `"${commodity}"`;
}

function writeQuantity({ amount, commodity }: Quantity, style: Style): string {
  const plain = formatAmount(amount, commodity);
  // Ledger would take a comma before three digits for a thousands mark.
  const number = style.decimalComma ? plain.replace(/\.(\d{3})+$/, "$&0").replace(".", ",") : plain;
  if (commodity === "") return number;
  const symbol = symbolOf(commodity);
  if (!style.before) return `${number} ${symbol}`;
  return /\p{Sc}$/u.test(symbol) ? symbol + number : `${symbol} ${number}`;
}

function header(entry: NewEntry, dialect: "hledger" | "ledger"): string {
  const texts = [entry.payee, entry.purpose ?? ""].map(description).filter(Boolean);
  const shown = texts.slice(0, dialect === "hledger" ? 2 : 1).join(" | ");
  const title = dialect === "hledger" ? shown : (pieces(shown)[0] ?? "");
  const code = entry.row?.checkNumber?.replace(/[^\w./-]/g, "").slice(0, 40);
  // Without a code of its own, a text that starts with a bracket would be taken for one.
  const codePart = code || title.startsWith("(") ? `(${code ?? ""})` : "";
  return [entry.date, isFlagged(entry) ? "!" : "*", codePart, title].filter(Boolean).join(" ");
}

function details({ payee, purpose, row }: NewEntry, dialect: "hledger" | "ledger"): string[] {
  const tags = (row?.tags ?? []).map(tagName);
  return [
    ...(dialect === "ledger" && description(payee) && purpose ? field("purpose", purpose) : []),
    ...(row ? itemLines(row) : []).flatMap((item) => field("item", item)),
    ...(row?.note ? field("note", row.note) : []),
    ...(row?.links ?? []).flatMap((link) => field("link", link)),
    ...tags.map((tag) => (dialect === "hledger" ? `; ${tag}:` : `; :${tag}:`)),
  ];
}

// Tags that mean something to one of the programs, or to us.
const RESERVED_TAGS = new Set<string>(["date", "date2", "payee", "uuid", "value", ...Object.values(MARKS)]);

function tagName(tag: string): string {
  const name = tag.replace(/[^\p{L}\p{N}_/.-]+/gu, "-").slice(0, 200) || "-";
  return RESERVED_TAGS.has(name.toLowerCase()) ? `${name}-tag` : name;
}

function field(name: string, value: string): string[] {
  return pieces(comment(value)).map((piece) => `; ${name}: ${piece}`);
}

function pieces(text: string): string[] {
  return text.match(PIECES)?.map((piece) => piece.trim()) ?? [];
}

function squeeze(raw: string): string {
  return oneLine(raw).replace(/\s+/g, " ").trim();
}

/** A semicolon would start a comment, and a bar would end the payee. Neither can be escaped. */
function description(raw: string): string {
  return squeeze(raw).replaceAll(";", ",").replaceAll("|", "/");
}

/** In a comment, `word:` is a tag and `[1/2]` a date. A time of day or an address is left readable. */
function comment(raw: string): string {
  const text = squeeze(raw).replace(/\[(?=[\d=./-])([^[\]]*)(\]?)/g, (_, inner, end) => `(${inner}${end && ")"}`);
  return text.replace(/(?<=\S):/g, (colon, at: number) => (isHarmlessColon(text, at) ? colon : " :"));
}

function isHarmlessColon(text: string, at: number): boolean {
  // Within a tag's value, which a comma ends, a colon starts nothing.
  return (
    /^:(\d\d|\/\/)/.test(text.slice(at, at + 3)) &&
    text.lastIndexOf(",", at) === -1 &&
    !/date2?$/.test(text.slice(0, at))
  );
}
