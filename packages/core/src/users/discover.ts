import { type DiscoveredAccount, type Discovery, isBankingError } from "@banking-tool/sdk";
import { publicAccount } from "../accounts/accounts.ts";
import { describeAccount, NearMatchError } from "../accounts/identify.ts";
import { AccountResolver } from "../accounts/resolver.ts";
import type { Environment } from "../environment.ts";
import { currentSettings } from "../providers/session.ts";
import { cancelWaitingJobs } from "../queue/cancel-waiting.ts";
import type { KnownAccount, StoredAccount } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { type StoredUser, saveUser, selectUser, selectUsers, setConsentExpiry } from "../store/users.ts";
import { withHeldSession } from "./hold-session.ts";
import { changeSettings } from "./settings.ts";

export interface Discovered {
  accounts: KnownAccount[];
  warnings: string[];
  /** The bank shows nothing until the user has given a consent. */
  needsAuthorization?: boolean;
}

/** Has the provider check the login and list its accounts. A refused login is halted. */
export async function askForAccounts(
  env: Environment,
  user: StoredUser,
  options: { secrets?: Record<string, string>; signal?: AbortSignal },
): Promise<Discovery> {
  env.progress({ type: "login", message: `${user.name}: checking the login`, user: user.name });
  const discovery = await withHeldSession(env, user, options, ({ call }) =>
    call((provider) => provider.discoverAccounts?.()),
  );
  return discovery ?? { accounts: [] };
}

/**
 * Finds or creates the discovered accounts. A bank's login takes them over from whoever had them,
 * unless its consent is only being renewed: their present user may be the one that pays.
 */
export function adoptAccounts(
  env: Environment,
  user: StoredUser,
  discovery: Discovery,
  { isRenewal = false } = {},
): Promise<Discovered> {
  const { collects } = env.registry.provider(user.provider);
  return env.db.transaction(async (tx) => {
    const warnings = (discovery.warnings ?? []).map((text) => env.concealer.clean(text));
    await adoptSettings(tx, env, user, discovery);
    const answers = new Map<string, null>();
    const otherBanks = collects ? undefined : await loginsElsewhere(tx, env, user);
    const resolver = await AccountResolver.open(tx, discovery.accounts ?? [], { answers }, { ...user, otherBanks });
    const accounts = new Map<string, KnownAccount>();
    for (const discovered of discovery.accounts ?? []) {
      const account = await resolver.resolve(discovered).catch((error: unknown) => {
        if (!(error instanceof NearMatchError)) throw error;
        const alike = `Account ${describeAccount(discovered)} is like ${error.candidates.map(describeAccount).join(" and ")}.`;
        warnings.push(
          collects ? error.message : `${alike} It was added as another; if it is the same, run \`account merge\`.`,
        );
        answers.set(describeAccount(discovered), null);
        return collects ? undefined : resolver.resolve(discovered);
      });
      if (!account) continue;
      if (accounts.has(account.id) && !collects) {
        warnings.push(
          `The bank lists ${describeAccount(discovered)} beside ${describeAccount(account)}, and they are taken as one.`,
        );
      }
      const isAnothers = account.userId !== user.id && !collects;
      const stays = isAnothers && isRenewal && otherBanks?.has(account.userId ?? "");
      if (stays) warnings.push(`Account ${describeAccount(account)} stays with "${account.user}".`);
      const moves = isAnothers && !stays && (await releaseAccount(tx, env, account, user, warnings));
      const adopted = moves ? { ...account, userId: user.id, user: user.name, settings: {} } : account;
      const saved = adopted.userId === user.id ? withSettings(adopted, discovered) : adopted;
      await resolver.save(saved);
      accounts.set(saved.id, publicAccount(saved));
    }
    const { needsAuthorization } = discovery;
    return { accounts: [...accounts.values()], warnings, ...(needsAuthorization && { needsAuthorization }) };
  });
}

/** The ids of the bank logins with another provider or address. */
async function loginsElsewhere(tx: Queryable, { registry }: Environment, user: StoredUser): Promise<Set<string>> {
  const folders = new Set(registry.providers.flatMap(({ name, collects }) => (collects ? name : [])));
  const isElsewhere = ({ id, provider, settings }: StoredUser): boolean =>
    id !== user.id && !folders.has(provider) && (provider !== user.provider || settings.url !== user.settings.url);
  return new Set((await selectUsers(tx)).filter(isElsewhere).map(({ id }) => id));
}

/** Keeps what the provider learned about the login itself. */
async function adoptSettings(tx: Queryable, env: Environment, { id }: StoredUser, discovery: Discovery): Promise<void> {
  const user = await selectUser(tx, "id", id);
  if (discovery.consentExpiresAt) await setConsentExpiry(tx, id, discovery.consentExpiresAt.toISOString());
  if (!user || !discovery.settings) return;
  const definition = env.registry.provider(user.provider);
  const settings = changeSettings(definition.userSettings ?? [], currentSettings(definition, user), discovery.settings);
  await saveUser(tx, { ...user, settings, settingsVersion: definition.settingsVersion ?? 1 });
}

function withSettings(account: StoredAccount, { settings }: DiscoveredAccount): StoredAccount {
  return { ...account, settings: { ...account.settings, ...settings } };
}

/** Whether the account can leave its present user, which it cannot while it has unfinished payments. */
async function releaseAccount(
  tx: Queryable,
  env: Environment,
  account: StoredAccount,
  user: StoredUser,
  warnings: string[],
): Promise<boolean> {
  const label = `Account ${describeAccount(account)}`;
  try {
    await cancelWaitingJobs(tx, { accountId: account.id }, "its account moved to another user", env.now());
    warnings.push(`${label} moves from "${account.user}" to "${user.name}", with its history.`);
    return true;
  } catch (error) {
    if (!isBankingError(error) || error.code !== "jobs-unfinished") throw error;
    warnings.push(`${label} stays with "${account.user}". ${error.message}`);
    return false;
  }
}
