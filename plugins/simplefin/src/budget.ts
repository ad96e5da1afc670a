import { type Host, PassingError, utcTime } from "@banking-tool/sdk";

const DAY_MS = 86_400_000;
const MINUTE_MS = 60_000;
const KEY = "request-times";

/** Keeps a login under its number of requests in any 24 hours, across runs and machines. */
export class Budget {
  readonly limit: number;
  readonly #host: Host;

  constructor(host: Host, limit: number) {
    this.#host = host;
    this.limit = limit;
  }

  /** Throws unless so many requests may be made now. */
  async ensure(count: number): Promise<void> {
    this.#check(await this.#recentTimes(), count);
  }

  /** Counts one request, durably and before it leaves: the server counts it even if we crash. */
  async spend(): Promise<void> {
    const times = await this.#recentTimes();
    this.#check(times, 1);
    await this.#host.data.set(KEY, [...times, this.#host.now().getTime()]);
  }

  #check(times: readonly number[], count: number): void {
    const excess = times.length + count - this.limit;
    if (excess <= 0) return;
    const freed = (times[excess - 1] ?? this.#host.now().getTime()) + DAY_MS + MINUTE_MS;
    const state = `${times.length} of ${this.limit} requests were made in the last 24 hours, and this needs ${count} more`;
    const advice = `Try again after ${utcTime(new Date(freed))}. SimpleFIN's data changes about once a day.`;
    throw new PassingError("request-budget", `The daily SimpleFIN request budget is used up: ${state}. ${advice}`);
  }

  /** Oldest first. What a clock that ran far ahead once wrote is dropped too. */
  async #recentTimes(): Promise<number[]> {
    const now = this.#host.now().getTime();
    const stored = await this.#host.data.get(KEY);
    const times = Array.isArray(stored) ? stored.map(Number) : [];
    return times.filter((time) => Math.abs(now - time) < DAY_MS).sort((a, b) => a - b);
  }
}
