import { isNegative, negateAmount, type Statement, type Transaction, ZERO } from "@banking-tool/sdk";

// OFX signs amounts as the customer sees them. Some banks write the opposite, or no signs; the types show which.
const OUT = new Set(["DEBIT", "FEE", "SRVCHG", "CHECK", "DIRECTDEBIT", "REPEATPMT"]);
const IN = new Set(["CREDIT", "DEP", "DIRECTDEP", "DIV"]);
/** These may go either way, but not where the bank writes no signs. */
const MOSTLY_OUT = new Set(["POS", "ATM", "CASH"]);
/** Fewer positive debits on a card may all be refunds. */
const SURE_PURCHASES = 3;

/** `open`: the types contradict the signs, but too little to tell a flipped statement from a refund. */
export type Signs = "as-written" | "untyped" | "flipped" | "unsigned" | "open";

export function signsOf({ transactions, type: accountType }: Statement): Signs {
  if (transactions.some((row) => !row.trade && OUT.has(row.type ?? "") && isOut(row))) return "as-written";
  const rows = transactions.filter((row) => !row.trade && row.amount !== ZERO);
  const debits = rows.filter(({ type = "" }) => OUT.has(type));
  const credits = rows.filter(({ type = "" }) => IN.has(type));
  if (debits.length === 0) return credits.length > 0 && credits.every(isOut) ? "open" : "untyped";
  if (credits.length > 0 && credits.every(isOut)) return "flipped";
  if (credits.length === 0) return accountType === "creditcard" && debits.length >= SURE_PURCHASES ? "flipped" : "open";
  if (rows.some(isOut)) return "open";
  return rows.every(({ type = "" }) => OUT.has(type) || IN.has(type) || MOSTLY_OUT.has(type)) ? "unsigned" : "open";
}

export function correctSigns(statement: Statement, signs: "flipped" | "unsigned"): void {
  for (const row of statement.transactions) {
    if (row.trade || (signs === "unsigned" && IN.has(row.type ?? ""))) continue;
    row.amount = negateAmount(row.amount);
    if (row.foreign) row.foreign.amount = negateAmount(row.foreign.amount);
  }
  // A card that shows purchases as positive shows its debt so too.
  if (statement.type !== "creditcard") return;
  for (const balance of statement.balances) {
    if (balance.type === "booked" && !isNegative(balance.amount)) balance.amount = negateAmount(balance.amount);
  }
}

function isOut(row: Transaction): boolean {
  return isNegative(row.amount);
}
