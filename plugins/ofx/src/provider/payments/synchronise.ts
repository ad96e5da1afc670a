import { aggregate, leaf, type OfxElement, type OfxNode } from "@banking-tool/ofx-wire";
import type { Account } from "@banking-tool/sdk";
import { accountFrom, namesAccount, sourceOf } from "../account-ids.ts";
import type { Login } from "../login.ts";
import type { Message } from "../messages.ts";
import { urlFor } from "../routes.ts";
import type { Session } from "../session.ts";
import { statusOf } from "../status.ts";
import { messageSetOf, type OrderKind } from "./kinds.ts";

/** The token from before everything. */
export const WHOLE_HISTORY = "0";

/** All replies since a token, the present state of all orders, or just the current token. */
type Since = { token: string } | "REFRESH" | "TOKENONLY";

export interface History {
  token: string | undefined;
  /** The xxxTRNRS in it, oldest first. */
  replies: OfxElement[];
  hasError: boolean;
  /** False after an error, and when the bank has discarded some. */
  isComplete: boolean;
}

export function syncMessage(login: Login, kind: OrderKind, account: Account, since: Since, order?: OfxNode): Message {
  const node = aggregate(`${kind}SYNCRQ`, [
    typeof since === "string" ? leaf(since, true) : leaf("TOKEN", since.token),
    leaf("REJECTIFMISSING", order !== undefined),
    accountFrom(login, account),
    order,
  ]);
  return { set: messageSetOf(kind), node };
}

/** The account's xxxSYNCRS in a reply, if it has one. */
export function readHistory(root: OfxElement, kind: OrderKind, account: Account): History | undefined {
  const response = root
    .findAll(`${kind}SYNCRS`)
    .find((candidate) => namesAccount(sourceOf(candidate)?.text("ACCTID"), account));
  if (!response) return undefined;
  const token = response.text("TOKEN");
  const error = response.child("SYNCERROR");
  const hasError =
    token === "-1" ||
    (error !== undefined && (error.value || error.findText("CODE")) !== "0") ||
    Boolean(statusOf(response)?.code);
  const isComplete = token !== undefined && !response.flag("LOSTSYNC") && !hasError;
  return { token: hasError ? undefined : token, replies: response.findAll(`${kind}TRNRS`), hasError, isComplete };
}

/** Synchronises with no order inside, which is harmless to repeat. */
export async function fetchHistory(
  session: Session,
  kind: OrderKind,
  account: Account,
  since: Since,
): Promise<History | undefined> {
  const { login } = session;
  const url = await urlFor(login, messageSetOf(kind));
  const { root } = await session.ask(url, [syncMessage(login, kind, account, since)]);
  return readHistory(root, kind, account);
}
