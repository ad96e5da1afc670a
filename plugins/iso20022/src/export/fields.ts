import {
  type AccountDetails,
  type Amount,
  absoluteAmount,
  BankingError,
  type Counterparty,
  formatAmount,
  isNegative,
} from "@banking-tool/sdk";

/** An element's content for the XML builder: children in order, without those that are undefined. */
export type Node = { [name: string]: Content };
type Content = string | Node | string[] | Node[] | undefined;

const NOT_XML = /[^\t\n -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const BIC = /^[A-Z\d]{4}[A-Z]{2}[A-Z\d]{2}(?:[A-Z\d]{3})?$/;
const IBAN = /^[A-Z]{2}\d\d[A-Za-z\d]{1,30}$/;
// The schema's bounds on an amount.
const MAX_DECIMALS = 5;
const MAX_DIGITS = 18;

/** The node, or undefined if it would be empty. */
export function optional(node: Node): Node | undefined {
  return Object.values(node).some((content) => content !== undefined) ? node : undefined;
}

export function amountNode(amount: Amount, currency: string): Node {
  const text = formatAmount(absoluteAmount(amount), currency);
  const [whole = "", fraction = ""] = text.split(".");
  const decimals = fraction.replace(/0+$/, "").length;
  if (decimals > MAX_DECIMALS || whole.length + decimals > MAX_DIGITS) {
    const bounds = `at most ${MAX_DIGITS} digits and ${MAX_DECIMALS} decimals`;
    throw new BankingError("amount-unwritable", `CAMT cannot hold ${amount}: it takes ${bounds}. Choose csv or json.`);
  }
  return { "@_Ccy": currency, "#text": text };
}

export function moneyNodes(amount: Amount, currency: string): Node {
  return { Amt: amountNode(amount, currency), CdtDbtInd: isNegative(amount) ? "DBIT" : "CRDT" };
}

export function isCurrencyCode(currency: string): boolean {
  return /^[A-Z]{3}$/.test(currency);
}

/** Fits texts to the schema's lengths, and counts what does not fit. */
export class Fields {
  shortened = 0;
  omitted = 0;

  text(value: string | undefined, length: number): string | undefined {
    const [first, second] = pieces(clean(value), length);
    if (second) this.shortened++;
    return first;
  }

  /** Each line is an element, and a long one is continued in the next. */
  lines(value: string | undefined, length: number, count = Number.POSITIVE_INFINITY): string[] | undefined {
    const lines = clean(value)
      .split("\n")
      .flatMap((line) => pieces(line.trim(), length));
    if (lines.length > count) this.shortened++;
    return lines.length > 0 ? lines.slice(0, count) : undefined;
  }

  /** Two references cut short could become the same, so one that is too long is left out. */
  reference(value: string | undefined, length = 35): string | undefined {
    const [first, second] = pieces(clean(value), length);
    if (second) this.omitted++;
    return second ? undefined : first;
  }

  accountId({ iban, accountNumber }: Counterparty): Node | undefined {
    if (iban && IBAN.test(iban)) return { IBAN: iban };
    return optional({ Othr: optional({ Id: this.reference(accountNumber ?? iban, 34) }) });
  }

  bank({ bic, bankCode, bankName }: AccountDetails): Node | undefined {
    return optional({
      FinInstnId: optional({
        BICFI: bic && BIC.test(bic) ? bic : undefined,
        ClrSysMmbId: optional({ MmbId: this.reference(bankCode) }),
        Nm: this.text(bankName, 140),
      }),
    });
  }
}

function clean(value: string | undefined): string {
  return (value ?? "").replace(NOT_XML, " ").trim();
}

/** Counts characters as the schema does, and never parts a surrogate pair. */
function pieces(text: string, length: number): string[] {
  if (text.length <= length) return text ? [text] : [];
  const characters = [...text];
  const count = Math.ceil(characters.length / length);
  return Array.from({ length: count }, (_, index) => characters.slice(index * length, (index + 1) * length).join(""));
}
