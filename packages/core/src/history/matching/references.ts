import { type Counterparty, type Entry, plainNumber, type Transaction } from "@banking-tool/sdk";
import { differInCard } from "./cards.ts";
import type { Cluster } from "./cluster.ts";
import { areOtherInstalments } from "./instalments.ts";
import { remembered } from "./remembered.ts";
import type { Evidence } from "./verdict.ts";

const NO_REFERENCE = /^(notprovided|nonref|nichtangegeben|0*)$/;
const MASKED = /[*•…]|X{3}/;

/** A short id may be the row's number in its file, which the next file gives to another. */
export function isDistinctive(id: string | undefined): id is string {
  return id !== undefined && id.replace(/^\D*0*/, "").length >= 6;
}

/** Formats differ in the case, spaces and signs that they keep. */
function plain(reference: string | undefined): string | undefined {
  const text = reference?.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return text === undefined || NO_REFERENCE.test(text) ? undefined : text.replace(/^0+/, "");
}

/** What identifies a row in any format. */
export function referencesOf({ externalId, endToEndId, checkNumber }: Transaction): string[] {
  const references = isDistinctive(externalId) ? [`id ${externalId}`] : [];
  const [endToEnd, cheque] = [plain(endToEndId), plain(checkNumber)];
  if (endToEnd) references.push(`end-to-end ${endToEnd}`);
  if (cheque) references.push(`cheque ${cheque}`);
  return references;
}

export function shareReference(left: Transaction, right: Transaction): boolean {
  const references = referencesOf(right);
  return references.length > 0 && referencesOf(left).some((reference) => references.includes(reference));
}

export function haveCommonReference(left: Cluster, right: Cluster): boolean {
  const others = right.wordings;
  return left.wordings.some((row) => others.some((other) => shareReference(row, other)));
}

type Referenced = Transaction | (Entry & Partial<Pick<Transaction, "checkNumber" | "currency">>);

/** What rules out that two rows are one, whatever else they share. */
export function conflictOfRows(left: Referenced, right: Referenced): Evidence | undefined {
  // A row without a currency is in its account's, which may be learned only from a later file.
  if (left.currency && right.currency && left.currency !== right.currency) return "other-currency";
  if (left.counterparty && right.counterparty && areOtherAccounts(left.counterparty, right.counterparty)) {
    return "other-counterparty";
  }
  if ("date" in left && "date" in right) {
    if (areOtherInstalments(left, right)) return "other-instalment";
    if (differInCard(left, right, "holder")) return "other-card-holder";
  }
  if (differ(left.endToEndId, right.endToEndId, isCutShort)) return "other-end-to-end-id";
  return differ(left.checkNumber, right.checkNumber, () => false) ? "other-cheque" : undefined;
}

export function conflictOf(left: Cluster, right: Cluster): Evidence | undefined {
  for (const row of left.wordings) {
    for (const other of right.wordings) {
      const conflict = conflictOfRows(row, other);
      if (conflict) return conflict;
    }
  }
  return undefined;
}

function differ(
  left: string | undefined,
  right: string | undefined,
  isSpelling: (short: string, long: string) => boolean,
): boolean {
  if (!left || !right || left === right) return false;
  const [a, b] = [plain(left), plain(right)];
  return Boolean(a && b && a !== b && !isSpelling(a, b) && !isSpelling(b, a));
}

/** MT940 keeps 16 characters of a reference, or the 22 that fit in a line. */
function isCutShort(short: string, long: string): boolean {
  return short.length >= 12 && long.startsWith(short);
}

/** Empty where it tells nothing. */
const numberOf = remembered(({ iban, accountNumber }: Counterparty): string => {
  const number = plainNumber(iban ?? accountNumber ?? "");
  return number === "0" || MASKED.test(number) ? "" : number;
});

function areOtherAccounts(left: Counterparty, right: Counterparty): boolean {
  const [a, b] = [numberOf(left), numberOf(right)];
  if (!a || !b) return false;
  // One source may give the national number that stands within the other's IBAN.
  return left.iban && right.iban ? a !== b : !a.includes(b) && !b.includes(a);
}
