import { ValidationErrorsIBAN, validateIBAN } from "ibantools";

export const ACCOUNT_TYPES = [
  "checking",
  "savings",
  "creditcard",
  "creditline",
  "moneymarket",
  "investment",
  "loan",
  "cash",
] as const;

export type AccountType = (typeof ACCOUNT_TYPES)[number];

/** What a source says about an account. A file may say nothing at all. */
export interface AccountDetails {
  /** Our id. A provider copies it from the job's account; importers leave it out. */
  id?: string;
  /** The name of the user whose account it is. Set by the core. */
  user?: string;
  accountNumber?: string;
  /** Routing number, Bankleitzahl, sort code or a broker's id. */
  bankCode?: string;
  iban?: string;
  bic?: string;
  name?: string;
  bankName?: string;
  owner?: string;
  type?: AccountType;
  currency?: string;
}

/** An account that the core keeps. */
export interface Account extends AccountDetails {
  id: string;
  aliases: string[];
  /** Values for the provider's `accountSettings`. */
  settings: Record<string, string | number | boolean>;
}

// Where the bank code and the account number lie in a country's IBAN: [start, end, start, end].
// ibantools 4.5 has the account number's place right for 6 of these 19, and wrong or not at all for the rest.
const IBAN_LAYOUTS: Record<string, readonly [number, number, number, number]> = {
  AT: [4, 9, 9, 20],
  BE: [4, 7, 4, 16],
  CH: [4, 9, 9, 21],
  CZ: [4, 8, 8, 24],
  DE: [4, 12, 12, 22],
  DK: [4, 8, 8, 18],
  ES: [4, 8, 14, 24],
  FI: [4, 7, 4, 18],
  FR: [4, 9, 14, 25],
  GB: [8, 14, 14, 22],
  IE: [8, 14, 14, 22],
  IT: [5, 10, 15, 27],
  LI: [4, 9, 9, 21],
  LU: [4, 7, 7, 20],
  NL: [4, 8, 8, 18],
  NO: [4, 8, 4, 15],
  PL: [4, 12, 2, 28],
  PT: [4, 8, 12, 23],
  SK: [4, 8, 8, 24],
};

/** The IBAN in capitals without spaces, or undefined if its country, length, form or check digits are wrong. */
export function toIban(text: string): string | undefined {
  const iban = text.replace(/[\s-]/g, "").toUpperCase();
  if (!/^[A-Z]{2}\d\d[A-Z\d]{11,30}$/.test(iban)) return undefined;
  // A national check digit is left to the payment rules: an account that a bank reports exists, whatever it says.
  const { errorCodes } = validateIBAN(iban);
  return errorCodes.every((code) => code === ValidationErrorsIBAN.WrongAccountBankBranchChecksum) ? iban : undefined;
}

/** The ISO 7064 remainder behind IBANs, creditor ids and creditor references, with letters counted from A = 10. */
export function mod97(text: string): number {
  let remainder = 0;
  for (const character of text) {
    const value = Number.parseInt(character, 36);
    remainder = (remainder * (value < 10 ? 10 : 100) + value) % 97;
  }
  return remainder;
}

/** The bank code and account number inside an IBAN, for countries where they can be told. */
export function splitIban(iban: string): { bankCode: string; accountNumber: string } | undefined {
  const layout = IBAN_LAYOUTS[iban.slice(0, 2)];
  if (!layout || iban.length < layout[3]) return undefined;
  return { bankCode: iban.slice(layout[0], layout[1]), accountNumber: iban.slice(layout[2], layout[3]) };
}

/** An account number or bank code for comparing: no separators, leading zeros or small letters. */
export function plainNumber(text: string): string {
  return text
    .toUpperCase()
    .replace(/[\s./_-]/g, "")
    .replace(/^0+(?=.)/, "");
}

/** An account's identifiers in comparable form, with those that follow from the others. */
export interface AccountKeys {
  iban: string | undefined;
  bank: string | undefined;
  number: string | undefined;
}

export function accountKeys(account: AccountDetails): AccountKeys {
  const numberAsIban = toIban(account.accountNumber ?? "");
  const iban = account.iban?.replace(/\s/g, "").toUpperCase() ?? numberAsIban;
  const derived = iban ? splitIban(iban) : undefined;
  const number = (numberAsIban ? undefined : account.accountNumber) ?? derived?.accountNumber;
  const bank = derived?.bankCode ?? account.bankCode;
  return { iban, bank: bank ? plainNumber(bank) : undefined, number: number ? plainNumber(number) : undefined };
}

/** Whether two descriptions share an identifier and contradict each other in none. */
export function sameAccount(left: AccountDetails, right: AccountDetails): boolean {
  if (left.id && right.id) return left.id === right.id;
  const a = accountKeys(left);
  const b = accountKeys(right);
  if (a.iban && b.iban) return a.iban === b.iban;
  if (!a.number || a.number !== b.number) return false;
  return !a.bank || !b.bank || a.bank === b.bank || left.bankCode === right.bankCode;
}

/** How messages name an account. */
export function accountLabel(account: AccountDetails): string {
  return account.accountNumber ?? account.iban ?? account.name ?? "(unnamed)";
}
