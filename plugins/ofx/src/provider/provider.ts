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
import { accountFrom } from "./account-ids.ts";
import { capabilityOf } from "./capabilities.ts";
import { discover } from "./discovery.ts";
import { Login } from "./login.ts";
import { changePassword } from "./password-change.ts";
import type { Instruction } from "./payments/order-message.ts";
import { prepareOrder } from "./payments/prepare.ts";
import { runPayments } from "./payments/run.ts";
import { refreshProfile } from "./profile-request.ts";
import { runQueries } from "./queries.ts";
import { Session } from "./session.ts";

export class OfxProvider implements Provider {
  readonly #login: Login;
  readonly #session: Session;
  #queries: QueryJob[] = [];
  #payments: PaymentJob[] = [];

  constructor(user: ProviderUser, host: Host) {
    this.#login = new Login(user, host);
    this.#session = new Session(this.#login);
  }

  init(): Promise<void> {
    return this.#login.load();
  }

  discoverAccounts(): Promise<Discovery> {
    return discover(this.#session);
  }

  changePassword(password: string): Promise<void> {
    return changePassword(this.#session, password);
  }

  updateJob({ type, account }: { type: JobType; account: Account }): Capability {
    return capabilityOf(this.#login, type, account);
  }

  prepareOrder(instruction: Instruction): PreparedOrder {
    return prepareOrder(this.#login, instruction);
  }

  addJob(job: ProviderJob): void {
    if (job.type === "collect" || job.type === "debitnote") {
      throw new BankingError("job-unavailable", `OFX has no ${job.type} jobs.`);
    }
    // An account that cannot be named fails here, alone, and not the request that the jobs share.
    accountFrom(this.#login, job.account);
    if ("order" in job) this.#payments.push(job);
    else this.#queries.push(job);
  }

  async execute(results: Results): Promise<void> {
    await refreshProfile(this.#session);
    // Payments come last, so that their outcomes are committed as soon as they are known.
    await runQueries(this.#session, this.#queries, results);
    await runPayments(this.#session, this.#payments, results);
    if (this.#session.halt) throw this.#session.halt;
  }

  resetQueue(): void {
    this.#queries = [];
    this.#payments = [];
  }
}
