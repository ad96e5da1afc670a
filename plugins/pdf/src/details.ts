import { type AccountDetails, toIban } from "@banking-tool/sdk";
import { currencyNamed, knownCurrency, labelOf } from "@banking-tool/table";
import { gapBetween, type Line, overlap, partOf } from "./lines.ts";
import type { Token } from "./tokens.ts";
import { ACCOUNT_LABEL, plain } from "./vocabulary.ts";

const IBAN = /\b[A-Z]{2}\d\d(?: ?[A-Z\d]){11,30}/g;
const NUMBER =
  /^(?:[A-Z]{2,4}-)*(?:[A-Z]{0,4}[\dXx*•][\dXx*•./-]*(?: (?=[\dXx*•]{2,}(?![\p{L}\d]*[a-wyzA-WYZ])))?)+(?: \d+[A-Z] ?\d+)?/u;
const TITLE =
  /(?:^(?=n° ?[\d ]{12})|\b(?:checking|chequing|savings|money market|account|card|mastercard|visa|livret)\b\D{0,16}?)(?:[-–—#]|ending(?: in| with)?:?|n°) ?([Xx*•]*\d[\d -]{2,}\d)(?: [A-Z])?$/i;
const CARD = /\b(?:(?:[\dX*]{4}[ -]){3}\d{4}|[\dX*]{4}[ -][X*]{6}[ -]\d{5})\b/i;
const BANK_CODE =
  /^(?:(?:sort|bank|branch) ?code|(?:routing|transit|BSB)(?: number| no)?|BLZ|Bankleitzahl)[.:]* ?\d[\d -]{3,}[,;/|·]? (?=\p{L})/iu;
const CURRENCY_TITLE = /^([A-Z]{3}) (?:[Aa]ccount )?(?:[Ss]tatement|STATEMENT)$/;
const NAMED_CURRENCY =
  /\b(?:in|en|em|EN(?= EURO)) ([A-Z]{3}|[Ee]uros?|EUROS?)\b|\(([A-Z]{3})\)|\b([A-Z]{3})[- ](?:Konto|[Aa]ccount)|(?:[kK]onto|[Aa]ccount) ([A-Z]{3})$/g;
/** Loading all currencies' names takes a while. */
const CURRENCY_NAME = /dollar|franc|franken|pound|rupee|peso|krone|рубль/i;
const ALSO_A_WORD = /^(?:all|top|try|cup|mad|pen|sos|bob|gel|mop|ft|tl)\.?$/i;
const SOMEONE_ELSES = /\b(?:pay|payable|transfer|linked|loan|beneficiary|to|from)\b/;

/** The account that a line names, by a label before or above the number. */
export function accountOn(line: Line, lines: readonly Line[]): AccountDetails | undefined {
  const iban = [...line.text.matchAll(IBAN)].map(([found]) => ibanIn(found)).find(Boolean);
  const accountNumber = line.tokens.map((token, at) => numberAt(afterBankCode(token), at, line, lines)).find(Boolean);
  if (iban) return { iban };
  return accountNumber ? { accountNumber } : undefined;
}

/** The bank's own number may stand first in the same run of text, as in "Sort code 11-22-33 Account no 4455". */
function afterBankCode(token: Token): Token {
  const code = BANK_CODE.exec(token.text)?.[0];
  return code ? partOf(token, code.length, token.text.length) : token;
}

export function hasBankCode({ tokens }: Line): boolean {
  return tokens.some(({ text }) => BANK_CODE.test(text));
}

/** The pattern may have run on into the next word. */
function ibanIn(text: string): string | undefined {
  const words = text.split(" ");
  return words.map((_, cut) => toIban(words.slice(0, words.length - cut).join(""))).find(Boolean);
}

function numberAt(token: Token, at: number, line: Line, lines: readonly Line[]): string | undefined {
  if (token.money || token.date) return undefined;
  const start = token.text.search(/(?<=: ?)(?:[A-Z]{2,4}-)+[\d*]|\d|[Xx*•]{3}/);
  const label = (start === -1 ? token.text : token.text.slice(0, start))
    .replace(/#/g, " number")
    .replace(/[nN][º°]/, "no");
  const words = plain(label);
  const isLabel =
    labelOf(label) === "account"
      ? !/name/.test(words)
      : (ACCOUNT_LABEL.test(words) || /\baccount\b[^:]{0,30}: ?$/i.test(label)) && !SOMEONE_ELSES.test(words);
  if (!isLabel) return undefined;
  const after = line.tokens.slice(at + 1).filter(({ text }) => text !== ":");
  const under = (upper: Line): Token[] => {
    const next = lines[upper.index + 1];
    const found = next && gapBetween(upper, next) < 1.2 ? next.tokens.filter((each) => overlap(each, token) > 0) : [];
    // The label may wrap.
    return next && upper === line && /^(?:number|no\.?|nummer)$/i.test(runOf(found)) ? under(next) : found;
  };
  const below = under(line);
  const places =
    start === -1 ? [runOf(after), runOf(below)] : [runOf([{ ...token, text: token.text.slice(start) }, ...after])];
  return places
    .map((text) =>
      NUMBER.exec(text.replace(/^[:#] ?/, ""))?.[0]
        .trim()
        .replace(/\.$/, ""),
    )
    .find((number) => number && /\d\W?\d\W?[A-Z]?$/.test(number) && number.length > 3 && !/\.\d\d$/.test(number))
    ?.replaceAll(" ", "");
}

function runOf(tokens: readonly Token[]): string {
  const end = tokens.findIndex((token, at) => at > 0 && token.apart);
  return tokens
    .slice(0, end === -1 ? undefined : end)
    .map(({ text }) => text)
    .join(" ");
}

/** A title such as "Everyday Checking - 7011223344" names an account without a label. */
export function titleOn({ tokens }: Line): string | undefined {
  const titles = tokens.filter(({ text }) => text.length < 70 && !SOMEONE_ELSES.test(plain(text)));
  return titles.map(({ text }) => TITLE.exec(text)?.[1]?.replaceAll(" ", "")).find(Boolean);
}

export function cardOn({ text }: Line): string | undefined {
  return CARD.exec(text)?.[0].replace(/[ -]/g, "");
}

/** The currency that a label gives, or else the only one that the lines speak of. */
export function currencyIn(lines: readonly Line[]): string | undefined {
  const labelled = lines.map(currencyOn).find(Boolean);
  if (labelled) return labelled;
  const [only, other] = new Set(lines.flatMap(({ tokens }) => tokens.flatMap(currenciesIn)));
  if (!only || other) return undefined;
  // Beside amounts in dollars, euros are part of an offer or of the terms.
  const sign = new Intl.NumberFormat("en", { style: "currency", currency: only, currencyDisplay: "narrowSymbol" });
  return lines.some(({ text }) => text.includes("$")) && !sign.format(0).includes("$") ? undefined : only;
}

/** That of the last label among the lines, or else of the last title such as "USD Statement". */
export function statedCurrency(lines: readonly Line[]): string | undefined {
  const titles = lines.flatMap(({ tokens }) => tokens.flatMap(({ text }) => CURRENCY_TITLE.exec(text)?.[1] ?? []));
  const titled = titles.filter((code) => !ALSO_A_WORD.test(code)).map(knownCurrency);
  return [...titled, ...lines.map(currencyOn)].findLast(Boolean);
}

/** As in "en euros", "(INR)", "EUR-Konto" or a cell with only a currency. A bare code in a sentence may be a word. */
function currenciesIn({ text, money }: Token): string[] {
  if (money) return money.currency && money.sure ? [money.currency] : [];
  const words = [...text.matchAll(NAMED_CURRENCY)].map((match) => match.slice(1).find(Boolean) ?? "");
  const name = /^\p{L}+ \p{L}+$/u.test(text) && CURRENCY_NAME.test(text) ? currencyNamed(text) : undefined;
  return [name, ...[text, ...words].filter((word) => !ALSO_A_WORD.test(word)).map(knownCurrency)].flatMap(
    (code) => code ?? [],
  );
}

/** As in "Currency: EUR" or "All amounts in USD". */
function currencyOn({ text }: Line): string | undefined {
  const word =
    /(?:currency|währung|devise|monnaie du compte|moneda|moeda|valuta|币种|amounts? (?:are )?in)\s*[:：]?\s*(?:[a-z ]{5,30}(?:- |\())?(\S+)/i.exec(
      text,
    )?.[1];
  return word ? knownCurrency(word.replace(/[).,]$/, "")) : undefined;
}
