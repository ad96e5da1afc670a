import {
  aggregate,
  declaredCharset,
  type OfxDocument,
  type OfxElement,
  type OfxNode,
  parseOfx,
  writeOfx,
} from "@banking-tool/ofx-wire";
import { decodeText, encodeText, isFormatError } from "@banking-tool/sdk";
import type { Bank } from "../bank.ts";
import { type Exchange, type Incoming, type Reply, type RequestKind, refusal } from "../http/exchange.ts";
import type { Fault } from "../http/faults.ts";
import { kindsIn, messageSetReplies } from "./services.ts";
import type { Session } from "./session.ts";
import { CHALLENGE_NEEDED, challengeReply, loginOf, passwordChangeReply, signOn, signOnReply } from "./sign-on.ts";
import { SUCCESS } from "./status.ts";
import { answerWrapper, wrapperNode } from "./wrapper.ts";

const COOKIE = "sandbox-session=1";
const COOKIE_REPLY: Reply = { status: 200, headers: { "set-cookie": `${COOKIE}; Path=/` }, body: "" };

interface RequestFile extends OfxDocument {
  version: number;
  credentials: OfxElement;
  kinds: RequestKind[];
}

/** OFX Direct Connect. Each reply has its request's version. */
export class OfxFace {
  readonly #bank: Bank;
  /** For file recovery, by login and NEWFILEUID. */
  readonly #storedReplies = new Map<string, OfxNode[]>();

  constructor(bank: Bank) {
    this.#bank = bank;
  }

  read({ method, headers, body }: Incoming): Exchange {
    if (method !== "POST") return refusal(405, "OFX requests are sent with POST.");
    let document: OfxDocument;
    try {
      document = parseOfx(decodeText(body, { declared: declaredCharset(body) }));
    } catch (error) {
      if (isFormatError(error)) return refusal(400, error.message);
      throw error;
    }
    const { version } = document.header;
    const credentials = document.root.find("SONRQ");
    if (!version || !credentials) return refusal(400, "An OFX request needs a header and a SONRQ.");
    const file = { ...document, version, credentials, kinds: kindsIn(document.root) };
    return {
      kinds: file.kinds,
      login: loginOf(credentials),
      answer: (fault) => {
        if (this.#bank.settings.cookieFirst && !headers.cookie?.includes(COOKIE)) return COOKIE_REPLY;
        return encode(file, this.#answer(file, fault));
      },
    };
  }

  #answer(file: RequestFile, fault: Fault | undefined): OfxNode[] {
    const bank = this.#bank;
    const forced = fault?.kind === "ofx-status" ? fault : undefined;
    if (forced && (forced.at ?? (forced.account ? "request" : "sign-on")) === "sign-on") {
      if (forced.when === "after") this.#answer(file, undefined);
      return [signOnSet(signOnReply(bank, forced))];
    }
    const { code, customer, accessKey } = signOn(bank, file.credentials);
    const challenge = file.root.find("MFACHALLENGETRNRQ");
    if (challenge && code === CHALLENGE_NEEDED) {
      return [signOnSet(signOnReply(bank, SUCCESS), wrapperNode(challenge, SUCCESS, challengeReply(bank.settings)))];
    }
    const greeting = signOnReply(bank, { code }, accessKey);
    if (code !== 0) return [signOnSet(greeting)];
    const session: Session = { bank, version: file.version, customer, forced, securities: new Set() };
    const changes = file.root
      .findAll("PINCHTRNRQ")
      .map((wrapper) => answerWrapper(session, wrapper, () => passwordChangeReply(session, wrapper)));
    return [signOnSet(greeting, ...changes), ...this.#recoverOrServe(session, file)];
  }

  #recoverOrServe(session: Session, { header, root }: RequestFile): OfxNode[] {
    const { newFileUid = "NONE", oldFileUid } = header;
    const key = (uid: string | undefined): string => JSON.stringify([session.customer?.login, uid]);
    const recovers = this.#bank.settings.fileRecovery && newFileUid !== "NONE";
    const replies = (recovers && this.#storedReplies.get(key(newFileUid))) || messageSetReplies(session, root);
    this.#storedReplies.delete(key(oldFileUid));
    if (recovers) this.#storedReplies.set(key(newFileUid), replies);
    return replies;
  }
}

function signOnSet(...replies: OfxNode[]): OfxNode {
  return aggregate("SIGNONMSGSRSV1", replies);
}

function encode({ version, header }: RequestFile, messageSets: OfxNode[]): Reply {
  const charset = version >= 200 ? "UTF-8" : "windows-1252";
  const { oldFileUid, newFileUid } = header;
  const text = writeOfx(aggregate("OFX", messageSets), { version, charset, oldFileUid, newFileUid });
  return { status: 200, headers: { "content-type": "application/x-ofx" }, body: encodeText(text, charset).bytes };
}
