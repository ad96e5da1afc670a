import type { OfxElement } from "@banking-tool/ofx-wire";
import { quote, type Transaction, ZERO } from "@banking-tool/sdk";

// Brazilian banks copy the balance lines of their printed statements into the list of transactions.
const BALANCE_LABEL =
  /^s ?a ?l ?d ?o(?: (?:anterior|inicial|parcial|final|atual|total|dispon.vel|do|em|dia|conta)){0,4}$/i;

function isLabel(text: string | undefined): boolean {
  return text !== undefined && BALANCE_LABEL.test(text);
}

function isRealId(id: string | undefined): boolean {
  return id !== undefined && /[^0]/.test(id);
}

/** Such a line may have no real date or amount. */
export function isBalanceLine(entry: OfxElement): boolean {
  return isLabel(entry.findText("NAME") ?? entry.findText("MEMO")) && !isRealId(entry.findText("FITID"));
}

/** Leaves out the balance lines that the bank itself sets apart, by giving them no id, and warns of all. */
export function withoutBalanceLines(rows: Transaction[], warn: (message: string) => void): Transaction[] {
  const lines = rows.filter((row) => isLabel(row.payee ?? row.purpose));
  if (lines.length === 0) return rows;
  const hasIds = rows.some((row) => isRealId(row.externalId));
  const apart = new Set(lines.filter((row) => hasIds && !isRealId(row.externalId)));
  const kept = lines.filter((row) => !apart.has(row) && row.amount !== ZERO);
  if (apart.size > 0) warn(`rows that state a balance were left out (${describe([...apart])})`);
  if (kept.length > 0) warn(`rows that may only state a balance were counted (${describe(kept)}). Check the sum.`);
  return rows.filter((row) => !apart.has(row));
}

function describe(lines: readonly Transaction[]): string {
  const [first] = lines;
  return `${lines.length}, such as ${quote(first?.payee ?? first?.purpose ?? "")} on ${first?.date}`;
}
