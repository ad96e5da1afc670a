import { compareDays, currencyDecimals, formatAmount } from "@banking-tool/sdk";
import { securitiesOf } from "../../investments/positions.ts";
import type { NewPrice } from "../entry.ts";
import { priceKey } from "../journal.ts";
import { legalCommodity } from "../names.ts";
import type { Comparison } from "./comparison.ts";
import { isInRange } from "./rows.ts";

/** The prices that the journal lacks. Those of payments and conversions stand in their entries. */
export function newPrices({ book, journal, mappings }: Comparison): NewPrice[] {
  const wanted = (book.prices ?? []).filter(
    ({ source, date }) => source !== "payment" && source !== "conversion" && isInRange(book, date),
  );
  const prices = [...new Map(wanted.map((price) => [`${price.date} ${price.from} ${price.to}`, price])).values()];
  prices.sort((a, b) => compareDays(a.date, b.date));
  const selected = mappings.filter(({ account }) => !account.unselected);
  if (prices.length === 0) return [];
  const depots = new Map(
    selected.flatMap((mapping) => securitiesOf(mapping.account).map(({ symbol }) => [symbol, mapping])),
  );
  return prices.flatMap(({ date, from, to, rate, source }) => {
    const depot = depots.get(from);
    const mapping = depot ?? (source === "trade" || source === "holding" ? undefined : selected[0]);
    if (!mapping) return [];
    const commodity = depot ? legalCommodity(from) : mapping.commodity(from);
    const price = { amount: rate, commodity: mapping.commodity(to) };
    const isFiner = (formatAmount(rate, to).split(".")[1]?.length ?? 0) > currencyDecimals(to);
    const isNew = commodity !== price.commodity && !journal.prices.has(priceKey(date, commodity, price));
    return isNew ? [{ date, commodity, price, isFiner }] : [];
  });
}
