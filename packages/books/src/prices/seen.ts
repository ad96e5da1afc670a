import type { HoldingReport, Price } from "@banking-tool/core";
import {
  type Amount,
  absoluteAmount,
  compareAmounts,
  type Holding,
  multiplyAmounts,
  subtractAmounts,
  ZERO,
} from "@banking-tool/sdk";
import { perUnit } from "../investments/lots.ts";
import { holdingsDay, symbolFinder } from "../investments/positions.ts";
import { proceedsOf, unitsOf } from "../investments/postings.ts";
import type { Line, Register } from "../lines.ts";
import { postingsOf } from "../postings.ts";
import { holdsSecurities } from "../reader.ts";

const CENT = "0.01" as Amount;

/**
 * The prices that the rows and holdings show, the least telling first. Without `reports`, as for a
 * file, only each account's last holdings are looked at.
 */
export function pricesSeen(registers: readonly Register[], reports?: readonly HoldingReport[]): Price[] {
  const exchanges = registers.flatMap(({ lines }) => lines.flatMap(exchangePrices));
  const depots = registers.filter(({ statement }) => holdsSecurities(statement));
  return [
    ...exchanges.filter(({ source }) => source === "payment"),
    ...exchanges.filter(({ source }) => source === "conversion"),
    ...depots.flatMap(tradePrices),
    ...depots.flatMap((depot) => holdingPrices(depot, reports)),
  ];
}

function exchangePrices(line: Line): Price[] {
  const { date, currency, foreign } = line.row;
  if (!currency || !(foreign || (line.partner && line.partner.currency !== currency))) return [];
  return postingsOf(line).flatMap(({ kind, amount, foreign: other }): Price[] => {
    if (!other || other.amount === ZERO || amount === ZERO) return [];
    return kind === "transfer"
      ? [{ date, from: currency, to: other.currency, rate: perUnit(other.amount, amount), source: "conversion" }]
      : [{ date, from: other.currency, to: currency, rate: perUnit(amount, other.amount), source: "payment" }];
  });
}

/** The listed price where it leads to the total. A bond's is in percent, and an option's is for one share of many. */
function unitPriceOf(units: Amount, listed: Amount | undefined, total: Amount | undefined): Amount | undefined {
  if (!total || total === ZERO || units === ZERO) return listed === ZERO ? undefined : listed && absoluteAmount(listed);
  const product = listed && absoluteAmount(multiplyAmounts(units, listed));
  const fits =
    product && compareAmounts(absoluteAmount(subtractAmounts(product, absoluteAmount(total))), "0.005" as Amount) < 0;
  return fits ? absoluteAmount(listed) : perUnit(total, units);
}

function tradePrices({ statement, lines }: Register): Price[] {
  const symbolOf = symbolFinder(statement);
  return lines.flatMap((line): Price[] => {
    const { trade, date, currency } = line.row;
    const units = unitsOf(line.row);
    if (!trade || !currency || units === ZERO || !["buy", "sell", "reinvest"].includes(trade.action)) return [];
    const proceeds = absoluteAmount(proceedsOf(line));
    // A few cents of rounding say less about the price than the broker's own figure does.
    const listed = trade.unitPrice && absoluteAmount(multiplyAmounts(units, trade.unitPrice));
    const isClose = listed && compareAmounts(absoluteAmount(subtractAmounts(listed, proceeds)), CENT) <= 0;
    const rate = unitPriceOf(units, trade.unitPrice, isClose ? undefined : proceeds);
    return rate ? [{ date, from: symbolOf(trade), to: currency, rate, source: "trade" }] : [];
  });
}

function holdingPrices({ statement }: Register, reports: readonly HoldingReport[] | undefined): Price[] {
  const symbolOf = symbolFinder(statement);
  const own = reports?.filter(({ accountId }) => accountId === statement.id);
  return (own ?? [{ date: holdingsDay(statement), holdings: statement.holdings ?? [] }]).flatMap((report) =>
    report.holdings.flatMap((holding: Holding): Price[] => {
      const [date, to] = [holding.date ?? report.date, holding.currency ?? statement.currency];
      const rate = unitPriceOf(holding.units, holding.unitPrice, holding.marketValue);
      return date && to && rate ? [{ date, from: symbolOf(holding), to, rate, source: "holding" }] : [];
    }),
  );
}
