import type { Transaction } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import type { Cluster } from "./cluster.ts";
import { shareReference } from "./references.ts";
import { remembered } from "./remembered.ts";

// Words that banks put beside any payee.
const FILLERS = new Set(
  `ach auth authorization authorisation authorized card checkcard credit debit hold online payment pending pos preauth
   purchase ref the transaction visa mastercard maestro contactless and inc llc ltd com www sepa gmbh girocard
   kartenzahlung lastschrift uberweisung gutschrift vorgemerkt carte paiement check cheque chq`.split(/\s+/),
);
const IDEOGRAPHS = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{2}/u;

interface Words {
  /** Of the payee, or of the purpose where there is none. */
  name: string[];
  /** Numbers and initials in the name, as in "Shop 12". */
  marks: string[];
  all: Set<string>;
  /** Without spaces, since formats break lines within words. */
  joined: string;
  nameKey?: string;
}

// Most texts come again and again.
const wordsByText = new Map<string, Words>();
const MOST_TEXTS = 5000;
const MOST_KIN = 40;

function split(text: string | undefined): string[] {
  const plain = (text ?? "")
    .normalize("NFKD")
    .replace(/[\p{M}']/gu, "")
    .toLowerCase()
    .replaceAll("ß", "ss");
  // German banks write ü as ue in some formats.
  return plain.replace(/(?<=[aou])e/g, "").match(/\p{L}+|\p{N}+/gu) ?? [];
}

function isWord(token: string): boolean {
  return token.length >= 3 ? !/^\d/.test(token) : IDEOGRAPHS.test(token);
}

const wordsOf = remembered((row: Transaction): Words => {
  const text = `${row.payee ?? ""}\0${row.purpose ?? ""}`;
  if (wordsByText.size >= MOST_TEXTS) wordsByText.clear();
  const words = wordsByText.get(text) ?? readWords(row);
  wordsByText.set(text, words);
  return words;
});

function readWords(row: Transaction): Words {
  const [payee, purpose] = [split(row.payee), split(row.purpose)];
  const telling = (token: string): boolean => isWord(token) && !FILLERS.has(token);
  const named = payee.some(telling) ? payee : payee.concat(purpose);
  const all = payee.concat(purpose);
  const marks = named.filter((token) => !isWord(token));
  return { name: named.filter(telling), marks, all: new Set(all), joined: all.join("") };
}

/** Equal for rows that a source spells alike. */
export function textKey(row: Transaction): string {
  return [row.payee, row.purpose, row.checkNumber, row.endToEndId, row.trade?.securityId, row.trade?.units]
    .join("\0")
    .replace(/\s+/g, "")
    .toLowerCase();
}

/** Finds, among many rows of one amount, the few that share a rare word or the counterparty's account with a row. */
export function kinFinder(clusters: readonly Cluster[]): (cluster: Cluster) => Cluster[] {
  const cluesOf = ({ head: { row } }: Cluster): string[] => [
    ...wordsOf(row).all,
    ...[row.counterparty?.iban ?? row.counterparty?.accountNumber ?? []].flat(),
  ];
  const byClue = groupBy(
    clusters.flatMap((cluster) => cluesOf(cluster).map((clue) => ({ clue, cluster }))),
    ({ clue }) => clue,
  );
  return (cluster) => {
    const rare = cluesOf(cluster)
      .map((clue) => byClue.get(clue) ?? [])
      .filter(({ length }) => length <= MOST_KIN);
    return [...new Set(rare.flat().map((one) => one.cluster))];
  };
}

/** Equal for rows that name the same payee, in any order of its words. */
export function nameKey(row: Transaction): string {
  const words = wordsOf(row);
  words.nameKey ??= [...words.name, ...words.marks].sort().join(" ");
  return words.nameKey;
}

function shareFound(words: Words, other: Words): number {
  const found = words.name.filter((word) => other.all.has(word) || (word.length > 3 && other.joined.includes(word)));
  return found.length / (words.name.length || 1);
}

function contradict(left: readonly string[], right: readonly string[]): boolean {
  return left.length > 0 && right.length > 0 && !left.some((token) => right.includes(token));
}

/** From 0 to 1: how much of one row's name stands in the other's text, whatever numbers go with it. */
function brandLikeness(left: Transaction, right: Transaction): number {
  const [a, b] = [wordsOf(left), wordsOf(right)];
  if (a.joined === b.joined) return 1;
  const share = Math.max(shareFound(a, b), shareFound(b, a));
  // Names open with the brand, and go on with the branch or the town.
  return isSameBrand(a.name[0], b.name[0]) ? Math.max(share, AKIN) : share * 0.9;
}

/** Card terminals cut a name short, or drop its vowels, as in AMZN. */
function isSameBrand(left: string | undefined, right: string | undefined): boolean {
  if (!left || !right) return false;
  const [short, long] = left.length <= right.length ? [left, right] : [right, left];
  if (short === long || short.length < 4) return short === long;
  return long.startsWith(short) || (long[0] === short[0] && long.replace(/(?!^)[aeiou]/g, "") === short);
}

function nameLikeness(left: Transaction, right: Transaction): number {
  const [a, b] = [wordsOf(left), wordsOf(right)];
  const likeness = brandLikeness(left, right);
  return a.joined !== b.joined && contradict(a.marks, b.marks) ? Math.min(likeness, AKIN) : likeness;
}

/** A likeness from which two names may be one payee's. */
export const AKIN = 0.5;
/** A likeness from which they are one firm's. */
const SAME_BRAND = 0.6;
/** A likeness from which one name is all but contained in the other. */
const SAME_NAME = 0.75;

/** `unnamed`: one row has only numbers, or the words that banks put beside any payee. */
export type NameRelation = "same" | "similar" | "unnamed" | "unrelated";

const CLOSEST_FIRST: NameRelation[] = ["same", "similar", "unrelated", "unnamed"];

export function relationOfRows(left: Transaction, right: Transaction): NameRelation {
  if (left.payee === right.payee && left.purpose === right.purpose) return "same";
  const likeness = nameLikeness(left, right);
  if (likeness >= AKIN) return likeness >= SAME_NAME ? "same" : "similar";
  return wordsOf(left).name.length > 0 && wordsOf(right).name.length > 0 ? "unrelated" : "unnamed";
}

/** The closest relation between any of their wordings. */
export function relationOf(left: Cluster, right: Cluster): NameRelation {
  const others = right.wordings;
  const relations: NameRelation[] = [];
  for (const row of left.wordings) for (const other of others) relations.push(relationOfRows(row, other));
  return CLOSEST_FIRST.find((relation) => relations.includes(relation)) ?? "unnamed";
}

function highest(left: Cluster, right: Cluster, measure: (a: Transaction, b: Transaction) => number): number {
  if (left.members.length + right.members.length === 2) return measure(left.head.row, right.head.row);
  const others = right.wordings;
  return Math.max(0, ...left.wordings.flatMap((row) => others.map((other) => measure(row, other))));
}

export function payeeLikeness(left: Cluster, right: Cluster): number {
  return highest(left, right, nameLikeness);
}

/** A hold and its booking often bear different numbers, as of the terminal and of the shop. */
export function haveSameBrand(left: Cluster, right: Cluster): boolean {
  return highest(left, right, brandLikeness) >= SAME_BRAND;
}

export function namesAreAkin(left: Transaction, right: Transaction): boolean {
  const relation = relationOfRows(left, right);
  return relation === "same" || relation === "similar";
}

/** Ranks the possible partners of a row by their references, names and all other words. */
export function resemblance(left: Cluster, right: Cluster): number {
  return highest(left, right, (a, b) => {
    const [words, others] = [wordsOf(a).all, wordsOf(b).all];
    const common = [...words].filter((word) => others.has(word)).length;
    const sameId = a.externalId !== undefined && a.externalId === b.externalId;
    const references = Number(shareReference(a, b)) * 3 + Number(sameId) * 0.25;
    return references + nameLikeness(a, b) + common / (words.size + others.size - common || 1);
  });
}

/** Whether each text has numbers that the other lacks, as two invoices do. */
export function numbersDiffer(left: Transaction, right: Transaction): boolean {
  const lacks = (words: Words, other: Words): boolean =>
    [...words.all].some((token) => /^\d/.test(token) && !other.all.has(token));
  if (left.payee === right.payee && left.purpose === right.purpose) return false;
  const [a, b] = [wordsOf(left), wordsOf(right)];
  return lacks(a, b) && lacks(b, a);
}
