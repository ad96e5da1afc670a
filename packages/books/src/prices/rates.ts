import type { Price } from "@banking-tool/core";
import {
  type Amount,
  BankingError,
  compareDays,
  currencyDecimals,
  type Day,
  divideAmounts,
  multiplyAmounts,
  ZERO,
} from "@banking-tool/sdk";
import { placeOn } from "../balances/timeline.ts";
import { addTo } from "../groups.ts";

/** A rate as a fraction, so that turning it round loses nothing. */
interface Rate {
  date: Day;
  times: Amount;
  over: Amount;
}

const ONE = "1.00" as Amount;
const UNROUNDED_DECIMALS = 12;

/** Converts at the last price on or before a day, and never at a later one. */
export class Rates {
  readonly #rates = new Map<string, Map<string, Rate[]>>();

  /** Of two prices for one day, the later in the list counts. */
  constructor(prices: readonly Price[]) {
    for (const { date, from, to, rate } of prices.toSorted((a, b) => compareDays(a.date, b.date))) {
      if (rate === ZERO) continue;
      this.#add(from, to, { date, times: rate, over: ONE });
      this.#add(to, from, { date, times: ONE, over: rate });
    }
  }

  /** Undefined if there is no price. */
  worth(amount: Amount, from: string, to: string, day: Day, decimals: number = UNROUNDED_DECIMALS): Amount | undefined {
    if (from === to || amount === ZERO) return amount;
    const rate = this.#find(from, to, day);
    return rate && divideAmounts(multiplyAmounts(amount, rate.times), rate.over, decimals);
  }

  /** The day of the price that holds on a day. */
  pricedOn(from: string, to: string, day: Day): Day | undefined {
    return this.#find(from, to, day)?.date;
  }

  /** Rounded as the currency is. Throws `no-price`. */
  exchange(amount: Amount, from: string | null | undefined, to: string, day: Day): Amount {
    if (!from && amount !== ZERO) {
      const message = `An amount of ${day} has no currency, so it cannot be converted. Give its account one, or set a default.`;
      throw new BankingError("no-currency", message);
    }
    const worth = this.worth(amount, from ?? to, to, day, currencyDecimals(to));
    if (worth) return worth;
    throw new BankingError(
      "no-price",
      `There is no rate from ${from} to ${to} on or before ${day}. Add or import a price.`,
    );
  }

  #add(from: string, to: string, rate: Rate): void {
    const others = this.#rates.get(from) ?? new Map<string, Rate[]>();
    this.#rates.set(from, others);
    addTo(others, to, rate);
  }

  /** Through a third currency only where both steps are newer than a direct rate. */
  #find(from: string, to: string, day: Day): Rate | undefined {
    let best = this.#direct(from, to, day);
    for (const via of this.#rates.get(from)?.keys() ?? []) {
      const [first, second] = [this.#direct(from, via, day), this.#direct(via, to, day)];
      if (!first || !second) continue;
      const { date } = first.date < second.date ? first : second;
      if (best && best.date >= date) continue;
      best = {
        date,
        times: multiplyAmounts(first.times, second.times),
        over: multiplyAmounts(first.over, second.over),
      };
    }
    return best;
  }

  #direct(from: string, to: string, day: Day): Rate | undefined {
    const rates = this.#rates.get(from)?.get(to) ?? [];
    return rates[placeOn(rates, day)];
  }
}
