import type { Dialect } from "../book.ts";
import type { Cost, Declaration, NewAssertion, NewEntry, NewPrice, Quantity } from "../entry.ts";

/** How a dialect spells things. No text that passes through it can end a line or start other syntax. */
export interface Syntax {
  dialect: Dialect;
  indent: string;
  /** A text as it may stand in an entry's first line or in a comment; for Beancount, between quotes. */
  text(raw: string): string;
  quantity(quantity: Quantity, keepDecimals?: boolean): string;
  header(entry: NewEntry): string;
  /** The lines, not yet indented, that hold a named value. */
  field(name: string, value: string): string[];
  /** The lines for what the header has no room for. */
  details(entry: NewEntry): string[];
  cost(cost: Cost): string;
  price(price: NewPrice): string;
  assertion(assertion: NewAssertion): string;
  declaration(declaration: Declaration): string;
  include(path: string): string;
}

/** Whether the entry wants the user's attention. */
export function isFlagged({ row }: NewEntry): boolean {
  return row !== undefined && (row.status === "pending" || (row.flag !== undefined && row.flag !== "*"));
}

/** An entry in the default layout. */
export function writeEntry(entry: NewEntry, syntax: Syntax): string {
  const fields = [...markLines(entry, syntax), ...syntax.details(entry)];
  const body = [...fields, ...postingLines(entry, syntax)];
  return `${syntax.header(entry)}\n${body.map((line) => `${syntax.indent}${line}\n`).join("")}`;
}

export function markLines(entry: NewEntry, syntax: Syntax): string[] {
  return Object.entries(entry.marks).flatMap(([name, value]) => syntax.field(name, value));
}

/** The column at which amounts end, counted from the end of the indent. */
export const AMOUNTS_END = 56;

export function postingLines({ postings }: NewEntry, syntax: Syntax): string[] {
  const divides = postings.some((posting) => posting.price?.per === "total" || posting.cost);
  return postings.map((posting) => {
    const { account, price, cost, elided } = posting;
    if (elided) return account;
    const amount = syntax.quantity(posting, divides).padStart(AMOUNTS_END - account.length - 2);
    const priced = price ? ` ${price.per === "unit" ? "@" : "@@"} ${syntax.quantity(price)}` : "";
    return `${account}  ${amount}${cost ? ` ${syntax.cost(cost)}` : ""}${priced}`;
  });
}
