import type { Line } from "./lines.ts";

const DATE = String.raw`\d{1,2}[./-]\d{1,2}(?:[./-]\d{2,4})?\.?`;

/** How the payment was made, and through whom. */
const PREFIX = new RegExp(
  `^(?:${[
    `(?:recurring )?(?:purchase|payment) authorized on ${DATE}`,
    String.raw`(?:pos|eftpos|ach|dbt|debit card|check ?card|chkcard|visa|contactless)(?: (?:debit|purchase|pur|crd|payment))*(?: -)?(?: \d{4})?(?: ${DATE})?(?= \S*\p{L})`,
    "(?:card payment|direct debit|standing order) to",
    String.raw`kartenzahlung(?: girocard)?(?= \S*\p{L})`,
    String.raw`(?:paiement |achat )?(?:cb|carte)(?: x?\d{4})?(?: ${DATE})(?= )`,
    String.raw`(?:sq|tst|sp|pp|paypal|sumup|zettle_?|iz|sumup_?|google|py|dd) ?\*`,
    `${DATE}(?= )`,
  ].join("|")})(?:(?<=\\*)| )`,
  "iu",
);

/** From a terminal's number, a date or a reference on, nothing names the payee any more. */
const SUFFIX = new RegExp(
  String.raw`(?<=\p{L}.*)(?:\*|\/\/| (?:ppd|web|ccd) id:| (?:sagt danke|ref[.:]|card ending)| (?:on |am |vom )?${DATE}(?!\S)| ?#\s?\d| (?:store |filiale |fil\. ?|nr\. ?)?\S*\d\S*\d\S*\d).*`,
  "iu",
);

// States whose codes are no word or title, and countries as card networks write them.
const REGION =
  /^(A[KRZ]|C[AT]|DC|FL|GA|I[AL]|K[SY]|M[INOT]|N[CDEHJMVY]|OH|RI|S[CD]|T[NX]|UT|V[AT]|W[AIVY]|BC|QC|GB|GBR|DEU|FRA|ITA|ESP|NLD|AUT|CHE|IRL|BEL|PRT|USA|AUS)$/;
// The other codes count only after one of their towns.
const TOWN_AND_REGION =
  / (BIRMINGHAM AL|(DENVER|BOULDER|COLORADO SPRINGS) CO|WILMINGTON DE|HONOLULU HI|BOISE ID|INDIANAPOLIS IN|(NEW ORLEANS|BATON ROUGE) LA|(BOSTON|CAMBRIDGE) MA|BALTIMORE MD|PORTLAND (ME|OR)|(TULSA|OKLAHOMA CITY) OK|(TORONTO|OTTAWA) ON|(PHILADELPHIA|PITTSBURGH) PA|(BERLIN|HAMBURG|MUENCHEN|KOELN|FRANKFURT|STUTTGART|LEIPZIG) DE)$/i;
const TOWN_START =
  /^(new|san|santa|los|las|el|la|st\.?|saint|fort|ft\.?|palo|ann|des|north|south|east|west|salt|long|grand)$/i;
const TOWN_END = /^(city|beach|springs|park|falls|view|hills|heights|valley|rapids|creek|grove)$/i;

/** The name in a bank's text, without the terminal numbers, dates and towns that change from one payment to the next. */
export function cleanPayee(text: string): string {
  const [line = ""] = text.trim().split("\n", 1);
  const whole = line.slice(0, 200).replace(/\s+/g, " ").trim();
  const name = whole.replace(PREFIX, "").trim().replace(PREFIX, "").trim();
  return withoutTown(name.replace(SUFFIX, "")).replace(/[\s,;:/-]+$/, "") || whole;
}

function withoutTown(name: string): string {
  if (TOWN_AND_REGION.test(name)) return name.replace(TOWN_AND_REGION, "");
  const words = name.split(" ");
  if (words.length < 3 || !REGION.test(words.at(-1) ?? "")) return name;
  let end = words.length - 2;
  if (end > 1 && TOWN_END.test(words[end] ?? "")) end--;
  if (end > 1 && TOWN_START.test(words[end - 1] ?? "")) end--;
  return words.slice(0, end).join(" ");
}

/** The same for all spellings of one name. */
export function payeeKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "") || name;
}

/** Cleans each of a bank's texts once, since most come again and again. */
export class Payees {
  readonly #cleaned = new Map<string, string>();

  /** A payee that a rule or the user gave stays as it is. */
  of({ row, original }: Pick<Line, "row" | "original">): string | undefined {
    const isGiven = row.payee && (row.payee !== original.payee || row.edit?.payee);
    return isGiven ? row.payee : this.clean(row.payee ?? row.purpose);
  }

  clean(text: string | undefined): string | undefined {
    if (!text) return undefined;
    const cleaned = this.#cleaned.get(text) ?? cleanPayee(text);
    this.#cleaned.set(text, cleaned);
    return cleaned;
  }
}

/** Whether many towns' names begin with this word. */
export function startsTown(word: string): boolean {
  return TOWN_START.test(word);
}
