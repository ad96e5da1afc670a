import {
  type Account,
  type AccountDetails,
  accountKeys,
  compareAmounts,
  plainNumber,
  type Transaction,
} from "@banking-tool/sdk";
import type { OwnAccount } from "../lines.ts";
import { cellOf } from "./columns.ts";
import type { Match, MatchField } from "./model.ts";

/** What the regular expressions of a match captured: by number, counted through all of them, and by name. */
export type Captures = ReadonlyMap<string, string>;

const NO_CAPTURES: Captures = new Map();

/** Whether a number, IBAN, alias or name is this account's. */
export function namesAccount(key: string, account: OwnAccount): boolean {
  return accountNames(account).some((name) => plainNumber(name) === plainNumber(key));
}

/** Its aliases, and the numbers of the accounts that were merged into it: all that still selects it. */
export function aliasesOf({ aliases, knownAs = [] }: Account & { knownAs?: readonly AccountDetails[] }): string[] {
  const earlier = knownAs.flatMap((other) => [other.accountNumber, other.iban, accountKeys(other).number]);
  return [...aliases, ...earlier.filter((name) => name !== undefined)];
}

export function accountNames({ statement, aliases }: OwnAccount): string[] {
  const names = [statement.accountNumber, statement.iban, accountKeys(statement).number, statement.name];
  return [...aliases, ...names.filter((name) => name !== undefined)];
}

const same = (pattern: string, value: string): boolean => plainNumber(pattern) === plainNumber(value);
const within = (pattern: string, value: string): boolean =>
  pattern === "" ? value === "" : value.toLowerCase().includes(pattern.toLowerCase());

interface FieldReader {
  values(row: Transaction, account: OwnAccount): (string | undefined)[];
  fits(pattern: string, value: string): boolean;
}

const FIELDS: Record<MatchField, FieldReader> = {
  payee: { values: (row) => [row.payee], fits: within },
  purpose: { values: (row) => [row.purpose], fits: within },
  text: { values: (row) => [row.payee, row.purpose], fits: within },
  category: { values: (row) => [row.category], fits: within },
  note: { values: (row) => [row.note], fits: within },
  type: { values: (row) => [row.type], fits: within },
  account: { values: (_, account) => accountNames(account), fits: same },
  iban: { values: (row) => [row.counterparty?.iban], fits: same },
  check: { values: (row) => [row.checkNumber], fits: same },
  currency: { values: (row, account) => [row.currency ?? account.statement.currency], fits: same },
};

/** The captures if the row meets every condition, else undefined. */
export function matchRow(match: Match, row: Transaction, account: OwnAccount): Captures | undefined {
  const { amount, date } = match;
  if ((date?.low && row.date < date.low) || (date?.high && row.date > date.high)) return undefined;
  const found: RegExpExecArray[] = [];
  for (const { field, column, patterns } of match.fields) {
    const reader: FieldReader =
      field === "columns" ? { values: () => [cellOf(row, column ?? "")], fits: within } : FIELDS[field];
    const result = firstFit(reader, patterns, row, account);
    if (!result) return undefined;
    if (result !== true && result.length > 1) found.push(result);
  }
  if (amount?.low && compareAmounts(row.amount, amount.low) < 0) return undefined;
  if (amount?.high && compareAmounts(row.amount, amount.high) > 0) return undefined;
  if (found.length === 0) return NO_CAPTURES;
  const numbered = found.flatMap((result) => result.slice(1)).map((text, index) => [String(index + 1), text] as const);
  return new Map([...numbered, ...found.flatMap((result) => Object.entries(result.groups ?? {}))]);
}

function firstFit(
  reader: FieldReader,
  patterns: readonly (string | RegExp)[],
  row: Transaction,
  account: OwnAccount,
): RegExpExecArray | boolean {
  for (const raw of reader.values(row, account)) {
    // Banks break a purpose into lines wherever its field is full.
    const value = raw?.replaceAll("\n", " ") ?? "";
    for (const pattern of patterns) {
      const result = typeof pattern === "string" ? reader.fits(pattern, value) : pattern.exec(value);
      if (result) return result;
    }
  }
  return false;
}

/** `$1`, `$<name>`, and `$$` for a dollar sign. */
export const GROUP_REFERENCE = /\$(?:(\d)|<(\w+)>|\$)/g;

export function fillCaptures(text: string, captures: Captures): string {
  if (!text.includes("$")) return text;
  return text.replace(GROUP_REFERENCE, (_, number?: string, name?: string) => {
    const group = number ?? name;
    return group === undefined ? "$" : (captures.get(group) ?? "");
  });
}
