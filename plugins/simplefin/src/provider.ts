import {
  type Account,
  accountLabel,
  addDays,
  BankingError,
  type Capability,
  type DayRange,
  type Discovery,
  daysBetween,
  type Host,
  type JobType,
  messageOf,
  type Provider,
  type ProviderJob,
  type ProviderUser,
  type QueryJob,
  type Results,
  toDay,
} from "@banking-tool/sdk";
import { claimAccess } from "./access.ts";
import { AccountFetch, type AccountMemory } from "./account-fetch.ts";
import { Budget } from "./budget.ts";
import { describeAccounts } from "./discovery.ts";
import { identityOf, keyOf } from "./identity.ts";
import { announceNewAccounts, reportConnections, reportStaleFeed } from "./notices.ts";
import type { Reply } from "./reply.ts";
import { Server } from "./server.ts";
import { describeErrors } from "./server-errors.ts";
import { type Span, spanOf, WINDOW_DAYS, windowsOver } from "./windows.ts";

const READ_ONLY = "SimpleFIN gives balances, transactions and holdings, and nothing else.";

function isOffered(job: { type: string }): job is QueryJob {
  return job.type === "balance" || job.type === "transactions" || job.type === "holdings";
}

export class SimpleFinProvider implements Provider {
  readonly #user: ProviderUser;
  readonly #host: Host;
  readonly #budget: Budget;
  readonly #server: Server;
  /** The longest range that a day's budget buys, beside one request for the account list. */
  readonly #longestRange: number;
  /** For an account that has no history yet. */
  readonly #historyDays: number;
  readonly #fetches = new Map<string, AccountFetch>();
  #warnings: string[] = [];

  constructor(user: ProviderUser, host: Host) {
    this.#user = user;
    this.#host = host;
    this.#budget = new Budget(host, Number(user.settings.dailyRequests));
    this.#server = new Server(host, this.#budget, user);
    // Less one day as both ends are included, and one for a change of the clocks.
    this.#longestRange = Math.max(this.#budget.limit - 1, 1) * WINDOW_DAYS - 2;
    this.#historyDays = Math.min(Number(user.settings.historyDays), this.#longestRange);
  }

