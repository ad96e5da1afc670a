import type { OfxElement } from "@banking-tool/ofx-wire";
import {
  type Account,
  absoluteAmount,
  addStatement,
  FREQUENCIES,
  isFormatError,
  negateAmount,
  type QueryJob,
  type Results,
  type StandingOrder,
} from "@banking-tool/sdk";
import { readAccount } from "../read/account.ts";
import { currencyCode, Fields } from "../read/fields.ts";
import { familyOf, numberOf, paysBills } from "./account-ids.ts";
import type { Login } from "./login.ts";
import { cancelStem, messageSetOf, type OrderKind } from "./payments/kinds.ts";
import { readHistory } from "./payments/synchronise.ts";
import type { Session } from "./session.ts";
import { asBankingError, badReply, statusOf } from "./status.ts";

/** The kinds of standing order that an account may have. With no profile, the commonest is tried. */
export function standingOrderKinds(login: Login, account: Account): OrderKind[] {
  if (familyOf(account) === "INV") return [];
  const { profile } = login;
  if (!profile) return ["RECINTRA"];
  const kinds: OrderKind[] = paysBills(login, account) ? ["RECINTRA", "RECINTER", "RECPMT"] : ["RECINTRA", "RECINTER"];
  return kinds.filter((kind) => profile.services[messageSetOf(kind)]?.orders?.recurring);
}

/** Lists an account's standing orders from the replies to its refresh requests, and settles its jobs. */
export function takeStandingOrders(
  session: Session,
  query: { account: Account; jobs: readonly QueryJob[] },
  rootFor: (kind: OrderKind) => OfxElement | undefined,
  results: Results,
): void {
  const { account, jobs } = query;
  const subject = `the standing orders of account ${numberOf(account)} of ${session.login.label}`;
  try {
    const kinds = standingOrderKinds(session.login, account);
    const lists = kinds.map((kind) => readList(session, rootFor(kind), kind, account, subject));
    if (lists.every((list) => !list)) throw badReply(subject, "it does not list them. The bank may not offer that.");
    const unanswered = kinds.filter((_, index) => !lists[index]).map((kind) => `${kind}SYNCRQ`);
    if (unanswered.length > 0)
      results.context.warnings.push(`The list of ${subject} may be short: no answer to ${unanswered.join(", ")}`);
    Object.assign(addStatement(results.context, account), {
      standingOrders: lists.flatMap((list) => list ?? []),
      coverage: { days: [] },
    });
    for (const job of jobs) results.settle(job, { status: "done" });
  } catch (caught) {
    const error = isFormatError(caught) ? badReply(subject, `${caught.message}.`) : asBankingError(caught);
    for (const job of jobs) results.settle(job, { status: "rejected", error });
  }
}

function readList(
  session: Session,
  root: OfxElement | undefined,
  kind: OrderKind,
  account: Account,
  subject: string,
): StandingOrder[] | undefined {
  const history = root && readHistory(root, kind, account);
  if (!history || history.hasError) return undefined;
  const orders = new Map<unknown, StandingOrder>();
  for (const reply of history.replies) {
    const status = statusOf(reply);
    if (status && status.action !== "proceed") throw session.refusal(status, subject);
    const id = reply.findText("RECSRVRTID");
    if (reply.child(`${cancelStem(kind)}RS`)) orders.delete(id);
    else if (reply.find("RECURRINST")) orders.set(id ?? reply, readStandingOrder(reply, account));
  }
  return [...orders.values()];
}

function readStandingOrder(reply: OfxElement, account: Account): StandingOrder {
  const fields = new Fields("");
  const details = reply.find("XFERINFO") ?? reply.find("PMTINFO") ?? reply;
  const target = details.child("BANKACCTTO") ?? details.child("CCACCTTO");
  const recipient = target && readAccount(target);
  const count = reply.findText("NINSTS") ?? "";
  return {
    externalId: reply.findText("RECSRVRTID"),
    amount: negateAmount(absoluteAmount(fields.requiredAmount(details, "TRNAMT"))),
    currency: currencyCode(reply.findText("CURDEF")) ?? account.currency,
    payee: reply.findText("NAME") ?? details.text("PAYEEID"),
    purpose: details.text("MEMO"),
    counterparty: recipient && { bankCode: recipient.bankCode, accountNumber: recipient.accountNumber },
    frequency: FREQUENCIES.find((frequency) => frequency === reply.findText("FREQ")?.toLowerCase()),
    firstDate: fields.day(details, "DTDUE"),
    count: /^[1-9]\d{0,5}$/.test(count) ? Number(count) : undefined,
  };
}
