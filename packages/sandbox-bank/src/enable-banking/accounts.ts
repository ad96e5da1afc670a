import { createHash } from "node:crypto";
import { absoluteAmount, addAmounts, addDays, type Day, type Json, parseAmount } from "@banking-tool/sdk";
import type { SandboxAccount } from "../ledger/model.ts";
import { EUROPEAN_INSTITUTION } from "../settings.ts";
import type { Session } from "./consents.ts";
import { Refused } from "./refused.ts";
import type { EnableBankingSettings } from "./settings.ts";

const CASH_TYPES = { checking: "CACC", savings: "SVGS", creditcard: "CARD", investment: "OTHR" };
const OVERDRAFT = parseAmount("2000");

export function currencyOf(account: SandboxAccount, { quirks }: EnableBankingSettings): string {
  return account.type === "savings" && quirks.includes("shared-iban") ? "USD" : EUROPEAN_INSTITUTION.currency;
}

/** The accounts in the reply to `POST /sessions`. */
export function accountsJson(session: Session, settings: EnableBankingSettings): Json[] {
  const { quirks, closedAccounts } = settings;
  const isAnonymous = quirks.includes("anonymous-accounts");
  const hash = (...parts: string[]): string =>
    createHash("sha256")
      .update([...parts, isAnonymous ? session.id : ""].join())
      .digest("base64");
  return [...session.accounts].map(([uid, account]) => {
    const { number } = account;
    const iban = account.iban && quirks.includes("shared-iban") ? session.customer.accounts[0]?.iban : account.iban;
    const primary = hash("primary", number, quirks.includes("changing-hashes") ? session.id : "");
    return {
      uid: closedAccounts.includes(number) ? undefined : uid,
      account_id: isAnonymous ? null : iban ? { iban } : { other: { identification: number, scheme_name: "CPAN" } },
      account_servicer: { bic_fi: EUROPEAN_INSTITUTION.bic },
      name: EUROPEAN_INSTITUTION.owner,
      details: null,
      product: account.name,
      cash_account_type: CASH_TYPES[account.type],
      currency: quirks.includes("unknown-currency") ? "XXX" : currencyOf(account, settings),
      identification_hash: primary,
      identification_hashes: [primary, hash("number", number), hash("holder", session.customer.login)],
    };
  });
}

export function balancesJson(
  session: Session,
  account: SandboxAccount,
  settings: EnableBankingSettings,
  today: Day,
): Json {
  const { quirks } = settings;
  if (quirks.includes("failing-balances")) throw new Refused(400, "ASPSP_ERROR", "Error interacting with ASPSP");
  const { ledger } = session.customer;
  const { booked, available } = ledger.balance(account.type, today);
  const yesterday = addDays(today, -1);
  const figures = [
    { type: "ITAV", amount: addAmounts(available, OVERDRAFT), day: null },
    { type: "XPCD", amount: available, day: null },
    { type: "ITBD", amount: booked, day: null },
    { type: "CLBD", amount: ledger.balance(account.type, yesterday).booked, day: yesterday },
  ];
  const hidesSign = account.type === "creditcard" && quirks.includes("positive-card-debt");
  return {
    balances: figures.slice(0, quirks.includes("available-only") ? 1 : undefined).map(({ type, amount, day }) => ({
      name: type,
      balance_type: type,
      balance_amount: { amount: hidesSign ? absoluteAmount(amount) : amount, currency: currencyOf(account, settings) },
      reference_date: day,
    })),
  };
}
