import type { StoredHistory } from "@banking-tool/core";
import { type AccountDetails, compareDays, detailsOf, type Edit, type Transaction } from "@banking-tool/sdk";
import { Guesser } from "./guess.ts";
import { isSplit, type Line, type Register } from "./lines.ts";
import { readUserFile, saveRule } from "./rules/file.ts";
import type { SplitPart } from "./rules/model.ts";
import { splitAmount } from "./rules/split.ts";

/** A row that has no category yet, or only a guessed one. */
export interface UncategorizedRow {
  account: AccountDetails;
  row: Transaction;
}

/** Every line of the history, and whether the user asked about it. */
type ReadLines = () => Promise<{ register: Register; line: Line; selected: boolean }[]>;

/** One category, or the parts of a split. */
export type Categories = string | SplitPart[];

/** The edit that gives a row these categories, or with null none, in place of any earlier ones. */
export function categoryEdit(row: Pick<Transaction, "amount" | "currency">, categories: Categories | null): Edit {
  if (!Array.isArray(categories)) return { category: categories, splits: [], guessed: false };
  return { category: null, splits: splitAmount(row.amount, row.currency, categories), guessed: false };
}

/** Goes through the rows without a category, and learns from each answer. Every answer is stored at once. */
export class Categorizer {
  /** Where `saveRule` writes. */
  readonly rulesFile: string;
  readonly #history: StoredHistory;
  readonly #readLines: ReadLines;
  readonly #guesser = new Guesser();
  readonly #categories = new Set<string>();

  /** @internal */
  constructor(history: StoredHistory, rulesFile: string, readLines: ReadLines) {
    this.#history = history;
    this.rulesFile = rulesFile;
    this.#readLines = readLines;
  }

  /** The categories and accounts that have been seen, in order. */
  get categories(): string[] {
    return [...this.#categories].sort();
  }

  /** @internal */
  async learn(journal: string | undefined): Promise<this> {
    if (journal) {
      const { readLessons } = await import("./journal/lessons.ts");
      const { accounts, examples } = readLessons(journal, await readUserFile(journal, "journal"));
      for (const account of accounts) this.#categories.add(account);
      for (const { payee, purpose, category } of examples) this.#guesser.learn({ payee, purpose }, category);
    }
    for (const { register, line } of await this.#readLines()) {
      if (register.name) this.#categories.add(register.name);
      if (line.categoryBy !== "edit" && line.categoryBy !== "rule") continue;
      const { row, original } = line;
      // The next such row will come with the bank's payee, not with the one that the user typed.
      this.#note(
        row.edit?.payee ? original : row,
        [row, ...(row.items ?? [])].flatMap(({ category }) => category ?? []),
      );
    }
    return this;
  }

  /** Oldest first. Transfers, trades and skipped rows need no category. */
  async uncategorized(): Promise<UncategorizedRow[]> {
    const isOpen = ({ row, skip, transfer, categoryBy }: Line): boolean =>
      !skip &&
      !transfer &&
      (row.trade?.action ?? "other") === "other" &&
      (categoryBy === "guess" || !(row.category || isSplit(row)));
    const open = (await this.#readLines()).filter(({ line, selected }) => selected && isOpen(line));
    return open
      .map(({ register, line }) => ({ account: detailsOf(register.statement), row: line.row }))
      .sort((a, b) => compareDays(a.row.date, b.row.date));
  }

  /** Undefined when nothing learned is similar enough. */
  guess(row: Transaction): string | undefined {
    return this.#guesser.guess(row) ?? row.category;
  }

  /** Stores the user's answer as an edit. */
  async choose(row: Transaction, categories: Categories): Promise<void> {
    await this.#history.edit(row.id ?? "", categoryEdit(row, categories));
    this.#note(row, Array.isArray(categories) ? categories.map(({ category }) => category) : [categories]);
  }

  /** Stores the guess, flagged as one, and returns it. Nothing is learned from it. */
  async applyGuess(row: Transaction): Promise<string | undefined> {
    const category = this.guess(row);
    if (category) await this.#history.edit(row.id ?? "", { category, guessed: true });
    return category;
  }

  /** Adds a rule that gives these categories to every row with this text in the field. */
  saveRule(field: "payee" | "purpose", text: string, categories: Categories): Promise<void> {
    return saveRule(this.rulesFile, { field, text, category: categories });
  }

  #note(row: Transaction, categories: readonly string[]): void {
    for (const category of categories) this.#categories.add(category);
    const [only] = categories;
    if (only && categories.length === 1) this.#guesser.learn(row, only);
  }
}
