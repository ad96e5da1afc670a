import {
  type Account,
  accountLabel,
  addStatement,
  BankingError,
  compareDays,
  type Day,
  type QueryJob,
  type Results,
  type Statement,
} from "@banking-tool/sdk";
import { readBalances } from "./balances.ts";
import type { Consent } from "./consent.ts";
import { presenceHeaders } from "./presence.ts";
import { Balances } from "./schemas.ts";
import type { Service } from "./service.ts";
import { type AccountMemory, TransactionQuery } from "./transactions.ts";

/** Answers one account's jobs of a run, with one statement. Jobs of one type share their request. */
export class AccountJobs {
  readonly #service: Service;
  readonly #consent: Consent;
  readonly #account: Account;
  readonly #uid: string | undefined;
  readonly #results: Results;
  #statement: Statement | undefined;

  constructor(service: Service, consent: Consent, account: Account, uid: string | undefined, results: Results) {
    this.#service = service;
    this.#consent = consent;
    this.#account = account;
    this.#uid = uid;
    this.#results = results;
  }

  async fetchBalances(): Promise<void> {
    const service = this.#service;
    const subject = `the balances of account ${accountLabel(this.#account)}`;
    const reply = await service.ask(Balances, { ...this.#call("balances"), subject });
    const { balances, warnings } = service.reading(subject, () =>
      readBalances(reply, this.#account, service.host.today()),
    );
    if (balances.length === 0) {
      const advice = "For a bank that has none, switch that off with --no-fetch-balances.";
      throw new BankingError(
        "no-balance",
        `The bank gave no balance for account ${accountLabel(this.#account)}. ${advice}`,
      );
    }
    this.#deliver({ balances }, warnings);
  }

  async fetchTransactions(jobs: readonly QueryJob[]): Promise<void> {
    const { host } = this.#service;
    const account = this.#account;
    const key = `account/${account.id}`;
    const stored = (await host.data.get(key)) as AccountMemory | undefined;
    const memory = stored?.consentId === this.#consent.id ? stored : { consentId: this.#consent.id };
    const query = new TransactionQuery(this.#service, account, this.#call("transactions"), memory);
    const wanted = { from: sortedUnlessOpen(jobs, "from")?.[0], to: sortedUnlessOpen(jobs, "to")?.at(-1) };
    const { transactions, coverage, warnings, gap, failure } = await query.fetch(wanted);
    this.#results.remember(key, memory);
    if (gap) {
      const advice = "A new consent usually brings them, or else import a file.";
      warnings.push(`the bank did not give the days from ${gap.from} to ${gap.to}. ${advice}`);
    }
    this.#deliver({ transactions, coverage }, warnings);
    if (failure) throw failure;
  }

  #call(resource: string): { path: string; headers: Record<string, string> } {
    if (!this.#uid) {
      const advice = "Consent again and select it, or remove the account if it is closed.";
      throw new BankingError("account-missing", `The consent lacks account ${accountLabel(this.#account)}. ${advice}`);
    }
    const path = `/accounts/${encodeURIComponent(this.#uid)}/${resource}`;
    return { path, headers: presenceHeaders(this.#service, this.#consent) };
  }

  #deliver(parts: Partial<Statement>, warnings: readonly string[]): void {
    const { context } = this.#results;
    this.#statement ??= Object.assign(addStatement(context, this.#account), { coverage: { days: [] } });
    Object.assign(this.#statement, parts);
    for (const warning of warnings) context.warnings.push(`Account ${accountLabel(this.#account)}: ${warning}`);
  }
}

/** The days at one end of the jobs' ranges, or nothing if a job leaves that end open. */
function sortedUnlessOpen(jobs: readonly QueryJob[], end: "from" | "to"): Day[] | undefined {
  const days = jobs.flatMap((job) => job[end] ?? []);
  return days.length === jobs.length ? days.sort(compareDays) : undefined;
}
