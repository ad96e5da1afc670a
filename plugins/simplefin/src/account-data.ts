import {
  type Amount,
  type Balance,
  type Day,
  dayAt,
  divideAmounts,
  FormatError,
  type Holding,
  parseAmount,
  quote,
  sumAmounts,
  type Transaction,
  toDay,
  ZERO,
} from "@banking-tool/sdk";
import { currencyCode, type ListedAccount } from "./reply.ts";
import { BalancesAndRows, Holdings, parseWith, type WireTransaction } from "./schemas.ts";

const EPOCH_SECONDS = /^\d{1,10}(\.\d+)?$/;
const NEVER = /^0+(\.0+)?$/;
const PRICE_DECIMALS = 6;

/** What one reply says about one account. */
export interface AccountData {
  /** The day of the balances. */
  asOf: Day;
  balances: Balance[];
  /** Oldest first. Absent when the reply has no list. */
  rows?: Transaction[];
  warnings: string[];
}

/** Throws a `FormatError` rather than leave out or guess at a booked row. */
export function readAccountData({ fields, currency }: ListedAccount, timeZone: string): AccountData {
  const data = parseWith(BalancesAndRows, fields);
  const asOf = readDay(data["balance-date"], timeZone);
  const balance = (type: Balance["type"], amount: string | undefined): Balance[] =>
    amount === undefined ? [] : [{ type, amount: parseAmount(amount), currency, date: asOf }];
  const warnings: string[] = [];

  function dateOf(row: WireTransaction): Day {
    const time = timeOf(row);
    if (time) return readDay(time, timeZone);
    if (!isPending(row)) throw new FormatError("bad-date", `the transaction ${quote(row.id)} has no date`);
    warnings.push(`the pending transaction ${quote(row.id)} has no date, and takes that of the balance.`);
    return asOf;
  }

  const rows = data.transactions
    ?.toSorted((a, b) => Number(timeOf(a) ?? 0) - Number(timeOf(b) ?? 0))
    .map(
      (row): Transaction => ({
        externalId: row.id,
        status: isPending(row) ? "pending" : "booked",
        date: dateOf(row),
        amount: parseAmount(row.amount),
        currency,
        ...textsOf(row),
      }),
    );
  const booked = balance("booked", data.balance);
  const available = balance("available", data["available-balance"]).filter(
    ({ amount }) => amount !== ZERO || isUsedUp(parseAmount(data.balance), rows),
  );
  return { asOf, balances: [...booked, ...available], rows, warnings };
}

/** A server gives zero for an available balance that it does not know, so a zero counts only if the rest explains it. */
function isUsedUp(balance: Amount, rows: readonly Transaction[] = []): boolean {
  const holds = rows.filter(({ status }) => status === "pending").map(({ amount }) => amount);
  return balance === ZERO || sumAmounts([balance, ...holds]) === ZERO;
}

/** The protocol has no types of account, but only a brokerage account holds securities. */
export function typeOf({ fields }: ListedAccount): "investment" | undefined {
  return Array.isArray(fields.holdings) && fields.holdings.length > 0 ? "investment" : undefined;
}

export function readHoldings({ fields, currency }: ListedAccount, date: Day): Holding[] | undefined {
  return parseWith(Holdings, fields).holdings?.map((holding) => {
    const units = parseAmount(holding.shares);
    const marketValue = holding.market_value === undefined ? undefined : parseAmount(holding.market_value);
    return {
      securityId: holding.symbol ?? holding.id,
      ticker: holding.symbol,
      name: holding.description,
      units,
      unitPrice: marketValue && units !== ZERO ? divideAmounts(marketValue, units, PRICE_DECIMALS) : undefined,
      marketValue,
      currency: currencyCode(holding.currency) ?? currency,
      date,
    };
  });
}

function isPending({ pending, posted = "" }: WireTransaction): boolean {
  return pending ?? NEVER.test(posted);
}

function timeOf({ posted, transacted_at }: WireTransaction): string | undefined {
  return [posted, transacted_at].find((time) => time && !NEVER.test(time));
}

function readDay(seconds: string, timeZone: string): Day {
  const isTime = EPOCH_SECONDS.test(seconds) && !NEVER.test(seconds);
  const day = isTime && toDay(dayAt(new Date(Number(seconds) * 1000), timeZone));
  if (!day) throw new FormatError("bad-date", `${quote(seconds)} is not a time`);
  return day;
}

/** The protocol has only a description; the Bridge adds a payee and a memo. */
function textsOf({ description, payee = description, memo }: WireTransaction): Pick<Transaction, "payee" | "purpose"> {
  const lines = new Set([description, memo].filter((line) => line && line !== payee));
  return { payee, purpose: [...lines].join("\n") || undefined };
}
