import { FormatError, heapGuard, type ImportInput, isFormatError, LIMITS, messageOf } from "@banking-tool/sdk";
import { runWorker } from "@banking-tool/worker";
import { recognize } from "./scans.ts";

/** With its box, in points. The text runs to the right, and `top` is less than `bottom`. */
export interface Word {
  text: string;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface Page {
  words: Word[];
  isBlank: boolean;
  scanned?: boolean;
}

export interface Request {
  bytes: Uint8Array;
  passwords: string[];
  mostPages: number;
  /** Asks for one page's image in place of all pages' words. */
  render?: { page: number; dpi: number };
}

export type Reply = { pages: Page[]; image?: Uint8Array } | { failure: "password" | "damaged" | "too-long" };

const WORKER = new URL("./pdf-worker.mjs", import.meta.url);
/** A scan may bear a stamp or a fax machine's line as text. */
const FEWEST_WORDS = 12;
/** What finding the tables takes of the heap. */
const WORD_BYTES = 1000;

export async function loadPages(input: ImportInput): Promise<Page[]> {
  const { pages } = await ask(input);
  heapGuard()(pages.reduce((sum, { words }) => sum + words.length, 0) * WORD_BYTES);
  return pages;
}

export function isImage(page: Page): boolean {
  return !page.isBlank && page.words.length < FEWEST_WORDS;
}

/** With the words that tesseract finds on it. */
export async function scannedPage(index: number, input: ImportInput, dpi: number): Promise<Page> {
  const { image } = await ask(input, { page: index + 1, dpi });
  return { words: image ? await recognize(image, dpi) : [], isBlank: false, scanned: true };
}

async function ask(
  { bytes, options }: ImportInput,
  render?: Request["render"],
): Promise<Extract<Reply, { pages: unknown }>> {
  const passwords = [options.password ?? []].flat();
  const request: Request = { bytes, passwords, mostPages: LIMITS.pdfPages, render };
  const reply = await runWorker<Reply>(WORKER, request, LIMITS.worker).catch((error: unknown) => {
    throw isFormatError(error) ? error : damaged(` (${messageOf(error)})`);
  });
  if ("pages" in reply) return reply;
  if (reply.failure === "damaged") throw damaged("");
  if (reply.failure === "too-long") {
    throw new FormatError("limit-exceeded", `the PDF has more than the limit of ${LIMITS.pdfPages} pages.`);
  }
  if (passwords.length > 0) throw new FormatError("wrong-password", "the password does not open this PDF.");
  throw new FormatError("password-needed", "this PDF needs a password. Give it with --password-stdin.");
}

function damaged(detail: string): FormatError {
  return new FormatError("bad-pdf", `the PDF is damaged or cut off${detail}. Download it again.`);
}
