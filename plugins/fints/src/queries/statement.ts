import { type Draft, draft, writeDay } from "@banking-tool/fints-wire";
import {
  addDays,
  type Balance,
  type Day,
  type DayRange,
  joinRanges,
  type Statement,
  type Transaction,
} from "@banking-tool/sdk";
import { chooseFormat } from "../parameters/bank.ts";
import { badReply, type Reply } from "../reply.ts";
import { readCardPage } from "./cards.ts";
import { camtDocuments, readDocuments, swiftDocuments } from "./documents.ts";
import { joinParts, type Part } from "./join.ts";
import { daysKept } from "./offers.ts";
import { dataIn, type Request } from "./request.ts";

export type Fetched = Pick<Statement, "transactions" | "balances" | "coverage" | "source">;

const DAYS_WITHOUT_TAN = 90;
const CAMT_FORMATS = ["camt.052.001.08", "camt.052.001.02"];

/** All pages of a statement as one. It throws unless every page came and could be read. */
export async function fetchStatement(request: Request, wanted: Partial<DayRange>): Promise<Fetched> {
  const { session, offer, subject } = request;
  const { login } = session;
  const today = login.host.today();
  const kept = daysKept(offer);
  const earliest = kept === undefined ? undefined : addDays(today, -kept);
  const to = wanted.to && wanted.to < today ? wanted.to : undefined;
  // Some banks refuse a day that they no longer have.
  const from = wanted.from && earliest && wanted.from < earliest && (to ?? today) >= earliest ? earliest : wanted.from;
  // An unanswered TAN for old rows says nothing of recent ones.
  const age = from && from >= addDays(today, -DAYS_WITHOUT_TAN) ? "recent" : "old";
  const pages = await session.pages((mark) => statementOrder(request, { from, to }, mark), subject, age);
  const { booked, pending, source } = await readPages(request, pages, to);

  const { transactions, balances } = joinParts(booked);
  const isWhole = !pages.some((page) => page.has("3997")) && (booked.length > 0 || saysEmpty(pages, offer.order));
  const days = coveredDays(booked, { from, to: to ?? today, earliest, isWhole });
  if (pending || transactions.some(({ status }) => status === "pending")) await login.learn({ listsPending: true });
  const listsPending = !to && offer.order !== "DKKKU" && login.known.listsPending;
  return { transactions: transactions.concat(pending ?? []), balances, source, coverage: { days, listsPending } };
}

/** A card's balance comes only with its rows. A bank may give neither for a day without rows. */
export async function fetchCardBalances(request: Request): Promise<Balance[]> {
  for (const from of [request.session.login.host.today(), undefined]) {
    const { balances } = await fetchStatement(request, { from });
    if (balances.length > 0) return balances;
  }
  throw badReply(request.subject, "it holds no balance");
}

function statementOrder({ account, offer }: Request, days: Partial<DayRange>, mark: string | undefined): Draft {
  const { order, version, parameters } = offer;
  const [from, to] = [writeDay(days.from), writeDay(days.to)];
  if (order === "DKKKU") return draft(order, version, account.national(), account.id.number, "", from, "", mark);
  if (order === "HKKAZ") return draft(order, version, account.inForm(offer), false, from, to, "", mark);
  const descriptors = parameters.filter((text) => text.includes("camt."));
  const descriptor = chooseFormat(descriptors, CAMT_FORMATS)?.descriptor ?? descriptors[0];
  return draft(order, version, account.international(), descriptor, false, from, to, "", mark);
}

async function readPages(
  request: Request,
  pages: readonly Reply[],
  to: Day | undefined,
): Promise<{ booked: Part[]; pending?: Transaction[]; source: string }> {
  const segments = dataIn(pages, request);
  if (request.offer.order === "DKKKU") {
    // This order has no last day.
    const booked = segments
      .map(readCardPage)
      .map((page) => ({ ...page, transactions: page.transactions.filter(({ date }) => !to || date <= to) }));
    return { booked, source: "fints:card" };
  }
  const documents = request.offer.order === "HKCAZ" ? camtDocuments(segments) : swiftDocuments(segments);
  const booked = await readDocuments(request, documents.importer, documents.booked);
  const interim = await readDocuments(request, documents.importer, documents.pending);
  const pending = interim
    .flatMap(({ transactions }) => transactions)
    .map((row) => ({ ...row, status: "pending" as const }));
  return { booked, pending: interim.length > 0 ? pending : undefined, source: `fints:${documents.importer}` };
}

/** A bare success code, or a hollow document, does not prove that the days had no rows. */
function saysEmpty(pages: readonly Reply[], order: string): boolean {
  return pages.some((page) => page.has("3010") || (order === "HKKAZ" && page.first("HIKAZ")));
}

/** The days asked for, as far as the bank keeps them. Beyond those, only what the rows and balances show. */
function coveredDays(
  parts: readonly Part[],
  { from, to, earliest, isWhole }: { from: Day | undefined; to: Day; earliest: Day | undefined; isWhole: boolean },
): DayRange[] {
  const shown = joinRanges(parts.flatMap((part) => part.coverage?.days ?? spanOf(part.transactions)));
  // Banks differ by a day in how they count what they keep.
  const certain = from && earliest && from <= earliest ? addDays(earliest, 1) : (from ?? shown[0]?.from ?? to);
  const ranges = isWhole ? [...shown, { from: certain, to }] : shown;
  const within = ranges.map((range) => ({
    from: from && from > range.from ? from : range.from,
    to: range.to < to ? range.to : to,
  }));
  return joinRanges(within.filter((range) => range.from <= range.to));
}

function spanOf(rows: readonly Transaction[]): DayRange[] {
  const days = rows.flatMap(({ status, date }) => (status === "booked" ? date : [])).sort();
  const [from, to] = [days[0], days.at(-1)];
  return from && to ? [{ from, to }] : [];
}
