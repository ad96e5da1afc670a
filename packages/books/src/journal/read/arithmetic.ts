import {
  type Amount,
  addAmounts,
  divideAmounts,
  multiplyAmounts,
  negateAmount,
  subtractAmounts,
  ZERO,
} from "@banking-tool/sdk";
import type { Quantity } from "../entry.ts";

const MOST_TOKENS = 100;
const QUOTIENT_DECIMALS = 12;

/** The operators, from those that bind least. */
const LEVELS: Record<string, (left: Amount, right: Amount) => Amount | undefined>[] = [
  { "+": addAmounts, "-": subtractAmounts },
  { "*": multiplyAmounts, "/": exactQuotient },
];

function exactQuotient(left: Amount, right: Amount): Amount | undefined {
  const quotient = right === ZERO ? undefined : divideAmounts(left, right, QUOTIENT_DECIMALS);
  return quotient && multiplyAmounts(quotient, right) === left ? quotient : undefined;
}

/** Sums and products in one commodity, such as `($10 + $2.50)` or `3 * 4.20 EUR`. Undefined for anything else. */
export function evaluate(text: string, read: (text: string) => Quantity | undefined): Quantity | undefined {
  const pieces = text.match(/[-+*/()]|[^-+*/()\s][^-+*/()]*/g)?.map((piece) => piece.trim()) ?? [];
  // A commodity stands alone after a bracket, or before a sign.
  const isCommodity = (piece: string): boolean => /^[\p{L}\p{Sc}]+$/u.test(piece);
  const commodities = new Set(pieces.filter(isCommodity));
  const tokens = pieces.filter((piece) => !isCommodity(piece));

  function chain(level: number): Amount | undefined {
    const operators = LEVELS[level];
    if (!operators) return operand();
    let value = chain(level + 1);
    while (value && Object.hasOwn(operators, tokens[0] ?? "")) {
      const operator = operators[tokens.shift() ?? ""];
      const right = chain(level + 1);
      value = right && operator?.(value, right);
    }
    return value;
  }

  function operand(): Amount | undefined {
    const token = tokens.shift() ?? "";
    if (token === "-") {
      const inner = operand();
      return inner && negateAmount(inner);
    }
    if (token === "(") {
      const inner = chain(0);
      return tokens.shift() === ")" ? inner : undefined;
    }
    const quantity = read(token);
    if (quantity?.commodity) commodities.add(quantity.commodity);
    return quantity?.amount;
  }

  const amount = tokens.length <= MOST_TOKENS ? chain(0) : undefined;
  const [commodity = "", rival] = commodities;
  return amount && tokens.length === 0 && !rival ? { amount, commodity } : undefined;
}
