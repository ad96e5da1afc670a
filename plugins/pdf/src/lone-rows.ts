import { ZERO } from "@banking-tool/sdk";
import type { Direction } from "@banking-tool/table";
import type { Line } from "./lines.ts";
import type { Entry, Section } from "./sections.ts";
import { INTEREST, PAID_ON, plain } from "./vocabulary.ts";

// What a card's bill books outside its tables.

/** Interest is listed below the rows without a date, and is booked on the period's last day. */
export function interestOn(line: Line): Section | undefined {
  const [label] = line.tokens;
  const isUndated = line.tokens.every(({ date }) => !date);
  return label && isUndated && INTEREST.test(plain(label.text))
    ? sectionOf(line, "out", { isAtClose: true })
    : undefined;
}

/** The last bill's payment may stand in the summary alone. It counts only where the balances need it. */
export function paymentOn(line: Line): Section | undefined {
  const [label, day] = line.tokens;
  const date = day?.apart ? undefined : day?.date;
  return label && date && PAID_ON.test(plain(label.text)) ? sectionOf(line, "in", { date }) : undefined;
}

function sectionOf(line: Line, kind: Direction, when: Pick<Entry, "date" | "isAtClose">): Section | undefined {
  const [token, other] = line.tokens.filter(({ money }) => money?.sure);
  if (!token?.money || other || token !== line.tokens.at(-1)) return undefined;
  const column = { left: token.left, right: token.right, name: `lone ${kind}`, kind, roles: new Map() };
  const amount = kind === "in" ? { ...token.money, sign: "credit" as const } : token.money;
  const entry = { line, ...when, dated: !when.isAtClose, amount, column, texts: [line.tokens.slice(0, 1)] };
  return { heading: "", isSummary: !when.isAtClose, entries: amount.size === ZERO ? [] : [entry] };
}
