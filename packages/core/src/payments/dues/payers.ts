import { plainNumber } from "@banking-tool/sdk";
import { groupBy } from "../../history/group.ts";
import type { PaymentInput } from "../order.ts";
import type { Receipt } from "./receipts.ts";

export type MatchedBy = "reference" | "mandate" | "iban" | "name";

/** A reference of 25 characters, written in groups of four. */
const MOST_WORDS = 7;
const AND = new Set(["and", "und", "u", "et", "en", "y", "e", "och", "og", "i"]);
const DONATION = /spende\b|spenden|\bdonati|\bdon\b|\bgift\b|zuwendung/i;
const DUES = /beitrag|beiträge|mitglied|dues|member|subs|\bfees?\b|cotisation|contributie/i;
const YEAR = /^(19|20)\d\d((19|20)?\d\d)?$/;

/** Without case, accents or punctuation. `ü` and `ue` come out alike. */
function wordsOf(text = ""): string[] {
  const plain = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replaceAll("ß", "ss")
    .replace(/[øæ]/g, (letter) => (letter === "ø" ? "o" : "a"));
  return plain.replace(/([aou])e/g, "$1").match(/[\p{L}\d]+/gu) ?? [];
}

const keyOf = (text: string | undefined): string => wordsOf(text).join("");

/** Finds the lines of a list that a receipt is for. Lines are known by their index. */
export class Payers {
  readonly #names: string[][];
  readonly #expectsDonations: boolean;
  readonly #byReference: Map<string, [string, number][]>;
  readonly #byMandate: Map<string, number[]>;
  readonly #byIban: Map<string, number[]>;
  readonly #byNameWord: Map<string, [string, number][]>;

  constructor(expected: readonly PaymentInput[]) {
    const lines = [...expected.keys()];
    const pairs = (keysOf: (payment: PaymentInput) => string[]): Map<string, [string, number][]> =>
      groupBy(
        expected.flatMap((payment, line) => [...new Set(keysOf(payment))].map((key): [string, number] => [key, line])),
        ([key]) => key || undefined,
      );
    this.#names = expected.map(({ party }) => wordsOf(party.name));
    this.#expectsDonations = expected.some(({ purpose = "" }) => DONATION.test(purpose));
    this.#byReference = pairs(referencesOf);
    this.#byNameWord = pairs(({ party }) => wordsOf(party.name));
    this.#byMandate = groupBy(lines, (line) => keyOf(expected[line]?.mandate?.id) || undefined);
    this.#byIban = groupBy(
      lines,
      (line) => plainNumber(expected[line]?.party.iban ?? expected[line]?.party.accountNumber ?? "") || undefined,
    );
  }

  /** Several lines if it may be for several, as a family's is. */
  of(receipt: Receipt): { lines: number[]; by: MatchedBy } | undefined {
    const referred = this.#referredTo(receipt.text);
    if (referred.length > 0) return { lines: referred, by: "reference" };
    const isGift = DONATION.test(receipt.text) && !DUES.test(receipt.text) && !receipt.mandateId;
    if (isGift && !this.#expectsDonations) return undefined;
    const named = this.#withFamily(this.#namedIn(receipt.text, { asPhrase: true }), receipt.text);
    const narrowed = (lines: number[]): number[] => {
      const fewer = lines.filter((line) => named.includes(line));
      return fewer.length > 0 ? fewer : lines;
    };
    const mandated = this.#byMandate.get(keyOf(receipt.mandateId));
    if (mandated) return { lines: narrowed(mandated), by: "mandate" };
    const owned = this.#byIban.get(plainNumber(receipt.iban ?? ""));
    if (owned) return { lines: narrowed(owned), by: "iban" };
    const lines = named.length > 0 ? named : this.#namedIn(receipt.name, { asPhrase: false });
    // Two members of one name cannot be told apart by it.
    const isClear = new Set(lines.map((line) => this.#names[line]?.toSorted().join())).size === lines.length;
    return lines.length > 0 && isClear ? { lines, by: "name" } : undefined;
  }

  #referredTo(text: string): number[] {
    const words = wordsOf(text);
    const phrases = words.flatMap((_, at) =>
      Array.from({ length: MOST_WORDS }, (_, more) => words.slice(at, at + more + 1).join("")),
    );
    const owners = phrases.map((phrase) => this.#byReference.get(phrase) ?? []);
    return [...new Set(owners.flatMap((lines) => (lines.length === 1 ? lines.map(([, line]) => line) : [])))];
  }

  /** "Ida und Paul Imhof" names Ida Imhof too. */
  #withFamily(named: readonly number[], text: string): number[] {
    const words = wordsOf(text);
    const lines = new Set(named);
    for (const name of named.map((line) => this.#names[line] ?? [])) {
      const start = words.findIndex((_, at) => name.every((word) => words.slice(at, at + name.length).includes(word)));
      const surname = words[start + name.length - 1];
      for (const word of words.slice(0, start).reverse()) {
        if (AND.has(word)) continue;
        const relatives = this.#namedIn(`${word} ${surname}`, { asPhrase: true });
        if (relatives.length === 0) break;
        for (const line of relatives) lines.add(line);
      }
    }
    return [...lines].sort((a, b) => a - b);
  }

  /** In a purpose a name's words must stand together, and one word alone proves nothing. */
  #namedIn(text: string | undefined, { asPhrase }: { asPhrase: boolean }): number[] {
    const words = wordsOf(text);
    const candidates = new Set(words.flatMap((word) => this.#byNameWord.get(word)?.map(([, line]) => line) ?? []));
    const fitting = [...candidates].filter((line) => {
      const name = this.#names[line] ?? [];
      const holds = (some: readonly string[]): boolean => name.every((word) => some.includes(word));
      if (name.length === 1) return !asPhrase && words.length === 1;
      return asPhrase ? words.some((_, at) => holds(words.slice(at, at + name.length))) : holds(words);
    });
    // "Anna Maria Berg" is not "Anna Berg" too.
    const isPartOf = (line: number, other: number): boolean => {
      const [part = [], whole = []] = [this.#names[line], this.#names[other]];
      return part.length < whole.length && part.every((word) => whole.includes(word));
    };
    return fitting.filter((line) => !fitting.some((other) => isPartOf(line, other))).sort((a, b) => a - b);
  }
}

/** What may name a line in a purpose: its references, and the numbers in its own purpose, such as an invoice's. */
function referencesOf({ creditorReference, endToEndId, mandate, purpose = "" }: PaymentInput): string[] {
  const numbers = purpose
    .split(/[\s,;]+/)
    .map(keyOf)
    .filter((word) => /\d/.test(word) && !YEAR.test(word));
  const stated = [creditorReference, endToEndId, mandate?.id].map(keyOf);
  // Two digits alone may be a day or a month.
  return [...stated, ...numbers].filter((key) => !/^\d{0,2}$/.test(key));
}
