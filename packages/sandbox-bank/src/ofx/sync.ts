import { aggregate, leaf, type OfxElement, type OfxNode } from "@banking-tool/ofx-wire";
import { type PaymentEvent, type Stream, UNPROMPTED } from "../payments.ts";
import { readAccount, signedOn } from "./fields.ts";
import { eventBody } from "./order-writing.ts";
import { kindOf, orderReply } from "./orders.ts";
import type { Session } from "./session.ts";
import { Refused, type Status, SUCCESS, statusNode } from "./status.ts";
import { answerWrapper, replyName, wrapperNode } from "./wrapper.ts";

// A token counts the events that its holder has seen, from here, since 0 asks for all of them.
const FIRST_TOKEN = 100;
const ERROR_TOKEN = -1;

/** Answers an xxxSYNCRQ: what the client has missed, then the requests within. */
export function syncReply(session: Session, request: OfxElement): OfxNode {
  try {
    return synchronise(session, request);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return syncNode(request, [leaf("TOKEN", ERROR_TOKEN)], refuseEmbedded(request, error.status));
  }
}

function synchronise(session: Session, request: OfxElement): OfxNode {
  const { payments, settings } = session.bank;
  if (settings.sync === "none") throw new Refused(2000, "Synchronization is not supported");
  const stream = { ...kindOf(request), account: readAccount(session, request, 2003).number };
  const history = settings.sync === "full" ? payments.history(stream) : undefined;
  const token = request.text("TOKEN");
  const missed = history && token !== undefined ? history.slice(eventsSeen(token, history.length)) : [];
  const isLost = settings.losesHistory && missed.length > 0;
  const told = request.flag("REFRESH") ? currentState(session, stream) : isLost ? [] : missed;
  const replayed = told.map((event) => eventNode(session, request, event));
  const refusal = request.flag("REJECTIFMISSING") && objection(token, missed);
  const answers = refusal
    ? refuseEmbedded(request, refusal)
    : embedded(request).map((wrapper) => answerWrapper(session, wrapper, () => orderReply(session, wrapper)));
  const head = [leaf("TOKEN", history ? FIRST_TOKEN + history.length : 0), leaf("LOSTSYNC", isLost || undefined)];
  return syncNode(request, head, replayed.concat(answers));
}

function eventsSeen(token: string, total: number): number {
  if (token === "0") return 0;
  const seen = Number(token) - FIRST_TOKEN;
  if (!Number.isInteger(seen) || seen < 0 || seen > total) throw new Refused(6502, "Unknown TOKEN");
  return seen;
}

function objection(token: string | undefined, missed: readonly PaymentEvent[]): Status | undefined {
  if (token === undefined) return { code: 6500 };
  return missed.length > 0 ? { code: 6502 } : undefined;
}

function currentState({ bank }: Session, stream: Stream): PaymentEvent[] {
  return bank.payments.current(stream).map((payment) => ({ trnuid: UNPROMPTED, change: "placed", payment }));
}

function embedded(request: OfxElement): OfxElement[] {
  return request.children.filter((child) => child.name === request.name.replace("SYNCRQ", "TRNRQ"));
}

function refuseEmbedded(request: OfxElement, status: Status): OfxNode[] {
  return embedded(request).map((wrapper) => wrapperNode(wrapper, status));
}

function eventNode(session: Session, request: OfxElement, event: PaymentEvent): OfxNode {
  return aggregate(request.name.replace("SYNCRQ", "TRNRS"), [
    leaf("TRNUID", event.trnuid),
    statusNode(event.change === "refused" ? event : SUCCESS),
    eventBody(signedOn(session), event),
  ]);
}

function syncNode(request: OfxElement, head: OfxNode[], replies: OfxNode[]): OfxNode {
  const account = request.children.find((child) => child.name.endsWith("ACCTFROM"));
  const fields = account?.children.map((field) => leaf(field.name, field.value)) ?? [];
  return aggregate(replyName(request), [...head, account && aggregate(account.name, fields), ...replies]);
}
