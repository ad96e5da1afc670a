import {
  type Account,
  accountLabel,
  addDays,
  type BankingError,
  type Coverage,
  compareDays,
  type Day,
  type DayRange,
  isBankingError,
  type Transaction,
} from "@banking-tool/sdk";
import { fetchPages } from "./pages.ts";
import { PeriodRefused } from "./refusals.ts";
import { type Rows, readRows } from "./rows.ts";
import type { Call, Service } from "./service.ts";

/** Banks go back 90 days, and some count both ends. */
const SURE_DAYS = 89;
/** A range that starts later than this may miss a hold that still stands. */
const HOLD_DAYS = 7;

/** What was found out about an account under the present consent. Each needless request counts against the daily limit. */
export type AccountMemory = {
  consentId: string;
  /** All that the bank gives straight after a consent has been fetched. */
  hasAllHistory?: boolean;
  refusesOldDays?: boolean;
  /** Whether pending rows come with the booked ones, only when asked for, or not at all. */
  pending?: "included" | "separate" | "refused";
  pendingAskedOn?: Day;
};

export interface Fetched {
  transactions: Transaction[];
  coverage: Coverage;
  warnings: string[];
  /** The days that were asked for and that the bank refused. */
  gap?: DayRange;
  /** The list broke off. Its rows are sound, but cover no day. */
  failure?: BankingError;
}

interface Listed extends Rows {
  /** The first day that the bank is known to have looked at, whether it had rows or not. */
  sureFrom?: Day;
  isCutShort?: boolean;
  failure?: BankingError;
}

/** Fetches one account's transactions, and adds to `memory` what that shows. */
export class TransactionQuery {
  readonly #service: Service;
  readonly #call: Call;
  readonly #memory: AccountMemory;
  readonly #today: Day;

  constructor(service: Service, account: Account, call: Omit<Call, "subject">, memory: AccountMemory) {
    this.#service = service;
    this.#call = { ...call, subject: `the transactions of account ${accountLabel(account)}` };
    this.#memory = memory;
    this.#today = service.host.today();
  }

  async fetch(wanted: Partial<DayRange>): Promise<Fetched> {
    const today = this.#today;
    const to = wanted.to && wanted.to < today ? wanted.to : undefined;
    // The years before the last 90 days are to be had for about an hour after a consent, and then never.
    const from = wanted.to || this.#memory.hasAllHistory ? wanted.from : undefined;
    const listed = await this.#list(from, to);
    const { failure } = listed;
    const holds = to || failure ? undefined : await this.#pendingRows(listed, from);
    if (!from && !wanted.to && !failure) this.#memory.hasAllHistory = true;
    // Some banks ignore the range.
    const booked = listed.booked.filter(({ date }) => (!from || date >= from) && (!wanted.to || date <= wanted.to));
    const [reach] = [listed.sureFrom, listed.booked[0]?.date].filter((day) => day !== undefined).sort(compareDays);
    const first = reach && from && compareDays(from, reach) > 0 ? from : reach;
    const last = to ?? today;
    const days = first && first <= last && !failure ? [{ from: first, to: last }] : [];
    const hasGap = from && listed.isCutShort && !failure && first !== from;
    return {
      transactions: [...booked, ...(holds?.rows ?? [])].sort((a, b) => compareDays(a.date, b.date)),
      coverage: {
        days,
        incremental: failure !== undefined,
        asOf: this.#service.host.now().toISOString(),
        listsPending: holds?.areAll ?? false,
      },
      warnings: [...listed.warnings, ...(holds?.warnings ?? [])],
      gap: hasGap ? { from, to: days[0] ? addDays(days[0].from, -1) : last } : undefined,
      failure,
    };
  }

  /** A bank may give less than was asked without a word, so older days count only from their first row on. */
  async #list(from: Day | undefined, to: Day | undefined): Promise<Listed> {
    const sureFrom = addDays(this.#today, -SURE_DAYS);
    const longest = async (): Promise<Listed> => ({
      ...(await this.#read({ strategy: "longest", date_from: from })),
      isCutShort: true,
    });
    if (from && from < sureFrom && this.#memory.refusesOldDays) return longest();
    try {
      return from ? { ...(await this.#read({ date_from: from, date_to: to })), sureFrom } : await longest();
    } catch (error) {
      if (!(error instanceof PeriodRefused)) throw error;
      this.#memory.refusesOldDays = true;
      const start = error.earliest ?? (from ? undefined : sureFrom);
      if (!start || (to && to < start)) return longest();
      return { ...(await this.#read({ date_from: start, date_to: to })), sureFrom: start, isCutShort: true };
    }
  }

  async #read(query: Call["query"]): Promise<Listed> {
    const { rows, failure } = await fetchPages(this.#service, { ...this.#call, query });
    return { ...this.#service.reading(this.#call.subject, () => readRows(rows, this.#today)), failure };
  }

  /** Until it is known how the bank gives them, they are asked for apart once a day. Their lack fails no job. */
  async #pendingRows(
    listed: Rows,
    from: Day | undefined,
  ): Promise<{ rows: Transaction[]; areAll: boolean; warnings?: string[] }> {
    const memory = this.#memory;
    if (listed.pending.length > 0) memory.pending = "included";
    const isDue = memory.pending === undefined ? memory.pendingAskedOn !== this.#today : memory.pending === "separate";
    const reachesHolds = !from || from <= addDays(this.#today, -HOLD_DAYS);
    if (!isDue) return { rows: listed.pending, areAll: memory.pending === "included" && reachesHolds };
    memory.pendingAskedOn = this.#today;
    try {
      // Some banks ignore the filter, and give booked rows too.
      const { pending, failure } = await this.#read({ transaction_status: "PDNG" });
      if (failure) throw failure;
      if (pending.length > 0) memory.pending = "separate";
      return { rows: pending, areAll: true };
    } catch (error) {
      if (!isBankingError(error)) throw error;
      const isRefused = memory.pending === undefined && error.code === "request-refused";
      if (isRefused) memory.pending = "refused";
      return { rows: [], areAll: false, warnings: isRefused ? [] : [`pending rows may be missing. ${error.message}`] };
    }
  }
}
