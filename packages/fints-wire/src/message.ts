import { Buffer } from "node:buffer";
import { randomInt } from "node:crypto";
import { FormatError } from "@banking-tool/sdk";
import { parseSegments } from "./parse.ts";
import { type Draft, draft, type Segment } from "./segment.ts";
import { writeSegments } from "./write.ts";

export interface Message {
  dialogueId: string;
  number: number;
  /** Those between the message's head and end, taken out of their wrapper. A signature is among them. */
  segments: Segment[];
}

/** What the PIN/TAN envelope says. It encrypts nothing: TLS does. */
export interface Signer {
  bankCode: string;
  login: string;
  systemId: string;
  /** The TAN method, or `999` for none. */
  method: string;
  now: Date;
  /** Without a PIN the message is wrapped and not signed, as a bank's reply is. */
  pin?: string;
  tan?: string;
}

interface Outgoing {
  dialogueId: string;
  number: number;
  segments: readonly Draft[];
  /** Absent in an anonymous dialogue. */
  signer?: Signer;
  isReply?: boolean;
}

const GERMANY = 280;
const LENGTH_DIGITS = 12;

/** The segments are numbered from 3 in a signed message, and from 2 in any other. */
export function writeMessage({ dialogueId, number, segments, signer, isReply }: Outgoing): Uint8Array {
  const inner = signer?.pin === undefined ? segments : signed(segments, signer);
  const content = writeSegments(inner, 2);
  const body = signer ? writeSegments([wrapperHead(signer), draft("HNVSD", 1, content)], 998) : content;
  const end = writeSegments([draft("HNHBS", 1, number)], inner.length + 2);
  const head = (length: number): Uint8Array => {
    const answered = isReply ? [dialogueId, number] : undefined;
    return writeSegments(
      [draft("HNHBK", 3, String(length).padStart(LENGTH_DIGITS, "0"), 300, dialogueId, number, answered)],
      1,
    );
  };
  return Buffer.concat([head(head(0).length + body.length + end.length), body, end]);
}

function signed(segments: readonly Draft[], signer: Signer): Draft[] {
  const { method, systemId, bankCode, login, pin, tan } = signer;
  const check = randomInt(1_000_000, 10_000_000);
  const key = [GERMANY, bankCode, login, "S", 0, 0];
  return [
    draft(
      "HNSHK",
      4,
      profile(signer),
      method,
      check,
      1,
      1,
      [1, "", systemId],
      1,
      stamp(signer),
      [1, 999, 1],
      [6, 10, 16],
      key,
    ),
    ...segments,
    draft("HNSHA", 2, check, "", [pin, tan]),
  ];
}

function wrapperHead(signer: Signer): Draft {
  const { systemId, bankCode, login } = signer;
  const algorithm = [2, 2, 13, Buffer.from("00000000"), 5, 1];
  const key = [GERMANY, bankCode, login, "V", 0, 0];
  return draft("HNVSK", 3, profile(signer), 998, 1, [1, "", systemId], stamp(signer), algorithm, key, 0);
}

function profile({ method }: Signer): [string, number] {
  return ["PIN", method === "999" ? 1 : 2];
}

function stamp({ now }: Signer): (string | number)[] {
  const digits = now.toISOString().replace(/\D/g, "");
  return [1, digits.slice(0, 8), digits.slice(8, 14)];
}

/** The closing segment and the lengths of binary fields prove that a message is whole, so its own length is not used. */
export function readMessage(bytes: Uint8Array): Message {
  if (Buffer.from(bytes.subarray(0, 8)).toString("latin1") !== "HNHBK:1:") throw notFints();
  const [head, ...rest] = parseSegments(bytes);
  const dialogueId = head?.text(3);
  if (!head || !dialogueId || !/^\d{12}$/.test(head.text(1) ?? "")) throw notFints();
  if (rest.pop()?.type !== "HNHBS") throw new FormatError("truncated", "its end is missing");
  const wrapped = rest.filter(({ type }) => type === "HNVSD");
  if (wrapped.length > 1) throw new FormatError("bad-structure", "it has more than one body");
  const plain = rest.filter(({ type }) => type !== "HNVSK" && type !== "HNVSD");
  const segments = plain.concat(parseSegments(wrapped[0]?.bytes(1) ?? new Uint8Array()));
  return { dialogueId, number: Number(head.text(4)), segments };
}

/** A message travels over HTTP as Base64. */
export function encodeBody(message: Uint8Array): string {
  return Buffer.from(message).toString("base64");
}

export function decodeBody(body: Uint8Array): Uint8Array {
  const text = Buffer.from(body.buffer, body.byteOffset, body.length).toString("latin1");
  // The decoder would skip any other character, and so close up a damaged message.
  if (/[^A-Za-z\d+/=\r\n\t ]/.test(text)) throw notFints();
  return Buffer.from(text, "base64");
}

function notFints(): FormatError {
  return new FormatError("not-fints", "it is not a FinTS message");
}
