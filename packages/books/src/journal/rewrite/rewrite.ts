import type { Dialect } from "../book.ts";
import type { NewEntry } from "../entry.ts";
import { contentOf, type FileChange, type JournalFiles } from "../files.ts";
import type { Journal, WrittenEntry } from "../journal.ts";
import type { EntryTexts, Revision } from "../plan/revisions.ts";
import { renderItem } from "../write/render.ts";
import type { Layout } from "../write/template.ts";
import type { LineEdit } from "./edits.ts";
import { entryLines, indentedBlock, merged, readEntryText } from "./entry-text.ts";
import { sorted } from "./sort.ts";

/** A revision that changes something. */
export interface Update extends LineEdit {
  written: WrittenEntry;
  entry?: NewEntry;
}

export function entryTexts(files: JournalFiles, dialect: Dialect, layout: Layout | undefined): EntryTexts {
  return {
    written: ({ file, line }) => readEntryText(indentedBlock(files.linesOf(file), line - 1), dialect),
    fresh: (entry, file) => readEntryText(entryLines(renderItem(entry, files.syntaxOf(file), layout)), dialect),
  };
}

/** In the order of the files' lines. */
export function updatesOf(
  files: JournalFiles,
  revisions: ReadonlyMap<WrittenEntry, Revision>,
  texts: EntryTexts,
): Update[] {
  const updates = [...revisions].flatMap(([written, { old, ours, entry }]): Update[] => {
    const { file, line } = written;
    const after = entry ? merged(old, ours, texts.fresh(entry, file)) : [];
    if (!after) return [];
    const lines = files.linesOf(file);
    const before = indentedBlock(lines, line - 1);
    const next = line - 1 + before.length;
    const isFollowedByGap = lines[next] === "" && next < lines.length - 1;
    return [{ written, entry, line, after, before: !entry && isFollowedByGap ? [...before, ""] : before }];
  });
  return updates.sort((a, b) => a.line - b.line);
}

/** The changes with each file sorted, as far as the journal then says the same. */
export function withSorting(
  files: JournalFiles,
  changes: readonly FileChange[],
  dialect: Dialect,
  warn: (message: string) => void,
): FileChange[] {
  const all = files.withOutfiles(changes);
  const sort = (keepsAssertions: boolean): FileChange[] =>
    all.map((change) => {
      const before = contentOf(change);
      const content = files.isOutfile(change.path) ? sorted(before, dialect, keepsAssertions) : before;
      return content === before ? change : { ...change, content, isSorted: true };
    });
  const whole = sort(false);
  if (!whole.some(({ isSorted }) => isSorted)) return [...changes];
  const meaning = meaningOf(files.after(changes));
  const kept = [whole, sort(true)].find((each) => meaningOf(files.after(each)) === meaning);
  if (!kept) warn("The journal was not sorted, since its amounts or balances would be read differently.");
  else if (kept !== whole) warn("No entry was moved past one that asserts a balance, since that would no longer hold.");
  return kept?.filter((change) => change.isSorted || changes.includes(change)) ?? [...changes];
}

function meaningOf({ entries }: Journal): string {
  const said = entries.flatMap(({ postings }) =>
    postings.map(({ date, account, amount, commodity, holds }) => `${date} ${account} ${amount} ${commodity} ${holds}`),
  );
  return said.sort().join("\n");
}
