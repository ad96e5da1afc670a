import {
  type Amount,
  absoluteAmount,
  addAmounts,
  currencyDecimals,
  divideAmounts,
  isNegative,
  multiplyAmounts,
  negateAmount,
  roundAmount,
  subtractAmounts,
  sumAmounts,
  ZERO,
} from "@banking-tool/sdk";
import type { Line } from "../lines.ts";
import { costOf, type Lot, type Lots, perUnit, unitsIn } from "./lots.ts";
import { proceedsOf, unitsOf } from "./postings.ts";

/** Units that come to a lot or leave it. */
export interface LotChange extends Lot {
  closes: boolean;
  /** In cash, signed like the units: their cost or, without one, what they were traded for. */
  value?: Amount;
  /** Its share of what the units were sold for. */
  proceeds?: Amount;
  /** The lot is new, and of the trade's own day. */
  isTraded?: boolean;
}

/** What a trade does to the lots. */
export interface Booking {
  changes: LotChange[];
  /** Present if lots of a known cost were given for money. */
  gain?: Amount;
  /** Whether units came or went for which no gain can ever be worked out. */
  hasUnknownCost: boolean;
}

/** Books a row's units to the lots of its security. */
export function bookTrade(lots: Lots, line: Line): Booking {
  const { row } = line;
  const units = unitsOf(row);
  const decimals = Math.max(2, currencyDecimals(row.currency));
  const held = row.trade?.action === "split" ? unitsIn(lots.held) : ZERO;
  if (held !== ZERO && addAmounts(held, units) !== ZERO) return bookSplit(lots, line, decimals);

  if (line.carried && !isNegative(unitsIn(lots.held))) {
    for (const lot of line.carried) lots.add(lot);
    return {
      changes: movedAtCost(line.carried, false),
      hasUnknownCost: line.carried.some(({ unitCost }) => !unitCost),
    };
  }

  const worth = worthOf(line, decimals);
  const closed = lots.take(units);
  const [known, unknown] = byCost(closed);
  const fresh = subtractAmounts(units, unitsIn(closed));
  const [forKnown = ZERO, forUnknown, forFresh] = worth
    ? shareOut(worth, [unitsIn(known), unitsIn(unknown), fresh], decimals)
    : [];
  const cost = costOf(known);
  const gain = worth && known.length > 0 ? roundToEven(addAmounts(forKnown, cost), decimals) : undefined;
  const changes = [
    ...withoutCost(unknown, true, forUnknown),
    ...atCost(known, () => true, gain ? subtractAmounts(gain, forKnown) : roundAmount(cost, decimals), decimals),
  ];
  if (gain && isNegative(forKnown) !== isNegative(units)) {
    const shares = shareOut(
      forKnown,
      known.map((lot) => lot.units),
      decimals,
    );
    for (const [index, change] of changes.slice(-known.length).entries()) change.proceeds = shares[index];
  }
  if (fresh !== ZERO) {
    const value = forFresh && isNegative(forFresh) !== isNegative(fresh) ? negateAmount(forFresh) : undefined;
    const lot = { date: row.date, units: fresh, unitCost: value && perUnit(value, fresh) };
    lots.add(lot);
    changes.push({ ...lot, closes: false, isTraded: true, value });
  }
  return { changes, gain, hasUnknownCost: changes.some(({ unitCost }) => !unitCost) };
}

/** For a journal that holds the security without lots. */
export function bookWithoutLots(line: Line): Booking {
  const { date, currency, trade } = line.row;
  const worth = trade?.action === "split" ? undefined : worthOf(line, Math.max(2, currencyDecimals(currency)));
  return { changes: withoutCost([{ date, units: unitsOf(line.row) }], false, worth), hasUnknownCost: true };
}

/** Changes for lots that come or go without money, as at the opening of the books. */
export function movedAtCost(lots: readonly Lot[], closes: boolean): LotChange[] {
  const [known, unknown] = byCost(lots);
  return [...withoutCost(unknown, closes), ...atCost(known, () => closes, roundAmount(costOf(known), 2), 2)];
}

