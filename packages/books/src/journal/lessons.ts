import type { WrittenEntry } from "./journal.ts";
import { ACCOUNTS, type RootNames, rootOf } from "./names.ts";
import { dialectOf } from "./read/dialect.ts";
import { realPath } from "./read/disk.ts";
import { readJournal } from "./read/read.ts";

interface Example {
  payee: string;
  purpose?: string;
  category: string;
}

const UNKNOWN = new RegExp(`^(${ACCOUNTS.spending}|${ACCOUNTS.income})$`, "i");

/** What a journal of any dialect teaches: its accounts, and where entries with certain texts were booked. */
export function readLessons(file: string, text: string): { accounts: string[]; examples: Example[] } {
  const { journal } = readJournal(dialectOf(text) ?? "hledger", realPath(file), [], new Map());
  return {
    accounts: [...journal.accounts].filter((account) => !UNKNOWN.test(account)),
    examples: journal.entries.flatMap((entry) => exampleOf(entry, journal.roots)),
  };
}

function exampleOf({ description, postings }: WrittenEntry, roots: RootNames): Example[] {
  const accounts = [...new Set(postings.map(({ account }) => account))];
  const flows = accounts.filter((account) => /^(Income|Expenses)$/.test(rootOf(account, roots) ?? ""));
  // Under roots of the user's own, all that tells is that money is mostly spent.
  const spentOn = postings.filter(
    ({ account, amount }) => !rootOf(account, roots) && amount && !amount.startsWith("-"),
  );
  const [category, rival] = flows.length > 0 ? flows : spentOn.map(({ account }) => account);
  if (!category || rival || UNKNOWN.test(category)) return [];
  const [payee = "", purpose] = description.split("|");
  return [{ payee, purpose, category }];
}
