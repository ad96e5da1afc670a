import { type OfxElement, readOfxDay } from "@banking-tool/ofx-wire";
import { BankingError, type Day, type ErrorCode, type Outcome, type PaymentOrder, toAmount } from "@banking-tool/sdk";
import { namesAccount } from "../account-ids.ts";
import { hasId } from "../messages.ts";
import type { Session } from "../session.ts";
import { type Status, statusOf } from "../status.ts";
import { cancelStem, isRecurring, serverIdName } from "./kinds.ts";
import type { PaymentState } from "./state.ts";

/** What the bank's replies say about the order with one TRNUID. */
interface OrderAnswers {
  /** The reply that accepted it. It outweighs any refusal, which can only be of another copy. */
  accepted?: OfxElement;
  refused?: Status;
  /** The bank has seen it before, or has moved on from the token. */
  needsSync?: Status;
}

/** A processing code, and the day that it names. */
interface ProcessingStatus {
  code: string;
  day?: Day;
}

const NO_ID = "0";
const PAID = ["POSTEDON", "PROCESSEDON"];
const FAILURES = new Map<string, { code: ErrorCode; reason: string }>([
  ["NOFUNDSON", { code: "insufficient-funds", reason: "the account lacked the funds" }],
  ["FAILEDON", { code: "payment-failed", reason: "it failed at the bank" }],
]);

export function findOrder(replies: readonly OfxElement[], reference: string): OrderAnswers {
  return answersIn(replies.filter((reply) => hasId(reply, reference)));
}

/** The same for a file that held this order alone, whose one reply needs no TRNUID: not every bank repeats it. */
export function findAnswer(replies: readonly OfxElement[], order: PaymentOrder): OrderAnswers {
  const [sole, further] = replies;
  return sole && !further && fitsOrder(sole, order) ? answersIn([sole]) : findOrder(replies, order.reference);
}

/** A reply that describes an order must describe this one. One that does not must name no other. */
function fitsOrder(reply: OfxElement, { payments: [payment] }: PaymentOrder): boolean {
  const amount = reply.findText("TRNAMT");
  if (amount === undefined) return (reply.text("TRNUID") ?? NO_ID) === NO_ID;
  const recipient = reply.findAll(/ACCTTO$/)[0]?.text("ACCTID") ?? reply.findText("PAYACCT");
  return toAmount(amount) === payment?.amount && namesAccount(recipient, payment?.party ?? {});
}

function answersIn(replies: readonly OfxElement[]): OrderAnswers {
  const answers: OrderAnswers = {};
  for (const reply of replies) {
    const status = statusOf(reply);
    const hasServerId = reply.findAll(/^(REC)?SRVRTID$/).length > 0;
    // An error that comes with an id for the order is no clear refusal, unless the order is called failed.
    const isClearRefusal = !hasServerId || FAILURES.has(processing(reply)?.code ?? "");
    if (status?.action === "synchronise") answers.needsSync = status;
    else if (status?.code === 0 || (status?.action === "proceed" && hasServerId)) answers.accepted = reply;
    else if (status && status.action !== "proceed" && isClearRefusal) answers.refused = status;
  }
  return answers;
}

/** Where an accepted order stands, going by the latest of the replies about it. */
export function outcomeOfAccepted(
  { login }: Session,
  replies: readonly OfxElement[],
  known: PaymentState,
  accepted?: OfxElement,
): Outcome {
  const { kind, token } = known;
  const idName = serverIdName(kind);
  const serverId = known.serverId ?? accepted?.findText(idName);
  const state: PaymentState = { kind, token, serverId };
  const isAboutIt = (reply: OfxElement): boolean =>
    serverId !== undefined && reply.findText(idName) === serverId && statusOf(reply)?.action === "proceed";
  const news = replies.filter((reply) => reply === accepted || isAboutIt(reply));
  if (news.some((reply) => reply.child(`${cancelStem(kind)}RS`)))
    return { status: "cancelled", message: "Cancelled at the bank", state };
  if (isRecurring(kind)) return { status: "pending", message: "The standing order is set up at the bank", state };

  const steps = news.map((reply) => processing(reply) ?? posting(reply, login.host.today()));
  const { code, day }: ProcessingStatus = steps.findLast((step) => step) ?? { code: "" };
  const when = day ? ` on ${day}` : "";
  if (PAID.includes(code)) return { status: "done", message: `Paid${when}`, state };
  if (code === "CANCELEDON") return { status: "cancelled", message: `Cancelled at the bank${when}`, state };
  const failure = FAILURES.get(code);
  if (!failure) return { status: "pending", message: `Accepted by the bank${when && `, to be paid${when}`}`, state };
  return {
    status: "rejected",
    error: new BankingError(failure.code, `The payment was not made${when}: ${failure.reason}.`),
    state,
  };
}

export function hasProcessingCode(reply: OfxElement): boolean {
  return processing(reply) !== undefined;
}

function processing(reply: OfxElement): ProcessingStatus | undefined {
  const code = reply.findText("XFERPRCCODE") ?? reply.findText("PMTPRCCODE");
  const day = readOfxDay(reply.findText("DTXFERPRC") ?? reply.findText("DTPMTPRC") ?? "");
  return code ? { code: code.toUpperCase(), day } : undefined;
}

/** The processing code is optional: a bank may give only the day on which it posted the transfer. */
function posting(reply: OfxElement, today: Day): ProcessingStatus | undefined {
  const day = readOfxDay(reply.findText("DTPOSTED") ?? "");
  return day && day <= today ? { code: "POSTEDON", day } : undefined;
}

export function rejected(session: Session, status: Status): Outcome {
  const error = session.refusal(status, `the payment of ${session.login.label}`);
  // A bank that first wants an answer has not looked at the order, which can therefore wait for a person.
  return { status: error.kind === "person" ? "not-sent" : "rejected", error };
}

export function unknown(reason: string, state: PaymentState | undefined): Outcome {
  const message = `The payment may have been made. ${reason}`;
  return { status: "unknown", error: new BankingError("payment-unknown", message), state };
}
