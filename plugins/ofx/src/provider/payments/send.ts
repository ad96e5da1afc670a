import { randomUUID } from "node:crypto";
import { BankingError, HttpError, isBankingError, messageOf, type Outcome, type PaymentJob } from "@banking-tool/sdk";
import type { Message } from "../messages.ts";
import type { Reply } from "../reply.ts";
import { urlFor } from "../routes.ts";
import type { Session } from "../session.ts";
import { statementMessage } from "../statement-request.ts";
import { asBankingError, type Status } from "../status.ts";
import { messageSetOf } from "./kinds.ts";
import { dueDateOf, fingerprintOf, kindOf, orderMessage } from "./order-message.ts";
import { findAnswer, findOrder, outcomeOfAccepted, rejected, unknown } from "./order-status.ts";
import { currencyProblem, prepareOrder } from "./prepare.ts";
import { findSafeguards } from "./safeguards.ts";
import { type PaymentState, type Repeat, stampOf } from "./state.ts";
import { fetchHistory, WHOLE_HISTORY } from "./synchronise.ts";

interface Plan {
  url: string;
  message: Message;
  state: PaymentState & { repeat: Repeat };
}

const STALE_TOKEN = [6501, 6502];

/** Sends a payment for the first time, in one request that is never repeated here. */
export async function sendPayment(session: Session, job: PaymentJob): Promise<Outcome> {
  let plan: Plan;
  try {
    plan = await planPayment(session, job);
  } catch (error) {
    return { status: "not-sent", error: asBankingError(error) };
  }
  const { url, message, state } = plan;
  let hasLeft = false;
  const beforeSend = async (): Promise<void> => {
    await session.login.host.markSending(job, state);
    hasLeft = true;
  };
  const ended = { ...state, repeat: { ...state.repeat, ended: true } };
  let reply: Reply;
  try {
    reply = await session.sendOnce({ url, messages: [message], beforeSend }, stampOf(state.repeat));
  } catch (error) {
    if (!hasLeft || (error instanceof HttpError && !error.sent))
      return { status: "not-sent", error: asBankingError(error) };
    return unknown(messageOf(error), mayStillRun(error) ? state : ended);
  }
  return outcomeOfReply(session, job, ended, reply).catch((error) => unknown(messageOf(error), ended));
}

/** After a timeout, ours or a gateway's, the bank may still be at work on the order. */
function mayStillRun(error: unknown): boolean {
  return !isBankingError(error) || ["timeout", "interrupted", "gateway-timeout"].includes(error.code);
}

async function planPayment(session: Session, job: PaymentJob): Promise<Plan> {
  const { login } = session;
  // The profile or the account may have changed since the order was queued.
  const [problem] = prepareOrder(login, job).problems;
  if (problem) throw new BankingError("order-refused", problem.message);
  const kind = kindOf(login, job);
  const url = await urlFor(login, messageSetOf(kind));
  await askBalanceIfNeeded(session, job, url);
  const { token, recoversFiles } = await findSafeguards(session, { kind, account: job.account, url });
  const dueDate = dueDateOf(login, kind, job.order);
  const message = orderMessage(login, job, { kind, dueDate, token });
  const repeat: Repeat = {
    fingerprint: fingerprintOf(url, message),
    writtenAt: login.host.now().toISOString(),
    dueDate,
    fileUid: login.settings.fileUid ? randomUUID() : undefined,
  };
  await login.remember({ recoverableFile: recoversFiles ? repeat.fileUid : undefined });
  return { url, message, state: { kind, token, repeat } };
}

/**
 * Asks for the balance first where the bank wants a cookie or a challenge answered, which a payment is
 * never repeated for, or where only the reply can show that the account is not in dollars.
 */
async function askBalanceIfNeeded(session: Session, { account, order }: PaymentJob, url: string): Promise<void> {
  const { login } = session;
  const doubtful = account.currency ? undefined : order.payments.find((payment) => payment.currency !== "USD");
  if (!doubtful && (!login.facts.needsGreeting || session.isSignedOn(url))) return;
  const request = statementMessage(login, account);
  const { root } = await session.ask(await urlFor(login, request.set), [request]);
  const problem = doubtful && currencyProblem(doubtful, root.findText("CURDEF")?.toUpperCase() ?? "USD");
  if (problem) throw new BankingError("order-refused", problem);
}

async function outcomeOfReply(session: Session, job: PaymentJob, state: PaymentState, reply: Reply): Promise<Outcome> {
  const { root, signOn } = reply;
  const replies = root.findAll(`${state.kind}TRNRS`);
  // Within a synchronisation, a reply without the order's TRNUID may be the replay of another order.
  const { accepted, refused, needsSync } =
    state.token === undefined ? findAnswer(replies, job.order) : findOrder(replies, job.order.reference);
  if (accepted) return outcomeOfAccepted(session, replies, state, accepted);
  if (needsSync) return lookUp(session, job, state, needsSync);
  if (refused) return rejected(session, refused);
  // A general error in the sign-on is also how a server reports a crash halfway through.
  const isLoginRefused = signOn.action !== "proceed" && signOn.errorCode !== "bank-error" && replies.length === 0;
  if (isLoginRefused) return rejected(session, signOn);
  const detail = signOn.code === 0 ? "" : `: ${signOn.description}`;
  return unknown(`The reply for ${session.login.label} says nothing clear about it${detail}.`, state);
}

/** The bank did not run this copy. Only its history shows whether it ran another. */
async function lookUp(session: Session, job: PaymentJob, sent: PaymentState, status: Status): Promise<Outcome> {
  const isStale = STALE_TOKEN.includes(status.code);
  // A job that is tried again keeps its reference, which the bank may know from before the token.
  const state = { kind: sent.kind, token: isStale ? sent.token : sent.token && WHOLE_HISTORY };
  const { kind, token } = state;
  const history = token === undefined ? undefined : await fetchHistory(session, kind, job.account, { token });
  const { accepted, refused } = findOrder(history?.replies ?? [], job.order.reference);
  if (history && accepted) return outcomeOfAccepted(session, history.replies, state, accepted);
  if (history?.isComplete && isStale) {
    const advice = "Something else changed the account at that moment: use `banking-tool jobs retry`.";
    return rejected(session, { ...status, advice });
  }
  if (history?.isComplete && refused) {
    return rejected(session, { ...refused, advice: "It stands by that earlier answer: give the order anew." });
  }
  return unknown(`The bank answered ${session.login.label}: ${status.description}.`, state);
}
