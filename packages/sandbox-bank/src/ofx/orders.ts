import { aggregate, leaf, type OfxElement, type OfxNode } from "@banking-tool/ofx-wire";
import type { PaymentEvent, PaymentService, SandboxPayment, Stream } from "../payments.ts";
import { signedOn } from "./fields.ts";
import { readOrder } from "./order-reading.ts";
import { eventBody, processingNode } from "./order-writing.ts";
import type { Session } from "./session.ts";
import { Refused } from "./status.ts";

export const NEW_ORDER = /^(REC)?(INTRA|INTER|PMT)RQ$/;
export const CANCELLATION = /^(REC)?(INTRACAN|INTERCAN|PMTCANC)RQ$/;

type Kind = Omit<Stream, "account">;

/** What a wrapper such as RECINTRATRNRQ or PMTSYNCRQ deals in. */
export function kindOf({ name }: OfxElement): Kind {
  const service: PaymentService = name.includes("PMT") ? "bill" : name.includes("INTRA") ? "intrabank" : "interbank";
  return { service, recurring: name.startsWith("REC") };
}

/** Serves the order or cancellation in a wrapper. Refusals go into the history too, for a client that lost one. */
export function orderReply(session: Session, wrapper: OfxElement): OfxNode | undefined {
  const { payments, settings } = session.bank;
  const customer = signedOn(session);
  const trnuid = wrapper.text("TRNUID") ?? "";
  if (payments.isRepeat(customer.login, trnuid) && !settings.paysRepeats) throw new Refused(2019);
  try {
    return eventBody(customer, act(session, wrapper, trnuid));
  } catch (error) {
    const account = customer.account(wrapper.findText("ACCTID") ?? namedPayment(session, wrapper)?.from);
    if (error instanceof Refused && account) {
      const history = payments.history({ ...kindOf(wrapper), account: account.number });
      history.push({ trnuid, change: "refused", code: error.status.code });
    }
    throw error;
  }
}

export function inquiryReply(session: Session, request: OfxElement): OfxNode {
  const payment = namedPayment(session, request);
  if (!payment) throw new Refused(2018);
  return aggregate("PMTINQRS", [leaf("SRVRTID", payment.id), processingNode(payment)]);
}

function act(session: Session, wrapper: OfxElement, trnuid: string): PaymentEvent {
  const { bank } = session;
  if (wrapper.children.some((child) => CANCELLATION.test(child.name))) return cancel(session, wrapper, trnuid);
  const request = wrapper.child(wrapper.name.replace("TRNRQ", "RQ"));
  if (!request) throw new Refused(2000, "Orders can be placed and cancelled, but not changed");
  const order = readOrder(session, request, kindOf(wrapper).service, trnuid);
  if (!order.recurrence && order.due === bank.today() && !bank.payments.isCovered(order)) throw new Refused(10504);
  return bank.payments.place(order);
}

function cancel(session: Session, wrapper: OfxElement, trnuid: string): PaymentEvent {
  const payment = namedPayment(session, wrapper);
  if (!payment) throw new Refused(2018);
  if (payment.status !== "accepted") throw new Refused(payment.status === "cancelled" ? 2017 : 2016);
  return session.bank.payments.cancel(payment, trnuid);
}

/** The customer's own payment that a request names, if it is of the request's kind. */
function namedPayment(session: Session, request: OfxElement): SandboxPayment | undefined {
  const { service, recurring } = kindOf(request);
  const payment = session.bank.payments.find(request.findText(recurring ? "RECSRVRTID" : "SRVRTID") ?? "");
  const isOfKind = payment?.service === service && recurring === (payment.recurrence !== undefined);
  return isOfKind && payment.login === signedOn(session).login ? payment : undefined;
}
