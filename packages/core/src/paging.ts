import { quote, UsageError } from "@banking-tool/sdk";

export interface PageOptions {
  /** By default, 100. */
  limit?: number;
  /** The `next` of the page before. */
  cursor?: string;
}

export interface Page<Row> {
  /** Newest first. */
  rows: Row[];
  /** Absent on the last page. */
  next?: string;
}

export function limitOf({ limit = 100 }: PageOptions): number {
  if (Number.isSafeInteger(limit) && limit > 0) return limit;
  throw new UsageError("bad-limit", "A limit is a whole number above 0.");
}

/** The groups of a cursor that has this form, or none for the first page. */
export function cursorParts({ cursor }: PageOptions, form: RegExp): string[] {
  if (cursor === undefined) return [];
  const match = form.exec(cursor);
  if (match) return match.slice(1);
  throw new UsageError("bad-cursor", `${quote(String(cursor))} is not the "next" of a page.`);
}

/** For what is numbered in the order of its making: the id that the page lies before. */
export function idBefore(options: PageOptions): number {
  const [id = Number.MAX_SAFE_INTEGER] = cursorParts(options, /^(\d{1,15})$/);
  return Number(id);
}

/** `found` is newest first, and longer than the limit if a further page follows. */
export function pageOf<Row>(found: readonly Row[], limit: number, cursorOf: (last: Row) => string): Page<Row> {
  const rows = found.slice(0, limit);
  const last = rows.at(-1);
  return last && found.length > limit ? { rows, next: cursorOf(last) } : { rows };
}
