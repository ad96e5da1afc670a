import type { Segment } from "@banking-tool/fints-wire";
import { sepaAccounts } from "./accounts.ts";
import { type Answer, Refusal, result, type Work } from "./answer.ts";
import type { Visit } from "./dialogue.ts";
import { datedOrders, instantStatus, standingOrders, statusProtocol } from "./lists.ts";
import { announcesTan, offers, PAYEE_CHECKED, PAYMENT_ORDERS, STATEMENT_ORDERS } from "./parameters.ts";
import { allMatch, confirmCheck, finalReport, notReady, pollCheck, startCheck } from "./payee-check.ts";
import { readPaymentOrder } from "./payments.ts";
import { changePin } from "./sign-on.ts";
import { balance, holdings, markOf, reachesFarBack, statement } from "./statements.ts";
import { challenge, continueChallenge, mediaList, noTanNeeded } from "./tan.ts";

const QUERIES: Record<string, (visit: Visit, order: Segment) => Work> = {
  HKSPA: sepaAccounts,
  HKSAL: balance,
  HKKAZ: statement,
  HKCAZ: statement,
  DKKKU: statement,
  HKWPD: holdings,
  HKCDB: standingOrders,
  HKCSB: datedOrders,
  HKDBS: datedOrders,
  HKIPS: instantStatus,
  HKPRO: statusProtocol,
  HKTAB: mediaList,
  HKPAE: changePin,
};

/** A message's one order, and the segments that go with it. */
export interface Parts {
  order: Segment | undefined;
  tan: Segment | undefined;
  check: Segment | undefined;
  confirmation: Segment | undefined;
}

export function partsOf(segments: readonly Segment[]): Parts {
  const [tan, check, confirmation] = ["HKTAN", "HKVPP", "HKVPA"].map((wanted) =>
    segments.find(({ type }) => type === wanted),
  );
  const order = segments.find((segment) => ![tan, check, confirmation].includes(segment));
  return { order, tan, check, confirmation };
}

/** Answers any message but a dialogue's first and last. */
export function answerOrder(visit: Visit, segments: readonly Segment[], answer: Answer): void {
  const parts = partsOf(segments);
  const { order, tan, check, confirmation } = parts;
  if (Object.values(parts).filter(Boolean).length < segments.length) throw new Refusal("9110");
  if (order) takeOrder(visit, order, parts, answer);
  else if (tan) answer.add(tan.number, continueChallenge(visit, tan, confirmation?.text(1)));
  else if (check) answer.add(check.number, pollCheck(visit, check));
  else throw new Refusal("9110");
}

function takeOrder(visit: Visit, order: Segment, parts: Parts, answer: Answer): void {
  const { settings, dialogue, bank } = visit;
  const { tan } = parts;
  if (dialogue.takes !== "orders" && !(dialogue.takes === "media" && order.type === "HKTAB")) throw new Refusal("9120");
  const isOffered = offers(settings, bank.settings.historyDays).some(
    (offer) => offer.order === order.type && offer.version === order.version,
  );
  if (!isOffered) throw new Refusal("9010", { text: "Diesen Auftrag bietet die Bank nicht an." });
  const wantsRequest =
    announcesTan(settings, order.type) || (settings.hidesTanNeed && STATEMENT_ORDERS.includes(order.type));
  if (wantsRequest && !tan) throw new Refusal(markOf(order) ? "9370" : "9075");
  if (tan && (tan.text(1) !== "4" || tan.text(2) !== order.type || order.type === "HKWPD")) throw new Refusal("9120");
  dialogue.challenge = undefined;
  if (PAYMENT_ORDERS.includes(order.type)) takePayment(visit, order, parts, answer);
  else {
    const work = QUERIES[order.type]?.(visit, order);
    if (!work) throw new Refusal("9110");
    const clear: Work = () => {
      dialogue.isCleared = true;
      return result("0020");
    };
    const waits = settings.confirmsTanOnly && STATEMENT_ORDERS.includes(order.type) && needsTan(visit, order);
    carryOut(visit, order, tan, waits ? clear : work, answer);
  }
}

function needsTan(visit: Visit, order: Segment): boolean {
  const { tanFor } = visit.settings;
  if (!STATEMENT_ORDERS.includes(order.type))
    return announcesTan(visit.settings, order.type) && tanFor.includes("payments");
  if (markOf(order) || visit.dialogue.isCleared) return false;
  return tanFor.includes("statements") || (tanFor.includes("old-statements") && reachesFarBack(visit, order));
}

function carryOut(
  visit: Visit,
  order: Segment,
  tan: Segment | undefined,
  work: Work,
  answer: Answer,
  unconfirmed?: string,
): void {
  if (tan && needsTan(visit, order)) answer.add(tan.number, challenge(visit, tan, work, unconfirmed));
  else {
    answer.add(order.number, work());
    if (tan) answer.add(tan.number, noTanNeeded(tan));
  }
}

function takePayment(visit: Visit, order: Segment, { tan, check: request, confirmation }: Parts, answer: Answer): void {
  const { settings, records, dialogue, customer } = visit;
  const payment = readPaymentOrder(visit, order);
  const place = {
    login: customer.login,
    dialogueId: dialogue.id,
    message: dialogue.lastMessage,
    segment: order.number,
  };
  const work: Work = () => {
    const done = payment.work();
    records.answers.push(...done.codes.map((code) => ({ ...place, ...code })));
    return done;
  };
  const mode = settings.payeeCheck;
  if (confirmation) answer.add(confirmation.number, confirmCheck(visit, confirmation, payment));
  const isUnchecked = mode !== "none" && PAYEE_CHECKED.includes(order.type) && !confirmation && !request;
  if (isUnchecked && settings.requiresPayeeCheck) throw new Refusal("9076");
  if (confirmation || !request) return void carryOut(visit, order, tan, work, answer);
  if (mode === "none" || !PAYEE_CHECKED.includes(order.type)) throw new Refusal("9120");

  const check = startCheck(visit, request, payment);
  const isPolled = mode === "polled" || mode === "stepwise";
  const goesOn = mode === "unconfirmed" || (mode === "immediate" && allMatch(check));
  const needsConfirming = mode === "immediate" && needsTan(visit, order);
  answer.add(request.number, isPolled ? notReady(visit, check) : finalReport(visit, check));
  if (goesOn && mode === "immediate" && !needsConfirming) answer.add(request.number, result("3091"));
  if (goesOn) carryOut(visit, order, tan, work, answer, needsConfirming ? check.id : undefined);
  else answer.add(tan?.number, result("3945"));
}
