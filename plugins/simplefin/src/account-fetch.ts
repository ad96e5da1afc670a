import {
  type Account,
  accountLabel,
  addDays,
  BankingError,
  compareDays,
  type Day,
  type DayRange,
  dayAt,
  detailsOf,
  type Holding,
  isFormatError,
  type Outcome,
  type ProviderUser,
  type QueryJob,
  type Statement,
  type Transaction,
} from "@banking-tool/sdk";
import { type AccountData, readAccountData, readHoldings, typeOf } from "./account-data.ts";
import { clipRanges, isStale, knownDays } from "./coverage.ts";
import { findListed, identityOf } from "./identity.ts";
import type { Reply } from "./reply.ts";
import { concerns, errorFor, isGeneral, type ServerError } from "./server-errors.ts";
import { overlap, type Span, spanOf } from "./windows.ts";

/** What earlier runs found out about an account. */
export interface AccountMemory {
  /** The first day of the server's history. */
  start?: Day;
  /** Days after a stale balance that had no rows. They are not asked for again until the balance's day changes. */
  empty?: { asOf: Day; from: Day; to: Day };
}

/** One account's jobs in a run, and what the replies bring for it. */
export class AccountFetch {
  readonly account: Account;
  readonly jobs: QueryJob[] = [];
  readonly spans: Span[] = [];
  readonly errors: ServerError[] = [];
  readonly #user: ProviderUser;
  readonly #today: Day;
  readonly #memory: AccountMemory;
  readonly #ranges: DayRange[] = [];
  /** The newest window first, then the others from the oldest on. */
  readonly #replies: AccountData[] = [];
  #type: Account["type"];
  #holdings: Holding[] | undefined;
  #holdingsFailure: Error | undefined;
  #isMissing = false;
  /** Spoils all that has come. */
  #unreadable: Error | undefined;
  #brokenOff: { error: Error; lastWholeDay: Day } | undefined;

  constructor(account: Account, user: ProviderUser, today: Day, memory: AccountMemory) {
    this.account = account;
    this.#user = user;
    this.#today = today;
    this.#memory = memory;
  }

  /** The day of the server's last look at the bank, once a reply has shown it. */
  get asOf(): Day | undefined {
    return this.#replies[0]?.asOf;
  }

