import { FormatError, type ImportInput, LIMITS } from "@banking-tool/sdk";
import { isImage, type Page, scannedPage } from "./pages.ts";
import { isInLedger } from "./readings.ts";
import { type Entry, sectionsOf } from "./sections.ts";
import { tablesOf } from "./tables.ts";
import { unitsOf } from "./units.ts";
import { linesOf } from "./words.ts";

/** A digit that is misread at one resolution is often right at the other. */
const [DPI, SECOND_DPI] = [300, 200];
/** One misprinted balance spoils two steps, and nothing proves a table with more. */
const MOST_BROKEN = 2;

/** The pages with their images read, and then with one more at a time read anew. A page takes seconds. */
export async function* scanReadings(pages: readonly Page[], input: ImportInput): AsyncGenerator<Page[]> {
  const images = pages.flatMap((page, index) => (isImage(page) ? index : []));
  if (images.length > LIMITS.scannedPages)
    throw new FormatError("limit-exceeded", `the PDF has more than the limit of ${LIMITS.scannedPages} scanned pages.`);
  const read = [...pages];
  const seconds = new Map<number, Page>();
  let broken: Entry[] = [];
  for (const index of images) {
    const before = broken.length;
    read[index] = await scannedPage(index, input, DPI);
    broken = brokenIn(read.slice(0, index + 1));
    if (broken.length > before) {
      const other = await scannedPage(index, input, SECOND_DPI);
      seconds.set(index, other);
      const rest = brokenIn([...read.slice(0, index), other]);
      if (rest.length < broken.length) [read[index], broken] = [other, rest];
    }
    const [first] = broken;
    if (first && broken.length > MOST_BROKEN)
      throw new FormatError(
        "unproved",
        `page ${first.line.page}: the scanned balance ${first.balance?.size} does not follow from the row before it. Scan it again, or download the statement.`,
      );
  }
  yield read;
  for (const index of images) {
    if (!read[index]?.words.some(({ text }) => /\d[.,]\d/.test(text))) continue;
    read[index] = seconds.get(index) ?? (await scannedPage(index, input, SECOND_DPI));
    yield read;
  }
}

/** In the worst table, the rows whose balance does not follow from its neighbour's, whatever the signs and the order. */
function brokenIn(pages: readonly Page[]): Entry[] {
  const lines = linesOf(pages);
  const tables = sectionsOf(tablesOf(lines), lines).map(({ entries }) =>
    entries.filter((entry, at) => {
      const above = entries[at - 1];
      if (!above?.balance || !entry.balance || !isInLedger(above) || !isInLedger(entry)) return false;
      const [one, other] = [unitsOf(above.balance.size), unitsOf(entry.balance.size)];
      const steps = [one - other, other - one, one + other];
      return ![above, entry].some(({ amount }) => amount && steps.includes(unitsOf(amount.size)));
    }),
  );
  return tables.sort((a, b) => b.length - a.length)[0] ?? [];
}
