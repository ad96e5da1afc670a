import {
  accountLabel,
  type Categories,
  type Categorizer,
  categoryEdit,
  isBankingError,
  oneLine,
  type SplitPart,
  type Transaction,
  type UncategorizedRow,
} from "@banking-tool/client";
import type { Session } from "../../session.ts";
import { describeRow } from "../history/rows.ts";
import { splitPart } from "./edit.ts";
import { LinePrompt } from "./line-prompt.ts";

const HELP = `Type a category; Tab completes it. Enter takes the guess in brackets, or skips a row that has none.
End an answer with + to save it as a rule. "split" splits, "s" skips, "u" goes back, "q" stops.
Every answer is kept at once.`;

type Outcome = "answered" | "ruled" | "skipped" | "back" | "stopped";

/** A row that was dealt with, and the rows that waited before it was. */
interface Step {
  outcome: Outcome;
  waiting: readonly UncategorizedRow[];
  place: number;
}

/** Asks a person for each open row's category. */
export class Interview {
  readonly #session: Session;
  readonly #categorizer: Categorizer;
  readonly #prompt: LinePrompt;

  constructor(session: Session, categorizer: Categorizer) {
    this.#session = session;
    this.#categorizer = categorizer;
    this.#prompt = new LinePrompt(() => categorizer.categories);
  }

  /** Returns how many rows are still open. */
  async run(rows: readonly UncategorizedRow[]): Promise<number> {
    this.#session.messages.info(HELP);
    const steps: Step[] = [];
    let [waiting, place] = [rows, 0];
    try {
      for (let next = waiting[place]; next; next = waiting[place]) {
        const outcome = await this.#askAbout(next, waiting.length - place);
        if (outcome === "stopped") break;
        if (outcome === "back") {
          ({ waiting, place } = (await this.#takeBack(steps.pop())) ?? { waiting, place });
          continue;
        }
        steps.push({ outcome, waiting, place });
        if (outcome === "ruled") [waiting, place] = [await this.#stillOpen(waiting.slice(place + 1)), 0];
        else place++;
      }
    } finally {
      this.#prompt.close();
    }
    return waiting.length - place + steps.filter(({ outcome }) => outcome === "skipped").length;
  }

  async #takeBack(step: Step | undefined): Promise<Step | undefined> {
    if (!step) this.#session.messages.info("There is nothing to go back to. `edit` changes earlier answers.");
    else if (step.outcome !== "skipped") await this.#categorizer.undo();
    return step;
  }

  async #stillOpen(rows: readonly UncategorizedRow[]): Promise<UncategorizedRow[]> {
    const open = new Set((await this.#categorizer.uncategorized()).map(({ row }) => row.id));
    return rows.filter(({ row }) => open.has(row.id));
  }

  async #askAbout(open: UncategorizedRow, left: number): Promise<Outcome> {
    const { account, row } = open;
    const guess = this.#categorizer.guess(row);
    process.stderr.write(`\n${oneLine(`${describeRow(row)}  (${accountLabel(account)}; ${left} to go)`)}\n`);
    const typed = await this.#prompt.ask(guess ? `Category [${guess}]` : "Category");
    if (typed === undefined || /^(q|quit)$/i.test(typed)) return "stopped";
    if (/^(u|undo|b|back)$/i.test(typed)) return "back";
    // People answer an offer with yes or no, and neither is a category.
    const answer = typed.replace(/\s*\+$/, "").replace(/^y(es)?$/i, "") || guess;
    if (!answer || /^(s|skip|n|no)$/i.test(answer)) return "skipped";
    const categories = await this.#categoriesFor(row, answer, guess);
    if (!categories) return this.#askAbout(open, left);
    await this.#categorizer.choose(row, categories);
    return typed.endsWith("+") && (await this.#saveRule(row, categories)) ? "ruled" : "answered";
  }

  /** Undefined if the row is to be asked about again. */
  async #categoriesFor(row: Transaction, answer: string, guess: string | undefined): Promise<Categories | undefined> {
    if (answer.toLowerCase() === "split") return this.#askForParts(row);
    if (/[\p{L}\p{N}]/u.test(answer) && !/^(h|help)$/i.test(answer))
      return answer === guess ? guess : this.#confirmed(answer);
    this.#session.messages.info(HELP);
    return undefined;
  }

  /** A slip of the hand must not make a category. */
  async #confirmed(name: string): Promise<string | undefined> {
    const known = this.#categorizer.known(name);
    if (known) return known;
    const typed = await this.#prompt.ask(`Create the new category "${name}"? (y/N)`);
    return /^y(es)?$/i.test(typed ?? "") ? name : undefined;
  }

  /** Undefined if the person gives up, or the parts do not add up. */
  async #askForParts(row: Transaction): Promise<SplitPart[] | undefined> {
    const parts: SplitPart[] = [];
    for (let size = "?"; size !== ""; ) {
      const name = await this.#prompt.ask(`  Part ${parts.length + 1}, category`);
      if (name === undefined || /^(u|undo|b|back|q|quit)$/i.test(name)) return undefined;
      if (name === "") break;
      const category = await this.#confirmed(name);
      if (!category) continue;
      const typed = await this.#prompt.ask("  Its amount or share (Enter for the rest)");
      if (typed === undefined) return undefined;
      size = typed;
      parts.push(splitPart(category, size));
    }
    try {
      categoryEdit(row, parts);
      return parts;
    } catch (error) {
      if (!isBankingError(error)) throw error;
      this.#session.messages.warn(error.message);
      return undefined;
    }
  }

  async #saveRule(row: Transaction, categories: Categories): Promise<boolean> {
    const { field, text: offered } = this.#categorizer.ruleFor(row);
    const typed = await this.#prompt.ask(`Rule for every ${field} containing [${offered}]`);
    const text = typed === undefined ? "" : typed || offered;
    if (!text) return false;
    await this.#categorizer.saveRule(field, text, categories);
    this.#session.messages.info(`Saved in ${this.#categorizer.rulesFile}.`);
    return true;
  }
}
