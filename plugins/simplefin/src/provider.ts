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
  quote,
  type Results,
  toDay,
} from "@banking-tool/sdk";
import { claimAccess } from "./access.ts";
import { AccountFetch } from "./account-fetch.ts";
import { Budget } from "./budget.ts";
import { describeAccounts } from "./discovery.ts";
import { findListed, identityOf, keyOf } from "./identity.ts";
import { describeProblems } from "./problems.ts";
import type { ListedAccount, Reply } from "./reply.ts";
import { Server } from "./server.ts";
import { type Span, WINDOW_DAYS, windowsOver } from "./windows.ts";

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
  readonly #historyDays: number;
  readonly #fetches = new Map<string, AccountFetch>();
  #warnings: string[] = [];

  constructor(user: ProviderUser, host: Host) {
    this.#user = user;
    this.#host = host;
    this.#budget = new Budget(host, Number(user.settings.dailyRequests));
    this.#server = new Server(host, this.#budget, user.name);
    // Less one day as both ends are included, and one for a change of the clocks.
    this.#longestRange = Math.max(this.#budget.limit - 1, 1) * WINDOW_DAYS - 2;
    this.#historyDays = Math.min(Number(user.settings.historyDays), this.#longestRange);
  }

  updateJob(request: { type: JobType; account: Account }): Capability {
    if (!isOffered(request)) return { available: false, reason: READ_ONLY, limits: {} };
    return { available: true, limits: request.type === "transactions" ? { historyDays: this.#historyDays } : {} };
  }

  addJob(job: ProviderJob): void {
    if (!isOffered(job)) throw new BankingError("job-unavailable", READ_ONLY);
    const { account } = job;
    const fetch = this.#fetches.get(account.id) ?? new AccountFetch(account, this.#user, this.#host.today());
    this.#fetches.set(account.id, fetch);
    fetch.add(job, job.type === "transactions" ? this.#wantedDays(job) : undefined);
  }

  async execute(results: Results): Promise<void> {
    const fetches = [...this.#fetches.values()];
    if (fetches.length === 0) return;
    const replies = await this.#download(fetches);
    const problems = replies.flatMap((reply) => reply.problems);
    const unclaimed = problems.filter((problem) => !fetches.some((fetch) => fetch.problems.includes(problem)));
    if (unclaimed.length > 0) this.#warnings.push(`SimpleFIN reports: ${describeProblems(unclaimed)}`);
    for (const fetch of fetches) await this.#deliver(fetch, results);
    await this.#announceNewAccounts(replies[0]?.accounts ?? [], results);
    results.context.warnings = results.context.warnings.concat(this.#warnings);
  }

  resetQueue(): void {
    this.#fetches.clear();
    this.#warnings = [];
  }

  async discoverAccounts(): Promise<Discovery> {
    const list = async (): Promise<Discovery> => describeAccounts(await this.#server.accounts(), this.#user.accounts);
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

  async #download(fetches: readonly AccountFetch[]): Promise<Reply[]> {
    const windows = windowsOver(fetches.flatMap((fetch) => fetch.spans));
    // All or nothing: a run that gave up half way would spend each request as soon as it is free, and never finish.
    await this.#budget.ensure(Math.max(windows.length, 1));
    const [newest, ...older] = windows;
    const replies = [await this.#request(newest, fetches)];
    for (const [index, window] of older.entries()) {
      const takers = fetches.filter((fetch) => fetch.needs(window));
      if (takers.length === 0) continue;
      this.#host.progress(`${this.#user.name}: SimpleFIN request ${index + 2} of ${windows.length}`);
      try {
        replies.push(await this.#request(window, takers));
      } catch (error) {
        if (!(error instanceof Error)) throw error;
        const unfinished = fetches.filter((fetch) => older.slice(index).some((rest) => fetch.needs(rest)));
        for (const fetch of unfinished) fetch.fail(error);
        break;
      }
    }
    return replies;
  }

  async #request(window: Span | undefined, takers: readonly AccountFetch[]): Promise<Reply> {
    const reply = await this.#server.accounts(window);
    for (const fetch of takers) fetch.take(reply);
    return reply;
  }

  async #deliver(fetch: AccountFetch, results: Results): Promise<void> {
    const key = `history-start/${keyOf(identityOf(fetch.account))}`;
    const result = fetch.result(this.#host.now(), toDay(String(await this.#host.data.get(key))));
    if (result) {
      results.context.accounts.push(result.statement);
      results.remember(key, result.start);
      this.#warnings = this.#warnings.concat(result.warnings);
    }
    for (const job of fetch.jobs) results.settle(job, fetch.outcome(job));
  }

  /** Once each, since the user may have removed an account on purpose. */
  async #announceNewAccounts(listed: readonly ListedAccount[], results: Results): Promise<void> {
    const { accounts, name } = this.#user;
    const known = new Set(accounts.map((account) => findListed(listed, account, accounts)));
    for (const account of listed.filter((candidate) => !known.has(candidate))) {
      const key = `announced/${keyOf(account)}`;
      if (await this.#host.data.get(key)) continue;
      results.remember(key, true);
      const advice = `\`banking-tool user refresh ${name}\` adds it.`;
      this.#warnings.push(`SimpleFIN also offers the account ${quote(account.name ?? account.id)}. ${advice}`);
    }
  }
}
