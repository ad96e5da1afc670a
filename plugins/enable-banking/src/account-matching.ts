import { type Account, accountKeys, plainNumber, toIban } from "@banking-tool/sdk";
import { currencyOf } from "./currency.ts";
import type { WireAccount } from "./schemas.ts";

type Evidence = (listed: WireAccount, known: Account) => boolean;

export function ibanOf({ account_id }: WireAccount): string | undefined {
  return toIban(account_id?.iban ?? "");
}

export function numberOf({ account_id }: WireAccount): string | undefined {
  return account_id?.other?.identification;
}

/** An account that shares its IBAN with another has it in its number, as `IBAN+USD`. */
function knownIban(known: Account): string | undefined {
  return accountKeys(known).iban ?? toIban(known.accountNumber?.split("+")[0] ?? "");
}

/** Neither their currencies nor their IBANs tell them apart. */
export function mayBeSame(listed: WireAccount, known: Account): boolean {
  const agree = (left?: string, right?: string): boolean => !left || !right || left === right;
  return agree(currencyOf(listed.currency), known.currency) && agree(ibanOf(listed), knownIban(known));
}

const sameHash: Evidence = (listed, known) => listed.identification_hash === known.settings.identificationHash;

/** Strongest first. An account's `uid` changes with each consent, and so is no evidence. */
const EVIDENCE: readonly Evidence[] = [
  sameHash,
  (listed, known) => sameHash(listed, known) && mayBeSame(listed, known),
  (listed, known) => mayBeSame(listed, known) && ibanOf(listed) !== undefined && knownIban(known) !== undefined,
  (listed, known) => {
    const hashes = String(known.settings.otherHashes ?? "").split(" ");
    return (
      mayBeSame(listed, known) && (listed.identification_hashes ?? []).some((hash) => hash && hashes.includes(hash))
    );
  },
  (listed, known) => {
    const number = numberOf(listed);
    return mayBeSame(listed, known) && number !== undefined && plainNumber(number) === accountKeys(known).number;
  },
];

/** The consent's accounts that are known ones beyond doubt: each fits the other, and no other. */
export function matchAccounts(listed: readonly WireAccount[], known: readonly Account[]): Map<WireAccount, Account> {
  const matches = new Map<WireAccount, Account>();
  for (const fits of EVIDENCE) {
    const taken = new Set(matches.values());
    const openListed = listed.filter((account) => !matches.has(account));
    const openKnown = known.filter((account) => !taken.has(account));
    for (const account of openListed) {
      const [only, second] = openKnown.filter((other) => fits(account, other));
      if (only && !second && openListed.filter((rival) => fits(rival, only)).length === 1) matches.set(account, only);
    }
  }
  return matches;
}
