import {
  type Amount,
  absoluteAmount,
  compareAmounts,
  divideAmounts,
  multiplyAmounts,
  parseAmount,
  ZERO,
} from "@banking-tool/client";

const BAR_WIDTH = 20;
const LEVELS = "▁▂▃▄▅▆▇█";

export function largestOf(amounts: readonly Amount[]): Amount {
  return amounts.map(absoluteAmount).reduce((a, b) => (compareAmounts(a, b) > 0 ? a : b), ZERO);
}

function scaled(amount: Amount, largest: Amount, steps: number): number {
  const size = multiplyAmounts(absoluteAmount(amount), parseAmount(String(steps)));
  return Number.parseInt(divideAmounts(size, largest, 0), 10);
}

export function bar(amount: Amount, largest: Amount): string {
  return amount === ZERO ? "" : "█".repeat(scaled(amount, largest, BAR_WIDTH)) || "▏";
}

/** A character for each amount, as high as it is large. */
export function sparkline(amounts: readonly Amount[]): string {
  const largest = largestOf(amounts);
  return amounts.map((amount) => (amount === ZERO ? "·" : LEVELS[scaled(amount, largest, LEVELS.length - 1)])).join("");
}
