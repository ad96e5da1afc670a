import { type Amount, addAmounts, compareDays, type Day, sumAmounts, ZERO } from "@banking-tool/sdk";
import { addTo } from "../../groups.ts";

export interface Dated {
  date: Day;
  amount?: Amount;
}

/** Sums of dated amounts up to any day. */
export class Timeline {
  readonly #days: Day[] = [];
  readonly #sums: Amount[] = [];

  constructor(...lists: (readonly Dated[])[]) {
    const byDay = new Map<Day, Amount[]>();
    for (const items of lists) for (const { date, amount = ZERO } of items) addTo(byDay, date, amount);
    for (const [date, own] of [...byDay].sort(([a], [b]) => compareDays(a, b))) {
      this.#days.push(date);
      this.#sums.push(addAmounts(this.#sums.at(-1) ?? ZERO, sumAmounts(own)));
    }
  }

  before(day: Day): Amount {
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
