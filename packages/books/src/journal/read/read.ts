import { FormatError } from "@banking-tool/sdk";
import type { Dialect } from "../book.ts";
import { emptyJournal, type FileEnd, type Journal, type Scope } from "../journal.ts";
import { readBeancount } from "./beancount.ts";
import { includedFiles, type Overlay, readText } from "./disk.ts";
import { LedgerReader } from "./ledger.ts";
import { settle } from "./settle.ts";
import type { Source } from "./source.ts";

/**
 * Reads a journal with its includes, and then those of the `others` that it does not include yet.
 * All paths are real ones. A file that does not exist is empty, unless it is included.
 */
export function readJournal(
  dialect: Dialect,
  root: string,
  others: Iterable<string>,
  overlay: Overlay,
): { journal: Journal; included: Set<string> } {
  const journal = emptyJournal();

  function readFile(file: string, text: string, scope: Scope = {}): FileEnd {
    journal.files.set(file, { closers: [] });
    const source: Source = {
      file,
      journal,
      scope,
      text,
      include: (pattern, line, inherited) =>
        includedFiles(pattern, file, overlay).flatMap((path) =>
          journal.files.has(path)
            ? []
            : readFile(path, readText(path, overlay) ?? missing(path, file, line), inherited),
        ),
    };
    const end = dialect === "beancount" ? readBeancount(source) : new LedgerReader(source, dialect).read();
    journal.files.set(file, end);
    return end;
  }

  const rootEnd = readFile(root, readText(root, overlay) ?? "");
  const included = new Set(journal.files.keys());
  for (const file of others) if (!journal.files.has(file)) readFile(file, readText(file, overlay) ?? "", rootEnd);
  settle(journal, dialect);
  return { journal, included };
}

function missing(path: string, file: string, line: number): never {
  const reason = `the included file ${path} does not exist, so what the journal holds cannot be told. Restore it, or remove the include.`;
  throw new FormatError("journal-include-missing", reason, { file, line });
}
