import {
  type Amount,
  addAmounts,
  addDays,
  type Day,
  type DayRange,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";

/** What an account is known to have held at the end of a day. */
export interface Anchor {
  date: Day;
  amount: Amount;
  /** The user gave it in the rules, and no bank did. */
  isOpening?: boolean;
}

export type DayBalance =
  { basis: "bank" | "derived"; amount: Amount; asOf: Day } | { basis: "unknown"; amount: null; reason: string };

export interface TimelineFacts {
  /** Oldest first. */
  anchors: readonly Anchor[];
  /** Oldest first: at least all between the days asked about and the anchors next to them. */
  rows: readonly Pick<Transaction, "date" | "amount" | "manual">[];
  /** Where a statement seems to be missing. */
  gaps: readonly DayRange[];
  /** The end of the day before anything is known. */
  start?: Day;
  /** No bank reports on it, so its stated balances include the rows entered by hand. */
  isKeptByHand: boolean;
}

/** The sums of all rows up to the end of a day. */
interface Sums {
  date: Day;
  all: Amount;
  banks: Amount;
}

/** The last of a list in order of date that is not after the day, or -1. */
export function placeOn(list: readonly { date: Day }[], day: Day): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((list[middle]?.date ?? day) <= day) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** One account's balance in one currency on any day: the nearest that was stated, and the rows in between. */
export class Timeline {
  readonly #facts: TimelineFacts;
  readonly #sums: Sums[] = [];

  constructor(facts: TimelineFacts) {
    this.#facts = facts;
    let [all, byHand] = [ZERO, ZERO];
    for (const [date, rows] of groupBy(facts.rows, (row) => row.date)) {
      all = sumAmounts([all, ...rows.map(({ amount }) => amount)]);
      for (const { manual, amount } of rows) if (manual && !facts.isKeptByHand) byHand = addAmounts(byHand, amount);
      this.#sums.push({ date, all, banks: byHand === ZERO ? all : subtractAmounts(all, byHand) });
    }
  }

  get start(): Day | undefined {
    return this.#facts.start;
  }

  on(day: Day): DayBalance {
    const { anchors, gaps, start } = this.#facts;
    const place = placeOn(anchors, day);
    const [before, after] = [anchors[place], anchors[place + 1]];
    const gapIn = (from: Day, to: Day): DayRange | undefined =>
      gaps.find((gap) => gap.to > from && gap.from <= to && from < to);
    if (before && !gapIn(before.date, day)) return this.#from(before, day, "all");
    if (start && day < start) return unknown(`nothing is known before ${addDays(start, 1)}`);
    if (after && !gapIn(day, after.date)) return this.#from(after, day, "banks");
    // Where the rows lead from one balance to the next, none are missing.
    if (before && after && this.#from(after, before.date, "banks").amount === before.amount) {
      return this.#from(before, day, "all");
    }
    const gap = (before && gapIn(before.date, day)) ?? (after && gapIn(day, after.date));
    return unknown(gap ? `the rows from ${gap.from} to ${gap.to} seem to be missing` : "no statement gives a balance");
  }

  #from(anchor: Anchor, day: Day, counted: "all" | "banks"): DayBalance {
    const [there, here] = [placeOn(this.#sums, anchor.date), placeOn(this.#sums, day)];
    const moved = subtractAmounts(this.#sums[here]?.[counted] ?? ZERO, this.#sums[there]?.[counted] ?? ZERO);
    const basis = here === there && !anchor.isOpening ? "bank" : "derived";
    return { basis, amount: addAmounts(anchor.amount, moved), asOf: anchor.date };
  }
}

function unknown(reason: string): DayBalance {
  return { basis: "unknown", amount: null, reason };
}
