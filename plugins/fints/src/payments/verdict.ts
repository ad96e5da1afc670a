import { accountLabel, BankingError, type Outcome, type PaymentJob, sumAmounts } from "@banking-tool/sdk";
import type { Reply } from "../reply.ts";
import { errorFor, explain, MEANINGS, meaningOf, type ReturnCode } from "../return-codes.ts";
import { replyType } from "../session.ts";
import type { PaymentState } from "./state.ts";

const INSTANT_PAID = "7";
const INSTANT_FAILED = ["2", "6", "8", "9"];
/** To a poll, these may be about the poll alone, and leave an approval in the app possible. */
const NO_WORD_ON_APPROVAL = ["9010", "9075", "9391", "9951"];

export function subjectOf({ type, order: { payments }, account }: PaymentJob): string {
  const sum = `${sumAmounts(payments.map(({ amount }) => amount))} EUR`;
  const [only, another] = payments;
  const [what, way] = type === "transfer" ? ["transfer", "to"] : ["direct debit", "from"];
  if (only && !another) return `The ${what} of ${sum} ${way} ${only.party.name}`;
  return `The batch of ${payments.length} ${what}s over ${sum} for account ${accountLabel(account)}`;
}

export function unknown(reason: string, state: PaymentState | undefined): Outcome {
  const message = `${reason} It may have been paid, and is not sent again.`;
  return { status: "unknown", error: new BankingError("outcome-unknown", message), state };
}

/** Codes on the payee check, or on the message as a whole, say nothing of the payment. */
function codesOnOrder(reply: Reply, { order }: PaymentState): ReturnCode[] {
  return reply.codes.filter(({ about }) => about === order || about === "HKTAN");
}

export function isTaken(reply: Reply, state: PaymentState): boolean {
  return codesOnOrder(reply, state).some(({ code }) => ["0010", "0020", "3045"].includes(code));
}

export function isCarriedOut(reply: Reply, state: PaymentState): boolean {
  return reply.codes.some(({ about, code }) => about === state.order && code === "0020");
}

/** What the last reply means for the payment. `isPoll` tells that it answers a poll for an approval. */
export function judge(reply: Reply, sent: PaymentState, subject: string, isPoll: boolean): Outcome {
  const receipt = reply.first(replyType(sent.order));
  const state = { ...sent, orderId: receipt?.text(1) };
  const { error } = reply;
  if (error) {
    if (provesRefusal(error, isPoll) && !isTaken(reply, state))
      return { status: "rejected", error: errorFor(error, subject), state };
    return unknown(`${subject}: ${explain(error)}`, state);
  }
  const instantStatus = sent.order.startsWith("HKIP") ? receipt?.text(3) : undefined;
  if (instantStatus) return judgeInstant(instantStatus, state, subject);
  if (!isTaken(reply, state)) return unknown(`${subject}: the bank's reply does not say what became of it.`, state);
  const codes = codesOnOrder(reply, state);
  const said = codes.filter(({ text }) => text).map(({ code, text }) => `${code}: ${text}`);
  // The bank's "Ausgeführt" reads as paid, also where it has only stored the order.
  const message = said.length > 0 ? `The bank has taken the order (${said.join(" ")})` : undefined;
  return { status: isPaid(codes, state) ? "done" : "pending", message, state };
}

/** For a dated order, 0020 says only that it is stored. A warning beside it may take it back, so a statement decides. */
export function isPaid(codes: readonly ReturnCode[], { order }: PaymentState): boolean {
  const hasDoubt = codes.some((said) => said.code === "3045" || meaningOf(said).action === "tell");
  return !order.endsWith("E") && !hasDoubt && codes.some(({ code }) => code === "0020");
}

export function provesRefusal(error: ReturnCode, isPoll: boolean): boolean {
  const { action } = meaningOf(error);
  if (!isPoll) return action !== "unclear" && error.code.startsWith("9");
  return action === "refused" && error.code in MEANINGS && !NO_WORD_ON_APPROVAL.includes(error.code);
}

export function judgeInstant(status: string, state: PaymentState, subject: string): Outcome {
  if (status === INSTANT_PAID) return { status: "done", state };
  if (!INSTANT_FAILED.includes(status)) return { status: "pending", state };
  const error = new BankingError("bank-refused", `${subject}: one of the banks refused it (status ${status}).`);
  return { status: "rejected", error, state };
}
