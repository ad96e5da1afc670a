import { FormatError } from "./errors.ts";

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
