import type { OfxElement } from "@banking-tool/ofx-wire";
import { type AccountDetails, type AccountType, toIban } from "@banking-tool/sdk";
import { BANK_ACCOUNT_TYPES, NO_ACCOUNT } from "../vocabulary.ts";

const OFC_TYPES: AccountType[] = ["checking", "savings", "creditcard", "moneymarket", "creditline", "loan"];

const TYPES = new Map<string | undefined, AccountType | undefined>([
  ...[...BANK_ACCOUNT_TYPES].map(([ours, theirs]) => [theirs, ours] as const),
  ...OFC_TYPES.map((type, code) => [String(code), type] as const),
  ["CD", "savings"],
  ["CREDITCARD", "creditcard"],
  ["CCACCTFROM", "creditcard"],
  ["INVACCTFROM", "investment"],
  ["LOANACCTFROM", "loan"],
]);

/** Reads BANKACCTFROM, CCACCTFROM, INVACCTFROM, LOANACCTFROM, OFC's ACCTFROM or an xxxACCTTO. */
export function readAccount(element: OfxElement): AccountDetails {
  const number = element.text("ACCTID") ?? element.text("LOANACCTID");
  const bank = element.text("BANKID") ?? element.text("BROKERID");
  return {
    accountNumber: number === NO_ACCOUNT ? undefined : number,
    bankCode: bank && /[^0]/.test(bank) ? bank : undefined,
    iban: toIban(number ?? ""),
    type: TYPES.get(element.name) ?? TYPES.get(element.text("ACCTTYPE")?.toUpperCase()),
  };
}
