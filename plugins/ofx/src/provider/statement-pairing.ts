import type { Account } from "@banking-tool/sdk";
import { readAccount } from "../read/account.ts";
import type { OfxReply } from "../read/response.ts";
import { namesAccount } from "./account-ids.ts";
import type { Login } from "./login.ts";
import { hasId } from "./messages.ts";
import type { StatementQuery } from "./statement-plan.ts";

type Test = (
  query: StatementQuery,
  reply: OfxReply,
  open: { queries: StatementQuery[]; replies: OfxReply[] },
) => boolean;

/** Finds each query's wrapper, strongest evidence first, since not every bank repeats TRNUIDs. */
export function pairReplies(
  login: Login,
  queries: readonly StatementQuery[],
  replies: readonly OfxReply[],
): Map<StatementQuery, OfxReply> {
  const sameId: Test = (query, reply) => hasId(reply.element, query.message.id);
  const sameAccount: Test = (query, reply) => isAbout(login, reply, query.account);
  const tests: Test[] = [
    (...pair) => sameId(...pair) && sameAccount(...pair),
    (query, reply) => {
      const named = login.accounts.filter((account) => isAbout(login, reply, account));
      return named.length === 1 && named[0]?.id === query.account.id;
    },
    sameId,
    // A refusal names no account, so only its place among the rest tells whose it is.
    ({ message: { replyName } }, reply, open) =>
      reply.element.name === replyName &&
      open.queries.filter(({ message }) => message.replyName === replyName).length ===
        open.replies.filter(({ element }) => element.name === replyName).length,
  ];
  const pairs = new Map<StatementQuery, OfxReply>();
  const open = { queries: [...queries], replies: [...replies] };
  for (const test of tests) {
    for (const query of open.queries) {
      const reply = open.replies.find((candidate) => test(query, candidate, open));
      if (!reply) continue;
      pairs.set(query, reply);
      open.queries = open.queries.filter((other) => other !== query);
      open.replies = open.replies.filter((other) => other !== reply);
    }
  }
  return pairs;
}

/** Whether a reply names this account, and not another of the user's with the same number. */
export function isAbout(login: Login, reply: OfxReply, account: Account): boolean {
  const source = reply.element.findAll(/ACCTFROM$/)[0];
  const named = reply.statement ?? (source && readAccount(source));
  if (!namesAccount(named?.accountNumber, account)) return false;
  const isSibling = (other: Account): boolean =>
    other.type === named?.type && namesAccount(named?.accountNumber, other);
  return named?.type === account.type || !login.accounts.some((other) => other.id !== account.id && isSibling(other));
}
