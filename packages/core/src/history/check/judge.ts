import {
  type Account,
  type Amount,
  absoluteAmount,
  addAmounts,
  addDays,
  type DayRange,
  negateAmount,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { includesDay, overlap, widen } from "../days.ts";
import { BY_HAND_DAYS } from "../matching/by-hand.ts";
import { DATING_DAYS } from "../matching/dating.ts";
import type { Acceptance } from "../types.ts";
import type { Checkpoint } from "./checkpoints.ts";
import type { Step } from "./compare.ts";
import type { Ledger } from "./ledger.ts";
import { someAddUpTo } from "./sums.ts";

export interface Setting {
  account: Account;
  /** The balances are not known to be cash alone. */
  mayHoldSecurities: boolean;
  covered: readonly DayRange[];
  accepted: readonly Acceptance[];
  bank: Ledger;
  byHand: Ledger;
  /** The rows that wait in review. */
  held: readonly Transaction[];
}

interface Judgement {
  /** `unproved` keeps the account from agreeing; `uncovered` says nothing either way. */
  verdict: "proved" | "excused" | "uncovered" | "unproved" | "differs";
  /** Goes on from "A difference of so much from then to then". */
  note?: string;
}

// With more rows than this near a balance, some two of them would add up to anything.
const MOST_NEAR_ROWS = 60;

/** Rows that the user entered count in the books, so balances that fit without them do not bear the books out. */
export function unbookedEntries(step: Step, byHand: Ledger): Step[] {
  const entered = step.outcome === "fits" ? byHand.within(step) : ZERO;
  return entered === ZERO ? [] : [{ ...step, outcome: "entered", amount: negateAmount(entered) }];
}

/** What one step from balance to balance means for the account. */
export function judge(step: Step, setting: Setting): Judgement {
  const { account, mayHoldSecurities, covered, accepted, bank, byHand, held } = setting;
  const { outcome, amount, ends } = step;
  if (outcome === "fits") return { verdict: "proved" };
  if (accepted.some((known) => known.amount === amount && overlap(known, step)))
    return { verdict: "excused", note: "was accepted" };
  if (outcome === "entered") {
    // A cheque may take weeks to reach the bank.
    const isOverdue =
      byHand.within({ from: step.from, to: addDays(covered.at(-1)?.to ?? step.to, -BY_HAND_DAYS.after) }) !== ZERO;
    return {
      verdict: isOverdue ? "differs" : "unproved",
      note: "is that of rows entered by hand, which the bank does not have",
    };
  }
  if (byHand.within(step) === amount) return { verdict: "excused", note: "is made up by rows entered by hand" };
  const isTyped = ends.some(({ stated }) => stated.isTyped);
  if (!isTyped && !covered.some(({ from, to }) => from <= step.from && step.to <= addDays(to, 1))) {
    return { verdict: "uncovered", note: "may lie in days that no delivery covers" };
  }
  if (outcome === "cancelled") {
    const note = "is cancelled by a later balance";
    if (isMatterOfDays(amount, ends[1], bank)) return { verdict: "excused", note };
    // A typed balance was given to be checked, and a slip in it must not pass.
    return ends[1].stated.isTyped ? { verdict: "differs" } : { verdict: "unproved", note };
  }
  if (mayHoldSecurities) return { verdict: "unproved", note: "may be a change in market value" };
  if (account.type === "investment" && ends.every(({ stated }) => stated.balance.amount === ZERO)) {
    return { verdict: "unproved", note: "may have been swept into a money market fund" };
  }
  if (outcome === "unlisted")
    return { verdict: "unproved", note: "goes away only if a balance includes a row that its statement lacks" };
  if (outcome === "short")
    return { verdict: "unproved", note: "may be a card hold or a late row, which so short a statement cannot show" };
  if (outcome === "unposted")
    return { verdict: "unproved", note: "goes away if some purchases were posted days later" };
  if (outcome === "assumed" && ends.some(isOfOpenDay)) {
    return { verdict: "unproved", note: "goes away if a balance was struck before the rows of its day" };
  }
  const waiting = held.flatMap((row) =>
    includesDay([widen(step, DATING_DAYS)], row.date) ? absoluteAmount(row.amount) : [],
  );
  if (waiting.includes(absoluteAmount(amount)) || someAddUpTo(waiting, absoluteAmount(amount))) {
    return { verdict: "unproved", note: "may go away when the rows in review are settled" };
  }
  return { verdict: "differs" };
}

function isOfOpenDay({ stated, day }: Checkpoint): boolean {
  return stated.asOf?.slice(0, 10) === day;
}

/** Whether one or two rows near the balance make up the amount, so that the bank merely counts them on other days. */
function isMatterOfDays(amount: Amount, { day }: Checkpoint, bank: Ledger): boolean {
  const near: Amount[] = [];
  for (let shift = -DATING_DAYS; shift <= DATING_DAYS; shift++) {
    near.push(...bank.amountsOn(addDays(day, shift)).map((row) => (shift > 0 ? row : negateAmount(row))));
  }
  if (near.includes(amount)) return true;
  return (
    near.length <= MOST_NEAR_ROWS &&
    near.some((one, index) => near.slice(0, index).some((other) => addAmounts(one, other) === amount))
  );
}
