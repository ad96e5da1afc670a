import {
  type Amount,
  absoluteAmount,
  isNegative,
  multiplyAmounts,
  negateAmount,
  sumAmounts,
  toAmount,
  toDay,
  ZERO,
} from "@banking-tool/sdk";
import { perUnit } from "../../investments/lots.ts";
import type { Quantity } from "../entry.ts";
import type { Style, WrittenPosting } from "../journal.ts";
import { evaluate } from "./arithmetic.ts";

const SYMBOL = String.raw`"[^"]*"|[^\s\d"+.,;@={}()*/-]+`;
const LOT_DAY = /\d{4}[-/]\d\d[-/]\d\d/;
const QUANTITY = new RegExp(
  String.raw`^([+-]?) *(${SYMBOL})? *([+-]?) *([\d.,](?:[\d.,]| (?=\d{3})){0,39}) *(${SYMBOL}|[A-Z][\w'.-]*)?$`,
);

/** Says whether a lone mark in an amount of this commodity is a decimal comma; undefined if nothing does. */
export type KnownMark = (commodity: string, number: string) => boolean | undefined;

/** An amount with its commodity on either side, and how it is written. Undefined for an expression. */
export function readQuantity(text: string, known: KnownMark): (Quantity & Style) | undefined {
  const [, outerSign, before, innerSign, written, after] = QUANTITY.exec(text.trim()) ?? [];
  if (written === undefined) return undefined;
  const commodity = (before ?? after ?? "").replaceAll('"', "");
  const number = written.replaceAll(" ", "");
  const decimalComma = decimalCommaIn(number, known(commodity, number));
  const amount = toAmount(decimalComma ? number.replaceAll(".", "").replace(",", ".") : number.replaceAll(",", ""));
  if (amount === undefined) return undefined;
  const negative = (outerSign === "-") !== (innerSign === "-");
  return { amount: negative ? negateAmount(amount) : amount, commodity, before: before !== undefined, decimalComma };
}

function decimalCommaIn(number: string, known: boolean | undefined): boolean | undefined {
  const marks = number.replace(/\d/g, "");
  if (marks === "") return undefined;
  if (marks.length === 1) return known ?? marks === ",";
  return marks.at(-1) === marks.at(-2) ? marks.endsWith(".") : marks.endsWith(",");
}

/** A posting's amount, and what it weighs in its entry's balance: its cost or price, where it has one. */
export function readPosted(
  text: string,
  read: (text: string) => Quantity | undefined,
): { quantity?: Quantity; weight?: Quantity } {
  const [written = ""] = text.split(/[@{[]/, 1);
  const quantity = read(written) ?? evaluate(written, read);
  const priced = /(\{\{?)=?([^,}]*)|(@@?)(.*)/.exec(text);
  if (!quantity || !priced) return { quantity, weight: quantity };
  const price = read(priced[2] ?? priced[4] ?? "");
  if (!price) return { quantity };
  const isTotal = (priced[1] ?? priced[3])?.length === 2;
  const size: Amount = isTotal ? price.amount : multiplyAmounts(absoluteAmount(quantity.amount), price.amount);
  return {
    quantity,
    weight: { commodity: price.commodity, amount: isNegative(quantity.amount) ? negateAmount(size) : size },
  };
}

/** The lot that a posting names. With `priceIsCost`, a price stands in where it names none. */
export function readCost(
  text: string,
  units: Amount,
  read: (text: string) => Quantity | undefined,
  priceIsCost: boolean,
): WrittenPosting["cost"] {
  const [, sign, content] = /(\{\{?)=?([^}]*)/.exec(text) ?? (priceIsCost ? /(@@?)\)?([^[]*)/.exec(text) : null) ?? [];
  if (content === undefined || units === ZERO) return undefined;
  const amount = read(content.replace(new RegExp(`,? *(?:${LOT_DAY.source}|"[^"]*" *(?=,|$)),?`, "g"), ""))?.amount;
  const isTotal = sign?.length === 2;
  const date = toDay(LOT_DAY.exec(text)?.[0].replace(/\D/g, "-") ?? "");
  return { unit: amount && isTotal ? perUnit(amount, units) : amount, date, isRounded: isTotal };
}

/** A posting that was written without an amount, and the weights of the others in its entry. */
export interface Blank {
  posting?: WrittenPosting;
  weights: (Quantity | undefined)[];
}

/** Gives the posting the amount that balances its entry, where that is one known amount. */
export function fillBlank({ posting, weights }: Blank): void {
  const commodity = weights[0]?.commodity;
  const known = weights.flatMap((weight) => (weight && weight.commodity === commodity ? [weight.amount] : []));
  if (!posting || commodity === undefined || known.length < weights.length) return;
  posting.amount = negateAmount(sumAmounts(known));
  posting.commodity = commodity;
}
