import {
  type Amount,
  absoluteAmount,
  compactDay,
  type Day,
  FormatError,
  isNegative,
  negateAmount,
  parseAmount,
  quote,
} from "@banking-tool/sdk";

/** Reads `12,5` or `0,`. */
export function readAmount(text: string | undefined): Amount {
  if (!text || !/^\d+(?:,\d*)?$/.test(text))
    throw new FormatError("bad-amount", `${quote(text ?? "")} is not an amount`);
  return parseAmount(text.replace(",", "."));
}

/** `mark` is `C` for credit or `D` for debit. */
export function readSignedAmount(mark: string | undefined, text: string | undefined): Amount {
  if (mark !== "C" && mark !== "D") throw new FormatError("bad-amount", `${quote(mark ?? "")} is neither C nor D`);
  return mark === "D" ? negateAmount(readAmount(text)) : readAmount(text);
}

/** Undefined unless the field is a whole number. */
export function readCount(text: string | undefined): number | undefined {
  return text && /^\d{1,6}$/.test(text) ? Number(text) : undefined;
}

/** Without its sign, and without zeros after the last decimal. */
export function writeAmount(amount: Amount): string {
  return absoluteAmount(amount).replace(/0+$/, "").replace(".", ",");
}

export function writeSignedAmount(amount: Amount): [mark: "C" | "D", value: string] {
  return [isNegative(amount) ? "D" : "C", writeAmount(amount)];
}

export function writeDay(day: Day | undefined): string | undefined {
  return day && compactDay(day);
}
