import {
  BankingError,
  type Context,
  isBankingError,
  messageOf,
  NeedsPersonError,
  type Outcome,
  type PaymentJob,
} from "@banking-tool/sdk";
import type { Dialogue } from "../dialogue.ts";
import type { Session } from "../session.ts";
import { Attempt } from "./attempt.ts";
import { planOrder } from "./prepare.ts";
import { subjectOf, unknown } from "./verdict.ts";

/** Sends a payment for the first time. Whatever goes wrong, it is not sent again. */
export async function sendPayment(session: Session, job: PaymentJob, context: Context): Promise<Outcome> {
  let attempt: Attempt | undefined;
  let outcome: Outcome;
  try {
    outcome = await session.unlessUnanswered("payment", subjectOf(job), async () => {
      attempt = plan(await session.open(), job, context);
      return attempt.run();
    });
  } catch (error) {
    const advice = attempt?.isInApp ? " If it still waits in the bank's app, approving it there pays it." : "";
    if (attempt?.mayPay) outcome = unknown(messageOf(error) + advice, attempt.state);
    else if (isBankingError(error)) outcome = { status: "not-sent", error };
    else throw error;
  }
  // Ending the dialogue declines an order that the bank still holds, and keeps later ones apart from one in doubt.
  if (attempt?.hasLeft && (outcome.status === "unknown" || outcome.status === "not-sent")) await session.close();
  return outcome;
}

function plan(dialogue: Dialogue, job: PaymentJob, context: Context): Attempt {
  // The day, the account or the bank's parameters may have changed since the order was queued.
  const { sending, problems } = planOrder(dialogue.login, job);
  if (!sending) throw new BankingError("order-refused", problems.map(({ message }) => message).join(" "));
  const method = dialogue.credentials?.method;
  if (method?.isApproval && !method.polling.isAutomatic && !dialogue.login.host.canAsk("text")) {
    throw new NeedsPersonError(
      "tan-needed",
      `${subjectOf(job)}: this bank needs somebody to confirm the approval here.`,
    );
  }
  return new Attempt(
    dialogue,
    job,
    sending.segment,
    { order: sending.segment.type, day: sending.day, places: [] },
    context,
  );
}
