import { FormatError } from "@banking-tool/sdk";
import type { Part } from "./accounts.ts";
import type { Figure } from "./figures.ts";
import type { Line } from "./lines.ts";
import { isWhole } from "./proof.ts";

// Balances beside the rows fit however many pages are missing at either end, and so does one account of several.

interface Numbered {
  page: number;
  number: number;
  count?: number;
}

interface Gap {
  /** The file's last page before it. */
  after: number;
  reason: string;
}

/** "1/3" alone, or as a browser prints it. */
const BARE_NUMBER = /^(?:(?:file|https?):\S+ )?([1-9]\d?) ?\/ ?([1-9]\d?)$/;
const PAGE_NUMBER =
  /(?<!\b(?:see|on|to|from|at|siehe|auf|von|voir|en|la|na) )\b(?:page(?: no\.?)?|seite|blatt|p[aá]gina|pag\.|blad)\s*:? ?(\d{1,3})(?: ?(?:of|von|sur|de|di|van|\/) ?(\d{1,3})\b|$| \|)/i;
const GOES_ON = /\bcontinued (?:on (?:the )?(?:next|following) page|overleaf)|\bfortsetzung (?:auf|nächste)/i;
const OTHER_FORMAT = "Download the statement as CSV or OFX instead.";
export const CAUSE_UNKNOWN = `A page may be missing, or banking-tool may not understand this layout. ${OTHER_FORMAT}`;

/** What to tell of figures that do not add up. Only the pages' own numbers show whether one is missing. */
export function adviceOn(lines: readonly Line[], pageCount: number): string {
  const [gap] = gapsIn(lines, pageCount);
  if (gap) return `The file seems incomplete (${gap.reason}). Download the whole statement.`;
  return numbersIn(lines).filter(({ count }) => count).length === pageCount
    ? `The page numbers show no gap. The figures may be wrong, or banking-tool may not understand this layout. ${OTHER_FORMAT}`
    : CAUSE_UNKNOWN;
}

export function checkPages(parts: readonly Part[], lines: readonly Line[], pageCount: number): void {
  const gaps = gapsIn(lines, pageCount);
  const gap = gaps.find(({ after }) => parts.length > 0 && mayHideRows(after, parts));
  if (gap) throw new FormatError("unproved", `${gap.reason}. Rows may be lost with it. Download the whole statement.`);
  // With all pages there, such an account is a deposit or a fund that has no rows.
  const isNumbered = numbersIn(lines).some(({ count }) => count);
  const unread = gaps.length > 0 || !isNumbered ? unreadAccount(parts, gaps.length > 0) : undefined;
  if (unread)
    throw new FormatError(
      "unproved",
      `page ${unread.line.page}: the summary lists an account that ends at ${unread.money.size}, but its rows were not found. ${adviceOn(lines, pageCount)}`,
    );
}

/**
 * People leave out the pages of terms. Those lie within an account that both its balances prove, or follow a total or
 * a balance below the last account's rows.
 */
function mayHideRows(after: number, parts: readonly Part[]): boolean {
  const whole = parts.flatMap(({ proved }) => proved.find(isWhole) ?? []);
  const pages = whole.map(({ opening, closing, rows }) =>
    [opening, closing, ...rows.map(({ entry }) => entry)].flatMap((each) => each?.line.page ?? []),
  );
  if (whole.length < parts.length) return true;
  if (pages.some((own) => own.some((page) => page <= after) && own.some((page) => page > after))) return false;
  const end = whole.at(-1)?.rows.reduce((most, { entry }) => Math.max(most, entry.line.index), 0) ?? 0;
  return !parts.at(-1)?.figures.some(({ line }) => line.index > end && line.page <= after);
}

/** One for each page that has any. */
function numbersIn(lines: readonly Line[]): Numbered[] {
  const found = new Map<number, Numbered>();
  const hasAmount = (line: Line | undefined): boolean => line?.tokens.some(({ money }) => money?.sure) === true;
  for (const { text, page, index } of lines) {
    const isLast = lines[index + 1]?.page !== page;
    const [, number, count] = PAGE_NUMBER.exec(text) ?? (isLast ? BARE_NUMBER.exec(text) : undefined) ?? [];
    // Between two rows, it is left over from other paper.
    const isAmidRows = (): boolean =>
      [-1, 1].every((step) =>
        [1, 2].some((far) => lines[index + step * far]?.page === page && hasAmount(lines[index + step * far])),
      );
    if (number && (count || !isAmidRows()) && !found.get(page)?.count)
      found.set(page, { page, number: Number(number), count: count ? Number(count) : undefined });
  }
  return [...found.values()];
}

/** The numbers begin again with each statement in the file. */
function gapsIn(lines: readonly Line[], pageCount: number): Gap[] {
  const ends: Numbered[] = [{ page: 0, number: 0 }, ...numbersIn(lines), { page: pageCount + 1, number: 1 }];
  const gaps = ends.slice(1).flatMap((next, at): Gap | [] => {
    const { page, number, count = number } = ends[at] ?? next;
    const goesOn = page > 0 && next.number > number;
    const [after, before] = goesOn ? [0, next.number - number - 1] : [Math.max(0, count - number), next.number - 1];
    if (after + before <= next.page - page - 1) return [];
    return after > 0
      ? { after: next.page - 1, reason: `page ${page}: it is page ${number} of ${count}, but page ${count} is missing` }
      : { after: page, reason: `page ${next.page}: it is numbered ${next.number}, but a page before it is missing` };
  });
  const isCut = lines.some(({ page, text }) => page === pageCount && GOES_ON.test(text));
  return isCut
    ? [...gaps, { after: pageCount, reason: `page ${pageCount}: it is continued on a page that is missing` }]
    : gaps;
}

/** From a list of accounts, each on a line with its closing balance. Unless a page is missing, it must have changed. */
function unreadAccount(parts: readonly Part[], hasGap: boolean): Figure | undefined {
  const figures = parts[0]?.figures ?? [];
  const listed = figures.flatMap((closing) => {
    const opening = figures.find(({ kind, line }) => kind === "opening" && line === closing.line);
    const isListed = closing.kind === "closing" && (opening ? opening.money.sure : hasGap && closing.money.sure);
    return isListed ? { closing, sizes: [opening?.money.size ?? [], closing.money.size].flat() } : [];
  });
  const ends = new Set(
    parts.flatMap(({ proved }) => proved.flatMap(({ opening, closing }) => [opening?.money.size, closing?.money.size])),
  );
  const unread = listed.filter(({ sizes }) => !sizes.some((size) => ends.has(size)));
  return unread.length < listed.length ? unread.find(({ sizes: [one, other] }) => one !== other)?.closing : undefined;
}
