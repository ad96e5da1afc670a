import { BankingError, ZERO } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import type { Book } from "./book.ts";
import { MARKS, type NewAssertion, type NewEntry } from "./entry.ts";
import { type FileChange, JournalFiles, type Target } from "./files.ts";
import { type Journal, markOf, placeOf, unaliased, type WrittenPosting } from "./journal.ts";
import { declarationsFor } from "./plan/declarations.ts";
import { planEntries } from "./plan/plan.ts";
import type { JournalCounts } from "./result.ts";
import { entryTexts, updatesOf, withSorting } from "./rewrite/rewrite.ts";
import { inOrder } from "./write/render.ts";
import { compileTemplate, type Template } from "./write/template.ts";

export { realPath } from "./read/disk.ts";
export { mainFile } from "./write/paths.ts";

/** What it takes to bring a journal up to a book. Nothing has been written yet. */
export interface Composition extends JournalCounts {
  /** To be written in this order. */
  changes: FileChange[];
  warnings: string[];
}

export function compose(book: Book, target: Target, template?: Template): Composition {
  const layout = template && compileTemplate(template, book.dialect);
  const files = new JournalFiles(book, target);
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const texts = entryTexts(files, book.dialect, layout);
  const { entries, prices, known, adopted, ...plan } = planEntries(book, files.journal, texts, warn);
  const updates = updatesOf(files, plan.revisions, texts);
  const edits = groupBy(updates, ({ written }) => written.file);
  const written = [...updates.flatMap(({ entry }) => entry ?? []), ...entries];
  const changesWith = (assertions: readonly NewAssertion[]): FileChange[] => {
    const declarations = declarationsFor(book.dialect, files.journal, written, assertions, prices);
    return files.changes({ items: inOrder(entries, assertions), declarations, prices, edits }, layout);
  };
  let { assertions } = plan;
  let changes = changesWith(assertions);
  // Reading the result back shows what the user's own directives and template make of it.
  if (assertions.length + updates.length > 0 || (entries.length > 0 && (template || target.existing === "append"))) {
    const after = files.after(changes);
    checkReadsBack(after, written, template);
    warnings.push(...brokenAssertions(files.journal, after));
    assertions = thoseThatHold(assertions, after, warnings);
    if (assertions.length < plan.assertions.length) changes = changesWith(assertions);
  }
  return {
    changes: target.sort ? withSorting(files, changes, book.dialect, warn) : changes,
    added: entries.flatMap(({ row }) => row ?? []),
    known,
    priced: prices.length,
    adopted,
    asserted: assertions.length,
    openings: entries.filter(({ marks }) => MARKS.opening in marks).length,
    updated: updates.filter(({ entry }) => entry).length,
    removed: updates.filter(({ entry }) => !entry).length,
    leftAlone: plan.leftAlone.map(({ entry, reason }) => ({
      date: entry.date,
      description: entry.description,
      place: placeOf(entry),
      reason,
    })),
    warnings,
  };
}

function checkReadsBack(after: Journal, entries: readonly NewEntry[], template: Template | undefined): void {
  const byId = groupBy(after.entries, (entry) => markOf(entry, MARKS.id));
  for (const { row, marks } of entries) {
    if (!row || byId.get(marks[MARKS.id])?.some(({ postings }) => postings.some(({ amount }) => amount === row.amount)))
      continue;
    const cause = template ? `Check the template ${template.file}` : "Check the directives at the journal's end";
    const message = `The entry of ${row.date} for ${row.amount} would not be read back with its amount. ${cause}. Nothing was written.`;
    throw new BankingError("journal-not-read-back", message);
  }
}

function assertionsIn(journal: Journal): WrittenPosting[] {
  return journal.entries.flatMap(({ postings }) => postings.filter(({ balance }) => balance));
}

function brokenAssertions(before: Journal, after: Journal): string[] {
  const keyOf = ({ date, account, balance }: WrittenPosting): string => `${date} ${account} ${balance?.amount}`;
  const held = new Set(
    assertionsIn(before)
      .filter(({ holds }) => holds)
      .map(keyOf),
  );
  return assertionsIn(after)
    .filter((posting) => posting.holds === false && held.has(keyOf(posting)))
    .map(
      ({ entry, account }) =>
        `${placeOf(entry)}: with the added entries, this balance of ${account} no longer holds. Correct or remove it.`,
    );
}

/** An assertion that fails would make the whole journal unreadable. Only an account's latest is worth a warning. */
function thoseThatHold(assertions: readonly NewAssertion[], after: Journal, warnings: string[]): NewAssertion[] {
  const holding = assertionsIn(after).filter(({ holds, amount }) => holds && amount === ZERO);
  const keys = new Set(holding.map(({ account, date, balance }) => `${account} ${date} ${balance?.amount}`));
  const holds = ({ account, date, amount }: NewAssertion): boolean =>
    keys.has(`${unaliased(after, account)} ${date} ${amount}`);
  for (const [account, own] of groupBy(assertions, (assertion) => assertion.account)) {
    const latest = own.reduce((a, b) => (a.date > b.date ? a : b));
    if (holds(latest) || holding.some((each) => each.account === account && each.date >= latest.date)) continue;
    warnings.push(
      `The bank's balance of ${latest.amount} on ${latest.date} is not asserted, since ${account} has another in the journal.`,
    );
  }
  return assertions.filter(holds);
}
