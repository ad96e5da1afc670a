import {
  type BankingError,
  type BankMessage,
  type Host,
  NeedsPersonError,
  type ProviderUser,
  quote,
} from "@banking-tool/sdk";
import type { BankParameters } from "./parameters/bank.ts";
import type { AccountId, UserParameters } from "./parameters/user.ts";

export interface FintsSettings {
  url: string;
  bankCode: string;
  login: string;
  productId?: string;
  customerId?: string;
  tanMethod?: string;
  tanMedium?: string;
  approvalTimeout: number;
  statementFormat: "auto" | "camt" | "mt940";
}

/** What is kept of a login between runs. */
export type Knowledge = {
  /** The id under which the bank knows this installation. */
  systemId?: string;
  bank?: BankParameters;
  user?: UserParameters;
  allowedMethods?: string[];
  sepaAccounts?: AccountId[];
  /** Chosen in a run, where the settings name none. */
  tanMethod?: string;
  tanMedium?: string;
  /** Orders that the bank wants a TAN request with, although it says otherwise. */
  tanOrders?: string[];
  /** One entry for each TAN that was asked for with nobody there, until the same work has succeeded. */
  unansweredTans?: string[];
  /** The bank has announced another user id for it. */
  isRenamed?: boolean;
  /** The bank has listed pending rows before, so a reply without any means that there are none. */
  listsPending?: boolean;
};

const DATA_KEY = "login";

/** A setting is missing, or names what the bank does not offer. */
export class SettingNeeded extends NeedsPersonError {
  constructor({ user }: Login, setting: keyof FintsSettings, message: string) {
    super("setting-needed", message, { remedy: { action: "edit-user", user: user.name, settings: [setting] } });
  }
}

/** One user at one bank, for one run. */
export class Login {
  readonly settings: FintsSettings;
  /** How messages name it. */
  readonly label: string;
  known: Knowledge = {};
  /** Once the bank has refused the login, nothing more is sent. */
  halt: BankingError | undefined;
  /** Failures are shown when the run ends, which is too late for somebody who types the next TAN. */
  hadWrongTan = false;
  /** What the bank said on the way. */
  readonly warnings = new Set<string>();
  readonly messages = new Map<string, BankMessage>();

  constructor(
    readonly user: ProviderUser,
    readonly host: Host,
  ) {
    const settings = user.settings as unknown as FintsSettings;
    // Bank codes are printed in groups.
    this.settings = { ...settings, bankCode: settings.bankCode.replaceAll(" ", "") };
    this.label = quote(user.name);
  }

  async recall(): Promise<void> {
    const stored = (await this.host.data.get(DATA_KEY)) as { identity: string; known: Knowledge } | undefined;
    if (stored?.identity === this.#identity()) this.known = stored.known;
  }

  async learn(changes: Knowledge): Promise<void> {
    const known = { ...this.known, ...changes };
    const isNew = JSON.stringify(known) !== JSON.stringify(this.known);
    this.known = known;
    if (isNew) await this.host.data.set(DATA_KEY, { identity: this.#identity(), known });
  }

  /** After an edit of one of these, what was kept is about another login. */
  #identity(): string {
    const { url, bankCode, login, customerId } = this.settings;
    return JSON.stringify([url, bankCode, login, customerId]);
  }
}
