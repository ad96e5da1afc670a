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
End an answer with + to save it as a rule. "split" splits, "s" skips, "q" stops. Every answer is kept at once.`;

type Outcome = "answered" | "ruled" | "skipped" | "stopped";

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
    let waiting = rows;
    let skipped = 0;
    try {
      for (let [next] = waiting; next; [next] = waiting) {
        const outcome = await this.#askAbout(next, waiting.length);
        if (outcome === "stopped") break;
        if (outcome === "skipped") skipped++;
        waiting = outcome === "ruled" ? await this.#stillOpen(waiting) : waiting.slice(1);
      }
    } finally {
      this.#prompt.close();
    }
    return waiting.length + skipped;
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
    // People answer an offer with yes or no, and neither is a category.
    const answer = typed.replace(/\s*\+$/, "").replace(/^y(es)?$/i, "") || guess;
    if (!answer || /^(s|skip|n|no)$/i.test(answer)) return "skipped";
    const categories = await this.#categoriesFor(row, answer);
    if (!categories) return this.#askAbout(open, left);
    await this.#categorizer.choose(row, categories);
    return typed.endsWith("+") && (await this.#saveRule(row, categories)) ? "ruled" : "answered";
  }

  /** Undefined if the row is to be asked about again. */
  async #categoriesFor(row: Transaction, answer: string): Promise<Categories | undefined> {
    if (answer.toLowerCase() === "split") return this.#askForParts(row);
    if (/[\p{L}\p{N}]/u.test(answer) && !/^(h|help)$/i.test(answer)) return answer;
    this.#session.messages.info(HELP);
    return undefined;
  }

  /** Undefined if the person gives up, or the parts do not add up. */
  async #askForParts(row: Transaction): Promise<SplitPart[] | undefined> {
    const parts: SplitPart[] = [];
    for (let size = "?"; size !== ""; ) {
      const category = await this.#prompt.ask(`  Part ${parts.length + 1}, category`);
      if (category === undefined) return undefined;
      if (category === "") break;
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
    const field = row.payee ? "payee" : "purpose";
    // A shop's number, a date or a reference would keep the rule from ever hitting again.
    const [offered = ""] = (row[field] ?? "").split(/\n| +(?=\S*\d)/, 1);
    const typed = await this.#prompt.ask(`Rule for every ${field} containing [${offered}]`);
    const text = typed === undefined ? "" : typed || offered;
    if (!text) return false;
    await this.#categorizer.saveRule(field, text, categories);
    this.#session.messages.info(`Saved in ${this.#categorizer.rulesFile}.`);
    return true;
  }
}