  /** `days` are those whose rows the job wants. */
  add(job: QueryJob, days?: DayRange): void {
    this.jobs.push(job);
    if (days) this.#ranges.push(days);
    // A reply of balances alone may lack the holdings.
    const needed = job.type === "holdings" ? { from: this.#today, to: this.#today } : days;
    if (needed) this.spans.push(spanOf(needed, this.#user.timeZone));
  }

  /** An account with an error of its own fails anyway, so no more requests are spent on it. */
  needs(window: Span): boolean {
    const hasFailed = this.#unreadable || this.#isMissing || !this.errors.every(isGeneral);
    return !hasFailed && !this.#isKnownEmpty(window) && this.spans.some((span) => overlap(span, window));
  }

  /** This window and the later ones will not be asked for. */
  breakOff(window: Span, error: Error): void {
    this.#brokenOff = { error, lastWholeDay: addDays(dayAt(new Date(window.start * 1000), this.#user.timeZone), -1) };
  }

  take(reply: Reply): void {
    const listed = findListed(reply.accounts, this.account, this.#user.accounts);
    const identity = listed ?? identityOf(this.account);
    for (const error of reply.errors) if (concerns(error, identity)) this.errors.push(error);
    this.#isMissing = !listed;
    if (!listed) return;
    this.#type ??= typeOf(listed);
    this.#unreadable = this.#faultIn("data", () => this.#replies.push(readAccountData(listed, this.#user.timeZone)));
    const [newest, older] = this.#replies;
    if (!newest || older || !this.jobs.some(({ type }) => type === "holdings")) return;
    this.#holdingsFailure = this.#faultIn("list of holdings", () => {
      this.#holdings = readHoldings(listed, newest.asOf);
    });
  }

  outcome({ type }: QueryJob): Outcome {
    const error =
      this.#error() ??
      (type === "holdings" ? this.#holdingsFailure : undefined) ??
      (type === "transactions" ? this.#brokenOff?.error : undefined);
    return error ? { status: "rejected", error } : { status: "done" };
  }

  result(now: Date): { statement: Statement; warnings: string[]; memory: AccountMemory } | undefined {
    const [newest] = this.#replies;
    if (!newest || this.#unreadable) return undefined;
    const { asOf } = newest;
    const { booked, pending } = distinctRows(this.#replies);
    const known = knownDays({ booked, asOf, today: this.#today, knownStart: this.#memory.start });
    const isSound = this.#error() === undefined;
    const isWhole = isSound && !this.#brokenOff;
    const fetched = clipRanges(this.#ranges, { from: known.from, to: this.#brokenOff?.lastWholeDay ?? known.to });
    const days = isSound ? clipRanges(fetched, known) : [];
    const current = this.#ranges.find(({ to }) => to === this.#today);
    const wanted = booked.filter(({ date }) => this.#ranges.some(({ from, to }) => from <= date && date <= to));
    const statement: Statement = {
      ...detailsOf({ type: this.#type }),
      ...detailsOf(this.account),
      balances: newest.balances,
      transactions: current ? wanted.concat(pending).sort((a, b) => compareDays(a.date, b.date)) : wanted,
      holdings: this.#holdings,
      coverage: {
        days,
        incremental: !isWhole && days.length === 0,
        asOf: now.toISOString(),
        listsPending: isWhole && current !== undefined && newest.rows !== undefined,
      },
    };
    const isEmpty = isWhole && isStale(asOf, this.#today) && booked.every(({ date }) => date <= asOf);
    const [empty] = isEmpty && current ? clipRanges([current], { from: addDays(asOf, 1), to: this.#today }) : [];
    const earlier = this.#memory.empty?.asOf === asOf ? this.#memory.empty : undefined;
    const warnings = new Set(this.#replies.flatMap((data) => data.warnings));
    return {
      statement,
      warnings: [...warnings].map((warning) => `Account ${accountLabel(this.account)}: ${warning}`),
      memory: { start: known.from, empty: empty ? { ...empty, asOf } : earlier },
    };
  }

  /** Until the first reply has come, a stale feed is taken to be stale still. */
  #isKnownEmpty(window: Span): boolean {
    const { empty } = this.#memory;
    if (!empty || (this.asOf ?? empty.asOf) !== empty.asOf) return false;
    const { start, end } = spanOf(empty, this.#user.timeZone);
    return start <= window.start && window.end <= end;
  }

  #error(): Error | undefined {
    const label = accountLabel(this.account);
    if (this.#unreadable) return this.#unreadable;
    if (this.errors.length > 0) return errorFor(this.errors, this.#user.name, label);
    if (!this.#isMissing) return undefined;
    const advice = "Check its connection on the server's website, or remove the account if it is closed.";
    return new BankingError("account-missing", `SimpleFIN's reply lacks account ${label}. ${advice}`);
  }

  #faultIn(part: string, read: () => void): Error | undefined {
    try {
      read();
      return undefined;
    } catch (error) {
      if (!isFormatError(error)) throw error;
      const what = `SimpleFIN's ${part} for account ${accountLabel(this.account)} cannot be read`;
      return new BankingError(error.code, `${what}: ${error.reason}. None of it was stored.`);
    }
  }
}

/** Oldest first. Windows may repeat a row: holds often come with each, and one may be booked between two. */
function distinctRows([newest, ...older]: readonly AccountData[]): { booked: Transaction[]; pending: Transaction[] } {
  const all = [...older, newest].flatMap((data) => data?.rows ?? []);
  const byKey = new Map(all.map((row) => [JSON.stringify([row.status, row.externalId, row.date, row.amount]), row]));
  const rows = [...byKey.values()].sort((a, b) => compareDays(a.date, b.date));
  const booked = rows.filter((row) => row.status === "booked");
  const bookedIds = new Set(booked.map((row) => row.externalId));
  return { booked, pending: rows.filter((row) => row.status === "pending" && !bookedIds.has(row.externalId)) };
}
