import { Document, isMap, isScalar, isSeq, parseDocument } from "yaml";
import type { SplitPart } from "./model.ts";

/** A rule that `categorize` can save. Its texts are meant to the letter. */
export interface NewRule {
  field: "payee" | "purpose";
  text: string;
  category: string | SplitPart[];
}

/** The text of a valid rules file with one more rule at the end of its list. All else stays as it was typed. */
export function withRule(text: string, rule: NewRule): string {
  const document: Document = parseDocument(text, { schema: "failsafe" });
  const top = document.contents;
  const list = document.get("rules", true);
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const insert = (offset: number, lines: string[]): string => {
    const before = text.slice(0, offset);
    const opening = before === "" || before.endsWith("\n") ? "" : lineEnd;
    return before + opening + lines.map((line) => line + lineEnd).join("") + text.slice(offset);
  };
  const endOfLine = (offset: number): number => text.indexOf("\n", offset - 1) + 1 || text.length;

  if (isSeq(list) && !list.flow && list.range) {
    const indent = list.range[0] - text.lastIndexOf("\n", list.range[0]) - 1;
    return insert(endOfLine(list.range[1]), ruleLines(rule, " ".repeat(indent)));
  }
  if (!(isMap(top) && top.flow)) {
    if (!list) return insert(text.length, ["rules:", ...ruleLines(rule, "  ")]);
    if (isScalar(list) && list.source === "" && list.range)
      return insert(endOfLine(list.range[1]), ruleLines(rule, "  "));
  }
  // A list in brackets cannot be continued line by line.
  if (isSeq(list)) list.add(document.createNode(ruleData(rule)));
  else document.set("rules", document.createNode([ruleData(rule)]));
  return document.toString();
}

function ruleData({ field, text, category }: NewRule): Record<string, unknown> {
  const literal = (value: string): string => value.replaceAll("$", "$$$$");
  const pattern = text.startsWith("/") ? `/${text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}/i` : text;
  const match = { [field]: pattern };
  if (typeof category === "string") return { match, set: { category: literal(category) } };
  return { match, split: category.map((part) => ({ ...part, category: literal(part.category) })) };
}

function ruleLines(rule: NewRule, indent: string): string[] {
  return Object.entries(ruleData(rule)).map(([key, value], index) => {
    const inline = new Document(value, { flow: true }).toString({ lineWidth: 0, doubleQuotedAsJSON: true }).trim();
    return `${indent}${index === 0 ? "-" : " "} ${key}: ${inline}`;
  });
}
