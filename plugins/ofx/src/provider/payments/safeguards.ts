import { randomUUID } from "node:crypto";
import type { Account } from "@banking-tool/sdk";
import type { Login } from "../login.ts";
import { hasId } from "../messages.ts";
import type { Session } from "../session.ts";
import { statementMessage } from "../statement-request.ts";
import { asBankingError } from "../status.ts";
import { messageSetOf, type OrderKind } from "./kinds.ts";
import { fetchHistory } from "./synchronise.ts";

/** What makes it safe to send an order again. Profiles promise more than banks keep, so each is tried first. */
export interface Safeguards {
  /** The bank runs the order only while this synchronisation token is current. */
  token?: string;
  /** The bank answers a repeated file from its records. */
  recoversFiles: boolean;
}

export async function findSafeguards(
  session: Session,
  { kind, account, url }: { kind: OrderKind; account: Account; url: string },
): Promise<Safeguards> {
  const { login } = session;
  const service = login.profile?.services[messageSetOf(kind)];
  const history = service?.keepsHistory
    ? await unlessRefused(session, fetchHistory(session, kind, account, "TOKENONLY"))
    : undefined;
  const isPromised = login.settings.fileUid && service?.fileRecovery === true;
  if (isPromised && login.facts.recoversFilesAt !== url) {
    const hasShown = await unlessRefused(session, showsFileRecovery(session, account, url));
    if (hasShown) await login.remember({ recoversFilesAt: url });
  }
  return { token: history?.token, recoversFiles: isPromised && login.facts.recoversFilesAt === url };
}

/** Whether an order of this login that is in doubt may depend on a safeguard. */
export function hasSafeguards({ facts, profile }: Login): boolean {
  const services = Object.values(profile?.services ?? {});
  return facts.recoverableFile !== undefined || services.some(({ orders, keepsHistory }) => orders && keepsHistory);
}

/** Two balance queries under one file id: a bank that recovers files answers the second with its reply to the first. */
async function showsFileRecovery(session: Session, account: Account, url: string): Promise<boolean> {
  const { login } = session;
  const stamp = { fileUid: randomUUID(), time: login.host.now() };
  const first = statementMessage(login, account);
  await session.sendOnce({ url, messages: [first] }, stamp);
  if (!session.isSignedOn(url)) return false;
  const { root } = await session.sendOnce({ url, messages: [statementMessage(login, account)] }, stamp);
  return root.findAll(first.replyName).some((reply) => hasId(reply, first.id));
}

/** A bank that turns the question down still gets the order, once. One that cannot be asked gets none. */
function unlessRefused<Answer>(session: Session, asking: Promise<Answer>): Promise<Answer | undefined> {
  return asking.catch((error) => {
    if (session.halt || asBankingError(error).kind !== "failure") throw error;
    return undefined;
  });
}
