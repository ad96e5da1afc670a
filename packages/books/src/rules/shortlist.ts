import { plainNumber, type Transaction } from "@banking-tool/sdk";
import type { Rule } from "./model.ts";

interface TrieNode {
  next: Map<number, TrieNode>;
  /** The places of the rules whose text ends here. */
  rules: number[];
}

const NONE: readonly number[] = [];

/** Finds all of many texts in one pass over a field. */
class Trie {
  readonly #root: TrieNode = { next: new Map(), rules: [] };

  add(text: string, place: number): void {
    let node = this.#root;
    for (let at = 0; at < text.length; at++) {
      const next = node.next.get(text.charCodeAt(at)) ?? { next: new Map(), rules: [] };
      node.next.set(text.charCodeAt(at), next);
      node = next;
    }
    node.rules.push(place);
  }

  find(field: string | undefined): readonly number[] {
    if (!field || this.#root.next.size === 0) return NONE;
    const text = field.replaceAll("\n", " ").toLowerCase();
    let found = NONE;
    for (let start = 0; start < text.length; start++) {
      let node = this.#root.next.get(text.charCodeAt(start));
      for (let at = start + 1; node; node = at < text.length ? node.next.get(text.charCodeAt(at++)) : undefined) {
        if (node.rules.length > 0) found = found.concat(node.rules);
      }
    }
    return found;
  }
}

function merged(...lists: (readonly number[])[]): number[] {
  return [...new Set(NONE.concat(...lists))].sort((a, b) => a - b);
}

/** Tells from one look at a row's text which rules could match it, so that many rules cost little more than one. */
export class Shortlist {
  readonly #tries = { payee: new Trie(), purpose: new Trie(), iban: new Trie() };
  /** The rules that look for no fixed text. */
  readonly #always: number[] = [];
  readonly #byPayee = new Map<string | undefined, readonly number[]>();

  constructor(readonly rules: readonly Rule[]) {
    for (const [place, rule] of rules.entries()) {
      const required = requiredTexts(rule);
      if (!required) this.#always.push(place);
      for (const field of required?.fields ?? []) {
        for (const text of required?.texts ?? []) this.#tries[field].add(text, place);
      }
    }
  }

  /** Their places in the list, in order. */
  for({ payee, purpose, counterparty }: Transaction): readonly number[] {
    let byPayee = this.#byPayee.get(payee);
    if (!byPayee) {
      byPayee = merged(this.#always, this.#tries.payee.find(payee));
      this.#byPayee.set(payee, byPayee);
    }
    const byPurpose = this.#tries.purpose.find(purpose);
    const byIban = this.#tries.iban.find(counterparty?.iban && plainNumber(counterparty.iban));
    return byPurpose === NONE && byIban === NONE ? byPayee : merged(byPayee, byPurpose, byIban);
  }
}

/** Texts of which one of these fields must hold one for the rule to match; undefined if there are none such. */
function requiredTexts({ match }: Rule): { fields: ("payee" | "purpose" | "iban")[]; texts: string[] } | undefined {
  for (const { field, patterns } of match.fields) {
    if (field !== "payee" && field !== "purpose" && field !== "text" && field !== "iban") continue;
    const texts = patterns.flatMap((pattern) => {
      if (typeof pattern === "string") return field === "iban" ? plainNumber(pattern) : pattern;
      return field === "iban" || pattern.unicode ? "" : literalsOf(pattern.source);
    });
    if (texts.includes("")) continue;
    return {
      fields: field === "text" ? ["payee", "purpose"] : [field],
      texts: texts.map((text) => text.toLowerCase()),
    };
  }
  return undefined;
}

// An escape, a class, the start of a group, or one character; then its repeat.
const TOKEN = /(\\(?:k<\w+>|[cux]\w*|\d+|.)|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<\w+>|<?.))?|.)([?*+]\??|\{[\d,]*\}\??)?/gs;

/** For each alternative of a regular expression, the longest plain text that it cannot match without, or "". */
function literalsOf(source: string): string[] {
  const longer = (a: string[], b: string[]): string[] =>
    Math.min(...b.map(({ length }) => length)) > Math.min(...a.map(({ length }) => length)) ? b : a;
  const fresh = (counts: boolean) => ({ counts, done: [] as string[], best: [""], run: "" });
  const outer: ReturnType<typeof fresh>[] = [];
  let group = fresh(true);
  for (const [, token = "", repeat] of source.matchAll(TOKEN)) {
    if (!repeat && /^([\w &'#:,-]|\\[^\w])$/.test(token)) {
      group.run += token.at(-1);
      continue;
    }
    Object.assign(group, { best: longer(group.best, [group.run]), run: "" });
    if (token === "|") Object.assign(group, { done: [...group.done, ...group.best], best: [""] });
    else if (token.startsWith("(")) {
      outer.push(group);
      group = fresh(/^\((\?:|\?<\w+>)?$/.test(token));
    } else if (token === ")") {
      const inner = group;
      group = outer.pop() ?? fresh(false);
      if (inner.counts && !repeat) group.best = longer(group.best, [...inner.done, ...inner.best]);
    }
  }
  return [...group.done, ...longer(group.best, [group.run])];
}
