import { type Draft, decodeBody, readMessage, type Segment } from "@banking-tool/fints-wire";
import { BankingError, FormatError, isFormatError } from "@banking-tool/sdk";
import { bankText } from "./bank-text.ts";
import { mainError, type ReturnCode } from "./return-codes.ts";

/** Where a segment stood. The bank's record of its answers goes by this. */
export type Place = { dialogueId: string; message: number; segment: number };

/** The bank's answer to one message. */
export class Reply {
  readonly dialogueId: string;
  readonly codes: ReturnCode[];
  readonly error: ReturnCode | undefined;
  readonly size: number;
  readonly #segments: Segment[];

  /** `sent` holds our segments by their numbers. */
  constructor(body: Uint8Array, sent: ReadonlyMap<number, Draft>) {
    const { dialogueId, segments } = readMessage(decodeBody(body));
    this.dialogueId = dialogueId;
    this.size = body.length;
    this.#segments = segments;
    const aboutSegments = this.all("HIRMS").flatMap((segment) => {
      return readCodes(segment.groupsFrom(1), sent.get(segment.reference ?? 0)?.type ?? "another segment");
    });
    this.codes = aboutSegments.concat(this.all("HIRMG").flatMap((segment) => readCodes(segment.groupsFrom(1))));
    if (this.codes.length === 0) throw new FormatError("bad-structure", "it has no return code");
    this.error = mainError(this.codes);
  }

  get segments(): readonly Segment[] {
    return this.#segments;
  }

  /** Data is found by type, since after a TAN it refers to the TAN's segment and not to the order. */
  all(type: string): Segment[] {
    return this.#segments.filter((segment) => segment.type === type);
  }

  first(type: string): Segment | undefined {
    return this.#segments.find((segment) => segment.type === type);
  }

  code(wanted: string): ReturnCode | undefined {
    return this.codes.find(({ code }) => code === wanted);
  }

  has(...codes: string[]): boolean {
    return this.codes.some(({ code }) => codes.includes(code));
  }
}

export function readCodes(groups: readonly string[][], about?: string): ReturnCode[] {
  return groups.map(([code = "", , text, ...parameters]) => {
    if (!/^\d{1,4}$/.test(code)) throw new FormatError("bad-structure", "a return code is not a number");
    // Some banks leave out leading zeros.
    return { code: code.padStart(4, "0"), text: bankText(text), parameters, about };
  });
}

export function badReply(subject: string, reason: string): BankingError {
  return new BankingError(
    "bad-reply",
    `${subject}: the bank's reply cannot be used, since ${reason.replace(/\.$/, "")}.`,
  );
}

/** Runs a step that reads the bank's data, and says whose data it was if that fails. */
export async function reading<Result>(subject: string, read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (!isFormatError(error)) throw error;
    const { message } = badReply(
      subject,
      error.line === undefined ? error.reason : `in line ${error.line} ${error.reason}`,
    );
    throw new BankingError(error.code === "limit-exceeded" ? error.code : "bad-reply", message);
  }
}
