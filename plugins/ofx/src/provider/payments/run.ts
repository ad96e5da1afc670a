import { BankingError, type Outcome, type PaymentJob, type Results } from "@banking-tool/sdk";
import type { Session } from "../session.ts";
import { asBankingError } from "../status.ts";
import { PendingPayments } from "./pending-payments.ts";
import { recoverPayment } from "./recover.ts";
import { hasSafeguards } from "./safeguards.ts";
import { sendPayment } from "./send.ts";

/** Settles what is in doubt before it sends anything new. */
export async function runPayments(session: Session, jobs: readonly PaymentJob[], results: Results): Promise<void> {
  const settle = (job: PaymentJob, outcome: Outcome): boolean => {
    results.settle(job, outcome);
    return outcome.status === "unknown";
  };
  const doubtful = jobs.filter((job) => job.mode === "poll" && job.status === "unknown");
  let hasUnknown = false;
  for (const job of doubtful) hasUnknown = settle(job, await recoverPayment(session, job)) || hasUnknown;

  for (const job of jobs.filter(({ mode }) => mode === "send")) {
    hasUnknown ||= job.othersUnknown && doubtful.length === 0;
    if (hasUnknown && hasSafeguards(session.login)) settle(job, heldBack(session));
    else hasUnknown = settle(job, await sendPayment(session, job)) || hasUnknown;
  }

  const pendingPayments = new PendingPayments(session);
  for (const job of jobs.filter((other) => other.mode !== "send" && !doubtful.includes(other))) {
    const asking = job.mode === "cancel" ? pendingPayments.cancel(job) : pendingPayments.poll(job);
    // In these modes `not-sent` is about the question, and leaves the payment as it stands.
    settle(job, await asking.catch((error): Outcome => ({ status: "not-sent", error: asBankingError(error) })));
  }
}

/** A further order would move the bank's token and replace its stored reply, which the doubtful one depends on. */
function heldBack({ login }: Session): Outcome {
  const message =
    `Not sent: the fate of another payment of ${login.label} is unknown. ` +
    "Settle that one with `banking-tool exec` or `jobs resolve`, then send this one with `jobs retry`.";
  return { status: "not-sent", error: new BankingError("other-payment-unknown", message) };
}
