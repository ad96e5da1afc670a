import { plainNumber, type Transaction } from "@banking-tool/sdk";
import type { Rule } from "./model.ts";

interface TrieNode {
  next: Map<number, TrieNode>;
  /** The places of the rules whose text ends here. */
  rules: number[];
}

const INDEXED = new Set(["payee", "purpose", "text", "iban"]);

/** Tells from one look at a row's text which rules could match it, so that many rules cost little more than one. */
export class Shortlist {
  readonly #root: TrieNode = { next: new Map(), rules: [] };
  /** The rules that look for no fixed text. */
  readonly #always: number[] = [];

  constructor(readonly rules: readonly Rule[]) {
    for (const [place, rule] of rules.entries()) {
      const texts = requiredTexts(rule);
      if (!texts) this.#always.push(place);
      for (const text of texts ?? []) this.#nodeFor(text).rules.push(place);
    }
  }

  /** Their places in the list, in order. */
  for({ payee = "", purpose = "", counterparty }: Transaction): readonly number[] {
    const iban = counterparty?.iban ? plainNumber(counterparty.iban) : "";
    const text = `${payee} ${purpose} ${iban}`.replaceAll("\n", " ").toLowerCase();
    let found: Set<number> | undefined;
    for (let start = 0; start < text.length; start++) {
      let node = this.#root.next.get(text.charCodeAt(start));
      for (let at = start + 1; node; node = node.next.get(text.charCodeAt(at++))) {
        for (const place of node.rules) found = (found ?? new Set(this.#always)).add(place);
      }
    }
    return found ? [...found].sort((a, b) => a - b) : this.#always;
  }

  #nodeFor(text: string): TrieNode {
    let node = this.#root;
    for (let at = 0; at < text.length; at++) {
      const next = node.next.get(text.charCodeAt(at)) ?? { next: new Map(), rules: [] };
      node.next.set(text.charCodeAt(at), next);
      node = next;
    }
    return node;
  }
}

/** Texts of which a row must hold one for the rule to match; undefined if there are none such. */
function requiredTexts({ match }: Rule): string[] | undefined {
  for (const { field, patterns } of match.fields) {
    if (!INDEXED.has(field)) continue;
    const texts = patterns.flatMap((pattern) => {
      if (typeof pattern === "string") return field === "iban" ? plainNumber(pattern) : pattern;
      return field === "iban" || pattern.unicode ? "" : literalsOf(pattern.source);
    });
    if (!texts.includes("")) return texts.map((text) => text.toLowerCase());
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
