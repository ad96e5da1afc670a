import { type AccountDetails, type Party, plainNumber, quote, sameAccount, toIban } from "@banking-tool/sdk";

export interface PartyCheck {
  /** The account that pays or collects. */
  own: AccountDetails;
  /** All accounts that the core keeps. */
  known: readonly AccountDetails[];
  /** Also refuse what cannot be confirmed. */
  strict: boolean;
}

/** The party in a uniform spelling, and what is provably wrong with its bank details. */
export function checkParty(given: Party, { own, known, strict }: PartyCheck): { party: Party; problems: string[] } {
  const writtenIban =
    given.iban ?? (/^[A-Z]{2}\d\d[A-Z\d ]{11,}$/i.test(given.accountNumber ?? "") && given.accountNumber);
  const party: Party = { ...given, bic: given.bic?.replaceAll(" ", "").toUpperCase() };
  const problems: string[] = [];
  if (writtenIban) {
    party.iban = toIban(writtenIban);
    if (writtenIban === given.accountNumber) party.accountNumber = undefined;
    if (!party.iban)
      problems.push(`The IBAN ${quote(writtenIban)} is wrong: its form or its check digits do not hold.`);
  } else if (!party.accountNumber && !party.payeeId) {
    problems.push("The other party's account is missing: give --riban, or --rbank and --raccount.");
  }
  const isOwnBank = plainNumber(party.bankCode ?? "") === plainNumber(own.bankCode ?? "");
  if (/^\d{9}$/.test(party.bankCode ?? "") && !isOwnBank && !isRoutingNumber(party.bankCode ?? "")) {
    problems.push(`The routing number ${party.bankCode} is wrong: its check digit does not hold.`);
  }
  const details = { iban: party.iban, accountNumber: party.accountNumber, bankCode: party.bankCode ?? own.bankCode };
  if (strict && !writtenIban && !known.some((account) => sameAccount(account, details))) {
    problems.push("--force-check: only an IBAN or one of your own accounts can be confirmed, and this is neither.");
  }
  return { party, problems };
}

function isRoutingNumber(digits: string): boolean {
  const weights = [3, 7, 1];
  return [...digits].reduce((sum, digit, index) => sum + Number(digit) * (weights[index % 3] ?? 0), 0) % 10 === 0;
}
