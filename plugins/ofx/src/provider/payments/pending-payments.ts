import { aggregate, leaf, type OfxElement } from "@banking-tool/ofx-wire";
import { BankingError, HttpError, type Outcome, type PaymentJob, type Transaction } from "@banking-tool/sdk";
import { hasId, message, type WrappedMessage, wrap } from "../messages.ts";
import { urlFor } from "../routes.ts";
import type { Session } from "../session.ts";
import { asBankingError, badReply, statusOf } from "../status.ts";
import { fetchRows, firstBookingDay, isBooked } from "./booking.ts";
import { cancelStem, isRecurring, messageSetOf, serverIdName } from "./kinds.ts";
import { kindOf } from "./order-message.ts";
import { findOrder, hasProcessingCode, outcomeOfAccepted } from "./order-status.ts";
import { type PaymentState, stateOf } from "./state.ts";
import { fetchHistory, type History } from "./synchronise.ts";

const ALREADY_CANCELLED = [2017, 10509];

/** Asks after payments that the bank has accepted, and withdraws them. It sends no order. */
export class PendingPayments {
  readonly #session: Session;
  /** One refresh answers for all of an account's orders of a kind. */
  readonly #refreshes = new Map<string, History | undefined>();
  readonly #statements = new Map<string, Transaction[] | undefined>();

  constructor(session: Session) {
    this.#session = session;
  }

  async poll(job: PaymentJob): Promise<Outcome> {
    const state = this.#stateOf(job);
    let isReported = false;
    for (const ask of [this.#inquire, this.#refresh, this.#replay]) {
      const replies = await ask.call(this, job, state);
      const outcome = outcomeOfAccepted(
        this.#session,
        replies,
        state,
        findOrder(replies, job.order.reference).accepted,
      );
      if (outcome.status !== "pending") return outcome;
      Object.assign(state, outcome.state);
      isReported ||= replies.some((reply) => reply.findText("SRVRTID") === state.serverId && hasProcessingCode(reply));
    }
    const isPaid = !isReported && (await this.#isInStatement(job, state));
    return isPaid ? { status: "done", message: "Paid: the statement shows it", state } : { status: "pending", state };
  }

  /** Throws, leaving the job pending, unless the order is withdrawn or turns out to be decided. */
  async cancel(job: PaymentJob): Promise<Outcome> {
    const { label } = this.#session.login;
    const state = this.#stateOf(job);
    const { kind, serverId } = state;
    if (!serverId)
      throw new BankingError(
        "not-cancellable",
        `The bank of ${label} gave no id for this payment. Cancel it at the bank.`,
      );
    const body = aggregate(`${cancelStem(kind)}RQ`, [
      leaf(serverIdName(kind), serverId),
      isRecurring(kind) && leaf("CANPENDING", true),
    ]);
    const status = statusOf(await this.#ask(wrap(messageSetOf(kind), kind, body)));
    if (!status)
      throw badReply(label, "it does not say whether the payment is cancelled. `banking-tool exec` asks again.");
    if (status.code === 0 || ALREADY_CANCELLED.includes(status.code))
      return { status: "cancelled", message: "Cancelled at the bank", state };
    const refusal = this.#session.refusal(status, `to cancel the payment of ${label}`);
    this.#refreshes.clear();
    const outcome = status.action === "synchronise" ? await this.poll(job) : undefined;
    if (outcome && outcome.status !== "pending") return outcome;
    throw refusal;
  }

  #stateOf(job: PaymentJob): PaymentState {
    return { ...(stateOf(job) ?? { kind: kindOf(this.#session.login, job) }) };
  }

  async #ask(request: WrappedMessage): Promise<OfxElement | undefined> {
    const { root } = await this.#session.ask(await urlFor(this.#session.login, request.set), [request]);
    return root.findAll(request.replyName).find((reply) => hasId(reply, request.id));
  }

  async #inquire(_job: PaymentJob, { kind, serverId }: PaymentState): Promise<OfxElement[]> {
    if (kind !== "PMT" || !serverId) return [];
    const reply = await this.#ask(message("BILLPAY", "PMTINQ", [leaf("SRVRTID", serverId)]));
    return reply ? [reply] : [];
  }

  async #refresh(job: PaymentJob, { kind }: PaymentState): Promise<OfxElement[]> {
    const refreshes = this.#session.login.profile?.services[messageSetOf(kind)]?.refreshes;
    if (refreshes === false) return [];
    const key = `${kind} ${job.account.id}`;
    if (!this.#refreshes.has(key)) {
      const asking = fetchHistory(this.#session, kind, job.account, "REFRESH");
      this.#refreshes.set(key, await (refreshes ? asking : this.#ifOffered(asking)));
    }
    return this.#refreshes.get(key)?.replies ?? [];
  }

  /** A refresh leaves out what was cancelled, and often what was paid. */
  async #replay(job: PaymentJob, { kind, token }: PaymentState): Promise<OfxElement[]> {
    if (token === undefined) return [];
    return (await fetchHistory(this.#session, kind, job.account, { token }))?.replies ?? [];
  }

  /** A bank that reports nothing on an order may still name it in the statement, once it is paid. */
  async #isInStatement(job: PaymentJob, { kind, serverId }: PaymentState): Promise<boolean> {
    if (!serverId || !job.sentAt || isRecurring(kind)) return false;
    const from = firstBookingDay(job.sentAt);
    const key = `${job.account.id} ${from}`;
    if (!this.#statements.has(key))
      this.#statements.set(key, await this.#ifOffered(fetchRows(this.#session, job, from)));
    return isBooked(this.#statements.get(key) ?? [], job, serverId);
  }

  /** It is no fault when the bank refuses a question that it never promised to answer. */
  #ifOffered<Answer>(asking: Promise<Answer>): Promise<Answer | undefined> {
    return asking.catch((error) => {
      if (this.#session.halt || asBankingError(error) instanceof HttpError) throw error;
      return undefined;
    });
  }
}
