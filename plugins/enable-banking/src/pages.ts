import { BankingError, isBankingError } from "@banking-tool/sdk";
import { Page, type WireTransaction } from "./schemas.ts";
import type { Call, Service } from "./service.ts";

const MOST_PAGES = 2000;
const MOST_ROWS = 500_000;
/** A page like this casts doubt on those before it. */
const UNREADABLE = ["not-json", "bad-reply", "limit-exceeded"];

export interface Pages {
  rows: WireTransaction[];
  /** What broke the list off after its first page. The rows are then only some. */
  failure?: BankingError;
}

/** Follows the continuation keys to the end, also past an empty page, with all other parameters unchanged. */
export async function fetchPages(service: Service, call: Call): Promise<Pages> {
  const rows: WireTransaction[] = [];
  const seen = new Set<string>();
  let previous = { content: "", rows: [] as WireTransaction[] };
  let key: string | undefined;
  for (let count = 1; count <= MOST_PAGES && rows.length <= MOST_ROWS; count++) {
    if (count > 1) service.host.progress(`${service.user.name}: page ${count} of ${call.subject}`);
    const page = await service
      .ask(Page, { ...call, query: { ...call.query, continuation_key: key } })
      .catch((error: unknown) =>
        count > 1 && isBankingError(error) && !UNREADABLE.includes(error.code) ? error : Promise.reject(error),
      );
    if (page instanceof Error) return { rows, failure: page };
    const content = JSON.stringify(page);
    // Trade Republic ends a list by giving its last page again, under the same key.
    if (content === previous.content) return { rows };
    if (seen.has(content)) break;
    seen.add(content);
    for (const row of withoutOverlap(page.transactions, previous.rows)) rows.push(row);
    previous = { content, rows: page.transactions.length > 0 ? page.transactions : previous.rows };
    key = page.continuation_key;
    if (key === undefined) return { rows };
  }
  const limit = `${MOST_PAGES} pages or ${MOST_ROWS} rows`;
  throw new BankingError("limit-exceeded", `The pages of ${call.subject} go round in a circle, or past ${limit}.`);
}

/** A row that is booked while we page pushes the end of one page onto the start of the next. */
function withoutOverlap(page: WireTransaction[], previous: readonly WireTransaction[]): WireTransaction[] {
  const references = previous.map((row) => row.entry_reference);
  const start = page[0]?.entry_reference === undefined ? -1 : references.indexOf(page[0].entry_reference);
  const end = start < 0 || new Set(references).size < Math.max(references.length, 2) ? [] : previous.slice(start);
  return JSON.stringify(end) === JSON.stringify(page.slice(0, end.length)) ? page.slice(end.length) : page;
}
