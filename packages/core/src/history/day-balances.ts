import { type Account, type Amount, addDays, compareDays, type Day, type Holding } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { type StatedBalance, selectBalances } from "../store/history/balances.ts";
import { selectHoldingReports } from "../store/history/holdings.ts";
import { selectListings } from "../store/history/listings.ts";
import { withoutPlaceholders } from "./check/placeholders.ts";
import { ALL_DAYS } from "./days.ts";
import { compareTimes } from "./listing.ts";

/** What a statement, or the user, says that an account held at the end of a day. */
export interface DayBalance {
  accountId: string;
  date: Day;
  amount: Amount;
  currency?: string;
}

/** The securities that one statement lists. */
export interface HoldingReport {
  accountId: string;
  /** The day on which it was made. */
  date: Day;
  holdings: Holding[];
}

/** One for each currency and day, oldest first. No rows are read. */
export async function readDayBalances(tx: Queryable, account: Account): Promise<DayBalance[]> {
  const best = new Map<string, { stated: StatedBalance; balance: DayBalance }>();
  const listings = await selectListings(tx, account.id, ALL_DAYS);
  for (const stated of withoutPlaceholders(await selectBalances(tx, account.id), listings)) {
    const { type, date: day, amount, currency = account.currency } = stated.balance;
    if (type !== "opening" && type !== "booked" && type !== "running") continue;
    const date = type === "opening" ? addDays(day, -1) : day;
    const rival = best.get(`${date} ${currency}`)?.stated;
    if (rival && compare(stated, rival) < 0) continue;
    best.set(`${date} ${currency}`, { stated, balance: { accountId: account.id, date, amount, currency } });
  }
  return [...best.values()].map(({ balance }) => balance).sort((a, b) => compareDays(a.date, b.date));
}

/** Some banks date an opening balance a day early, so a closing one says more. Then the newer counts. */
function compare(left: StatedBalance, right: StatedBalance): number {
  const closes = ({ balance, isTyped }: StatedBalance): number => Number(balance.type !== "opening") + Number(isTyped);
  return closes(left) - closes(right) || compareTimes(left.made, right.made);
}

/** Oldest first. */
export async function readHoldingReports(tx: Queryable, { id }: Account): Promise<HoldingReport[]> {
  const reports = await selectHoldingReports(tx, id);
  return reports.map(({ made, holdings }) => ({ accountId: id, date: made.slice(0, 10) as Day, holdings }));
}
