import {
  type Amount,
  addAmounts,
  addDays,
  type Day,
  type DayRange,
  subtractAmounts,
  sumAmounts,
  ZERO,
} from "@banking-tool/sdk";

/** The rows of one account and currency, as sums up to any day. */
export class Ledger {
  readonly #amounts = new Map<Day, Amount[]>();
  #totals: { day: Day; total: Amount }[] | undefined;

  /** Rows come in order of date, and before any question. */
  add(day: Day, amount: Amount): void {
    const amounts = this.#amounts.get(day);
    if (amounts) amounts.push(amount);
    else this.#amounts.set(day, [amount]);
  }

  amountsOn(day: Day): readonly Amount[] {
    return this.#amounts.get(day) ?? [];
  }

  /** The sum of all rows up to the end of a day. */
  through(day: Day): Amount {
    this.#totals ??= this.#accumulate();
    let [low, high] = [0, this.#totals.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#totals[middle]?.day ?? day) <= day) low = middle + 1;
      else high = middle;
    }
    return this.#totals[low - 1]?.total ?? ZERO;
  }

  within({ from, to }: DayRange): Amount {
    return from > to ? ZERO : subtractAmounts(this.through(to), this.through(addDays(from, -1)));
  }

  #accumulate(): { day: Day; total: Amount }[] {
    let total = ZERO;
    return [...this.#amounts].map(([day, amounts]) => {
      total = addAmounts(total, sumAmounts(amounts));
      return { day, total };
    });
  }
}
