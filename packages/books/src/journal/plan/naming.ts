import { TRADE_CATEGORIES } from "../../investments/postings.ts";
import type { Line } from "../../lines.ts";
import type { Posting } from "../../postings.ts";
import type { Book, Dialect } from "../book.ts";
import type { Journal } from "../journal.ts";
import { ACCOUNTS, legalAccount, type Root, rootOf } from "../names.ts";

const OUR_CATEGORIES = new Set<string>(Object.values(TRADE_CATEGORIES));

/** Gives accounts the names under which the journal can take them, or already has them. */
export class Naming {
  readonly #dialect: Dialect;
  readonly #journal: Journal;
  /** The journal's accounts by their names in small letters. */
  readonly #known: Map<string, string>;
  readonly #settled = new Map<string, string>();

  constructor({ dialect }: Book, journal: Journal) {
    this.#dialect = dialect;
    this.#journal = journal;
    this.#known = new Map([...journal.accounts].map((account) => [account.toLowerCase(), account]));
  }

  rootOf(account: string): Root | undefined {
    return rootOf(account, this.#journal.roots);
  }

  isOnBalanceSheet(account: string): boolean {
    return /^(Assets|Liabilities|Equity)$/.test(this.rootOf(account) ?? "");
  }

  /** A name that the user gave. */
  legal(name: string, fallback: Root): string {
    return legalAccount(name, this.#dialect, fallback, this.#journal.roots);
  }

  /** A name of ours, in the journal's own spelling if it has one. */
  standard(name: string): string {
    return this.#once(`standard ${name}`, () => {
      const legal = this.legal(name, "Assets");
      return this.#known.get(legal.toLowerCase()) ?? legal;
    });
  }

  /** The account for a posting's category. */
  category({ kind, category }: Posting, by: Line["categoryBy"]): string {
    if (!category) return this.standard(kind === "spending" ? ACCOUNTS.spending : ACCOUNTS.income);
    if (OUR_CATEGORIES.has(category)) return this.standard(category);
    return this.#once(`${by === "bank"} ${kind} ${category}`, () => {
      const root = kind === "income" ? "Income" : "Expenses";
      if (/^\[.+\]$/.test(category)) return this.standard(ACCOUNTS.transfers);
      const isAccount = by !== "bank" && (category.includes(":") || this.#journal.accounts.has(category));
      if (this.rootOf(category) || (isAccount && this.#dialect !== "beancount")) return this.legal(category, root);
      const known = ["Expenses", "Income"].map((each) => this.legal(`${each}:${category}`, root).toLowerCase());
      return known.map((name) => this.#known.get(name)).find(Boolean) ?? this.legal(`${root}:${category}`, root);
    });
  }

  #once(key: string, find: () => string): string {
    const name = this.#settled.get(key) ?? find();
    this.#settled.set(key, name);
    return name;
  }
}
