import type { AccountChanges, PaymentInput, SettingChanges } from "@banking-tool/client";
import type { Plugin, ProviderDefinition } from "@banking-tool/sdk";

/** A stand-in for the bank, fresh for each check, and the truth about it. */
export interface TestBank {
  /** What `user add` is given. */
  settings?: SettingChanges;
  secrets?: Record<string, string>;
  /** Consents at the address that the provider gives, and returns the one at which a browser would end. */
  consent?(url: string): string | Promise<string>;
  /** Accounts to add by hand, where the provider does not discover them. */
  accounts?: AccountChanges[];
  /** The number or name of the account to check. By default the first. */
  account?: string;
  /** All that account's booked rows, as `YYYY-MM-DD` and decimal text. At least one. */
  rows: readonly { date: string; amount: string }[];
  /** Its latest booked balance. */
  balance?: string;
  /** Makes the bank refuse the secrets from now on. Needed for a provider that declares any, unless it is `local`. */
  refuseLogin?(): void | Promise<void>;
  /** How many orders the bank has received, repeats included. Needed with `payment`. */
  paymentsReceived?(): number | Promise<number>;
  /** Their amounts, as decimal text. Without it, the amount is looked for in the provider's requests. */
  amountsReceived?(): readonly string[] | Promise<readonly string[]>;
  close?(): void | Promise<void>;
}

export interface ProviderSubject {
  provider: ProviderDefinition;
  /** `folder` is empty, and is removed after the check. */
  startBank(folder: string): TestBank | Promise<TestBank>;
  /** An order that the bank takes from the account. Needed for a provider that offers payments. */
  payment?: PaymentInput & { type?: "transfer" | "debitnote" };
  /** It stores secrets that it does not declare, such as a session, so the checks of secrets apply too. */
  storesSecrets?: boolean;
  /** Other plugins that it relies on, such as its own importers. */
  plugins?: readonly Plugin[];
}
