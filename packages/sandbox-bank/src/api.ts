import type { EnableBankingControls } from "./enable-banking/face.ts";
import type { FintsControls } from "./fints/face.ts";
import type { SandboxRequest } from "./http/exchange.ts";
import type { Fault, Hold, Target } from "./http/faults.ts";
import type { SandboxAccount, SandboxBalance, SandboxPosition, SandboxRow, SepaDetails } from "./ledger/model.ts";
import type { SandboxPayment } from "./payments.ts";
import type { BankSettings } from "./settings.ts";

export interface SandboxOptions extends Partial<BankSettings> {
  /** By default a free one. */
  port?: number;
  /** Another seed gives other purchases. */
  seed?: string | number;
  /** Stops the bank's clock on this day, `YYYY-MM-DD`. */
  today?: string;
  /** The bank's clock, in place of `today`. Its days are those of UTC. */
  clock?: () => Date;
  /** PEM texts, for HTTPS. */
  tls?: { key: string; cert: string };
  login?: string;
  password?: string;
}

export interface NewRow extends SepaDetails {
  /** A plain decimal; money out is negative. */
  amount: string;
  payee: string;
  /** By default today. A later row appears when its day comes; until then a card's `POS` row is a hold. */
  date?: string;
  memo?: string;
  id?: string;
  type?: string;
}

/** One login at the bank, and the truth about its accounts. */
export interface SandboxLogin {
  readonly login: string;
  readonly password: string;
  /** Checking, savings, card and brokerage. */
  readonly accounts: readonly SandboxAccount[];
  /** All booked rows that the bank would give today, oldest first. */
  rows(account: string): SandboxRow[];
  pending(account: string): SandboxRow[];
  /** For the brokerage account, its cash. */
  balance(account: string): SandboxBalance;
  positions(): SandboxPosition[];
  post(account: string, row: NewRow): SandboxRow;
  /** Also lifts a lock-out. */
  changePassword(password: string): void;
  /** Sign-ons refused for their credentials. */
  failedSignOns(): number;
  /** The most requests that were ever open at once. */
  peakConversations(): number;
  /** A fresh set-up token, good for one claim. */
  simplefinToken(): string;
  revokeSimplefin(): void;
}

/** A running bank. It is also its own first login. */
export interface SandboxBank extends SandboxLogin {
  /** Where OFX requests go. */
  readonly url: string;
  /** Where Enable Banking's API is. */
  readonly fintsUrl: string;
  /** The Bankleitzahl within its IBANs. */
  readonly fintsBankCode: string;
  readonly fints: FintsControls;
  readonly enableBankingUrl: string;
  readonly enableBanking: EnableBankingControls;
  readonly org: string;
  readonly fid: string;
  readonly bankCode: string;
  /** The second login has the accounts 2001 to 2004, and so on. */
  addLogin(login: string, password?: string): SandboxLogin;
  today(): string;
  setToday(day: string): void;
  configure(settings: Partial<BankSettings>): void;
  /** Every request so far, oldest first. */
  readonly requests: readonly SandboxRequest[];
  fault(fault: Fault): { clear(): void };
  clearFaults(): void;
  /** Stops the next request that is meant: on arrival, or with `when: "after"` before its reply. */
  hold(target?: Target): Hold;
  /** Every order that the bank took, from all logins, as it stands now. */
  payments(): SandboxPayment[];
  /** Pays an accepted order today. */
  settle(paymentId: string): void;
  fail(paymentId: string, status?: "failed" | "no-funds"): void;
  close(): Promise<void>;
}
