import { messageOf, quote, UsageError } from "@banking-tool/sdk";
import type { AccountSelector } from "../accounts/selector.ts";

export interface Schedule {
  name: string;
  /** The application whose jobs it makes. */
  app: string;
  accounts: AccountSelector;
  balance: boolean;
  transactions: boolean;
  /** Exactly one of the two is set. */
  cron?: string;
  every?: string;
  timeZone: string;
  /** Instants, in ISO 8601. */
  nextDueAt: string;
  lastRunAt?: string;
  /** What went wrong in the last run, if anything did. */
  lastError?: string;
  /** What the clock said when `nextDueAt` was worked out. */
  plannedAt?: string;
  /** Its last due time found nothing to fetch, for the reason in `lastError`. */
  unplanned?: boolean;
}

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export function intervalMs(every: string): number {
  const [, count, unit = ""] = /^([1-9]\d{0,4})\s*([smhd])$/i.exec(every.trim()) ?? [];
  if (count) return Number(count) * (UNIT_MS[unit.toLowerCase()] ?? 0);
  throw new UsageError("bad-interval", `${quote(every)} is not an interval. Write one such as 30s, 15m, 6h or 1d.`);
}

// Machines that share a database may differ by a little without taking each other's due times.
const CLOCK_SLACK_MS = 15 * 60_000;

/** Whether its due time was worked out in what is now the future: the clock was wrong then, or is now. */
export function isAheadOfClock({ lastRunAt, plannedAt = lastRunAt }: Schedule, now: Date): boolean {
  return plannedAt !== undefined && Date.parse(plannedAt) - now.getTime() > CLOCK_SLACK_MS;
}

/** The first due time after `now`. Missed ones are passed over, and an interval keeps its rhythm. */
export async function nextDue(schedule: Schedule, now: Date): Promise<string> {
  if (schedule.every !== undefined) {
    const step = intervalMs(schedule.every);
    const due = Date.parse(schedule.nextDueAt);
    return new Date(due + (Math.floor((now.getTime() - due) / step) + 1) * step).toISOString();
  }
  const { Cron } = await import("croner");
  const { cron = "", timeZone } = schedule;
  try {
    const next = new Cron(cron, { timezone: timeZone }).nextRun(now);
    if (!next) throw new Error("it never comes");
    return next.toISOString();
  } catch (error) {
    throw new UsageError("bad-cron", `${quote(cron)} is not a usable cron expression: ${messageOf(error)}`);
  }
}
