import type { AccountDetails, Amount, Day, Entry, TradeAction, Transaction } from "@banking-tool/sdk";
import { compactDay, formatAmount } from "@banking-tool/sdk";
import { ENTRY_FIELDS, LOCAL_FIELDS, REMOTE_FIELDS, ROW_FIELDS, SOURCE_FIELDS } from "./text-fields.ts";
import { writeValue } from "./values.ts";

/** How dates and the `…/value` fields are spelled: by default `YYYYMMDD` and plain decimals. */
export interface FieldStyle {
  day?(day: Day): string;
  amount?(amount: Amount, currency: string | undefined): string;
}

type Field<Value> = (row: Transaction, account: AccountDetails) => Value | undefined;

const SUB_TYPES: Partial<Record<TradeAction, string>> = {
  buy: "buy",
  sell: "sell",
  reinvest: "reinvest",
  income: "dividend",
};

const TEXTS: [string, Field<string>][] = [
  ["type", (row) => (row.status === "pending" ? "notedStatement" : row.trade ? "brokerage" : "statement")],
  ["subType", (row) => row.trade && SUB_TYPES[row.trade.action]],
  ["stringIdForApplication", (row) => row.id],
  ...LOCAL_FIELDS.map(([name, key]): [string, Field<string>] => [name, (_, account) => account[key]]),
  ...REMOTE_FIELDS.map(([name, key]): [string, Field<string>] => [name, (row) => row.counterparty?.[key]]),
  ...[...ENTRY_FIELDS, ...ROW_FIELDS].map(([name, key]): [string, Field<string>] => [name, (row) => row[key]]),
  ...SOURCE_FIELDS.map(([name]): [string, Field<string>] => [name, (row) => row.sourceFields?.[name]]),
  ["unitId", (row) => row.trade?.securityId],
  ["tickerSymbol", (row) => row.trade?.ticker],
];

const DAYS: [string, Field<Day>][] = [
  ["date", (row) => row.date],
  ["valutaDate", (row) => row.valueDate],
];

const AMOUNTS: [string, Field<Amount>][] = [
  ["value", (row) => row.amount],
  ["fees", (row) => row.trade?.fees],
  ["unitPriceValue", (row) => row.trade?.unitPrice],
  ["units", (row) => row.trade?.units],
];

function allFields({ day = compactDay, amount = formatAmount }: FieldStyle): [string, Field<string>][] {
  const days = DAYS.map(([name, read]): [string, Field<string>] => [name, spelled(read, day)]);
  return [...TEXTS, ...days, ...AMOUNTS.flatMap(([name, read]) => amountFields(name, read, amount))];
}

function amountFields(name: string, read: Field<Amount>, spell: typeof formatAmount): [string, Field<string>][] {
  const currencyOf = (currency: string | undefined): string | undefined => (name === "units" ? undefined : currency);
  return [
    [name, spelled(read, (amount, currency) => writeValue(amount, currencyOf(currency)))],
    [`${name}/value`, spelled(read, (amount, currency) => spell(amount, currencyOf(currency)))],
    [`${name}/currency`, spelled(read, (_, currency) => currencyOf(currency))],
  ];
}

function spelled<Value>(
  read: Field<Value>,
  spell: (value: Value, currency: string | undefined) => string | undefined,
): Field<string> {
  return (row, account) => {
    const value = read(row, account);
    return value === undefined ? undefined : spell(value, row.currency ?? account.currency);
  };
}

/**
 * Reads the field that a profile or template names, in any case: `remoteName`, `value/value`, or one
 * line of a text, as `purpose[1]`. What is unknown gives "". The text is the bank's, not yet made safe.
 */
export function fieldReader(
  name: string,
  style: FieldStyle = {},
): (row: Transaction, account: AccountDetails) => string {
  const [, bare = name, index] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
  const read = allFields(style).find(([known]) => known.toLowerCase() === bare.toLowerCase())?.[1];
  if (!read) return () => "";
  if (index === undefined) return (row, account) => read(row, account) ?? "";
  const line = Number(index);
  return (row, account) => read(row, account)?.split("\n")[line] ?? "";
}

const CONTEXT_FIELDS = allFields({}).filter(([name]) => !name.includes("/"));

/** A row's variables in a context. */
export function transactionFields(row: Transaction, account: AccountDetails): Record<string, string | undefined> {
  const fields: Record<string, string | undefined> = {};
  for (const [name, read] of CONTEXT_FIELDS) fields[name] = read(row, account);
  return fields;
}

/** The variables of what is not a statement line: a standing order, or a part of a row. */
export function entryFields(entry: Entry, account: AccountDetails = {}): Record<string, string | undefined> {
  return Object.fromEntries([
    ["value", writeValue(entry.amount, account.currency)],
    ...LOCAL_FIELDS.map(([name, key]) => [name, account[key]]),
    ...REMOTE_FIELDS.map(([name, key]) => [name, entry.counterparty?.[key]]),
    ...ENTRY_FIELDS.map(([name, key]) => [name, entry[key]]),
  ]);
}
