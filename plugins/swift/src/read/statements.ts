import type { AccountDetails, Context, ImportInput, Transaction } from "@banking-tool/sdk";
import { addStatement, joinRanges, replaceInFile } from "@banking-tool/sdk";
import { checkProfile } from "../profiles.ts";
import { codePagesOf } from "./charset.ts";
import { splitFields } from "./fields.ts";
import { gatherMessages } from "./messages.ts";
import { type Page, readPage } from "./page.ts";
import { coveredDays, follows, type Run, runBalances } from "./runs.ts";
import type { Warn } from "./values.ts";

/** One account's pages, none of which repeats another. */
interface Series {
  account: AccountDetails;
  runs: Run[];
  fingerprints: Set<string>;
}

// A short number counts the rows of a file, and starts again in the next.
const ROW_NUMBER = /^\d{1,3}$/;

export function readStatements(input: ImportInput, context: Context): void {
  if (input.options.importer) checkProfile(input.options.profile);
  const warn: Warn = (line, message) => void context.warnings.push(`${input.name}, line ${line}: ${message}`);
  const all: Series[] = [];
  const open = new Map<string, Series>();
  for (const message of gatherMessages(splitFields(decode(input)))) {
    const page = readPage(message, input, warn);
    const key = JSON.stringify([page.account, page.interim]);
    let series = open.get(key);
    if (!series || overlaps(page, series)) {
      series = { account: page.account, runs: [], fingerprints: new Set() };
      open.set(key, series);
      all.push(series);
    }
    append(series, page, warn);
  }
  for (const series of all) addSeries(context, series, warn);
}

/** Blanks pad fields and divide labels, so all must be alike. Old online services have `@@` for line ends. */
function decode(input: ImportInput): string {
  const text = replaceInFile(replaceInFile(input.text(codePagesOf(input.bytes)), "\u00A0", " "), "\0", " ");
  return text.includes("\n:") ? text : replaceInFile(text, "@@", "\n");
}

/** Whether a page tells again of rows that the series has, as when two downloads were joined into one file. */
function overlaps(page: Page, series: Series): boolean {
  const previous = series.runs.at(-1)?.at(-1);
  if (page.rows.length > 0 && series.fingerprints.has(fingerprint(page))) return true;
  if (!previous?.closing?.date || !page.opening?.date || follows(page, previous)) return false;
  const opensAlike = page.opening.date === previous.opening?.date && page.opening.amount === previous.opening.amount;
  return opensAlike || page.opening.date < previous.closing.date;
}

/** Interim reports that list the whole day so far all start with the same row. */
function fingerprint({ interim, label, opening, closing, rows: [first] }: Page): string {
  if (interim && first?.externalId) return JSON.stringify(first);
  return JSON.stringify([label, opening?.amount, opening?.date, closing?.amount, first]);
}

function append(series: Series, page: Page, warn: Warn): void {
  series.fingerprints.add(fingerprint(page));
  const run = series.runs.at(-1);
  const previous = run?.at(-1);
  if (run && previous && (page.interim || follows(page, previous))) run.push(page);
  else series.runs.push([page]);
  if (previous?.closing && page.opening && !follows(page, previous)) {
    const figures = `opens with ${page.opening.amount}, but the one before closed with ${previous.closing.amount}`;
    warn(page.opening.line, `a statement may be missing: this one ${figures}`);
  }
}

function addSeries(context: Context, { account, runs }: Series, warn: Warn): void {
  const pages = runs.flat();
  const last = pages.at(-1);
  const statement = addStatement(context, account);
  for (const page of pages) for (const row of page.rows) statement.transactions.push(row);
  statement.balances = runs.flatMap(runBalances);
  statement.coverage = last?.interim
    ? { incremental: true, asOf: last.asOf }
    : { days: joinRanges(runs.flatMap((run) => coveredDays(run) ?? [])), asOf: last?.closing?.date };
  keepIdentifyingReferences(statement.transactions);
  if (last?.closing?.intermediate) {
    warn(last.closing.line, "the statement goes on, but its next page is not in this file");
  }
}

/** A reference that several rows share identifies none of them. */
function keepIdentifyingReferences(rows: readonly Transaction[]): void {
  if (haveRisingReferences(rows)) return;
  const seen = new Set<string>();
  const shared = new Set<string>();
  for (const { externalId } of rows) {
    if (!externalId) continue;
    const count = seen.size;
    if (seen.add(externalId).size === count || ROW_NUMBER.test(externalId)) shared.add(externalId);
  }
  if (shared.size === 0) return;
  for (const row of rows) {
    if (!row.externalId || !shared.has(row.externalId)) continue;
    row.bankReference = row.externalId;
    row.externalId = undefined;
  }
}

/** Where a bank counts them up, they all differ, which is far quicker told than with a set. */
function haveRisingReferences(rows: readonly Transaction[]): boolean {
  let last = "";
  for (const { externalId } of rows) {
    if (!externalId) continue;
    if (externalId <= last || ROW_NUMBER.test(externalId)) return false;
    last = externalId;
  }
  return true;
}
