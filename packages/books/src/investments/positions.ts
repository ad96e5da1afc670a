import {
  type Amount,
  addAmounts,
  addDays,
  compareAmounts,
  compareDays,
  type Day,
  type Holding,
  isNegative,
  latestBalance,
  negateAmount,
  type Statement,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import type { Line, Register } from "../lines.ts";
import { bookTrade } from "./booking.ts";
import { costOf, type Lot, type LotMethod, Lots, unitsIn } from "./lots.ts";
import { unitsOf } from "./postings.ts";

/** How a trade or a holding names its security. */
export type SecurityNames = Pick<Holding, "securityId" | "ticker" | "name">;

/** All that an account's statements say about one security. */
export interface SecurityHistory extends SecurityNames {
  /** Its ticker, else its id, else its name. */
  symbol: string;
  currency?: string;
  /** The rows that move its units, in the order in which they are booked. */
  lines: Line[];
  /** What was held before the first row, at a cost that no statement gives. */
  opening: Amount;
  /** The broker's last word, if that lists holdings at all. */
  reported?: { date?: Day; units: Amount };
}

/** What an account holds of a security on some day. */
export interface Position extends SecurityNames {
  symbol: string;
  currency?: string;
  units: Amount;
  /** Not rounded. Absent if the cost of any unit is unknown. */
  cost?: Amount;
}

type Depot = Pick<Register, "statement" | "lines"> & { lotMethod?: LotMethod };

/** Before any day that a statement can have. */
export const LONG_AGO = "1900-01-01" as Day;

// A statement's prices are those of the last day on which the exchange was open.
const DAYS_CLOSED = 5;

/** Gives a trade's or a holding's symbol. A download may lack a ticker that an earlier one had. */
export function symbolFinder({ holdings = [], transactions }: Statement): (security: SecurityNames) => string {
  const tickers = new Map<string | undefined, string>();
  for (const { securityId, ticker } of [...holdings, ...transactions.flatMap(({ trade }) => trade ?? [])]) {
    if (securityId && ticker) tickers.set(securityId, ticker);
  }
  return ({ securityId, ticker, name }) => ticker ?? tickers.get(securityId) ?? securityId ?? name ?? "";
}

/** Statements do not keep the order within a day, and nobody sells in the morning what is bought at noon. */
export function leavesLast(row: Transaction | undefined): number {
  return Number(row?.trade !== undefined && row.trade.action !== "split" && isNegative(unitsOf(row)));
}

export function securitiesOf({ statement, lines }: Depot): SecurityHistory[] {
  const trades = lines.filter(({ row, skip, transfer }) => row.trade && !skip && !transfer && unitsOf(row) !== ZERO);
  // A feed that lists holdings and no trades counts their value in the account's balance.
  if (trades.length === 0 && (!statement.holdings || latestBalance(statement.balances, "booked"))) return [];
  trades.sort((a, b) => compareDays(a.row.date, b.row.date) || leavesLast(a.row) - leavesLast(b.row));
  const symbolOf = symbolFinder(statement);
  const traded = groupBy(trades, ({ row }) => symbolOf(row.trade ?? {}));
  const held = groupBy(statement.holdings ?? [], symbolOf);
  const date = holdingsDay(statement);
  return [...new Set([...traded.keys(), ...held.keys()])].map((symbol) => {
    const own = traded.get(symbol) ?? [];
    const holdings = held.get(symbol) ?? [];
    const { securityId, ticker, name } = holdings[0] ?? own[0]?.row.trade ?? {};
    const reported = statement.holdings && { date, units: unitsIn(holdings) };
    const currency = own[0]?.row.currency ?? holdings[0]?.currency ?? statement.currency;
    return { symbol, securityId, ticker, name, currency, lines: own, reported, opening: openingOf(own, reported) };
  });
}

/** The day at whose end the holdings were held, where the statement tells. */
export function holdingsDay({ holdings = [], balances }: Statement): Day | undefined {
  const priced = holdings
    .flatMap(({ date }) => date ?? [])
    .sort()
    .at(-1);
  const days = balances
    .map(({ date }) => date)
    .filter((day) => !priced || (day > priced && day <= addDays(priced, DAYS_CLOSED)));
  return days.sort().at(-1) ?? priced;
}

export function unitsMoved(lines: readonly Line[], until: Day | undefined): Amount {
  return sumAmounts(lines.filter(({ row }) => !until || row.date <= until).map(({ row }) => unitsOf(row)));
}

/** What the broker reports beyond what the rows brought; failing that, as much as the sales prove was there. */
function openingOf(lines: readonly Line[], reported: SecurityHistory["reported"]): Amount {
  if (reported) {
    const implied = subtractAmounts(reported.units, unitsMoved(lines, reported.date));
    if (!isNegative(implied) || isNegative(reported.units)) return implied;
  }
  let [held, least] = [ZERO, ZERO];
  for (const { row } of lines) {
    held = addAmounts(held, unitsOf(row));
    if (compareAmounts(held, least) < 0) least = held;
  }
  return negateAmount(least);
}

export function openingLots({ opening }: SecurityHistory, method: LotMethod | undefined): Lots {
  const lots = new Lots(method);
  lots.add({ date: LONG_AGO, units: opening });
  return lots;
}

/** The lots at the end of a day. */
export function lotsOn(security: SecurityHistory, method: LotMethod | undefined, day: Day): readonly Lot[] {
  const lots = openingLots(security, method);
  for (const line of security.lines) if (line.row.date <= day) bookTrade(lots, line);
  return lots.held;
}

/** What the account holds at the end of a day. */
export function positionsOn(depot: Depot, day: Day): Position[] {
  return securitiesOf(depot).flatMap((security) => {
    const { symbol, securityId, ticker, name, currency } = security;
    const lots = lotsOn(security, depot.lotMethod, day);
    const cost = lots.every(({ unitCost }) => unitCost) ? costOf(lots) : undefined;
    return lots.length > 0 ? [{ symbol, securityId, ticker, name, currency, units: unitsIn(lots), cost }] : [];
  });
}

/** Gives each sale its gain. */
export function markGains(depot: Depot): void {
  for (const security of securitiesOf(depot)) {
    const lots = openingLots(security, depot.lotMethod);
    for (const line of security.lines) line.gain = bookTrade(lots, line).gain;
  }
}
