import { readCount } from "@banking-tool/fints-wire";
import type { Account } from "@banking-tool/sdk";
import type { BankAccount } from "../accounts.ts";
import type { FintsSettings } from "../login.ts";
import type { Offer } from "../parameters/bank.ts";

/** DKKKU is no part of the standard, so it is used only for an account that lists it. */
function cardOffer(account: BankAccount): Offer | undefined {
  if (!account.listed?.orders.includes("DKKKU")) return undefined;
  return account.offer("DKKKU", [2]) ?? { order: "DKKKU", version: 2, parameters: [] };
}

export function balanceOffer(account: BankAccount): Offer | undefined {
  const card = account.listed?.orders.includes("HKSAL") ? undefined : cardOffer(account);
  return card ?? account.offer("HKSAL", [5, 6, 7, 8]);
}

export function statementOffer(account: BankAccount, format: FintsSettings["statementFormat"]): Offer | undefined {
  const [camt, mt940] = [account.offer("HKCAZ", [1]), account.offer("HKKAZ", [5, 6, 7])];
  return cardOffer(account) ?? { auto: camt ?? mt940, camt, mt940 }[format];
}

export function holdingsOffer(atBank: BankAccount, account: Account): Offer | undefined {
  const isDepot = account.type === "investment" || (!account.type && atBank.listed?.orders.includes("HKWPD"));
  return isDepot ? atBank.offer("HKWPD", [5, 6]) : undefined;
}

export function standingOrdersOffer(account: BankAccount): Offer | undefined {
  return account.id.iban ? account.offer("HKCDB", [1, 2]) : undefined;
}

/** How far back a statement order reaches. */
export function daysKept({ parameters }: Offer): number | undefined {
  return readCount(parameters[0]) || undefined;
}
