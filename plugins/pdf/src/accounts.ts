import { type AccountDetails, FormatError } from "@banking-tool/sdk";
import { accountOn, cardOn, currencyIn, hasBankCode, statedCurrency, titleOn } from "./details.ts";
import { type Figure, figuresOn, signedByColumn } from "./figures.ts";
import type { Line } from "./lines.ts";
import { adviceOn } from "./missing-pages.ts";
import { misfitOf, type Proved, prove, type Stated } from "./proof.ts";
import { isInLedger, type Side } from "./readings.ts";
import type { Section } from "./sections.ts";
import { sideIn, sideOfRows } from "./signs.ts";
import { currencySignOf } from "./tokens.ts";
import { figureKind } from "./vocabulary.ts";

/** The rows of one account in one period, which a document may have several of. */
export interface Part {
  proved: Proved[];
  account: AccountDetails;
  side: Side | undefined;
  /** The lines that are no rows: its own first, then those at the document's start. */
  around: Line[];
  figures: readonly Figure[];
}

/** Sections that follow one opening balance or account number. */
interface Stretch {
  from: number;
  sections: Section[];
}

const MOST_JOINED = 8;

/** Divides a document where a new account or period may begin, and joins what only proves together. */
export function partsOf(sections: readonly Section[], lines: readonly Line[], pageCount: number): Part[] {
  const entries = sections.flatMap((section) => section.entries);
  const rows = new Set(entries.map(({ line }) => line.index));
  // A row's text may name other accounts, currencies and days.
  const texts = new Set(entries.flatMap((entry) => entry.texts.flat()));
  const described = new Set(lines.filter(({ tokens }) => tokens.some((token) => texts.has(token))));
  const free = lines.filter((line) => !rows.has(line.index) && !described.has(line));
  // What passed for a row's text may be a balance that is set close below it.
  const labelled = lines.filter((line) => !rows.has(line.index) && (!described.has(line) || hasFigure(line)));
  const figures = signedByColumn(
    labelled.flatMap((line) => figuresOn(line, lines)),
    sections,
  );
  const named = new Set(figures.map(({ token }) => token));
  const stretches = stretchesOf(sections, free, figures, lines);
  const firstRow = sections[0]?.entries[0]?.line.index ?? 0;
  const within =
    (from: number, to: number) =>
    (line: Line): boolean =>
      line.index >= from && line.index < to;
  const isRound = entries.every(({ amount }) => !amount?.sure || amount.size.endsWith(".00"));
  const parts: Part[] = [];
  for (let start = 0; start < stretches.length; ) {
    const attempt = (end: number): { own: Section[]; stated: Stated; before: Line[]; around: Line[] } => {
      const own = stretches.slice(start, end).flatMap((stretch) => stretch.sections);
      const isOwn = within(stretches[start]?.from ?? 0, stretches[end]?.from ?? lines.length);
      const after = (stretches[start - 1]?.sections.at(-1)?.entries.at(-1)?.line.index ?? -1) + 1;
      const isNear = within(after, stretches[end]?.sections[0]?.entries[0]?.line.index ?? lines.length);
      const near = figures.filter(({ line }) => isNear(line) || line.index < firstRow);
      const before = free.filter(within(after, own[0]?.entries[0]?.line.index ?? 0));
      const around = [...new Set([...free.filter(isOwn), ...before, ...free.filter(within(0, firstRow))])];
      const unnamed = free
        .filter(isOwn)
        .flatMap(({ tokens }) => tokens.flatMap((token) => (!named.has(token) && token.money) || []));
      const stated = { near, own: figures.filter(({ line }) => isOwn(line)), unnamed, isRound };
      return { own, stated, before, around };
    };
    const ends = Array.from({ length: Math.min(MOST_JOINED, stretches.length - start) }, (_, more) => start + more + 1);
    let part: Part | undefined;
    for (const end of new Set([...ends, stretches.length])) {
      const { own, stated, before, around } = attempt(end);
      const joined = stretches.slice(start, end);
      const proved = prove(own, stated).filter(
        (each) => !joined.some((stretch) => isLost(stretch, each, stated)) && !closesOthers(each, stated),
      );
      if (proved.length === 0) continue;
      const side = sideIn(before) ?? sideIn(around) ?? sideOfRows(own);
      const account = accountIn(before, around, side, stretches.length > end - start, lines);
      part = { proved, side, around, account, figures: stated.own };
      start = end;
      break;
    }
    if (!part) {
      const { own, stated, around } = attempt(start + 1);
      const { page, reason } = misfitOf(own, stated, sideIn(around) ?? "asset");
      throw new FormatError("unproved", `page ${page}: ${reason} ${adviceOn(lines, pageCount)}`);
    }
    parts.push(part);
  }
  return parts;
}

