import {
  type Account,
  BankingError,
  type Capability,
  type Discovery,
  type Host,
  type JobType,
  type PaymentJob,
  type PreparedOrder,
  type Provider,
  type ProviderJob,
  type ProviderUser,
  type QueryJob,
  type Results,
} from "@banking-tool/sdk";
import type { OrderRequest } from "@banking-tool/sepa";
import { capabilityOf } from "./capabilities.ts";
import { discover } from "./discovery.ts";
import { Login } from "./login.ts";
import { followPayments } from "./payments/follow.ts";
import { prepareOrder } from "./payments/prepare.ts";
import { sendPayment } from "./payments/send.ts";
import { changePin } from "./pin-change.ts";
import { Queries } from "./queries/queries.ts";
import { Session } from "./session.ts";

export class FintsProvider implements Provider {
  readonly #login: Login;
  #queries: QueryJob[] = [];
  #payments: PaymentJob[] = [];

  constructor(user: ProviderUser, host: Host) {
    this.#login = new Login(user, host);
  }

  init(): Promise<void> {
    return this.#login.recall();
  }

  discoverAccounts(): Promise<Discovery> {
    return discover(new Session(this.#login));
  }

  changePassword(pin: string): Promise<void> {
    return changePin(new Session(this.#login), pin);
  }

  updateJob({ type, account }: { type: JobType; account: Account }): Capability {
    return capabilityOf(this.#login, type, account);
  }

  prepareOrder(request: OrderRequest): PreparedOrder {
    return prepareOrder(this.#login, request);
  }

  addJob(job: ProviderJob): void {
    if (job.type === "collect") throw new BankingError("job-unavailable", "FinTS has no collect jobs.");
    if (job.mode === "cancel") {
      throw new BankingError("not-cancellable", "The bank has this order. Withdraw it on the bank's website.");
    }
    if ("order" in job) this.#payments.push(job);
    else this.#queries.push(job);
  }

  async execute(results: Results): Promise<void> {
    const login = this.#login;
    const session = new Session(login);
    const queries = new Queries(session, results.context);
    try {
      await queries.run(this.#queries, results);
      const earlier = this.#payments.filter(({ mode }) => mode === "poll");
      await followPayments(session, queries, earlier, results);
      // New payments come last, so that their outcomes are committed as soon as they are known.
      for (const job of this.#payments.filter(({ mode }) => mode === "send")) {
        results.settle(job, await sendPayment(session, job, results.context));
      }
    } finally {
      await session.close();
      results.context.warnings.push(...login.warnings);
      results.context.messages.push(...login.messages.values());
    }
    if (login.halt) throw login.halt;
  }

  resetQueue(): void {
    this.#queries = [];
    this.#payments = [];
  }
}
