import {
  ACCOUNT_TYPES,
  type AccountDetails,
  accountLabel,
  BankingError,
  detailsOf,
  quote,
  toIban,
  UsageError,
} from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { deleteHistory, hasHistory, mergeHistories } from "../history/index.ts";
import { cancelWaitingJobs } from "../queue/cancel-waiting.ts";
import { type AccountRef, requireAccount } from "../queue/servable.ts";
import {
  deleteAccount,
  insertAccount,
  type KnownAccount,
  type StoredAccount,
  saveAccount,
  selectAccounts,
} from "../store/accounts.ts";
import { clearItems, moveItems } from "../store/attention.ts";
import type { Queryable } from "../store/database.ts";
import { moveJobs, selectJobs } from "../store/jobs.ts";
import { selectUser } from "../store/users.ts";
import { requireUser } from "../users/require-user.ts";
import { changeSettings, type SettingChanges } from "../users/settings.ts";
import { absorb, completeDetails, describeAccount, exactMatches, hasIdentifier } from "./identify.ts";
import { type AccountSelector, describeSelector, matchesSelector } from "./selector.ts";

const LARGEST_ID = 999_999_999;

/** An empty text clears a field. */
export interface AccountChanges extends Omit<AccountDetails, "id"> {
  downloadUrl?: string;
  overdueDays?: number;
  /** Values for the provider's account settings. */
  settings?: SettingChanges;
}

export function publicAccount({ userId: _userId, ...account }: StoredAccount): KnownAccount {
  return account;
}

/** The matching accounts. A selector that matches none is an error. */
export function selectMatching<Item extends AccountDetails>(
  accounts: readonly Item[],
  selector: AccountSelector = {},
): Item[] {
  const matches = accounts.filter((account) => matchesSelector(account, selector));
  const selection = describeSelector(selector);
  if (matches.length > 0 || !selection) return matches;
  const known =
    accounts.length > 0 ? `There are: ${accounts.slice(0, 12).map(accountLabel).join(", ")}.` : "There are none.";
  throw new BankingError("no-such-account", `No account matches ${selection}. ${known}`);
}

export class Accounts {
  readonly #env: Environment;

  /** @internal */
  constructor(env: Environment) {
    this.#env = env;
  }

  /** All accounts that match, which may be none. */
  async find(selector: AccountSelector = {}): Promise<KnownAccount[]> {
    return (await selectAccounts(this.#env.db))
      .filter((account) => matchesSelector(account, selector))
      .map(publicAccount);
  }

  /** Like `find`, but a selector that matches nothing is an error. */
  async select(selector: AccountSelector = {}): Promise<KnownAccount[]> {
    return selectMatching(await selectAccounts(this.#env.db), selector).map(publicAccount);
  }

  /** The only account that matches; none or several are an error. */
  async one(selector: AccountSelector): Promise<KnownAccount> {
    const [account, ...others] = await this.select(selector);
    if (!account) throw new BankingError("no-such-account", "There is no account yet. Add a user or import a file.");
    if (others.length === 0) return account;
    const list = [account, ...others].map((match) => `${describeAccount(match)}, --aid ${match.id}`).join("; ");
    throw new UsageError("several-accounts", `Exactly one account must be selected, and these match: ${list}.`);
  }

  /**
   * Adds an account. One that is known already, from a file perhaps, is updated instead.
   * A new one gets `preferredId` if that is above every id so far, since no id is used twice.
   */
  add(fields: AccountChanges, { preferredId }: { preferredId?: number } = {}): Promise<KnownAccount> {
    if (preferredId !== undefined && !(Number.isInteger(preferredId) && preferredId > 0 && preferredId <= LARGEST_ID)) {
      return Promise.reject(
        new UsageError("bad-argument", `An account's id is a whole number from 1 to ${LARGEST_ID}.`),
      );
    }
    return this.#env.db.transaction(async (tx) => {
      const details = completeDetails(checkDetails(fields));
      if (!hasIdentifier(details)) throw new UsageError("account-missing", "An account needs a number or an IBAN.");
      const matches = exactMatches(await selectAccounts(tx), details);
      const known = matches.find((match) => match.user === fields.user) ?? matches[0];
      const account = known ? absorb(known, details) : await insertAccount(tx, details, preferredId);
      const { accountNumber: _number, ...changes } = fields;
      return this.#change(tx, account, changes);
    });
  }

  edit(account: AccountRef, changes: AccountChanges): Promise<KnownAccount> {
    return this.#env.db.transaction(async (tx) => this.#change(tx, await requireAccount(tx, account), changes));
  }

  /** Gives the account another name for `--account`, or takes one away. */
  alias(ref: AccountRef, alias: string, { remove = false } = {}): Promise<KnownAccount> {
    return this.#env.db.transaction(async (tx) => {
      const account = await requireAccount(tx, ref);
      if (!/^[^*?\p{Cc}]+$/u.test(alias)) throw new UsageError("bad-alias", "An alias cannot be empty or hold * or ?.");
      const isTaken = (other: StoredAccount): boolean =>
        other.id !== account.id && matchesSelector(other, { accountNumber: alias });
      const rival = remove ? undefined : (await selectAccounts(tx)).find(isTaken);
      if (rival)
        throw new UsageError("alias-taken", `${quote(alias)} already names account ${describeAccount(rival)}.`);
      const others = account.aliases.filter((name) => name.toLowerCase() !== alias.toLowerCase());
      const changed = { ...account, aliases: remove ? others : [...others, alias] };
      await saveAccount(tx, changed);
      return publicAccount(changed);
    });
  }

