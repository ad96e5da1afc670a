import {
  type Amount,
  type Day,
  FormatError,
  isNegative,
  negateAmount,
  quote,
  toAmount,
  toDay,
} from "@banking-tool/sdk";
import { codeAt, type Element, find } from "../xml/element.ts";

export interface Money {
  amount: Amount;
  currency: string | undefined;
}

// XML Schema lets a zone follow a day, as well as a time.
const DAY_AND_REST = /^(\d{4}-\d\d-\d\d|\d{8})(?:[T ](\d\d:\d\d)|[Z+-]|$)/i;
const INSTANT = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)?/;

export interface Moment {
  day: Day;
  /** `hh:mm`. */
  time: string | undefined;
}

/** A date or timestamp as the bank wrote it, whatever its zone. It may stand in a `Dt` or `DtTm` within. */
export function readMoment(element: Element | undefined): Moment | undefined {
  const leaf = dateLeaf(element);
  const moment = momentIn(leaf);
  if (moment || !leaf?.text) return moment;
  throw new FormatError("bad-date", `${quote(leaf.text)} is not a date`, { line: leaf.line });
}

/** Like `readMoment`, for a date that only informs: banks fill those with `0001-01-01` and the like. */
export function momentIn(element: Element | undefined): Moment | undefined {
  const match = DAY_AND_REST.exec(dateLeaf(element)?.text ?? "");
  const day = match && toDay(match[1] ?? "");
  return day ? { day, time: match[2] } : undefined;
}

function dateLeaf(element: Element | undefined): Element | undefined {
  return element?.children.find((child) => child.text) ?? element;
}

/** The part of a timestamp that is ISO 8601, if any. */
export function toInstant(text: string | undefined): string | undefined {
  const instant = INSTANT.exec(text ?? "")?.[0];
  return instant && toDay(instant.slice(0, 10)) && !Number.isNaN(Date.parse(instant)) ? instant : undefined;
}

export function readMoney({ text, currency, line }: Element): Money {
  const amount = toAmount(text);
  if (!amount) throw new FormatError("bad-amount", `${quote(text)} is not an amount`, { line });
  return { amount, currency: currency || undefined };
}

/** What the element's `CdtDbtInd` says, if it has one. */
export function readIsDebit(element: Element): boolean | undefined {
  const code = codeAt(element, "CdtDbtInd");
  if (code === undefined) return undefined;
  if (code === "DBIT" || code === "CRDT") return code === "DBIT";
  throw new FormatError("bad-direction", `${quote(code)} is neither CRDT nor DBIT`, { line: element.line });
}

/** The signed amount of an entry or balance. */
export function readSignedMoney(element: Element): Money & { isDebit: boolean } {
  const { line } = element;
  const written = find(element, "Amt");
  if (!written) throw new FormatError("bad-amount", "the amount (Amt) is missing", { line });
  const { amount, currency } = readMoney(written);
  const isDebit = readIsDebit(element);
  if (isDebit === undefined) throw new FormatError("bad-direction", "CRDT or DBIT (CdtDbtInd) is missing", { line });
  if (isNegative(amount) && !isDebit) throw new FormatError("bad-amount", `a credit of ${amount} is unclear`, { line });
  return { amount: signed(amount, isDebit), currency, isDebit };
}

export function signed(amount: Amount, isDebit: boolean): Amount {
  return isNegative(amount) === isDebit ? amount : negateAmount(amount);
}
