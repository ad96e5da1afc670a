import { type AccountDetails, type AccountType, accountKeys, oneLine } from "@banking-tool/sdk";
import type { Dialect } from "./book.ts";

export const ACCOUNTS = {
  opening: "Equity:Opening-Balances",
  transfers: "Equity:Transfers",
  units: "Equity:Securities",
  spending: "Expenses:Unknown",
  income: "Income:Unknown",
} as const;

export type Root = "Assets" | "Liabilities" | "Equity" | "Income" | "Expenses";

/** Beancount's `name_assets` and the like. */
export type RootNames = Partial<Record<Root, string>>;

const ROOTS: readonly (readonly [Root, RegExp])[] = [
  ["Assets", /^assets?$/i],
  ["Liabilities", /^(liabilit(y|ies)|debts?)$/i],
  ["Equity", /^equity$/i],
  ["Income", /^(incomes?|revenues?)$/i],
  ["Expenses", /^expenses?$/i],
];

const PARENTS: Partial<Record<AccountType, string>> = {
  creditcard: "Liabilities:Card",
  creditline: "Liabilities:Credit",
  loan: "Liabilities:Loan",
  investment: "Assets:Investments",
  cash: "Assets:Cash",
};

// Ledger refuses longer lines and parts.
const LONGEST_NAME = 400;
const LONGEST_PART = 60;

export function rootOf(account: string, names: RootNames = {}): Root | undefined {
  const first = account.split(":", 1)[0]?.trim() ?? "";
  return ROOTS.find(([root, pattern]) => names[root] === first || pattern.test(first))?.[0];
}

/** The name of an account that the user has not named. `withBank` tells equal numbers apart. */
export function defaultName(account: AccountDetails, withBank = false): string {
  // One source gives the IBAN and another the number within it.
  const { iban, number } = accountKeys(account);
  const label = (iban ? (number ?? iban) : account.accountNumber) ?? account.name ?? "Account";
  const parts = withBank ? [account.bankCode ?? account.currency ?? "Other", label] : [label];
  const parent = (account.type && PARENTS[account.type]) ?? "Assets:Bank";
  return [parent, ...parts.map((part) => part.replaceAll(":", "-"))].join(":");
}

/** The nearest name that the dialect reads as one plain account. `fallback` is for Beancount, which needs a root. */
export function legalAccount(name: string, dialect: Dialect, fallback: Root, roots: RootNames): string {
  const parts = oneLine(name.slice(0, LONGEST_NAME))
    .split(":")
    .map((part) => [...part.replace(/\s+/g, " ").trim()].slice(0, LONGEST_PART).join("").trim())
    .filter(Boolean);
  if (dialect !== "beancount") return ledgerAccount(parts.join(":"), fallback);
  const root = rootOf(parts[0] ?? "", roots);
  const below = (root ? parts.slice(1) : parts).map(beancountPart).filter(Boolean);
  return [roots[root ?? fallback] ?? root ?? fallback, ...(below.length > 0 ? below : ["Other"])].join(":");
}

function ledgerAccount(name: string, fallback: Root): string {
  // At the start of a posting, these would be a status, a comment, a virtual account or an expression.
  const isSyntax = /^([^\p{L}\p{N}]|(assert|check|expr)\b|$)/u.test(name);
  return (isSyntax ? `${fallback}:${name || "Other"}` : name).replaceAll(";", ",");
}

function beancountPart(part: string): string {
  const words = part.normalize("NFC").match(/[\p{L}\d]+/gu) ?? [];
  const joined = words.join("-").replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
  if (joined === "") return "";
  return (/^[\p{Lu}\d]/u.test(joined) ? joined : `X-${joined}`).replace(/\p{M}/gu, "");
}

/** A symbol that all three programs take for a commodity. */
export function legalCommodity(text: string): string {
  if (/^[A-Z]{3}$/.test(text)) return text;
  const words = text.toUpperCase().match(/[A-Z\d]+(\.[A-Z\d]+)?/g) ?? ["UNKNOWN"];
  const symbol = words.join("-");
  const legal = /^[A-Z]./.test(symbol) && !/^(TRUE|FALSE|NULL)/.test(symbol) ? symbol : `X-${symbol}`;
  return legal.slice(0, 24).replace(/[.-]$/, "");
}

const SIGNS: Record<string, RegExp> = {
  $: /^(USD|CAD|AUD|NZD|SGD|HKD|MXN)$/,
  "€": /^EUR$/,
  "£": /^GBP$/,
  "¥": /^(JPY|CNY)$/,
  "₹": /^INR$/,
  R$: /^BRL$/,
  zł: /^PLN$/,
  kr: /^(SEK|NOK|DKK|ISK)$/,
};

/** Whether a journal's commodity can stand for the currency. An amount without one may be in any. */
export function standsFor(written: string, currency: string): boolean {
  if (written === currency || written === "" || currency === "" || written === "XXX") return true;
  return Object.hasOwn(SIGNS, written) && SIGNS[written]?.test(currency) === true;
}
