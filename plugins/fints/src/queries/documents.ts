import { Buffer } from "node:buffer";
import type { Segment } from "@banking-tool/fints-wire";
import { type Statement, toIban } from "@banking-tool/sdk";
import { badReply } from "../reply.ts";
import type { Part } from "./join.ts";
import type { Request } from "./request.ts";

/** The statement files within a reply. */
export interface Documents {
  importer: "camt" | "mt940";
  booked: Uint8Array[];
  pending: Uint8Array[];
}

const HOLLOW_XML = /^\s*(<\?xml[^>]*>\s*)?<Document[^>]*(\/>|>\s*<\/Document>)\s*$/;

/** Each CAMT document stands alone. */
export function camtDocuments(segments: readonly Segment[]): Documents {
  const booked = segments.flatMap((segment) => segment.binaries(3));
  return { importer: "camt", booked, pending: distinct(segments.flatMap((segment) => segment.binaries(4))) };
}

/** Pages may divide an MT940 statement anywhere, even within a character. */
export function swiftDocuments(segments: readonly Segment[]): Documents {
  const booked = joined(segments.flatMap((segment) => segment.binaries(1)));
  return { importer: "mt940", booked, pending: joined(distinct(segments.flatMap((segment) => segment.binaries(2)))) };
}

export function joined(pieces: readonly Uint8Array[]): Uint8Array[] {
  const texts = pieces.map((piece) => Buffer.from(piece).toString("latin1"));
  // A page that begins with a field begins a line.
  const lines = texts.map((text, index) =>
    /^:\d\d[A-Z]?:/.test(text) && !texts[index - 1]?.endsWith("\n") ? `\r\n${text}` : text,
  );
  return lines.some((text) => /[^\s-]/.test(text)) ? [Buffer.from(lines.join(""), "latin1")] : [];
}

/** Some banks repeat the pending rows on every page. */
function distinct(pieces: readonly Uint8Array[]): Uint8Array[] {
  return [...new Map(pieces.map((piece) => [Buffer.from(piece).toString("latin1"), piece])).values()];
}

/** Reads them with the importers that read downloaded files. */
export async function readDocuments(
  request: Request,
  importer: string,
  documents: readonly Uint8Array[],
): Promise<Part[]> {
  const { session, subject, account } = request;
  const statements: Statement[] = [];
  for (const bytes of documents) {
    if (bytes.length < 1024 && HOLLOW_XML.test(Buffer.from(bytes).toString("latin1"))) continue;
    const { context } = await session.login.host.parse({ name: subject, bytes }, { importer });
    for (const warning of context.warnings) session.login.warnings.add(warning);
    for (const statement of context.accounts) statements.push(statement);
  }
  const own = toIban(account.id.iban ?? "");
  const other = statements.map(({ iban }) => toIban(iban ?? "")).find((iban) => own && iban && iban !== own);
  if (other) throw badReply(subject, `it is about another account, ${other}`);
  return statements;
}
