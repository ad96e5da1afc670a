import { addDays, formatAmount, itemLines, oneLine } from "@banking-tool/sdk";
import type { NewEntry, Quantity } from "../entry.ts";
import { isFlagged, type Syntax } from "./syntax.ts";

/** ISO 4217's code for "no currency". Beancount has no bare amounts. */
const NO_CURRENCY = "XXX";

// Early enough for any statement that may yet arrive, since an `open` cannot be moved later on.
const OPEN_DAY = "1900-01-01";

export const beancountSyntax: Syntax = {
  dialect: "beancount",
  indent: "  ",
  text,
  quantity,
  header,
  field,
  details: ({ row }) => [
    ...(row?.checkNumber ? field("check", row.checkNumber) : []),
    ...(row ? itemLines(row) : []).flatMap((item, index) => field(`item-${index + 1}`, item)),
    ...(row?.note ? field("note", row.note) : []),
  ],
  // A balance directive holds at the start of its day.
  assertion: (balance) => `${addDays(balance.date, 1)} balance ${balance.account}  ${quantity(balance)}\n`,
  declaration: ({ name, lotMethod }) => `${OPEN_DAY} open ${name}${lotMethod ? ` "${lotMethod.toUpperCase()}"` : ""}\n`,
  cost({ price, date }) {
    const lot = `{${[price && quantity(price), date].filter(Boolean).join(", ")}}`;
    return price?.per === "total" ? `{${lot}}` : lot;
  },
  price: ({ date, commodity, price }) => `${date} price ${commodity} ${quantity(price)}\n`,
  include: (path) => `include "${text(path)}"\n`,
};

function text(raw: string): string {
  return oneLine(raw).trim().replace(/["\\]/g, "\\$&");
}

// Beancount divides a total price by the units, and forgives the remainder only where it sees decimals.
function quantity({ amount, commodity }: Quantity, keepDecimals = false): string {
  return `${keepDecimals ? amount : formatAmount(amount, commodity)} ${commodity || NO_CURRENCY}`;
}

function header(entry: NewEntry): string {
  const texts = entry.payee ? [entry.payee, entry.purpose ?? ""] : [entry.purpose ?? ""];
  const labels = [...labelsOf("#", entry.row?.tags), ...labelsOf("^", entry.row?.links)];
  return [entry.date, isFlagged(entry) ? "!" : "*", ...texts.map((raw) => `"${text(raw)}"`), ...labels].join(" ");
}

function labelsOf(sign: string, labels: readonly string[] = []): string[] {
  const unaccented = labels.map((label) => label.normalize("NFKD").replace(/\p{M}/gu, ""));
  return unaccented.map((label) => sign + (label.replace(/[^\w/.-]+/g, "-") || "-"));
}

function field(name: string, value: string): string[] {
  return [`${name}: "${text(value)}"`];
}