  updateJob(request: { type: JobType; account: Account }): Capability {
    if (!isOffered(request)) return { available: false, reason: READ_ONLY, limits: {} };
    return { available: true, limits: request.type === "transactions" ? { historyDays: this.#longestRange } : {} };
  }

  async addJob(job: ProviderJob): Promise<void> {
    if (!isOffered(job)) throw new BankingError("job-unavailable", READ_ONLY);
    const { account } = job;
    const fetch = this.#fetches.get(account.id) ?? (await this.#startFetch(account));
    this.#fetches.set(account.id, fetch);
    fetch.add(job, job.type === "transactions" ? this.#wantedDays(job) : undefined);
  }

  async execute(results: Results): Promise<void> {
    const fetches = [...this.#fetches.values()];
    if (fetches.length === 0) return;
    const replies = await this.#download(fetches);
    const errors = replies.flatMap((reply) => reply.errors);
    await reportConnections(this.#host, errors);
    const ofNoJob = errors.filter((error) => !fetches.some((fetch) => fetch.errors.includes(error)));
    const remarks = [...ofNoJob, ...replies.flatMap((reply) => reply.advisories)];
    if (remarks.length > 0) this.#warnings.push(`SimpleFIN reports: ${describeErrors(remarks)}`);
    for (const fetch of fetches) await this.#deliver(fetch, results);
    const news = await announceNewAccounts(this.#host, this.#user, replies[0]?.accounts ?? [], results);
    results.context.warnings = results.context.warnings.concat(this.#warnings, news);
  }

  resetQueue(): void {
    this.#fetches.clear();
    this.#warnings = [];
  }

  async discoverAccounts(): Promise<Discovery> {
    // A reply of balances alone may lack the holdings, which mark a brokerage account.
    const today = spanOf({ from: this.#host.today(), to: this.#host.today() }, this.#user.timeZone);
    const list = async (): Promise<Discovery> =>
      describeAccounts(await this.#server.accounts(today), this.#user.accounts);
    const token = await this.#host.secrets.find("token");
    if (token === undefined) return list();
    await claimAccess(this.#host, token);
    // The token is spent. An error now would discard the user, and the access with it.
    return list().catch((error: unknown) => {
      const advice = `The access is stored; \`banking-tool user refresh ${this.#user.name}\` asks again.`;
      return { accounts: [], warnings: [`The accounts could not be listed. ${messageOf(error)} ${advice}`] };
    });
  }

  #wantedDays(job: QueryJob): DayRange | undefined {
    const today = this.#host.today();
    const to = job.to && job.to < today ? job.to : today;
    const usual = { from: addDays(to, -this.#historyDays), to };
    if (!job.from) return usual;
    if (job.from > to) return undefined;
    if (daysBetween(job.from, to) <= this.#longestRange) return { from: job.from, to };
    const cause = `the days since ${job.from} need more requests than SimpleFIN allows in a day`;
    const advice = "Ask for the earlier ones on another day, with --fromdate and --todate.";
    this.#warnings.push(`Account ${accountLabel(job.account)} was fetched from ${usual.from}: ${cause}. ${advice}`);
    return usual;
  }

  async #startFetch(account: Account): Promise<AccountFetch> {
    const keys = memoryKeys(account);
    const start = toDay(String(await this.#host.data.get(keys.start)));
    const empty = ((await this.#host.data.get(keys.empty)) ?? undefined) as AccountMemory["empty"];
    return new AccountFetch(account, this.#user, this.#host.today(), { start, empty });
  }

  /** The newest window, then the others from the oldest on: if that breaks off, the next run resumes where it did. */
  async #download(fetches: readonly AccountFetch[]): Promise<Reply[]> {
    const [newest, ...older] = windowsOver(fetches.flatMap((fetch) => fetch.spans));
    const neededOf = (windows: Span[]): Span[] => windows.filter((one) => fetches.some((fetch) => fetch.needs(one)));
    // A run that cannot finish does not start: it would spend each request as soon as that is free.
    await this.#budget.ensure(1 + neededOf(older).length);
    const replies = [await this.#request(newest, fetches)];
    for (let left = neededOf(older); left.length > 0; left = neededOf(left.slice(0, -1))) {
      const window = left.at(-1) as Span;
      const wanting = fetches.filter((fetch) => fetch.needs(window));
      this.#host.progress(
        `${this.#user.name}: SimpleFIN request ${replies.length + 1} of ${replies.length + left.length}`,
      );
      try {
        await this.#host.sleep(Number(this.#user.settings.requestPause));
        replies.push(await this.#request(window, wanting));
      } catch (error) {
        if (!(error instanceof Error)) throw error;
        for (const fetch of fetches) if (left.some((one) => fetch.needs(one))) fetch.breakOff(window, error);
        break;
      }
    }
    return replies;
  }

  async #request(window: Span | undefined, fetches: readonly AccountFetch[]): Promise<Reply> {
    const reply = await this.#server.accounts(window);
    for (const fetch of fetches) fetch.take(reply);
    return reply;
  }

  async #deliver(fetch: AccountFetch, results: Results): Promise<void> {
    const result = fetch.result(this.#host.now());
    if (result) {
      const keys = memoryKeys(fetch.account);
      results.context.accounts.push(result.statement);
      results.remember(keys.start, result.memory.start ?? null);
      results.remember(keys.empty, result.memory.empty ?? null);
      this.#warnings = this.#warnings.concat(result.warnings, await reportStaleFeed(this.#host, fetch));
    }
    for (const job of fetch.jobs) results.settle(job, fetch.outcome(job));
  }
}

function memoryKeys(account: Account): Record<keyof AccountMemory, string> {
  const key = keyOf(identityOf(account));
  return { start: `history-start/${key}`, empty: `empty-days/${key}` };
}
