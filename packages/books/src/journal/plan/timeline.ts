import { type Amount, compareDays, type Day, sumAmounts, ZERO } from "@banking-tool/sdk";

export interface Dated {
  date: Day;
  amount?: Amount;
}

/** Sums of dated amounts up to any day. Only the days that are asked about are added up. */
export class Timeline {
  readonly #items: Dated[];
  #added = 0;
  readonly #days: Day[] = [];
  readonly #sums: Amount[] = [];

  constructor(...lists: (readonly Dated[])[]) {
    this.#items = ([] as Dated[])
      .concat(...lists)
      .sort((a, b) => (a.date === b.date ? 0 : compareDays(a.date, b.date)));
  }

  before(day: Day): Amount {
    const items = this.#items;
    for (let date = items[this.#added]?.date; date && date < day; date = items[this.#added]?.date) {
      const amounts = [this.#sums.at(-1) ?? ZERO];
      while (items[this.#added]?.date === date) amounts.push(items[this.#added++]?.amount ?? ZERO);
      this.#days.push(date);
      this.#sums.push(sumAmounts(amounts));
    }
    return this.#sums[countBefore(this.#days, day, (each) => each) - 1] ?? ZERO;
  }
}

/** How many of the items, which are in order of day, lie before this one. */
export function countBefore<Item>(sorted: readonly Item[], day: Day, dayOf: (item: Item) => Day): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    const item = sorted[middle];
    if (item !== undefined && dayOf(item) < day) low = middle + 1;
    else high = middle;
  }
  return low;
}
