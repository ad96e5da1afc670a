import { type Amount, formatAmount } from "@banking-tool/client";

/** `1 row`, `2 rows`. */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function money({ amount, currency }: { amount: Amount; currency?: string }): string {
  return currency ? `${formatAmount(amount, currency)} ${currency}` : amount;
}

/** An instant to the second, in UTC. */
export function instant(iso: string | undefined): string | undefined {
  return iso && `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;
}