/** Rows with an opening balance of their own are another account's, and no list that may be left out. */
function isLost({ from, sections }: Stretch, { rows, dropped, opening }: Proved, { own }: Stated): boolean {
  const entries = new Set(sections.flatMap((section) => section.entries));
  const first = sections[0]?.entries[0]?.line.index ?? 0;
  const openings = own.filter(({ kind, line }) => kind === "opening" && line.index >= from && line.index < first);
  return (
    openings.length > 0 &&
    openings.at(-1)?.money.size !== opening?.money.size &&
    dropped.some((entry) => entries.has(entry)) &&
    !rows.some(({ entry }) => entries.has(entry))
  );
}

/** So are rows that stand between the closing balance and another one. */
function closesOthers({ dropped, closing }: Proved, { own }: Stated): boolean {
  const first = closing && dropped.find(({ dated, line }) => dated && line.index > closing.line.index);
  return own.some(
    ({ kind, line, money }) =>
      first && kind === "closing" && line.index > first.line.index && money.sure && money.size !== closing.money.size,
  );
}

function hasFigure({ tokens }: Line): boolean {
  return tokens.some(
    (token, at) => token.money?.sure && (token.apart || (at === 1 && figureKind(tokens[0]?.text ?? "") === "balance")),
  );
}

function stretchesOf(
  sections: readonly Section[],
  free: readonly Line[],
  figures: readonly Figure[],
  lines: readonly Line[],
): Stretch[] {
  const stretches: Stretch[] = [];
  const openings = new Map<string, string>();
  const accounts = new Set<string>();
  let previous = -1;
  let currency: string | undefined;
  for (const section of sections) {
    const first = section.entries[0]?.line.index ?? 0;
    const isBetween = (line: Line): boolean => line.index > previous && line.index < first;
    const opened = figures.filter(({ kind, line }) => kind === "opening" && isBetween(line));
    const between = free.filter(isBetween);
    const stated = statedCurrency(between);
    // A page may repeat the opening balance, but the same figure in another currency is another account's.
    const isRepeated = ({ money, token }: Figure): boolean =>
      openings.has(money.size) && !differ(openings.get(money.size), currencySignOf(token)) && !differ(currency, stated);
    // Without balances of their own, the rows under a title may be one cardholder's.
    const isLedger = section.entries.some(isInLedger);
    const named = between.flatMap((line) => {
      const account = accountOn(line, lines);
      const key = account?.iban ?? account?.accountNumber ?? (isLedger ? titleOn(line) : undefined);
      return key ? { line, key } : [];
    });
    const starts = [
      ...opened.filter((figure) => !isRepeated(figure)),
      ...named.filter(({ key }) => accounts.size > 0 && !accounts.has(key)),
    ];
    const from = stretches.length === 0 ? 0 : Math.min(...starts.map(({ line }) => line.index));
    if (Number.isFinite(from)) {
      stretches.push({ from, sections: [] });
      openings.clear();
      accounts.clear();
    }
    // A summary of all accounts comes before the first one's own figures.
    for (const { money, token } of opened.slice(-1)) openings.set(money.size, currencySignOf(token));
    currency = stated ?? currency;
    for (const { key } of named.slice(-2)) accounts.add(key);
    stretches.at(-1)?.sections.push(section);
    previous = section.entries.at(-1)?.line.index ?? previous;
  }
  return stretches;
}

function differ(one: string | undefined, other: string | undefined): boolean {
  return Boolean(one && other) && one !== other;
}

function accountIn(
  before: readonly Line[],
  around: readonly Line[],
  side: Side | undefined,
  hasOthers: boolean,
  lines: readonly Line[],
): AccountDetails {
  // Among several accounts, the one named last before the rows is theirs.
  const places = hasOthers ? before.toReversed() : around;
  const named = places.flatMap((line) => {
    const account = accountOn(line, lines);
    // An IBAN below the rows is the bank's own, and a bank account on a card's statement the one that pays it.
    const isOthers = account?.iban ? side === "debt" || !before.includes(line) : side === "debt" && hasBankCode(line);
    return isOthers ? [] : (account ?? []);
  });
  const [first] = named;
  const iban = hasOthers ? first?.iban : named.find((account) => account.iban)?.iban;
  const accountNumber = iban
    ? undefined
    : (first?.accountNumber ??
      (side === "debt" ? places.map(cardOn).find(Boolean) : undefined) ??
      places.map(titleOn).find(Boolean));
  const currency = hasOthers
    ? (statedCurrency(before) ?? currencyIn([...places, ...around]))
    : (currencyIn(around) ?? statedCurrency(before));
  return { iban, accountNumber, currency };
}
