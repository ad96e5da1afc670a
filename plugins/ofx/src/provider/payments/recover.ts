import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, type Outcome, type PaymentJob } from "@banking-tool/sdk";
import { fetchProfile } from "../profile-request.ts";
import { urlFor } from "../routes.ts";
import type { Session } from "../session.ts";
import { statementMessage } from "../statement-request.ts";
import { fetchRows, firstBookingDay, hasAmountOf } from "./booking.ts";
import { messageSetOf } from "./kinds.ts";
import { fingerprintOf, kindOf, orderMessage } from "./order-message.ts";
import { findOrder, outcomeOfAccepted, rejected, unknown } from "./order-status.ts";
import { type PaymentState, type Repeat, stampOf, stateOf } from "./state.ts";
import { fetchHistory, type History, WHOLE_HISTORY } from "./synchronise.ts";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
/** Nobody expects an order to go out later than this. */
const RESEND_WITHIN = 24 * HOUR;
/** OFX does not say how long a bank keeps a reply for file recovery. */
const RECOVER_FILE_WITHIN = HOUR;
const SHORTEST_WAIT = 2000;

/** Finds out what became of a payment whose reply was lost. It sends it again only where the bank cannot pay twice. */
export async function recoverPayment(session: Session, job: PaymentJob): Promise<Outcome> {
  const state = stateOf(job);
  try {
    return await new Recovery(session, job, state ?? restoredState(session, job)).run();
  } catch (error) {
    return unknown(messageOf(error), state);
  }
}

/** A backup does not know whether or how the order left, so it can only be looked up. */
function restoredState({ login }: Session, job: PaymentJob): PaymentState {
  const kind = kindOf(login, job);
  return { kind, token: login.profile?.services[messageSetOf(kind)]?.keepsHistory ? WHOLE_HISTORY : undefined };
}

class Recovery {
  readonly #session: Session;
  readonly #job: PaymentJob;
  readonly #state: PaymentState;

  constructor(session: Session, job: PaymentJob, state: PaymentState) {
    this.#session = session;
    this.#job = job;
    this.#state = state;
  }

  async run(): Promise<Outcome> {
    const { repeat } = this.#state;
    const isRecoverable = repeat?.fileUid !== undefined && repeat.fileUid === this.#session.login.facts.recoverableFile;
    if (isRecoverable || (repeat && this.#state.token !== undefined)) await this.#letSettle();
    const history = await this.#history();
    const recorded = history && this.#verdictIn(history);
    if (recorded) return recorded;
    if (history?.isComplete) return this.#resendUnderToken(history);
    if (isRecoverable && this.#age() < RECOVER_FILE_WITHIN) return this.#resend(repeat, "file");
    return this.#stillUnknown("keeps no record that could settle it");
  }

  /** Milliseconds since the order left. */
  #age(): number {
    const { sentAt } = this.#job;
    return sentAt ? this.#session.login.host.now().getTime() - Date.parse(sentAt) : Number.POSITIVE_INFINITY;
  }

  async #letSettle(): Promise<void> {
    const remaining = Math.min(SHORTEST_WAIT - this.#age(), SHORTEST_WAIT);
    if (remaining > 0) await sleep(remaining, undefined, { signal: this.#session.login.host.signal });
  }

  async #history(): Promise<History | undefined> {
    const { kind, token } = this.#state;
    return token === undefined ? undefined : fetchHistory(this.#session, kind, this.#job.account, { token });
  }

  #verdictIn({ replies, isComplete }: History): Outcome | undefined {
    const { accepted, refused } = findOrder(replies, this.#job.order.reference);
    if (accepted) return outcomeOfAccepted(this.#session, replies, this.#state, accepted);
    return refused && isComplete ? rejected(this.#session, refused) : undefined;
  }

  async #resendUnderToken(history: History): Promise<Outcome> {
    const { repeat, token } = this.#state;
    // Whatever has happened since the token would have the repeat refused, and may be this order under another id.
    const hasMoved = history.replies.length > 0 || history.token !== token;
    if (!repeat || hasMoved || this.#age() >= RESEND_WITHIN) {
      return this.#stillUnknown("has no record of it, and it will not be sent again");
    }
    const mayStillRun = !repeat.ended && this.#age() < this.#session.login.settings.timeout * 1000 + MINUTE;
    if (mayStillRun) return this.#stillUnknown("has no record of it yet");
    // A bank that only claims to keep a history has an empty one whatever it has paid.
    const rows = await fetchRows(this.#session, this.#job, firstBookingDay(repeat.writtenAt));
    if (rows.some((row) => hasAmountOf(row, this.#job))) {
      return this.#stillUnknown("has no record of it, but the statement shows a payment of that amount");
    }
    return this.#resend(repeat, "token");
  }

  async #resend(repeat: Repeat, guard: "token" | "file"): Promise<Outcome> {
    const session = this.#session;
    const job = this.#job;
    const state = this.#state;
    const { login } = session;
    const { kind, token } = state;
    const url = await urlFor(login, messageSetOf(kind));
    const message = orderMessage(login, job, { kind, token, dueDate: repeat.dueDate });
    if (fingerprintOf(url, message) !== repeat.fingerprint) {
      return this.#stillUnknown("cannot be sent the same order again, since settings have changed");
    }
    // A stored profile can be a day old, and a repeat is safe only while the bank stands by its promise.
    const service = (await fetchProfile(session))?.services[messageSetOf(kind)];
    if (!(guard === "file" ? service?.fileRecovery : service?.keepsHistory)) {
      return this.#stillUnknown("does not confirm that it would pay a repeat only once");
    }
    if (login.facts.needsGreeting && !session.isSignedOn(url)) {
      await session.ask(url, [statementMessage(login, job.account)]);
    }

    const { root, signOn } = await session.sendOnce({ url, messages: [message] }, stampOf(repeat));
    const replies = root.findAll(`${kind}TRNRS`);
    const { accepted, refused, needsSync } = findOrder(replies, job.order.reference);
    if (accepted) return outcomeOfAccepted(session, replies, state, accepted);
    if (refused?.action === "fail" && guard === "file") return rejected(session, refused);

    // Under a token a refusal is only of this copy: the first may yet arrive.
    const history = await this.#history();
    const answer = refused ?? needsSync;
    const reason = `The bank answered the repeat for ${login.label}: ${(answer ?? signOn).description}.`;
    return (history && this.#verdictIn(history)) ?? unknown(reason, answer ? { kind, token } : state);
  }

  #stillUnknown(why: string): Outcome {
    return unknown(`The bank of ${this.#session.login.label} ${why}.`, stateOf(this.#job));
  }
}
