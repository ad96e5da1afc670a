import type { AccountType } from "@banking-tool/sdk";

export const VERSIONS = [102, 103, 151, 160, 200, 201, 202, 203, 210, 211, 220];

/** OFX's ACCTTYPE for each kind of bank account that it has a word for. */
export const BANK_ACCOUNT_TYPES: ReadonlyMap<AccountType | undefined, string> = new Map([
  ["checking", "CHECKING"],
  ["savings", "SAVINGS"],
  ["moneymarket", "MONEYMRKT"],
  ["creditline", "CREDITLINE"],
]);

/** ACCTTYPE. A loan goes as a credit line, and an account of no known type as checking. */
export function wireType(type: AccountType | undefined): string {
  return BANK_ACCOUNT_TYPES.get(type === "loan" ? "creditline" : type) ?? "CHECKING";
}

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
export const MEMO_LENGTH = 255;

/** Follows a payee that is too long for NAME, where MEMO repeats it in full. */
export const AFTER_FULL_NAME = " |";
