import { compareDays } from "@banking-tool/sdk";
import type { Dialect } from "../book.ts";
import type { Declaration, NewAssertion, NewEntry, NewPrice } from "../entry.ts";
import type { FileEnd, Journal } from "../journal.ts";
import { withSums } from "../rewrite/entry-text.ts";
import { beancountSyntax } from "./beancount-syntax.ts";
import { ledgerSyntax } from "./ledger-syntax.ts";
import { type Syntax, writeEntry } from "./syntax.ts";
import type { Layout } from "./template.ts";

export type Item = NewEntry | NewAssertion;

/** The dialect's syntax, with amounts as the journal writes them. */
export function syntaxFor(dialect: Dialect, journal: Journal, end?: FileEnd): Syntax {
  if (dialect === "beancount") return beancountSyntax;
  return ledgerSyntax(dialect, (commodity) => {
    const style = journal.styles.get(commodity || (end?.commodity ?? ""));
    return { before: style?.before, decimalComma: end?.decimalComma ?? style?.decimalComma };
  });
}

/** A day's assertions follow its entries. */
export function inOrder(entries: readonly NewEntry[], assertions: readonly NewAssertion[]): Item[] {
  return [...entries, ...assertions].sort((a, b) => compareDays(a.date, b.date));
}

export function renderItem(item: Item, syntax: Syntax, layout?: Layout): string {
  if (!("postings" in item)) return syntax.assertion(item);
  const text = (item.row && layout?.(item, syntax)) || writeEntry(item, syntax);
  if (!item.row || item.isPlain) return text;
  return withSums(text, syntax.dialect, (name, value) => syntax.indent + syntax.field(name, value).join(""));
}

/** One block, or none. */
export function renderPrices(prices: readonly NewPrice[], syntax: Syntax): string[] {
  return prices.length > 0 ? [prices.map(syntax.price).join("")] : [];
}

/** One block, or none. */
export function renderDeclarations(declarations: readonly Declaration[], syntax: Syntax): string[] {
  return declarations.length > 0 ? [declarations.map(syntax.declaration).join("")] : [];
}
