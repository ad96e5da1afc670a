import {
  type Account,
  accountLabel,
  addStatement,
  BankingError,
  type Context,
  type Day,
  isBankingError,
  type QueryJob,
  type Results,
  type Statement,
} from "@banking-tool/sdk";
import { BankAccount } from "../accounts.ts";
import type { Offer } from "../parameters/bank.ts";
import { reading } from "../reply.ts";
import type { Session } from "../session.ts";
import { fetchBalances } from "./balance.ts";
import { fetchHoldings } from "./holdings.ts";
import { balanceOffer, holdingsOffer, standingOrdersOffer, statementOffer } from "./offers.ts";
import type { Request } from "./request.ts";
import { fetchStandingOrders } from "./standing-orders.ts";
import { fetchCardBalances, fetchStatement } from "./statement.ts";

/** Asks for what jobs want, and adds each whole answer to the context. */
export class Queries {
  readonly #session: Session;
  readonly #context: Context;
  /** The statements of this run that reach up to today. */
  readonly #recent: { accountId: string; from: Day | undefined }[] = [];

  constructor(session: Session, context: Context) {
    this.#session = session;
    this.#context = context;
  }

  async run(jobs: readonly QueryJob[], results: Results): Promise<void> {
    // The further back a statement reaches, the likelier it needs a TAN, which must not hold up the others.
    const reach = (job: QueryJob): string => (job.type === "transactions" ? (job.from ?? "0") : "9");
    for (const [done, job] of jobs.toSorted((a, b) => reach(b).localeCompare(reach(a))).entries()) {
      const { host } = this.#session.login;
      host.progress(`Account ${accountLabel(job.account)}: ${job.type}`, { job, done, total: jobs.length });
      try {
        await this.#answer(job);
        results.settle(job, { status: "done" });
      } catch (error) {
        if (!isBankingError(error) || host.signal.aborted) throw error;
        results.settle(job, { status: "rejected", error });
      }
    }
  }

  /** Fetches the account's rows from a day on, unless this run has them. */
  async fetchSince(account: Account, from: Day): Promise<void> {
    const isFetched = this.#recent.some((recent) => recent.accountId === account.id && (recent.from ?? from) <= from);
    if (!isFetched) await this.#statement(account, { from });
  }

  async #answer(job: QueryJob): Promise<void> {
    const { account } = job;
    switch (job.type) {
      case "transactions":
        return this.#statement(account, job);
      case "balance":
        return this.#ask(account, "balance", balanceOffer, async (request) => {
          const balances = await (request.offer.order === "DKKKU" ? fetchCardBalances : fetchBalances)(request);
          this.#add(account, { balances });
        });
      case "holdings":
        return this.#ask(
          account,
          "holdings",
          (atBank) => holdingsOffer(atBank, account),
          async (request) => {
            const { holdings, securities } = await fetchHoldings(request);
            this.#context.securities = this.#context.securities.concat(securities);
            this.#add(account, { holdings });
          },
        );
      case "standing-orders":
        return this.#ask(account, "standing orders", standingOrdersOffer, async (request) => {
          this.#add(account, { standingOrders: await fetchStandingOrders(request) });
        });
    }
  }

  #statement(account: Account, { from, to }: { from?: Day; to?: Day }): Promise<void> {
    const { statementFormat } = this.#session.login.settings;
    return this.#ask(
      account,
      "statement",
      (atBank) => statementOffer(atBank, statementFormat),
      async (request) => {
        this.#add(account, await fetchStatement(request, { from, to }));
        if (!to) this.#recent.push({ accountId: account.id, from });
      },
    );
  }

  async #ask<Result>(
    given: Account,
    what: string,
    offerFor: (account: BankAccount) => Offer | undefined,
    fetch: (request: Request) => Promise<Result>,
  ): Promise<Result> {
    const session = this.#session;
    // The login may bring new parameters.
    await session.open();
    const account = new BankAccount(session.login, given);
    const subject = `The ${what} of account ${accountLabel(given)}`;
    const offer = offerFor(account);
    if (!offer) throw new BankingError("job-unavailable", `${subject}: the bank does not offer that over FinTS.`);
    return reading(subject, () => fetch({ session, account, offer, subject }));
  }

  #add(account: Account, content: Partial<Statement>): void {
    Object.assign(addStatement(this.#context, account), { coverage: { days: [] } }, content);
  }
}
