import type { AccountDetails, Day, Entry, Trade, TradeAction, Transaction } from "@banking-tool/sdk";
import { absoluteAmount, FormatError, LIMITS, parseDay, sumAmounts, ZERO } from "@banking-tool/sdk";
import { ENTRY_FIELDS, LOCAL_FIELDS, REMOTE_FIELDS, ROW_FIELDS, SOURCE_FIELDS } from "./text-fields.ts";
import { type Money, parseValue } from "./values.ts";

/**
 * Gives the field with an AqBanking name, asked for in lower case. Dates are `YYYYMMDD` or
 * `YYYY-MM-DD`. An amount is `value`, as in a context, or `value/value` and `value/currency`.
 * Lines of text are joined by line feeds.
 */
export type FieldSource = (name: string) => string | undefined;

const PLACEHOLDER = /^(?:NONREF|NOTPROVIDED)$/i;
// What AqBanking writes for a number or a choice that is not set.
const UNSET = /^(?:0|unknown)$/;

const TRADE_ACTIONS = new Map<string | undefined, TradeAction>([
  ["buy", "buy"],
  ["sell", "sell"],
  ["reinvest", "reinvest"],
  ["dividend", "income"],
]);

/** The statement line in the fields. Throws a `FormatError` unless they hold an amount and a date. */
export function transactionFromFields(field: FieldSource): Transaction {
  const valueDate = dayField(field, "valutadate");
  const date = dayField(field, "date") ?? valueDate;
  if (!date) throw new FormatError("missing-date", "the transaction has no date");
  const status = field("type")?.toLowerCase() === "notedstatement" ? "pending" : "booked";
  const row: Transaction = { status, date, ...entryFromFields(field), ...texts(field, ROW_FIELDS) };
  if (valueDate) row.valueDate = valueDate;
  if (PLACEHOLDER.test(row.externalId ?? "")) delete row.externalId;
  const trade = tradeFromFields(field);
  if (trade) row.trade = trade;
  const others = Object.entries(texts(field, SOURCE_FIELDS)).filter(([, text = ""]) => !UNSET.test(text));
  if (others.length > 0) row.sourceFields = Object.fromEntries(others) as Record<string, string>;
  return row;
}

/** Amount, other party and texts: what statement lines share with standing orders. */
export function entryFromFields(field: FieldSource): Entry & Money {
  const money = moneyField(field, "value");
  if (!money) throw new FormatError("missing-amount", "the transaction has no amount");
  const entry: Entry & Money = { ...money, ...texts(field, ENTRY_FIELDS) };
  const counterparty = texts(field, REMOTE_FIELDS);
  const town = [field("remoteaddrzipcode"), field("remoteaddrcity")].filter(Boolean).join(" ");
  if (town) counterparty.address = counterparty.address ? `${counterparty.address}\n${town}` : town;
  if (Object.keys(counterparty).length > 0) entry.counterparty = counterparty;
  return entry;
}

/** The account that a row's `local…` fields name. */
export function accountFromFields(field: FieldSource): AccountDetails {
  return texts(field, LOCAL_FIELDS);
}

/** The amount in a field such as `value` or `fees`, in either spelling. */
export function moneyField(field: FieldSource, name: string): Money | undefined {
  const text = field(name) || field(`${name}/value`);
  if (!text) return undefined;
  const money = parseValue(text);
  const currency = money.currency ?? field(`${name}/currency`)?.toUpperCase();
  return currency ? { amount: money.amount, currency } : money;
}

export function dayField(field: FieldSource, name: string): Day | undefined {
  const text = field(name);
  return text ? parseDay(text) : undefined;
}

// AqBanking's OFX import writes zero units, prices and fees on every row.
function tradeFromFields(field: FieldSource): Trade | undefined {
  const securityId = field("unitid") || undefined;
  const ticker = field("tickersymbol") || undefined;
  if (!securityId && !ticker) return undefined;
  const [units, unitPrice, ...costs] = ["units", "unitpricevalue", "fees", "taxes", "commissionvalue"].map((name) => {
    const amount = moneyField(field, name)?.amount;
    return amount === ZERO ? undefined : amount;
  });
  const fees = sumAmounts(costs.map((cost) => absoluteAmount(cost ?? ZERO)));
  const action = TRADE_ACTIONS.get(field("subtype")?.toLowerCase()) ?? "other";
  return { action, securityId, ticker, units, unitPrice, fees: fees === ZERO ? undefined : fees };
}

function texts<Key extends string>(
  field: FieldSource,
  names: readonly (readonly [string, Key])[],
): Partial<Record<Key, string>> {
  const found: Partial<Record<Key, string>> = {};
  for (const [name, key] of names) {
    const text = field(name.toLowerCase());
    if (!text) continue;
    if (text.length > LIMITS.fieldLength) {
      throw new FormatError("limit-exceeded", `${name} is longer than ${LIMITS.fieldLength} characters`);
    }
    found[key] = text;
  }
  return found;
}
