import { type Account, BankingError, type DayRange } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { deleteDecision, insertChoice } from "../store/history/choices.ts";
import { selectDeliveriesOfListings } from "../store/history/deliveries.ts";
import { insertLinkedDays } from "../store/history/observations.ts";
import {
  type ShownRecord,
  selectDoubtful,
  selectShown,
  type TransactionRecord,
} from "../store/history/transactions.ts";
import { includesDay } from "./days.ts";
import { splitObservationId } from "./listing.ts";
import { isOutdated } from "./matching/cluster.ts";
import type { Decision } from "./matching/decisions.ts";
import { present, rangeOf, requireRecord } from "./reading.ts";
import { questionsNear, rematch } from "./rematch.ts";
import type { HistoryFilter, MatchRule, Origin, ReviewItem, StoredTransaction } from "./types.ts";
import { REVIEW_WORDS } from "./wording.ts";

/** Names a decision, so that it can be taken back. It is plain data. */
export interface ReviewAnswer {
  id: number;
  accountId: string;
  days: DayRange;
}

// The ties that the user can take back.
const GUESSES: ReadonlySet<MatchRule> = new Set(["nearby-date", "balance", "decision", "changed", "hold", "manual"]);

export async function listForReview(tx: Queryable, account: Account, filter: HistoryFilter): Promise<ReviewItem[]> {
  const items: ReviewItem[] = [];
  for (const record of await selectDoubtful(tx, account.id)) {
    if (!record.doubt || !includesDay([rangeOf(filter)], record.day)) continue;
    const { kind } = record.doubt;
    const candidates: StoredTransaction[] = [];
    for (const candidate of await candidatesOf(tx, record)) candidates.push(await present(tx, candidate, [account]));
    const [likeliest] = await candidatesOf(tx, record);
    const origins = { own: await originsOf(tx, record), candidate: likeliest ? await originsOf(tx, likeliest) : [] };
    const question = { kind, origins, held: record.state === "held", reason: REVIEW_WORDS[kind] };
    items.push({ ...(await present(tx, record, [account])), ...question, candidate: candidates[0], candidates });
  }
  return items;
}

async function originsOf(tx: Queryable, { shown }: TransactionRecord): Promise<Origin[]> {
  const deliveries = await selectDeliveriesOfListings(tx, [splitObservationId(shown).listingId]);
  return deliveries.map(({ delivery: { id, file, user } }) => ({ id, file, user }));
}

async function candidatesOf(tx: Queryable, { doubt }: TransactionRecord): Promise<ShownRecord[]> {
  const candidates: ShownRecord[] = [];
  for (const id of doubt?.candidates ?? []) {
    const candidate = await selectShown(tx, id);
    if (candidate) candidates.push(candidate);
  }
  return candidates;
}

/** Takes a row for the same as its likeliest candidate, or as any other row that the user names. */
export async function mergeRow(tx: Queryable, id: string, intoId?: string): Promise<ReviewAnswer> {
  const record = await requireRecord(tx, id);
  const candidates = await candidatesOf(tx, record);
  const into = intoId === undefined ? candidates[0] : await requireRecord(tx, intoId);
  if (!into) {
    const advice = "Name the row that it repeats, or keep or drop it.";
    throw new BankingError("no-candidate", `Transaction ${id} has no candidate to be merged with. ${advice}`);
  }
  if (into.id === record.id || into.accountId !== record.accountId || into.state !== "booked") {
    const message = `Transaction ${id} can only be merged into another booked transaction of the same account.`;
    throw new BankingError("cannot-merge", message);
  }
  await insertLinkedDays(tx, record.accountId, record.day, into.day);
  const others = [into, ...candidates.filter((candidate) => candidate.id !== into.id)];
  return decide(tx, record, { verdict: "merge", rows: currentRows(record), others: others.map(currentRows) });
}

/** Takes a row for a transaction of its own. For one that is not up for review, takes back what was merged into it. */
export async function keepRow(tx: Queryable, id: string): Promise<ReviewAnswer> {
  const record = await requireRecord(tx, id);
  if (record.doubt || record.state === "deleted") {
    const others = (await candidatesOf(tx, record)).map(currentRows);
    return decide(tx, record, { verdict: "keep", rows: currentRows(record), others });
  }
  const guessed = record.sightings.filter(([, rule]) => GUESSES.has(rule)).map(([observation]) => observation);
  if (guessed.length === 0) throw notUnderReview(id);
  const rest = currentRows(record).filter((observation) => !guessed.includes(observation));
  return decide(tx, record, { verdict: "keep", rows: guessed, others: [rest] });
}

/** Takes a row that is up for review out of the history. */
export async function dropRow(tx: Queryable, id: string): Promise<ReviewAnswer> {
  const record = await requireRecord(tx, id);
  if (!record.doubt) throw notUnderReview(id);
  const others = (await candidatesOf(tx, record)).map(currentRows);
  return decide(tx, record, { verdict: "drop", rows: currentRows(record), others });
}

function notUnderReview(id: string): BankingError {
  return new BankingError("not-under-review", `Transaction ${id} is not up for review.`);
}

export function currentRows({ sightings }: TransactionRecord): string[] {
  return sightings.filter(([, rule]) => !isOutdated(rule)).map(([observation]) => observation);
}

async function decide(tx: Queryable, record: TransactionRecord, decision: Decision): Promise<ReviewAnswer> {
  const { accountId, span: days } = record;
  const answer = { id: await insertChoice(tx, "decisions", accountId, decision), accountId, days };
  await rematchAround(tx, answer);
  return answer;
}

export async function retractAnswer(tx: Queryable, answer: ReviewAnswer): Promise<void> {
  if (!(await deleteDecision(tx, answer.accountId, answer.id))) {
    throw new BankingError("no-such-decision", "That decision has been taken back already, or its account is gone.");
  }
  await rematchAround(tx, answer);
}

async function rematchAround(tx: Queryable, { accountId, days }: ReviewAnswer): Promise<void> {
  await rematch(tx, accountId, [days, ...(await questionsNear(tx, accountId, [days]))]);
}
