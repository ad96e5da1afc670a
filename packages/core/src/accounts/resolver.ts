import { type AccountDetails, accountLabel, BankingError, detailsOf, UsageError } from "@banking-tool/sdk";
import { insertAccount, type StoredAccount, saveAccount, selectAccounts } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import {
  absorb,
  completeDetails,
  describeAccount,
  exactMatches,
  hasIdentifier,
  NearMatchError,
  nearMatches,
} from "./identify.ts";
import { matchesSelector } from "./selector.ts";

/** What the user said about a delivery's account. */
export interface AccountChoice {
  /** A number, IBAN or alias: for statements that name no account, or one that is merely alike. */
  account?: string;
  /** Accounts that are merely alike are others. */
  newAccount?: boolean;
  /** Answers to earlier questions: the account's id, or null for a new one, by `describeAccount`. */
  answers?: ReadonlyMap<string, string | null>;
}

/** Finds or creates the accounts of one delivery, within its transaction. */
export class AccountResolver {
  readonly created: StoredAccount[] = [];
  readonly warnings: string[] = [];
  /** Accounts that this delivery has named already. It would not name one of them in two ways. */
  readonly #named = new Set<string>();

  private constructor(
    private readonly tx: Queryable,
    private accounts: StoredAccount[],
    private readonly choice: AccountChoice,
    private readonly owner?: { id: string; name: string },
  ) {}

  /** Accounts that have no user yet become `owner`'s. */
  static async open(
    tx: Queryable,
    choice: AccountChoice,
    owner?: { id: string; name: string },
  ): Promise<AccountResolver> {
    return new AccountResolver(tx, await selectAccounts(tx), choice, owner);
  }

  /** `sole` tells whether the delivery has no other account. */
  async resolve(details: AccountDetails, sole: boolean): Promise<StoredAccount> {
    const found = details.id ? this.#byId(details.id) : this.#find(details, sole);
    const account = found ? absorb(found, details) : await this.#create(details, sole);
    if (this.owner && !account.userId) Object.assign(account, { userId: this.owner.id, user: this.owner.name });
    await this.save(account);
    this.#named.add(account.id);
    return account;
  }

  async save(account: StoredAccount): Promise<void> {
    await saveAccount(this.tx, account);
    this.accounts = [...this.accounts.filter((other) => other.id !== account.id), account];
  }

  #byId(id: string): StoredAccount {
    const account = this.accounts.find((candidate) => candidate.id === id);
    if (!account) throw new BankingError("no-such-account", `Account ${id} has been removed or merged meanwhile.`);
    return account;
  }

  #find(details: AccountDetails, sole: boolean): StoredAccount | undefined {
    const chosen = chosenAccount(this.accounts, this.choice.account);
    if (isLeftToChoice(details, sole, this.choice)) return chosen;
    const exact = this.#preferOwn(exactMatches(this.accounts, details));
    const alike =
      exact.length > 0 ? exact : nearMatches(this.accounts, details).filter(({ id }) => !this.#named.has(id));
    if (chosen && alike.includes(chosen)) return chosen;
    const { account: given } = this.choice;
    if (given !== undefined && sole && !matchesSelector(details, { accountNumber: given })) {
      const advice = chosen ? ` If it is the same as "${given}", run \`account merge\`.` : "";
      this.warnings.push(`The file names account ${accountLabel(details)} itself, so --account was not used.${advice}`);
    }
    if (exact.length === 1) return exact[0];
    const answer = this.choice.answers?.get(describeAccount(details));
    if (answer) return this.#byId(answer);
    if (alike.length === 0 || this.choice.newAccount || answer === null) return undefined;
    throw new NearMatchError(details, alike);
  }

  #preferOwn(matches: StoredAccount[]): StoredAccount[] {
    const own = matches.filter((account) => this.owner && account.userId === this.owner.id);
    return own.length > 0 ? own : matches;
  }

  async #create(details: AccountDetails, sole: boolean): Promise<StoredAccount> {
    const { account: given } = this.choice;
    const byChoice = isLeftToChoice(details, sole, this.choice);
    if (byChoice && !given) {
      const message = "The file names no account. Say whose it is with --account (a number or a name of your choice).";
      throw new BankingError("account-missing", message);
    }
    if (byChoice && /[*?]/.test(given ?? ""))
      throw new BankingError("no-such-account", `No account matches "${given}".`);
    const identity = completeDetails(byChoice ? { ...details, accountNumber: given } : details);
    const aliases = !hasIdentifier(identity) && identity.name ? [identity.name] : [];
    const account = await insertAccount(this.tx, { ...detailsOf(identity), aliases });
    this.created.push(account);
    return account;
  }
}

/** A statement without a number goes by its name, unless it is the only one and the user named its account. */
function isLeftToChoice(details: AccountDetails, sole: boolean, choice: AccountChoice): boolean {
  return !hasIdentifier(details) && (!details.name || (sole && choice.account !== undefined));
}

/** The one account that `--account` names, if there is any. */
export function chosenAccount(accounts: readonly StoredAccount[], given?: string): StoredAccount | undefined {
  if (given === undefined) return undefined;
  const selected = accounts.filter((account) => matchesSelector(account, { accountNumber: given }));
  const matches = selected.length > 0 ? selected : exactMatches(accounts, { accountNumber: given });
  if (matches.length <= 1) return matches[0];
  const advice = "Give one of them an alias (`account alias`) and name that.";
  const list = matches.map(describeAccount).join(", ");
  throw new UsageError("several-accounts", `"${given}" matches several accounts: ${list}. ${advice}`);
}
