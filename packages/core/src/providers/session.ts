import { setMaxListeners } from "node:events";
import {
  type Account,
  detailsOf,
  messageOf,
  PassingError,
  type Provider,
  type ProviderDefinition,
  type Settings,
  SetupError,
} from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { UserSecrets } from "../secrets/user-secrets.ts";
import { type StoredAccount, selectAccountsOf } from "../store/accounts.ts";
import type { StoredUser } from "../store/users.ts";
import { withDefaults } from "../users/settings.ts";
import { Guard, withCheckedCapabilities } from "./guard.ts";
import { createHost, type RunHooks } from "./host.ts";

export interface ProviderSession {
  definition: ProviderDefinition;
  guard: Guard;
  /** The account as the provider sees it. */
  present(account: StoredAccount): Account;
  /** Every call into the provider goes through here, so that a crash or a hang is named. */
  call<Result>(method: (provider: Provider) => Result | Promise<Result>): Promise<Result>;
}

export interface SessionOptions {
  signal?: AbortSignal;
  /** Secrets just given by the user. */
  secrets?: Record<string, string>;
  run?: RunHooks;
}

/** The provider's life for one login: create, `init`, the work, `fini`. */
export async function withSession<Result>(
  env: Environment,
  user: StoredUser,
  options: SessionOptions,
  work: (session: ProviderSession) => Promise<Result>,
): Promise<Result> {
  const definition = env.registry.provider(user.provider);
  const settings = withDefaults(definition.userSettings, currentSettings(definition, user));
  const ended = new AbortController();
  const signal = AbortSignal.any([ended.signal, ...(options.signal ? [options.signal] : [])]);
  // Each exchange listens to it, and a provider may have many under way.
  setMaxListeners(0, signal);
  const secrets = new UserSecrets(env, user, { secrets: definition.secrets, settings }, options.secrets);
  const guard = new Guard(env, user, signal);
  const host = createHost(env, { user, settings, secrets, watchdog: guard.watchdog, signal, run: options.run });
  const present = (account: StoredAccount): Account => ({
    ...detailsOf(account),
    id: account.id,
    aliases: account.aliases,
    settings: withDefaults(definition.accountSettings, account.settings),
  });
  try {
    const accounts = (await selectAccountsOf(env.db, user.id)).map(present);
    const provider = withCheckedCapabilities(
      await guard.call(() => definition.create({ name: user.name, settings, timeZone: user.timeZone, accounts }, host)),
    );
    await guard.call(() => provider.init?.());
    try {
      return await work({ definition, guard, present, call: (method) => guard.call(() => method(provider)) });
    } finally {
      await guard.call(() => provider.fini?.()).catch((error) => env.log.warn({ user: user.name }, messageOf(error)));
    }
  } finally {
    // A provider that was given up on may still be running; it can no longer send.
    ended.abort(new PassingError("interrupted", "The run has ended."));
  }
}

/** The stored settings in the form that the installed provider expects. */
export function currentSettings(definition: ProviderDefinition, user: StoredUser): Settings {
  const version = definition.settingsVersion ?? 1;
  if (user.settingsVersion > version) {
    const message = `"${user.name}" was set up by a newer "${definition.name}" plugin. Upgrade the plugin.`;
    throw new SetupError("newer-settings", message);
  }
  if (user.settingsVersion === version || !definition.migrateSettings) return user.settings;
  return definition.migrateSettings({ ...user.settings }, user.settingsVersion);
}
