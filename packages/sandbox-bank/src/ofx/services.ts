import { aggregate, type OfxElement, type OfxNode } from "@banking-tool/ofx-wire";
import type { RequestKind } from "../http/exchange.ts";
import { accountListReply } from "./account-list.ts";
import { required } from "./fields.ts";
import { investmentReply, noteWantedSecurities, securityListNode } from "./investments.ts";
import { CANCELLATION, inquiryReply, NEW_ORDER, orderReply } from "./orders.ts";
import { profileReply } from "./profile.ts";
import type { Session } from "./session.ts";
import { statementReply } from "./statements.ts";
import { Refused } from "./status.ts";
import { syncReply } from "./sync.ts";
import { answerWrapper } from "./wrapper.ts";

type Service = (session: Session, request: OfxElement) => OfxNode | undefined;

/** In the order of the DTD: each set's queries, and the prefix of its payment requests. */
const MESSAGE_SETS: Record<string, { queries?: Record<string, Service>; orders?: string }> = {
  SIGNUP: { queries: { ACCTINFO: accountListReply } },
  BANK: { queries: { STMT: statementReply }, orders: "INTRA" },
  CREDITCARD: { queries: { CCSTMT: statementReply } },
  INVSTMT: { queries: { INVSTMT: investmentReply } },
  INTERXFER: { orders: "INTER" },
  BILLPAY: { queries: { PMTINQ: inquiryReply }, orders: "PMT" },
  SECLIST: { queries: { SECLIST: noteWantedSecurities } },
  PROF: { queries: { PROF: profileReply } },
};

const KINDS: Partial<Record<RequestKind, RegExp>> = {
  profile: /^PROFRQ$/,
  challenge: /^MFACHALLENGERQ$/,
  accounts: /^ACCTINFORQ$/,
  statement: /^(CC|INV)?STMTRQ$/,
  securities: /^SECLISTRQ$/,
  payment: NEW_ORDER,
  cancel: CANCELLATION,
  inquiry: /^PMTINQRQ$/,
  sync: /SYNCRQ$/,
};

export function kindsIn(root: OfxElement): RequestKind[] {
  return Object.entries(KINDS).flatMap(([kind, name]) => (root.findAll(name).length > 0 ? (kind as RequestKind) : []));
}

/** The replies to all that follows the sign-on. */
export function messageSetReplies(session: Session, root: OfxElement): OfxNode[] {
  return Object.keys(MESSAGE_SETS).map((set) => {
    const requests = root.findAll(`${set}MSGSRQV1`).flatMap((element) => element.children);
    const replies = requests.map((request) => answer(session, set, request));
    return aggregate(`${set}MSGSRSV1`, [...replies, set === "SECLIST" && securityListNode(session)]);
  });
}

function answer(session: Session, set: string, request: OfxElement): OfxNode {
  const { queries, orders } = MESSAGE_SETS[set] ?? {};
  const subject = request.name.replace(/(TRN|SYNC)RQ$/, "");
  const isOrder = subject.replace(/^REC/, "") === orders;
  if (isOrder && request.name.endsWith("SYNCRQ")) return syncReply(session, request);
  return answerWrapper(session, request, () => {
    if (isOrder) return orderReply(session, request);
    const query = queries?.[subject];
    if (!query) throw new Refused(2000, `${request.name} is not supported in the ${set} message set`);
    return query(session, required(request, `${subject}RQ`));
  });
}
