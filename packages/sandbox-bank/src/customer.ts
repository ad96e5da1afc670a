import { mod97 } from "@banking-tool/sdk";
import { ACCOUNT_NAMES } from "./ledger/activity.ts";
import { Ledger } from "./ledger/ledger.ts";
import type { AccountKind, SandboxAccount } from "./ledger/model.ts";
import { EUROPEAN_INSTITUTION } from "./settings.ts";

const KINDS: readonly AccountKind[] = ["checking", "savings", "creditcard", "investment"];

/** One login with its four accounts: 1001 to 1004 for the first, 2001 to 2004 for the second. */
export class Customer {
  readonly login: string;
  readonly accounts: readonly SandboxAccount[];
  readonly ledger: Ledger;
  password: string;
  failedSignOns = 0;
  wrongPasswordsInRow = 0;
  peakConversations = 0;
  #conversations = 0;

  constructor(login: string, password: string, position: number, seed: string) {
    this.login = login;
    this.password = password;
    this.ledger = new Ledger(`${seed}/${position}`);
    this.accounts = KINDS.map((type, index) => {
      const number = `${position}00${index + 1}`;
      const iban = type === "checking" || type === "savings" ? ibanOf(number) : undefined;
      return { number, type, name: ACCOUNT_NAMES[type], iban };
    });
  }

  account(numberOrIban: string | undefined): SandboxAccount | undefined {
    return this.accounts.find(({ number, iban }) => number === numberOrIban || (iban && iban === numberOrIban));
  }

  /** Returns the function that ends it. */
  startConversation(): () => void {
    this.peakConversations = Math.max(this.peakConversations, ++this.#conversations);
    return () => void this.#conversations--;
  }
}

function ibanOf(number: string): string {
  const { country, bankCode } = EUROPEAN_INSTITUTION;
  const domestic = bankCode + number.padStart(10, "0");
  return country + String(98 - mod97(`${domestic}${country}00`)).padStart(2, "0") + domestic;
}
