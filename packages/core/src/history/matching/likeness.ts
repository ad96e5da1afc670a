import type { Transaction } from "@banking-tool/sdk";
import type { Cluster } from "./cluster.ts";

// Words that banks put beside any payee.
const FILLERS = new Set(
  `ach auth authorization authorisation authorized card checkcard credit debit hold online payment pending pos preauth
   purchase ref the transaction visa mastercard maestro contactless and inc llc ltd com www sepa gmbh girocard
   kartenzahlung lastschrift uberweisung gutschrift vorgemerkt carte paiement`.split(/\s+/),
);
const NO_REFERENCE = /^(notprovided|nonref|0*)$/i;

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

const wordsByRow = new WeakMap<Transaction, Words>();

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
  return token.length >= 3 && !/^\d/.test(token);
}

function wordsOf(row: Transaction): Words {
  const known = wordsByRow.get(row);
  if (known) return known;
  const [payee, purpose] = [split(row.payee), split(row.purpose)];
  const telling = (token: string): boolean => isWord(token) && !FILLERS.has(token);
  const named = payee.some(telling) ? payee : payee.concat(purpose);
  const all = payee.concat(purpose);
  const marks = named.filter((token) => !isWord(token));
  const words = { name: named.filter(telling), marks, all: new Set(all), joined: all.join("") };
  wordsByRow.set(row, words);
  return words;
}

/** Equal for rows that a source spells alike. */
export function textKey(row: Transaction): string {
  return [row.payee, row.purpose, row.checkNumber, row.endToEndId, row.trade?.securityId, row.trade?.units]
    .join("\0")
    .replace(/\s+/g, "")
    .toLowerCase();
}

/** Equal for rows that name the same payee, in any order of its words. */
export function nameKey({ head }: Cluster): string {
  const words = wordsOf(head.row);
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
  return a.name[0] !== undefined && a.name[0] === b.name[0] ? Math.max(share, AKIN) : share * 0.9;
}

function nameLikeness(left: Transaction, right: Transaction): number {
  const [a, b] = [wordsOf(left), wordsOf(right)];
  const likeness = brandLikeness(left, right);
  return a.joined !== b.joined && contradict(a.marks, b.marks) ? Math.min(likeness, AKIN) : likeness;
}

/** A likeness from which two names may be one payee's. */
export const AKIN = 0.5;
/** A likeness from which they evidently are. */
export const SAME_PAYEE = 0.6;

/** One row of each source. */
function wordings(cluster: Cluster): Transaction[] {
  return [...new Map(cluster.current.map(({ listing, row }) => [listing.source, row])).values()];
}

function highest(left: Cluster, right: Cluster, measure: (a: Transaction, b: Transaction) => number): number {
  if (left.members.length + right.members.length === 2) return measure(left.head.row, right.head.row);
  const others = wordings(right);
  return Math.max(0, ...wordings(left).flatMap((row) => others.map((other) => measure(row, other))));
}

export function payeeLikeness(left: Cluster, right: Cluster): number {
  return highest(left, right, nameLikeness);
}

/** A hold and its booking often bear different numbers, as of the terminal and of the shop. */
export function haveSameBrand(left: Cluster, right: Cluster): boolean {
  return highest(left, right, brandLikeness) >= SAME_PAYEE;
}

export function namesAreAkin(left: Transaction, right: Transaction): boolean {
  return nameLikeness(left, right) >= AKIN;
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
  const [a, b] = [wordsOf(left), wordsOf(right)];
  return lacks(a, b) && lacks(b, a);
}

/** A short id may be the row's number in its file, which the next file gives to another. */
export function isDistinctive(id: string | undefined): id is string {
  return id !== undefined && id.replace(/^\D*0*/, "").length >= 6;
}

/** What identifies a row in any format. */
export function referencesOf({ externalId, endToEndId, checkNumber }: Transaction): string[] {
  const references = isDistinctive(externalId) ? [`id ${externalId}`] : [];
  if (endToEndId && !NO_REFERENCE.test(endToEndId)) references.push(`end-to-end ${endToEndId}`);
  if (checkNumber && !NO_REFERENCE.test(checkNumber)) references.push(`cheque ${checkNumber.replace(/^0+/, "")}`);
  return references;
}

function shareReference(left: Transaction, right: Transaction): boolean {
  const references = referencesOf(right);
  return referencesOf(left).some((reference) => references.includes(reference));
}

export function haveCommonReference(left: Cluster, right: Cluster): boolean {
  return highest(left, right, (a, b) => Number(shareReference(a, b))) > 0;
}
