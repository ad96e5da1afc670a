import { FormatError } from "@banking-tool/sdk";
import type { Line } from "./lines.ts";

const PAGE_OF =
  /\b(?:page|seite|blatt|p[aá]gina|pag\.|blad)\s*:? ?(\d{1,3}) ?(?:of|von|sur|de|di|van|\/) ?(\d{1,3})\b/i;

/** Without an opening and a closing balance, only the pages' own numbers show that one is missing. */
export function checkPageNumbers(lines: readonly Line[], pageCount: number): void {
  const numbered = lines.flatMap(({ text, page }) => {
    const [, number, count] = PAGE_OF.exec(text) ?? [];
    return number && count ? { page, number: Number(number), count: Number(count) } : [];
  });
  const short = numbered.find(({ count }) => count > pageCount);
  if (!short) return;
  throw new FormatError(
    "unproved",
    `page ${short.page}: it is page ${short.number} of ${short.count}, but the file has ${pageCount}, and no opening and closing balance shows that all rows are there. Download the whole statement.`,
  );
}
