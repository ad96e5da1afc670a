import { type Direction, directionOf } from "@banking-tool/table";
import type { Header } from "./headers.ts";
import { overlap } from "./lines.ts";
import type { Cell, TableLine } from "./tables.ts";
import { currencySignOf, hasLetters, type Money, type Token } from "./tokens.ts";
import { figureKind } from "./vocabulary.ts";

export function isSure({ token }: Cell): boolean {
  return token.money?.sure === true;
}

/** A ledger's two sides have the same total, which would pass for two rows that no balance misses. */
export function isFooting({ amounts: [one, other], balance, texts }: TableLine): boolean {
  return (
    other !== undefined && one?.token.money?.size === other.token.money?.size && !balance && !texts.some(hasLetters)
  );
}

/** Of several amounts in unnamed columns, the last is in the account's currency. */
export function chosenAmounts({ amounts, balance, dates }: TableLine, moved: readonly Cell[]): Cell[] {
  if (moved.length === 0) return balance && dates.length === 0 ? [] : amounts.filter(isSure).slice(0, 1);
  const sided = moved.filter(({ column }) => column.kind === "in" || column.kind === "out");
  const plainest = moved.filter(({ column }) => column.kind !== "fee");
  const main =
    sided.length > 0
      ? sided
      : [
          plainest.findLast(({ column }) => column.roles.has("billed")) ??
            plainest.findLast(({ column }) => column.roles.size > 0) ??
            plainest.at(-1) ??
            [],
        ].flat();
  return [...main, ...moved.filter(({ column }) => column.kind === "fee")];
}

/** The directions that rows have as a word in a column of its own. */
export function directionsIn(lines: readonly TableLine[], header: Header | undefined): Map<TableLine, Direction> {
  const rows = lines.filter(({ amounts }) => amounts.length > 0);
  const words = rows.flatMap((row) => {
    const { texts } = row;
    // "Deposit" may as well be all of a description.
    const isDescribed = texts.filter(hasLetters).length > 1;
    const says = ({ text }: Token): boolean =>
      /^(?:[cd]r?|db|credit|debit|af|bij)\.?$/i.test(text) || (isDescribed && /^(?:deposit|withdrawal)$/i.test(text));
    const word = texts.find((token, at) => token.apart && (texts[at + 1]?.apart ?? true) && says(token));
    return word ? { row, word } : [];
  });
  // A whole word on a few rows, and under no name, may be part of any text.
  const counted = words.filter(
    ({ word }) =>
      word.text.length < 5 ||
      words.length * 2 >= rows.length ||
      header?.columns.some((column) => overlap(column, word) > 0),
  );
  const onEvery = directionsOnEvery(rows.filter(({ dates }) => dates.length > 0));
  return new Map([...onEvery, ...counted.flatMap(({ row, word }) => withDirection(row, word.text))]);
}

/** Any word for a direction counts where every row has one at the same side of its amount. */
function directionsOnEvery(rows: readonly TableLine[]): [TableLine, Direction][] {
  const beside = (step: number): [TableLine, Direction][] =>
    rows.flatMap((row) => {
      const [{ tokens }, [amount]] = [row.line, row.amounts];
      const next = amount && tokens[tokens.indexOf(amount.token) + step];
      // The CR or DR of a balance says nothing of the amount beside it.
      const words = next?.money ? undefined : next?.text.match(/\p{L}{2,}/gu);
      return withDirection(row, words?.at(step < 0 ? -1 : 0) ?? "");
    });
  const isColumn = (found: readonly [TableLine, Direction][]): boolean =>
    found.length === rows.length && found.length > 2 && new Set(found.map(([, direction]) => direction)).size > 1;
  return [beside(1), beside(-1)].find(isColumn) ?? [];
}

function withDirection(row: TableLine, word: string): [TableLine, Direction][] {
  const direction = directionOf(word);
  return direction ? [[row, direction]] : [];
}

export function signedBy(direction: Direction | undefined, money: Money | undefined): Money | undefined {
  return direction && money?.sign === "none" ? { ...money, sign: direction === "in" ? "credit" : "debit" } : money;
}

/** What was paid abroad may stand below the amount, in the same column. */
export function isInOtherCurrency(
  { amounts, balance, dates, texts }: TableLine,
  above: TableLine | undefined,
): boolean {
  const signOf = ({ token }: Cell): string => currencySignOf(token);
  const [own, theirs] = [amounts.map(signOf), above?.amounts.map(signOf) ?? []];
  // The first amount of a table may be the only one with its sign, but a later one never is.
  const differs = (sign: string): boolean =>
    sign !== "" && !theirs.includes(sign) && (theirs[0] !== "" || sign.length > 1);
  const isForeign = dates.length === 0 && !balance && own.length > 0 && theirs.length > 0 && own.every(differs);
  // An opening balance in another currency begins the next account.
  return isForeign && !texts.some(({ text }) => figureKind(text) === "opening");
}
