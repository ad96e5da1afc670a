import { Payees, startsTown } from "./payees.ts";
import { WALLET } from "./transfers/wording.ts";

/** What a guess is made from. */
export interface Texts {
  payee?: string;
  purpose?: string;
}

// Lets the latest choice win a tie, and a changed habit prevail.
const FADING = 0.8;

// How a payment was made says nothing of what it was for.
const EMPTY_WORDS = new Set(
  `pos ach atm card check cheque debit credit deposit direct purchase payment transfer visa sepa online the and for from
  to ref inc llc ltd gmbh www com dauerauftrag gutschrift kartenzahlung lastschrift überweisung und`.split(/\s+/),
);

/**
 * Guesses a category from earlier rows of the same payee. A word in common, such as a town's name,
 * is never enough. Nothing leaves the process.
 */
export class Guesser {
  /** For each way to know a payee, its categories and how much speaks for them. */
  readonly #votes = new Map<string, Map<string, number>>();
  readonly #payees = new Payees();

  /** Teach in order of date. */
  learn(texts: Texts, category: string): void {
    const { name, exact } = this.#read(texts);
    const keys = [...exact, ...beginnings(name).map((start) => `starts ${start}`), ...branches(name)];
    for (const key of keys) {
      const votes = this.#votes.get(key) ?? new Map<string, number>();
      for (const [other, weight] of votes) votes.set(other, weight * FADING);
      this.#votes.set(key, votes.set(category, (votes.get(category) ?? 0) + 1));
    }
  }

  /** Undefined for a stranger, and for a payee whose rows mostly have other categories than any one. */
  guess(texts: Texts): string | undefined {
    const { name, exact } = this.#read(texts);
    const keys = [
      ...exact,
      ...beginnings(name).map((start) => `is ${start}`),
      `starts ${name.join(" ")}`,
      ...branches(name),
    ];
    const votes = [...(keys.map((key) => this.#votes.get(key)).find(Boolean) ?? [])];
    const total = votes.reduce((sum, [, weight]) => sum + weight, 0);
    return votes.find(([, weight]) => weight > total / 2)?.[0];
  }

  #read({ payee, purpose }: Texts): { name: string[]; exact: string[] } {
    const name = wordsOf(this.#payees.clean(payee || purpose));
    const rest = wordsOf(payee ? purpose : "");
    const withPurpose = rest.length > 0 ? [`is ${name.join(" ")} for ${rest.join(" ")}`] : [];
    // A wallet pays all kinds of shops, which only the rest of the text tells apart.
    if (WALLET.test(name.join(" ")))
      return { name: [], exact: [`is ${wordsOf(payee).join(" ")} for ${rest.join(" ")}`] };
    return { name, exact: name.length > 0 ? [...withPurpose, `is ${name.join(" ")}`] : withPurpose };
  }
}

/** The name without its last words, the longest first. */
function beginnings(name: readonly string[]): string[] {
  return name.slice(1).map((_, index) => name.slice(0, name.length - 1 - index).join(" "));
}

/** A shop's branches differ in their last word. */
function branches(name: readonly string[]): string[] {
  return name.length > 2 && !startsTown(name[0] ?? "") ? [`branch ${name.slice(0, -1).join(" ")}`] : [];
}

function wordsOf(text = ""): string[] {
  return (text.toLowerCase().match(/\p{L}{2,}/gu) ?? []).filter((word) => !EMPTY_WORDS.has(word)).slice(0, 12);
}
