import { Buffer } from "node:buffer";
import { formattedText } from "../bank-text.ts";
import type { TanMethod } from "../parameters/tan-methods.ts";
import type { Reply } from "../reply.ts";

export interface Picture {
  bytes: Uint8Array;
  mimeType: string;
}

/** The bank's request for a TAN or an approval. */
export interface BankChallenge {
  reference: string;
  isApproval: boolean;
  text: string;
  picture?: Picture;
}

const EMBEDDED = /^CHLGUC {2}(\d{4})/;
const PNG = Buffer.from("\x89PNG", "latin1");

/** Undefined when the reply asks for nothing. */
export function challengeIn(reply: Reply, method: TanMethod | undefined): BankChallenge | undefined {
  const segment = reply.all("HITAN").find((candidate) => candidate.text(1) === "4");
  const reference = segment?.text(3);
  const isAsked = reply.has("0030", "3955") || !reply.has("3076", "3945");
  if (!segment || !reference || reference === "noref" || !isAsked) return undefined;
  const embedded = splitEmbedded(segment.text(4) ?? "");
  return {
    reference,
    isApproval: reply.has("3955") || method?.isApproval === true,
    text: formattedText(embedded.text),
    picture: embedded.picture ?? readPicture(segment.bytes(5)),
  };
}

/** Savings banks put a picture, or flicker data, in front of the text. */
function splitEmbedded(field: string): { text: string; picture?: Picture } {
  const head = EMBEDDED.exec(field);
  const end = field.indexOf("CHLGTEXT");
  if (!head || end === -1) return { text: field };
  const bytes = Buffer.from(field.slice(head[0].length, end), "base64");
  const text = field.slice(end).replace(/^CHLGTEXT\d{0,4}/, "");
  return bytes.subarray(0, PNG.length).equals(PNG) ? { text, picture: { bytes, mimeType: "image/png" } } : { text };
}

/** A MIME type and an image, each after its length in two bytes. Anything else is flicker data. */
function readPicture(data: Uint8Array = new Uint8Array()): Picture | undefined {
  const bytes = Buffer.from(data);
  const typeEnd = bytes.length >= 2 ? 2 + bytes.readUInt16BE(0) : Number.POSITIVE_INFINITY;
  if (typeEnd + 2 >= bytes.length) return undefined;
  const mimeType = bytes.toString("latin1", 2, typeEnd);
  if (!/^image\/(png|jpeg|gif)$/.test(mimeType)) return undefined;
  return { mimeType, bytes: bytes.subarray(typeEnd + 2, typeEnd + 2 + bytes.readUInt16BE(typeEnd)) };
}
