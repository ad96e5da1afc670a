import type { AccountType } from "@banking-tool/sdk";

/** OFX's ACCTTYPE for each kind of bank account that it has a word for. */
export const BANK_ACCOUNT_TYPES: ReadonlyMap<AccountType | undefined, string> = new Map([
  ["checking", "CHECKING"],
  ["savings", "SAVINGS"],
  ["moneymarket", "MONEYMRKT"],
  ["creditline", "CREDITLINE"],
]);

/** Our word for each INCOMETYPE. */
export const INCOME_TYPES: ReadonlyMap<string, string> = new Map([
  ["DIV", "dividend"],
  ["INTEREST", "interest"],
  ["CGLONG", "capital-gain"],
  ["CGSHORT", "capital-gain"],
]);

/** Stands in for an ACCTID that OFX demands and the source lacks. */
export const NO_ACCOUNT = "UNKNOWN";

/** The date of a balance that OFX demands and the source lacks. */
export const NO_BALANCE_DATE = "19700101";

export const NAME_LENGTH = 32;

/** Follows a payee that is too long for NAME, where MEMO repeats it in full. */
export const AFTER_FULL_NAME = " |";
