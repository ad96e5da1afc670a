import type { Amount } from "@banking-tool/client";

type Decimal = `${number}`;

/** Intl formats a decimal string exactly, however long it is. */
export function formatMoney(amount: string, currency?: string | null, locale?: string): string {
  if (currency && /^[A-Z]{3}$/.test(currency)) {
    const format = new Intl.NumberFormat(locale, { style: "currency", currency, maximumFractionDigits: 20 });
    return format.format(amount as Decimal);
  }
  const plain = new Intl.NumberFormat(locale, { minimumFractionDigits: 2, maximumFractionDigits: 20 });
  return [plain.format(amount as Decimal), currency].filter(Boolean).join(" ");
}

export function formatNumber(value: string | number): string {
  return new Intl.NumberFormat(undefined, { maximumFractionDigits: 20 }).format(value as Decimal);
}

function decimalMark(locale?: string): string {
  return new Intl.NumberFormat(locale).format(0.5).includes(",") ? "," : ".";
}

/** An amount as it would be typed into a field. */
export function typedForm(amount: string): string {
  return amount.replace(".", decimalMark());
}

/** Reads an amount as typed in this locale. The other decimal mark is taken only where it cannot mean thousands. */
export function readAmount(typed: string, locale?: string): Amount {
  const [mark, other] = decimalMark(locale) === "," ? [",", "."] : [".", ","];
  const text = typed.trim().replace("−", "-");
  const grouped = `[1-9]\\d{0,2}(?:[${other}'’\\s]\\d{3})+`;
  const match =
    new RegExp(`^([+-]?)(\\d+|${grouped})(?:[${mark}](\\d+))?$`).exec(text) ?? /^([+-]?)(\d+)[.,](\d\d?)$/.exec(text);
  if (!match) throw new Error(`“${typed}” is not an amount. Write it like 1234${mark}50.`);
  const [, sign, digits = "", decimals = ""] = match;
  const size = `${BigInt(digits.replace(/\D/g, ""))}.${decimals.replace(/0+$/, "").padEnd(2, "0")}`;
  return (sign === "-" && size !== "0.00" ? `-${size}` : size) as Amount;
}

export function isZero(amount: string): boolean {
  return !/[1-9]/.test(amount);
}

export function unsigned(amount: string): Amount {
  return amount.replace(/^-/, "") as Amount;
}
