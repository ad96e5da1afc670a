import { BankingError, type Transaction, ZERO } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import type { Book } from "./book.ts";
import { MARKS, type NewAssertion, type NewEntry } from "./entry.ts";
import { type FileChange, JournalFiles, type Target } from "./files.ts";
import { type Journal, markOf, placeOf, unaliased, type WrittenPosting } from "./journal.ts";
import { declarationsFor } from "./plan/declarations.ts";
import { type Adoption, planEntries } from "./plan/plan.ts";
import { inOrder } from "./write/render.ts";
import { compileTemplate, type Template } from "./write/template.ts";

export { realPath } from "./read/disk.ts";
export { mainFile } from "./write/paths.ts";

/** What it takes to bring a journal up to a book. Nothing has been written yet. */
export interface Composition {
  /** To be written in this order. */
  changes: FileChange[];
  /** The rows that get an entry. */
  added: Transaction[];
  /** How many rows have one under their id. */
  known: number;
  adopted: Adoption[];
  asserted: number;
  priced: number;
  /** How many entries set or adjust an opening balance. */
  openings: number;
  warnings: string[];
}

export function compose(book: Book, target: Target, template?: Template): Composition {
  const layout = template && compileTemplate(template, book.dialect);
  const files = new JournalFiles(book, target);
  const warnings: string[] = [];
  const { entries, prices, known, adopted, ...plan } = planEntries(book, files.journal, (message) =>
    warnings.push(message),
  );
  const changesWith = (assertions: readonly NewAssertion[]): FileChange[] => {
    const declarations = declarationsFor(book.dialect, files.journal, entries, assertions, prices);
    return files.changes(inOrder(entries, assertions), declarations, prices, layout);
  };
  let { assertions } = plan;
  let changes = changesWith(assertions);
  // Reading the result back shows what the user's own directives and template make of it.
  if (assertions.length > 0 || (entries.length > 0 && (template || target.existing === "append"))) {
    const after = files.after(changes);
    checkReadsBack(after, entries, template);
    warnings.push(...brokenAssertions(files.journal, after));
    assertions = thoseThatHold(assertions, after, warnings);
    if (assertions.length < plan.assertions.length) changes = changesWith(assertions);
  }
  return {
    changes,
    added: entries.flatMap(({ row }) => row ?? []),
    known,
    priced: prices.length,
    adopted,
    asserted: assertions.length,
    openings: entries.filter(({ marks }) => MARKS.opening in marks).length,
    warnings,
  };
}

function checkReadsBack(after: Journal, entries: readonly NewEntry[], template: Template | undefined): void {
  const byId = new Map(after.entries.map((entry) => [markOf(entry, MARKS.id), entry]));
  for (const { row, marks } of entries) {
    if (!row || byId.get(marks[MARKS.id])?.postings.some(({ amount }) => amount === row.amount)) continue;
    const cause = template ? `Check the template ${template.file}` : "Check the directives at the journal's end";
    const message = `The entry of ${row.date} for ${row.amount} would not be read back with its amount. ${cause}. Nothing was written.`;
    throw new BankingError("journal-not-read-back", message);
  }
}

function assertionsIn(journal: Journal): WrittenPosting[] {
  return journal.entries.flatMap(({ postings }) => postings.filter(({ balance }) => balance));
}

function brokenAssertions(before: Journal, after: Journal): string[] {
  const held = new Set(assertionsIn(before).flatMap(({ holds, entry }) => (holds ? [placeOf(entry)] : [])));
  return assertionsIn(after)
    .filter(({ holds, entry }) => holds === false && held.has(placeOf(entry)))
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
