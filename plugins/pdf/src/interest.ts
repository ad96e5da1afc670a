import { ZERO } from "@banking-tool/sdk";
import type { Line } from "./lines.ts";
import type { Section } from "./sections.ts";
import { INTEREST, plain } from "./vocabulary.ts";

/** Whether a line is a card's interest, which is listed below the rows without a date. */
export function isInterest({ tokens }: Line): boolean {
  const [label] = tokens;
  const isUndated = tokens.every(({ date }) => !date);
  const amounts = tokens.filter(({ money }) => money?.sure);
  return (
    label !== undefined &&
    isUndated &&
    amounts.length === 1 &&
    amounts[0] === tokens.at(-1) &&
    INTEREST.test(plain(label.text))
  );
}

/** Such a line as a row of the period's last day. */
export function interestSection(line: Line): Section {
  const [label, amount] = [line.tokens[0], line.tokens.at(-1)];
  if (!label || !amount?.money || amount.money.size === ZERO) return { heading: "", entries: [] };
  const column = { left: amount.left, right: amount.right, name: "interest", kind: "out" as const, roles: new Map() };
  return {
    heading: "",
    entries: [{ line, dated: false, isAtClose: true, amount: amount.money, column, texts: [[label]] }],
  };
}
