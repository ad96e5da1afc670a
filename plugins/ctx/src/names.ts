import type { AccountType, Balance, Frequency } from "@banking-tool/sdk";

// AqBanking's names for our kinds of things. Where two of ours share one, the first is read back.

export const ACCOUNT_TYPE_CODES: Record<AccountType, { code: number; name: string }> = {
  creditcard: { code: 2, name: "creditcard" },
  checking: { code: 3, name: "checking" },
  savings: { code: 4, name: "savings" },
  investment: { code: 5, name: "investment" },
  cash: { code: 6, name: "cash" },
  moneymarket: { code: 7, name: "moneymarket" },
  creditline: { code: 8, name: "credit" },
  loan: { code: 8, name: "credit" },
};

export const BALANCE_TYPES: readonly (readonly [name: string, type: Balance["type"]])[] = [
  ["booked", "booked"],
  ["noted", "available"],
  ["dayStart", "opening"],
  ["temporary", "interim"],
  ["bankLine", "limit"],
  ["none", "other"],
  ["none", "forward"],
  ["dayEnd", "booked"],
  ["disposable", "other"],
];

export function balanceTypeName(type: Balance["type"]): string | undefined {
  return BALANCE_TYPES.find(([, ours]) => ours === type)?.[0];
}

export function balanceTypeOf(name: string): Balance["type"] | undefined {
  return BALANCE_TYPES.find(([theirs]) => theirs.toLowerCase() === name.toLowerCase())?.[1];
}

/** AqBanking has no way to say "twice a month". */
export const PERIODS: readonly { frequency: Frequency; period: string; cycle: number }[] = [
  { frequency: "weekly", period: "weekly", cycle: 1 },
  { frequency: "biweekly", period: "weekly", cycle: 2 },
  { frequency: "fourweeks", period: "weekly", cycle: 4 },
  { frequency: "monthly", period: "monthly", cycle: 1 },
  { frequency: "bimonthly", period: "monthly", cycle: 2 },
  { frequency: "quarterly", period: "monthly", cycle: 3 },
  { frequency: "semiannually", period: "monthly", cycle: 6 },
  { frequency: "annually", period: "monthly", cycle: 12 },
];