  /** Makes one account of two. `into` keeps its id, number and user, and the rows are matched afresh. */
  merge(from: AccountRef, into: AccountRef): Promise<KnownAccount> {
    return this.#env.db.transaction(async (tx) => {
      const source = await requireAccount(tx, from);
      const target = await requireAccount(tx, into);
      if (source.id === target.id) throw new UsageError("same-account", "Both name the same account.");
      const keepsUser = target.userId !== undefined;
      if (keepsUser && source.userId !== target.userId) {
        await cancelWaitingJobs(tx, { accountId: source.id }, "its account was merged", this.#env.now());
      }
      const joined = [source, ...source.knownAs].reduce<StoredAccount>(absorb, target);
      const merged: StoredAccount = {
        ...source,
        ...joined,
        ...(keepsUser ? {} : { userId: source.userId, user: source.user, settings: source.settings }),
        aliases: [...new Set([...joined.aliases, ...source.aliases])],
        readOptions: { ...source.readOptions, ...target.readOptions },
      };
      await saveAccount(tx, merged);
      await mergeHistories(tx, source.id, target.id);
      await moveJobs(tx, source.id, target.id);
      await moveItems(tx, source.id, target.id);
      await deleteAccount(tx, source.id);
      return publicAccount(merged);
    });
  }

  /** Removes an account. One that has a history or payments needs `force`, and loses the history and the keys. */
  remove(ref: AccountRef, { force = false } = {}): Promise<void> {
    return this.#env.db.transaction(async (tx) => {
      const account = await requireAccount(tx, ref);
      if (!force && (await hasHistory(tx, account.id))) {
        throw new BankingError(
          "has-history",
          `Account ${accountLabel(account)} has a history. To delete both, add --force.`,
        );
      }
      if (!force && (await selectJobs(tx, { accountId: account.id, payments: true })).length > 0) {
        const risk = "Their keys would be forgotten, so that a script could pay them again. To go on, add --force.";
        throw new BankingError("has-payments", `Account ${accountLabel(account)} has made payments. ${risk}`);
      }
      await cancelWaitingJobs(tx, { accountId: account.id }, "its account was removed", this.#env.now());
      await deleteHistory(tx, account.id);
      await clearItems(tx, { accountId: account.id });
      await deleteAccount(tx, account.id);
    });
  }

  async #change(tx: Queryable, account: StoredAccount, changes: AccountChanges): Promise<KnownAccount> {
    const { settings = {}, user: userName, ...fields } = checkDetails(changes);
    const given = Object.entries(fields).filter(([, value]) => value !== undefined);
    const changed: StoredAccount = {
      ...account,
      ...Object.fromEntries(given.map(([key, value]) => [key, value === "" ? undefined : value])),
    };
    if (userName !== undefined && userName !== account.user) {
      await cancelWaitingJobs(tx, { accountId: account.id }, "its account moved to another user", this.#env.now());
      Object.assign(changed, {
        user: userName || undefined,
        userId: userName ? (await requireUser(tx, userName)).id : undefined,
        settings: {},
      });
    }
    if (Object.values(settings).some((value) => value !== undefined)) {
      const user = await selectUser(tx, "id", changed.userId ?? "");
      const specs = user ? this.#env.registry.provider(user.provider).accountSettings : [];
      changed.settings = changeSettings(specs ?? [], changed.settings, settings);
    }
    const { id: _id, user: _user, ...details } = detailsOf(changed);
    await saveAccount(tx, Object.assign(changed, completeDetails(details)));
    return publicAccount(changed);
  }
}

function checkDetails(fields: AccountChanges): AccountChanges {
  const iban = fields.iban && toIban(fields.iban);
  const currency = fields.currency?.toUpperCase();
  const refuse = (message: string): never => {
    throw new UsageError("bad-account", message);
  };
  if (fields.iban && !iban)
    refuse(`The IBAN ${quote(fields.iban)} is wrong: its form or its check digits do not hold.`);
  if (currency && !/^[A-Z]{3}$/.test(currency)) refuse(`${quote(currency)} is not a currency code such as EUR.`);
  if (fields.type && !ACCOUNT_TYPES.includes(fields.type))
    refuse(`The type must be one of: ${ACCOUNT_TYPES.join(", ")}.`);
  return { ...fields, iban, currency };
}
