import {
  type Account,
  BankingError,
  type Capability,
  type CollectJob,
  type Discovery,
  type Host,
  isBankingError,
  type JobType,
  type PaymentJob,
  type PaymentOrder,
  type PreparedOrder,
  type Provider,
  type ProviderJob,
  type ProviderUser,
  type QueryJob,
  type Results,
} from "@banking-tool/sdk";
import type { OrderRequest } from "@banking-tool/sepa";
import { Inbox } from "./inbox/inbox.ts";
import type { Outbox } from "./outbox/outbox.ts";

/** Answers queries from an inbox folder, and hands payments to an outbox folder. */
export class FileProvider implements Provider {
  readonly #inbox: Inbox;
  #queries: (QueryJob | CollectJob)[] = [];
  #payments: PaymentJob[] = [];
  readonly #user: ProviderUser;
  readonly #host: Host;

  constructor(user: ProviderUser, host: Host) {
    this.#user = user;
    this.#host = host;
    const { inbox, outbox } = user.settings;
    this.#inbox = new Inbox({ inbox: String(inbox), outbox: outbox?.toString() }, user.accounts, host);
  }

  async updateJob({ type, account }: { type: JobType; account: Account }): Promise<Capability> {
    if (type !== "transfer" && type !== "debitnote") return { available: true, limits: {} };
    return (await this.#outbox()).capability(account);
  }

  async prepareOrder(request: OrderRequest): Promise<PreparedOrder> {
    return (await this.#outbox()).prepare(request);
  }

  async locateOrder(order: PaymentOrder): Promise<string | undefined> {
    return (await this.#outbox()).locate(order);
  }

  addJob(job: ProviderJob): void {
    if (job.mode === "cancel") {
      const advice = "If it was never uploaded, delete it and run `banking-tool jobs resolve ID --not-sent`.";
      throw new BankingError("not-cancellable", `A file in the outbox cannot be withdrawn from here. ${advice}`);
    }
    if ("order" in job) this.#payments.push(job);
    else this.#queries.push(job);
  }

  async execute(results: Results): Promise<void> {
    for (const job of this.#payments) {
      this.#host.signal.throwIfAborted();
      const outbox = await this.#outbox();
      results.settle(job, await (job.mode === "send" ? outbox.send(job) : outbox.poll(job)));
    }
    // Only a statement or a status report can tell what became of a payment.
    if (this.#queries.length > 0 || this.#payments.some((job) => job.mode === "poll")) await this.#readInbox(results);
  }

  resetQueue(): void {
    this.#queries = [];
    this.#payments = [];
  }

  discoverAccounts(): Promise<Discovery> {
    return this.#inbox.discover();
  }

  /** A fault in the inbox fails the queries, and never a payment. */
  async #readInbox(results: Results): Promise<void> {
    try {
      await this.#inbox.deliver(results);
      for (const job of this.#queries) results.settle(job, { status: "done" });
    } catch (error) {
      if (!isBankingError(error) || this.#host.signal.aborted) throw error;
      for (const job of this.#queries) results.settle(job, { status: "rejected", error });
      if (this.#queries.length === 0) throw error;
    }
  }

  /** Loaded late, so that fetching statements does not wait for the SEPA libraries. */
  async #outbox(): Promise<Outbox> {
    const { Outbox } = await import("./outbox/outbox.ts");
    return new Outbox(this.#user.settings, this.#host);
  }
}
