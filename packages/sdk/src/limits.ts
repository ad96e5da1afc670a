import { FormatError } from "./errors.ts";
import type { Entry, Transaction } from "./transactions.ts";

const MEGABYTE = 1024 * 1024;

/** Bounds on input, well above real use. Past one, reading stops with the code `limit-exceeded`. */
export const LIMITS = Object.freeze({
  fileBytes: 400 * MEGABYTE,
  /** The default for a bank's reply; a user's `maxReplySize` changes it. */
  replyBytes: 64 * MEGABYTE,
  /** All members of a ZIP or XLSX file together. */
  unpackedBytes: 400 * MEGABYTE,
  /** Levels of elements or groups within each other. */
  nesting: 64,
  /** Characters in one value, cell or tag. */
  fieldLength: 65_536,
  /** Characters in one line of a format that is read line by line. */
  lineLength: MEGABYTE,
  amountDigits: 40,
  /** For reading one workbook or PDF. */
  worker: Object.freeze({ seconds: 120, megabytes: 2000 }),
  pdfPages: 1000,
  scannedPages: 50,
});

/** Throws unless a file of this size may be read. Call it before loading the file. */
export function checkFileSize(name: string, size: number): void {
  if (size <= LIMITS.fileBytes) return;
  const reason = `the file is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB. Download a shorter period.`;
  throw new FormatError("limit-exceeded", reason, { file: name });
}

const ROW_BYTES = 1024;
const UNWATCHED_BYTES = 4 * MEGABYTE;
// The rest is for the collector, and for what is done with the rows afterwards.
const USABLE_SHARE = 0.6;
const MOST_YOUNG_BYTES = 192 * MEGABYTE;

/** V8's limit includes its young generation, which keeps nothing for long and whose size depends on the version. */
function lastingHeap(limit: number): number {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
  const given = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=([1-9]\d*)/g)].at(-1)?.[1];
  return given ? Math.min(limit, Number(given) * MEGABYTE) : limit - Math.min(MOST_YOUNG_BYTES, limit / 2);
}

/**
 * Where the heap runs out, Node aborts. A reader calls the returned function before each row, or with the
 * bytes that a larger step will take, and it throws in time. A small file never makes it look at the heap.
 */
export function heapGuard(): (bytes?: number) => void {
  let unwatched = 0;
  return (bytes = ROW_BYTES) => {
    unwatched += bytes;
    if (unwatched < UNWATCHED_BYTES) return;
    unwatched = 0;
    const { used_heap_size: used, heap_size_limit: limit } = process.getBuiltinModule("node:v8").getHeapStatistics();
    const heap = lastingHeap(limit);
    if (used + bytes <= heap * USABLE_SHARE) return;
    const megabytes = Math.round(heap / MEGABYTE);
    const reason = `the file is too large for Node's ${megabytes} MB of memory. Download a shorter period, or set NODE_OPTIONS=--max-old-space-size=${2 * megabytes}.`;
    throw new FormatError("limit-exceeded", reason);
  };
}

// A text is copied some times on its way out, at up to two bytes for each character.
const CHARACTER_BYTES = 6;
const CELL_BYTES = 100;

/** Throws unless the heap has room to show all these rows at once, where each row or part takes `entryBytes` besides its text. */
export function checkRoomToShow(
  statements: readonly { transactions: readonly Transaction[] }[],
  entryBytes: number,
): void {
  const sizeOf = ({ payee = "", purpose = "" }: Entry): number =>
    entryBytes + (payee.length + purpose.length) * CHARACTER_BYTES;
  let bytes = 0;
  for (const { transactions } of statements) {
    for (const row of transactions) {
      bytes += sizeOf(row);
      for (const item of row.items ?? []) bytes += sizeOf(item);
      for (const cell of Object.values(row.sourceFields ?? {})) bytes += CELL_BYTES + cell.length * CHARACTER_BYTES;
    }
  }
  heapGuard()(bytes);
}
