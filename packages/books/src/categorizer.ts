import { type AccountDetails, compareDays, detailsOf, type Transaction, ZERO } from "@banking-tool/sdk";
import { type Categories, editRows, type Undo } from "./editing.ts";
import { Guesser, type Texts } from "./guess.ts";
import { isSplit, type Line } from "./lines.ts";
import { cleanPayee } from "./payees.ts";
import { isWithin, type Reading, readAllLines, type Scope, type Store } from "./reader.ts";
import { readUserFile, rulesPath, saveRule } from "./rules/file.ts";

export interface CategorizerOptions extends Scope {
  /** A journal whose entries and accounts to learn from too. */
  journal?: string;
}

/** A row that has no category yet, or only a guessed one. */
export interface UncategorizedRow {
  account: AccountDetails;
  row: Transaction;
}

interface Lesson {
  texts: Texts;
  categories: string[];
}

interface Answer {
  row: Transaction;
  earlier: Undo;
  lesson: Lesson;
  /** Takes back the rule that was saved with it. */
  removeRule?(): Promise<void>;
}

/** Goes through the rows without a category, and learns from each answer. Every answer is stored at once. */
export class Categorizer {
  /** Where `saveRule` writes. */
  readonly rulesFile: string;
  readonly #store: Store;
  readonly #options: CategorizerOptions;
  readonly #answers: Answer[] = [];
  readonly #lessons: Lesson[] = [];
  #guesser = new Guesser();
  #categories = new Set<string>();
  /** What was learned from, which the first listing can still use. */
  #fresh: Reading | undefined;

  /** @internal */
  constructor(store: Store, options: CategorizerOptions) {
    this.#store = store;
    this.#options = options;
    this.rulesFile = options.rules ?? rulesPath(store.home);
  }

  /** The categories and accounts that have been seen, in order. */
  get categories(): string[] {
    return [...this.#categories].sort();
  }

  /** The known category that was meant, in its own spelling; undefined if the name would make a new one. */
  known(name: string): string | undefined {
    if (this.#categories.has(name)) return name;
    const wanted = name.toLowerCase();
    return this.categories.find((category) => category.toLowerCase() === wanted);
  }

  /** @internal */
  async learn(): Promise<this> {
    const { journal } = this.#options;
    const add = (texts: Texts, categories: string[]): void => void this.#lessons.push({ texts, categories });
    if (journal) {
      const { readLessons } = await import("./journal/lessons.ts");
      const { accounts, examples } = readLessons(journal, await readUserFile(journal, "journal"));
      for (const account of accounts) add({}, [account]);
      for (const { payee, purpose, category } of examples) add({ payee, purpose }, [category]);
    }
    this.#fresh = await readAllLines(this.#store, this.#options);
    const { registers, rules } = this.#fresh;
    const ruled = rules?.rules.flatMap(({ changes }) => changes.flatMap((each) => [each, ...(each.split ?? [])])) ?? [];
    const names = [...registers.map(({ name }) => name), ...ruled.map(({ category }) => category)];
    for (const name of names) if (name && !name.includes("$")) add({}, [name]);
    const lines = registers.flatMap((register) => register.lines.filter(({ categoryBy }) => categoryBy));
    for (const { row, original, categoryBy } of lines.sort((a, b) => compareDays(a.row.date, b.row.date))) {
      // The next such row will come with the bank's payee, not with the one that the user typed.
      const texts = categoryBy === "edit" || categoryBy === "rule" ? (row.edit?.payee ? original : row) : {};
      add(
        texts,
        [row, ...(row.items ?? [])].flatMap(({ category }) => category ?? []),
      );
    }
    this.#relearn();
    return this;
  }

  /** Oldest first. Transfers, trades and skipped rows need no category. */
  async uncategorized(): Promise<UncategorizedRow[]> {
    const isOpen = ({ row, skip, transfer, categoryBy }: Line): boolean =>
      !skip &&
      !transfer &&
      row.amount !== ZERO &&
      isWithin(this.#options, row.date) &&
      (row.trade?.action ?? "other") === "other" &&
      (categoryBy === "guess" || !(row.category || isSplit(row)));
    const { selected } = this.#fresh ?? (await readAllLines(this.#store, this.#options));
    this.#fresh = undefined;
    const open = selected.flatMap(({ statement, lines }) => {
      const account = detailsOf(statement);
      return lines.filter(isOpen).map(({ row }) => ({ account, row }));
    });
    return open.sort((a, b) => compareDays(a.row.date, b.row.date));
  }

  /** Undefined unless earlier rows of the same payee speak for one category. */
  guess(row: Transaction): string | undefined {
    return this.#guesser.guess(row) ?? row.category;
  }

  /** Stores the user's answer as an edit. */
  async choose(row: Transaction, category: Categories): Promise<void> {
    this.#fresh = undefined;
    const earlier = await editRows(this.#store, [row.id ?? ""], { category });
    const lesson = {
      texts: row,
      categories: Array.isArray(category) ? category.map((part) => part.category) : [category],
    };
    this.#answers.push({ row, earlier, lesson });
    this.#note(lesson);
  }

  /** Takes back the last answer, with any rule that was saved for it, and returns its row. Undefined if none is left. */
  async undo(): Promise<Transaction | undefined> {
    const answer = this.#answers.at(-1);
    if (!answer) return undefined;
    await this.#store.history.editMany(answer.earlier, { replace: true });
    await answer.removeRule?.();
    this.#answers.pop();
    this.#relearn();
    return answer.row;
  }

  /** Stores the guess, flagged as one, and returns it. Nothing is learned from it. */
  async applyGuess(row: Transaction): Promise<string | undefined> {
    return (await this.applyGuesses([row]))[0];
  }

  /** The same for many rows, in one step. */
  async applyGuesses(rows: readonly Transaction[]): Promise<(string | undefined)[]> {
    this.#fresh = undefined;
    const guesses = rows.map((row) => this.guess(row));
    const edits = rows.flatMap(({ id = "" }, index) => {
      const category = guesses[index];
      return category ? { id, edit: { category, guessed: true } } : [];
    });
    await this.#store.history.editMany(edits);
    return guesses;
  }

  /** What a rule for rows like this one should look for. A shop's number or a date would keep it from hitting again. */
  ruleFor(row: Transaction): { field: "payee" | "purpose"; text: string } {
    const field = row.payee ? "payee" : "purpose";
    const whole = row[field] ?? "";
    const cleaned = cleanPayee(whole);
    const [start = ""] = (whole.includes(cleaned) ? cleaned : whole.trim()).split(/\n| {2}| +(?=\S*\d)/, 1);
    return { field, text: start };
  }

  /** Adds a rule that gives these categories to every row with this text in the field. */
  async saveRule(field: "payee" | "purpose", text: string, category: Categories): Promise<void> {
    this.#fresh = undefined;
    const removeRule = await saveRule(this.rulesFile, { field, text, category });
    const answer = this.#answers.at(-1);
    if (answer) answer.removeRule ??= removeRule;
  }

  #relearn(): void {
    this.#guesser = new Guesser();
    this.#categories = new Set();
    for (const lesson of [...this.#lessons, ...this.#answers.map((answer) => answer.lesson)]) this.#note(lesson);
  }

  #note({ texts, categories }: Lesson): void {
    for (const category of categories) this.#categories.add(category);
    const [only] = categories;
    if (only && categories.length === 1) this.#guesser.learn(texts, only);
  }
}
