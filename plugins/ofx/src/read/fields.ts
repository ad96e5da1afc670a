import { type OfxElement, readOfxDay } from "@banking-tool/ofx-wire";
import { type Amount, type Day, type ErrorCode, FormatError, isFormatError, quote, toAmount } from "@banking-tool/sdk";
import { type DateOrder, LocalDates } from "./local-dates.ts";

const DRESSED_NUMBER = /^([+-]?)(?:[A-Z]{0,2}\p{Sc})?([+-]?)([\d.,]+)\p{Sc}?(-?)$/u;
const POINT_DECIMAL = /^[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?$/;
const COMMA_DECIMAL = /^(?:\d*|\d{1,3}(?:\.\d{3})+)(?:,\d*)?$/;
const COMMA_OR_THOUSANDS = /^[1-9]\d{0,2},\d{3}$/;
const AMOUNT_WITH_POINT = /<(?:TRNAMT|BALAMT|TOTAL)>[^<.]{0,60}\.\d\d?\s{0,60}</i;

/** Reads the amounts and days in one document's leaves. A value that is there but unreadable throws. */
export class Fields {
  private readonly document: string;
  private readonly localDates: LocalDates;
  private usesPoint: boolean | undefined;
  private lastDayText = "";
  private lastDay: Day | undefined;

  constructor(document: string, dateOrder?: DateOrder) {
    this.document = document;
    this.localDates = new LocalDates(document, dateOrder);
  }

  amount(parent: OfxElement, name: string): Amount | undefined {
    const leaf = parent.child(name);
    if (!leaf?.value) return undefined;
    try {
      const amount = toAmount(leaf.value) ?? this.dressedAmount(leaf.value);
      if (amount) return amount;
    } catch (error) {
      throw isFormatError(error) ? error.at({ line: leaf.line }) : error;
    }
    throw new FormatError("bad-amount", `${name} ${quote(leaf.value)} is not an amount`, { line: leaf.line });
  }

  requiredAmount(parent: OfxElement, name: string): Amount {
    return this.amount(parent, name) ?? missing("bad-amount", parent, name);
  }

  /** Itaú puts a second minus before a negative balance. */
  balance(parent: OfxElement, name: string): Amount | undefined {
    const text = parent.text(name);
    return (text?.startsWith("--") ? toAmount(text.slice(1)) : undefined) ?? this.amount(parent, name);
  }

  /** For prices and rates, where a bank's `N/A` should not cost the statement. */
  amountIfReadable(parent: OfxElement, name: string): Amount | undefined {
    const text = parent.text(name);
    return text ? (toAmount(text) ?? this.dressedAmount(text)) : undefined;
  }

  day(parent: OfxElement, name: string): Day | undefined {
    const leaf = parent.child(name);
    return leaf?.value ? this.dayIn(leaf) : undefined;
  }

  dayIn(leaf: OfxElement): Day {
    if (leaf.value !== this.lastDayText) {
      const day = readOfxDay(leaf.value) ?? this.localDates.read(leaf.value, leaf.line);
      // The rows of one day share one string.
      if (day !== this.lastDay) this.lastDay = day;
      this.lastDayText = leaf.value;
    }
    if (this.lastDay) return this.lastDay;
    throw new FormatError("bad-date", `${leaf.name} ${quote(leaf.value)} is not a date`, { line: leaf.line });
  }

  /** OFX allows a decimal comma and nothing more, but banks add separators, spaces and symbols. */
  private dressedAmount(text: string): Amount | undefined {
    const bare = text.replace(/[\s'’]/g, "").replace("−", "-");
    const match = DRESSED_NUMBER.exec(bare.replace(/^\((.*)\)$/, "-$1"));
    if (!match) return undefined;
    const [, before = "", after = "", digits = "", trailing = ""] = match;
    return toAmount(before + after + trailing + this.withPoint(digits));
  }

  private withPoint(digits: string): string {
    if (COMMA_OR_THOUSANDS.test(digits)) {
      this.usesPoint ??= AMOUNT_WITH_POINT.test(this.document);
      return digits.replace(",", this.usesPoint ? "" : ".");
    }
    if (POINT_DECIMAL.test(digits)) return digits.replaceAll(",", "");
    return digits.includes(",") && COMMA_DECIMAL.test(digits) ? digits.replaceAll(".", "").replace(",", ".") : digits;
  }
}

export function missing(code: ErrorCode, parent: OfxElement, name: string): never {
  throw new FormatError(code, `this ${parent.name} has no ${name}`, { line: parent.line });
}

/** For dates that only add detail, which banks fill with zeros when they have none. */
export function dayIfReadable(parent: OfxElement, name: string): Day | undefined {
  const text = parent.text(name);
  return text ? readOfxDay(text) : undefined;
}

export function currencyCode(text: string | undefined): string | undefined {
  return text && /^[a-z]{3}$/i.test(text) && !/^xxx$/i.test(text) ? text.toUpperCase() : undefined;
}

/** The currency that an element's own amounts are in, where it is not the statement's. */
export function ownCurrency(parent: OfxElement): string | undefined {
  const currency = parent.child("CURRENCY");
  return currency && currencyCode(currency.text("CURSYM") ?? currency.value);
}

export function transactionId(parent: OfxElement): string | undefined {
  const id = parent.text("FITID");
  return id && id.length <= 6 && /^(none|nonref|null|n\/a)$/i.test(id) ? undefined : id;
}
