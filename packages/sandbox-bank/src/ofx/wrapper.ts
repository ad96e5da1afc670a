import { aggregate, leaf, type OfxElement, type OfxNode } from "@banking-tool/ofx-wire";
import type { Session } from "./session.ts";
import { Refused, type Status, SUCCESS, statusNode } from "./status.ts";

export function replyName(request: OfxElement): string {
  return request.name.replace(/RQ(V1)?$/, "RS$1");
}

/** The xxxTRNRS that answers an xxxTRNRQ. */
export function wrapperNode(request: OfxElement, status: Status, body?: OfxNode): OfxNode {
  return aggregate(replyName(request), [
    leaf("TRNUID", request.text("TRNUID")),
    statusNode(status),
    leaf("CLTCOOKIE", request.text("CLTCOOKIE")),
    body,
  ]);
}

/** Serves an xxxTRNRQ, turning a refusal or a fault into its status. */
export function answerWrapper(session: Session, request: OfxElement, serve: () => OfxNode | undefined): OfxNode {
  const { forced } = session;
  const isStruck = forced && (!forced.account || forced.account === request.findText("ACCTID"));
  try {
    if (isStruck && forced.when === "after") serve();
    if (isStruck) throw new Refused(forced.code, forced.message);
    if (!request.text("TRNUID")) throw new Refused(2000, `${request.name} lacks TRNUID`);
    return wrapperNode(request, SUCCESS, serve());
  } catch (error) {
    if (error instanceof Refused) return wrapperNode(request, error.status);
    throw error;
  }
}
