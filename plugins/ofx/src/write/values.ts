import { aggregate, leaf, type OfxNode } from "@banking-tool/ofx-wire";
import {
  absoluteAmount,
  compactDay,
  type Day,
  divideAmounts,
  oneLine,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";

const RATE_DECIMALS = 12;

/** At noon, so that a program which converts zones still lands on the same day. */
export function dayLeaf(name: string, day: Day | undefined): OfxNode {
  return leaf(name, day && `${compactDay(day)}120000`);
}

export function plainText(text: string | undefined): string {
  return oneLine(text ?? "")
    .replace(/\s+/g, " ")
    .trim();
}

/** Cuts a text to a field's length, between whole characters. */
export function textLeaf(name: string, text: string | undefined, length: number): OfxNode {
  const start = plainText(text).slice(0, length);
  return leaf(name, start.replace(/\p{Cs}$/u, "").trimEnd());
}

/** Marks amounts that are not in the statement's currency. OFX demands a rate, which no source gives. */
export function otherCurrency(currency: string | undefined, standard: string): OfxNode | undefined {
  if (!currency || currency === standard) return undefined;
  return aggregate("CURRENCY", [leaf("CURRATE", 1), leaf("CURSYM", currency)]);
}

export function rowCurrency({ amount, currency, foreign }: Transaction, standard: string): OfxNode | undefined {
  const other = otherCurrency(currency, standard);
  if (other || !foreign || foreign.amount === ZERO) return other;
  const rate = absoluteAmount(divideAmounts(amount, foreign.amount, RATE_DECIMALS));
  return aggregate("ORIGCURRENCY", [leaf("CURRATE", rate), leaf("CURSYM", foreign.currency)]);
}
