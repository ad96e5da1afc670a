import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./outside.ts";

/** Pages of version 0.1.0. Programs that follow them must keep working, so they are never edited. */
export const RELEASED = "test/samples/released-docs";

export const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync(join(root, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const read = (page) => readFileSync(join(root, page), "utf8");

/** A page's fenced blocks. One that `follows` a language comes straight after a block of it. */
export function blocksOf(page) {
  const found = [...read(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)];
  return found.map(({ 1: language, 2: text, index }, place) => {
    const before = found[place - 1];
    const isAdjacent = before && before.index + before[0].length + "\n\n".length === index;
    return { language, text, follows: isAdjacent ? before[1] : undefined };
  });
}

export function codeOf(page, language) {
  return blocksOf(page).flatMap((block) => (block.language === language ? block.text : []));
}

/** The words that a text sets as code. */
export function namesIn(text) {
  return new Set((text.match(/```.*?```|`[^`\n]+`/gs) ?? []).flatMap((code) => code.match(/[\w-]+/g) ?? []));
}
