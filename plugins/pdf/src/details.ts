import { type AccountDetails, toIban } from "@banking-tool/sdk";
import { knownCurrency, labelOf } from "@banking-tool/table";
import { gapBetween, type Line, overlap } from "./lines.ts";
import type { Token } from "./tokens.ts";
import { ACCOUNT_LABEL, plain } from "./vocabulary.ts";

const IBAN = /\b[A-Z]{2}\d\d(?: ?[A-Z\d]){11,30}/g;
const NUMBER = /^(?:[A-Z]{0,4}[\dXx*•][\dXx*•./-]*(?: (?=[\dXx*•]{2,}(?![\p{L}\d]*[a-wyzA-WYZ])))?)+/u;
const CARD = /\b(?:[\dX*]{4}[ -]){3}\d{4}\b/i;
const SOMEONE_ELSES = /\b(?:pay|payable|transfer|linked|loan|beneficiary|to|from)\b/;

/** The account that a line names, by a label before or above the number. */
export function accountOn(line: Line, lines: readonly Line[]): AccountDetails | undefined {
  const iban = [...line.text.matchAll(IBAN)].map(([found]) => ibanIn(found)).find(Boolean);
  const accountNumber = line.tokens.map((token, at) => numberAt(token, at, line, lines)).find(Boolean);
  if (iban) return { iban };
  return accountNumber ? { accountNumber } : undefined;
}

/** The pattern may have run on into the next word. */
function ibanIn(text: string): string | undefined {
  const words = text.split(" ");
  return words.map((_, cut) => toIban(words.slice(0, words.length - cut).join(""))).find(Boolean);
}

function numberAt(token: Token, at: number, line: Line, lines: readonly Line[]): string | undefined {
  if (token.money || token.date) return undefined;
  const start = token.text.search(/\d|[Xx*•]{3}/);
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
  const next = lines[line.index + 1];
  const below = next && gapBetween(line, next) < 1.2 ? next.tokens.filter((each) => overlap(each, token) > 0) : [];
  const places =
    start === -1 ? [runOf(after), runOf(below)] : [runOf([{ ...token, text: token.text.slice(start) }, ...after])];
  return places
    .map((text) => NUMBER.exec(text.replace(/^[:#] ?/, ""))?.[0].trim())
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

export function cardOn({ text }: Line): string | undefined {
  return CARD.exec(text)?.[0].replace(/[ -]/g, "");
}

/** As in "Currency: EUR" or "All amounts in USD". */
export function currencyOn({ text }: Line): string | undefined {
  const word = /(?:currency|währung|devise|moneda|moeda|valuta|币种|amounts? (?:are )?in)\s*[:：]?\s*(\S+)/i.exec(
    text,
  )?.[1];
  return word ? knownCurrency(word.replace(/[).,]$/, "")) : undefined;
}
