import type { ColumnRef, Profile } from "./profile.ts";

const CLASSIC_TITLES = [
  ..."transactionId localBankCode localAccountNumber remoteBankCode remoteAccountNumber".split(" "),
  ..."date valutadate value_value value_currency localName".split(" "),
  ...lines("remoteName", 2),
  ...lines("purpose", 12),
  ...lines("category", 8),
];

function lines(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${stem}${index || ""}`);
}

function named(...names: string[]): ColumnRef[] {
  return names.map((name) => ({ name }));
}

function numbered(stem: string): ColumnRef[] {
  return named(...CLASSIC_TITLES.filter((title) => title.startsWith(stem)));
}

export const CLASSIC_PROFILE: Profile = {
  name: "default",
  description: "AqBanking's default layout",
  header: CLASSIC_TITLES,
  complete: true,
  literal: true,
  decimal: ".",
  columns: {
    status: named("transactionId"),
    bankCode: named("localBankCode"),
    account: named("localAccountNumber"),
    counterpartyBank: named("remoteBankCode"),
    counterpartyAccount: named("remoteAccountNumber"),
    date: named("date"),
    valueDate: named("valutadate"),
    amount: named("value_value"),
    currency: named("value_currency"),
    owner: named("localName"),
    payee: numbered("remoteName"),
    purpose: numbered("purpose"),
    category: numbered("category"),
  },
};

const SPREADSHEET_COLUMNS = {
  date: "Date",
  account: "Account",
  payee: "Payee",
  purpose: "Purpose",
  category: "Category",
  amount: "Amount",
  currency: "Currency",
  status: "Status",
  valueDate: "Value date",
  counterpartyAccount: "Other account",
  id: "Bank's id",
};

const SPREADSHEET_PROFILE: Profile = {
  name: "spreadsheet",
  description: "A plain layout for spreadsheets",
  header: Object.values(SPREADSHEET_COLUMNS),
  complete: true,
  literal: true,
  decimal: ".",
  columns: Object.fromEntries(Object.entries(SPREADSHEET_COLUMNS).map(([field, name]) => [field, named(name)])),
};

/** The layouts that we write. They need no file, so they are always there. */
export const BUILT_IN_PROFILES = [CLASSIC_PROFILE, SPREADSHEET_PROFILE];
