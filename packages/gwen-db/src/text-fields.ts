import type { AccountDetails, Counterparty, Entry, Transaction } from "@banking-tool/sdk";

// AqBanking's transaction fields that hold one of our texts unchanged, with our name for each.

export const LOCAL_FIELDS = [
  ["localBankCode", "bankCode"],
  ["localAccountNumber", "accountNumber"],
  ["localIban", "iban"],
  ["localBic", "bic"],
  ["localName", "owner"],
] as const satisfies [string, keyof AccountDetails][];

export const REMOTE_FIELDS = [
  ["remoteBankCode", "bankCode"],
  ["remoteAccountNumber", "accountNumber"],
  ["remoteIban", "iban"],
  ["remoteBic", "bic"],
  ["remoteAddrStreet", "address"],
] as const satisfies [string, keyof Counterparty][];

export const ENTRY_FIELDS = [
  ["remoteName", "payee"],
  ["purpose", "purpose"],
  ["category", "category"],
  ["endToEndReference", "endToEndId"],
  ["mandateId", "mandateId"],
  ["creditorSchemeId", "creditorId"],
] as const satisfies [string, keyof Entry][];

export const ROW_FIELDS = [
  ["fiId", "externalId"],
  ["transactionText", "type"],
  ["customerReference", "customerReference"],
  ["bankReference", "bankReference"],
  ["memo", "note"],
] as const satisfies [string, keyof Transaction][];

/** Those that we have no name for, and carry in `sourceFields`. */
export const SOURCE_FIELDS = `transactionCode transactionKey textKey primanota hash charge sequence
  localCountry localBranchId localSuffix remoteCountry remoteBranchId remoteSuffix remoteAddrPhone
  originatorId mandateDate mandateDebitorName originalCreditorSchemeId originalMandateId originalCreditorName
  ultimateCreditor ultimateDebtor unitIdNameSpace unitPriceDate`
  .split(/\s+/)
  .map((name) => [name, name] as const);
