import { Buffer } from "node:buffer";
import { countIn, FormatError, heapGuard, type ImportInput, LIMITS } from "@banking-tool/sdk";
import type { Sheet } from "@banking-tool/table";
import { runWorker } from "@banking-tool/worker";
import { decodeHTML, escapeText } from "entities";
import { bytesToRead, rowsOf, type StoredSheet } from "./cells.ts";
import { checkArchive, damaged, tooLarge } from "./checks.ts";

export interface Request {
  content: Uint8Array | string;
  mostCharacters: number;
}

export type Reply = { sheets: StoredSheet[] } | { tooLarge: true } | { failure: string };

const WORKER = new URL("./workbook-worker.mjs", import.meta.url);
// What rewriting a page takes of the heap.
const MARKUP_BYTES = 150;
const CHARACTER_BYTES = 6;
const CHARSET = /<(?:\?xml[^>]{0,80}encoding|meta[^>]{0,200}charset)\s*=\s*["']?([\w-]+)/i;
const COMPOUND_FILE = "\xD0\xCF\x11\xE0";

/** The sheets of an XLSX, XLS or ODS file, or of HTML or XML that poses as one. */
export async function readWorkbook(input: ImportInput): Promise<Sheet[]> {
  const head = Buffer.from(input.bytes.subarray(0, 4096)).toString("latin1");
  const zipped = head.startsWith("PK");
  if (zipped) await checkArchive(input.bytes);
  const content =
    zipped || head.startsWith(COMPOUND_FILE) ? input.bytes : markupOf(input.text(CHARSET.exec(head)?.[1]));
  const request: Request = { content, mostCharacters: LIMITS.unpackedBytes };
  const reply = await runWorker<Reply>(WORKER, request, LIMITS.worker);
  if ("tooLarge" in reply) throw tooLarge();
  if ("sheets" in reply) {
    heapGuard()(bytesToRead(reply.sheets));
    return reply.sheets.map((sheet) => ({ ...sheet, rows: rowsOf(sheet) }));
  }
  if (!/password|encrypt/i.test(reply.failure)) throw damaged(reply.failure);
  throw new FormatError("encrypted-workbook", "the workbook needs a password. Open it, and save a copy without one.");
}

function markupOf(text: string): string {
  const end = /<(?:\w+:)?Workbook\b/.test(text) && !/<html\b/i.test(text) ? /<\/(?:\w+:)?Workbook>\s*$/ : undefined;
  if (end && !end.test(text.slice(-1000))) throw damaged("its XML does not end");
  return end ? text.trimStart() : oneTable(text);
}

/** A page may put the account in one table and the rows in the next, or in one inside it. */
function oneTable(html: string): string {
  heapGuard()((countIn(html, "<") + countIn(html, "&")) * MARKUP_BYTES + html.length * CHARACTER_BYTES);
  const lastOf = (tag: RegExp): number => [...html.matchAll(tag)].at(-1)?.index ?? -1;
  const end = lastOf(/<\/table\b/gi);
  if (end === -1 || lastOf(/<t[rd]\b/gi) > end) throw damaged("its table does not end");
  const rows = html
    .slice(html.search(/<table\b/i), end)
    .replace(/<\/?(?:table|tbody|thead|tfoot)\b[^<>]*>|<\/t[rdh]\s*>/gi, "");
  // The library needs the end tags that HTML lets a page leave out, and knows only seven entities.
  const closed = rows
    .split(/<tr\b[^<>]*>/i)
    .map((row) =>
      row
        .split(/<t[dh]\b/i)
        .slice(1)
        .map((cell) => `<td${cell}</td>`),
    )
    .slice(1)
    .map((cells) => `<tr>${cells.join("")}</tr>`);
  return `<table>${closed.join("").replace(/&#?\w{1,32};/g, (entity) => escapeText(decodeHTML(entity)))}</table>`;
}