function bookSplit(lots: Lots, line: Line, decimals: number): Booking {
  const cash = proceedsOf(line);
  const { closed, opened } = lots.split(
    addAmounts(unitsIn(lots.held), unitsOf(line.row)),
    line.row.trade?.fraction ?? ZERO,
  );
  const [known, unknown] = byCost([...closed, ...opened]);
  const [forKnown = ZERO] = shareOut(cash, byCost(closed).map(unitsIn), decimals);
  const gain = forKnown === ZERO ? undefined : roundToEven(addAmounts(forKnown, costOf(known)), decimals);
  const total = gain ? subtractAmounts(gain, forKnown) : roundAmount(costOf(known), decimals);
  return {
    changes: [...withoutCost(unknown, false), ...atCost(known, (lot) => closed.includes(lot), total, decimals)],
    gain,
    hasUnknownCost: unknown.length > 0 && cash !== ZERO,
  };
}

/** What the units were traded for, signed like cash. The price beside a transfer is that of the day, and no cost. */
function worthOf(line: Line, decimals: number): Amount | undefined {
  const { amount, trade } = line.row;
  const proceeds = proceedsOf(line);
  const isDeal = trade?.action === "buy" || trade?.action === "sell";
  // The money may have gone through another account.
  if (isDeal && amount === ZERO) {
    const listed = trade.unitPrice && multiplyAmounts(unitsOf(line.row), absoluteAmount(trade.unitPrice));
    return listed && negateAmount(roundAmount(listed, decimals));
  }
  return isDeal || (proceeds !== ZERO && trade?.action !== "transfer") ? proceeds : undefined;
}

function byCost(lots: readonly Lot[]): [known: Lot[], unknown: Lot[]] {
  return [lots.filter(({ unitCost }) => unitCost), lots.filter(({ unitCost }) => !unitCost)];
}

/** In proportion to the weights, and with nothing lost in rounding. */
function shareOut(total: Amount, weights: readonly Amount[], decimals: number): Amount[] {
  let [rest, restWeight] = [total, sumAmounts(weights)];
  return weights.map((weight) => {
    const isAll = weight === restWeight && weight !== ZERO;
    const share = isAll
      ? rest
      : restWeight === ZERO
        ? ZERO
        : divideAmounts(multiplyAmounts(rest, weight), restWeight, decimals);
    [rest, restWeight] = [subtractAmounts(rest, share), subtractAmounts(restWeight, weight)];
    return share;
  });
}

/** Nothing tells such lots apart in a journal, so they make one change. */
function withoutCost(lots: readonly Lot[], closes: boolean, cash: Amount = ZERO): LotChange[] {
  const units = unitsIn(lots);
  if (!lots[0] || units === ZERO) return [];
  const value = cash !== ZERO && isNegative(cash) !== isNegative(units) ? negateAmount(cash) : undefined;
  return [{ date: lots[0].date, units, closes, value }];
}

/** Each value is within a cent of its lot's cost, and together they make the total. */
function atCost(lots: readonly Lot[], closes: (lot: Lot) => boolean, total: Amount, decimals: number): LotChange[] {
  let [exact, given] = [ZERO, ZERO];
  return lots.map((lot, index) => {
    exact = addAmounts(exact, costOf([lot]));
    const value = subtractAmounts(index === lots.length - 1 ? total : roundAmount(exact, decimals), given);
    given = addAmounts(given, value);
    return { ...lot, closes: closes(lot), value };
  });
}

/** Beancount rounds half a cent of a gain to the even one, and a report must not differ from it. */
function roundToEven(amount: Amount, decimals: number): Amount {
  const [, kept = "", digit] = new RegExp(String.raw`^(.*\.\d{${decimals - 1}}(\d))5$`).exec(amount) ?? [];
  return roundAmount(Number(digit) % 2 === 0 ? (kept as Amount) : amount, decimals);
}
