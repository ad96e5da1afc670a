import { Buffer } from "node:buffer";
import {
  decodeBody,
  encodeBody,
  type Message,
  readMessage,
  type Segment,
  writeMessage,
} from "@banking-tool/fints-wire";
import { isFormatError } from "@banking-tool/sdk";
import type { Bank } from "../bank.ts";
import { type Exchange, type Incoming, type Reply, type RequestKind, refusal } from "../http/exchange.ts";
import type { Fault } from "../http/faults.ts";
import { EUROPEAN_INSTITUTION, INSTITUTION } from "../settings.ts";
import { Answer, Refusal, result } from "./answer.ts";
import type { Dialogue, Records } from "./dialogue.ts";
import { answerOrder, partsOf } from "./orders.ts";
import { PAYMENT_ORDERS, STATEMENT_ORDERS } from "./parameters.ts";
import { DEFAULT_FINTS_SETTINGS, type FintsSettings, SANDBOX_TAN } from "./settings.ts";
import { checkPin, openAnonymously, signOn } from "./sign-on.ts";
import { markOf } from "./statements.ts";
import { approve } from "./tan.ts";

export const FINTS_PATH = "/fints";

const BANK_CODES: readonly string[] = [EUROPEAN_INSTITUTION.bankCode, INSTITUTION.bankCode];
const FATAL = { endsDialogue: true };
const KINDS: Record<string, RequestKind> = {
  HKIDN: "sign-on",
  HKEND: "sign-off",
  HKSPA: "accounts",
  HKSAL: "balance",
  HKWPD: "securities",
  ...Object.fromEntries(STATEMENT_ORDERS.map((order) => [order, "statement"])),
  ...Object.fromEntries(PAYMENT_ORDERS.map((order) => [order, "payment"])),
};

export interface FintsControls {
  /** The TAN that is always right. */
  readonly tan: string;
  /** Approves all that waits in customers' apps, also from dialogues that have ended. */
  approve(): void;
  /** Makes every client synchronise again. */
  forgetClients(): void;
}

interface Request extends Message {
  /** HNSHK and HNSHA, which are not among the segments. */
  head: Segment | undefined;
  signature: Segment | undefined;
  hasRightLength: boolean;
}

/** FinTS 3.0 with PIN and TAN. */
export class FintsFace {
  readonly #bank: Bank;
  readonly #dialogues = new Map<string, Dialogue>();
  readonly #records: Records = { systemIds: new Set(), approvals: new Set(), answers: [], orders: [], count: 0 };

  readonly controls: FintsControls = {
    tan: SANDBOX_TAN,
    approve: () => {
      for (const waiting of this.#records.approvals) approve(this.#records, waiting);
    },
    forgetClients: () => this.#records.systemIds.clear(),
  };

  constructor(bank: Bank) {
    this.#bank = bank;
  }

  read({ method, body }: Incoming): Exchange {
    if (method !== "POST") return refusal(405, "FinTS messages are sent with POST.");
    let request: Request;
    try {
      request = readRequest(decodeBody(body));
    } catch (error) {
      if (isFormatError(error)) return refusal(400, `The request cannot be read: ${error.message}.`);
      throw error;
    }
    return {
      kinds: kindsOf(request),
      login: request.head?.text(11, 3),
      answer: (fault) => this.#answer(request, fault),
    };
  }

  #answer(request: Request, fault: Fault | undefined): Reply {
    const settings = { ...DEFAULT_FINTS_SETTINGS, ...this.#bank.settings.fints };
    const dialogueId = request.dialogueId === "0" ? `DIALOG=${++this.#records.count}` : request.dialogueId;
    const { order, tan, check } = partsOf(request.segments);
    const subject = (order ?? tan ?? check)?.number;
    const forced = fault?.kind === "fints-code" ? fault : undefined;
    let answer = new Answer();
    try {
      const replacesAnswer = forced?.code.startsWith("9");
      if (!replacesAnswer || forced?.when === "after") this.#act(request, dialogueId, settings, answer);
      if (replacesAnswer) answer = new Answer();
      if (forced?.code === "9800") this.#dialogues.delete(dialogueId);
      const codes = forced ? [{ code: forced.code, text: forced.message }] : [];
      answer.add(forced?.at === "message" ? undefined : subject, { codes, data: [] });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      answer.add(subject, { codes: [error.said], data: [] });
      if (error.endsDialogue) {
        answer.add(undefined, result("9800"));
        this.#dialogues.delete(dialogueId);
      }
    }
    const { head, number } = request;
    const signer = head && {
      bankCode: EUROPEAN_INSTITUTION.bankCode,
      login: head.text(11, 3) ?? "",
      systemId: head.text(6, 3) ?? "0",
      method: head.text(2) ?? "999",
      now: this.#bank.now(),
    };
    const segments = answer.segments(settings.utf8);
    const reply = writeMessage({
      dialogueId,
      number,
      segments,
      signer: settings.bareReplies ? undefined : signer,
      isReply: true,
    });
    return { status: 200, headers: { "content-type": "text/plain" }, body: encodeBody(reply) };
  }

  #act(request: Request, dialogueId: string, settings: FintsSettings, answer: Answer): void {
    const { segments, head, signature } = request;
    const [first] = segments;
    const opens = request.dialogueId === "0";
    if (!request.hasRightLength || head?.text(3) !== signature?.text(1)) throw new Refusal("9110", FATAL);
    const dialogue = opens
      ? { id: dialogueId, lastMessage: 0, takes: "nothing" as const }
      : this.#dialogues.get(dialogueId);
    if (!dialogue || request.number !== ++dialogue.lastMessage || opens !== (first?.type === "HKIDN"))
      throw new Refusal("9120", FATAL);
    if (opens && !BANK_CODES.includes(first?.text(1, 2) ?? "")) {
      throw new Refusal("9210", { ...FATAL, text: "Die Bankleitzahl ist falsch." });
    }
    const customer = head && checkPin(this.#bank, head.text(11, 3), signature?.text(3));
    if (opens) this.#dialogues.set(dialogueId, Object.assign(dialogue, { customer }));
    if (customer !== this.#dialogues.get(dialogueId)?.customer) throw new Refusal("9380", FATAL);
    if (first?.type === "HKEND") {
      this.#dialogues.delete(dialogueId);
      answer.add(undefined, result("0100"));
    } else if (customer) {
      const method = head?.text(2) ?? "999";
      const visit = {
        bank: this.#bank,
        settings,
        records: this.#records,
        dialogue,
        customer,
        method,
        tan: signature?.text(3, 2),
      };
      (opens ? signOn : answerOrder)(visit, segments, answer);
    } else if (opens) openAnonymously(this.#bank, settings, segments, answer);
    else throw new Refusal("9380", FATAL);
  }
}

function readRequest(bytes: Uint8Array): Request {
  const message = readMessage(bytes);
  const [head, signature] = ["HNSHK", "HNSHA"].map((wanted) => message.segments.find(({ type }) => type === wanted));
  const segments = message.segments.filter((segment) => segment !== head && segment !== signature);
  const statedLength = Number(Buffer.from(bytes.subarray(10, 22)).toString());
  return { ...message, segments, head, signature, hasRightLength: statedLength === bytes.length };
}

function kindsOf({ segments }: Request): RequestKind[] {
  const { order, tan } = partsOf(segments);
  if (!order) return [tan ? "challenge" : "payee-check"];
  return [KINDS[order.type] ?? "inquiry", ...(markOf(order) ? ["next-page" as const] : [])];
}
