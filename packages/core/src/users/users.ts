import { createHash, randomUUID } from "node:crypto";
import {
  type Authorization,
  BankingError,
  messageOf,
  type ProviderDefinition,
  quote,
  type Settings,
  UsageError,
} from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { Challenges } from "../providers/challenges.ts";
import { currentSettings } from "../providers/session.ts";
import { cancelWaitingJobs } from "../queue/cancel-waiting.ts";
import { releaseWaitingQueries } from "../queue/record-query.ts";
import type { Queryable } from "../store/database.ts";
import { readMeta } from "../store/meta.ts";
import {
  deleteUser,
  type StoredUser,
  saveUser,
  selectUsers,
  setHalt,
  setMachine,
  setRetryAt,
  type User,
} from "../store/users.ts";
import { finishAuthorization, revokeConsent, startAuthorization } from "./consent.ts";
import { adoptAccounts, askForAccounts, type Discovered } from "./discover.ts";
import { withHeldSession } from "./hold-session.ts";
import { requireUser } from "./require-user.ts";
import { changeSettings, checkTimeZone, type SettingChanges, withDefaults } from "./settings.ts";

const CONSENT_PATIENCE_MS = 30 * 60_000;

export interface NewUser {
  name: string;
  provider: string;
  settings?: SettingChanges;
  /** By name, such as `{ password }`. They are stored encrypted or in the keyring. */
  secrets?: Record<string, string>;
  /** A shell command that prints the password, in place of a stored one. */
  passwordCommand?: string;
  /** By default UTC. */
  timeZone?: string;
  /** False stores the user without asking the bank. */
  check?: boolean;
  signal?: AbortSignal;
}

export interface UserChanges {
  name?: string;
  settings?: SettingChanges;
  /** An empty text removes it. */
  passwordCommand?: string;
  timeZone?: string;
  /** The machine that does the user's jobs when the database is shared; an empty text for any. */
  machine?: string;
}

export class Users {
  readonly #env: Environment;

  /** @internal */
  constructor(env: Environment) {
    this.#env = env;
  }

  async list(): Promise<User[]> {
    return (await selectUsers(this.#env.db)).map(publicUser);
  }

  async get(name: string): Promise<User> {
    return publicUser(await requireUser(this.#env.db, name));
  }

  /** Checks the login, stores it and discovers its accounts. A login that fails leaves nothing behind. */
  async add(request: NewUser): Promise<Discovered & { user: User }> {
    const env = this.#env;
    const definition = env.registry.provider(request.provider);
    const settings = changeSettings(definition.userSettings ?? [], {}, request.settings ?? {});
    const secrets = request.secrets ?? {};
    const lasting = lastingSecrets(definition, secrets);
    if (lasting.length > 0) await env.vault.ensureWritable();
    // Stored before the check, so that what the provider obtains meanwhile is kept even if we are killed.
    const user = await env.db.transaction((tx) => this.#insert(tx, request, definition, settings));
    try {
      const discovery = request.check === false ? { accounts: [] } : await askForAccounts(env, user, request);
      for (const [name, secret] of lasting) await env.vault.write(user, name, secret);
      return { ...(await adoptAccounts(env, user, discovery)), user: await this.get(user.name) };
    } catch (error) {
      await this.#remove(user, { revoke: false }).catch((failure) =>
        env.log.warn({ user: user.name }, messageOf(failure)),
      );
      throw error;
    }
  }

  /** Asks the bank for the login's accounts again. */
  async refresh(name: string, options: { signal?: AbortSignal } = {}): Promise<Discovered> {
    const user = await requireUser(this.#env.db, name);
    return adoptAccounts(this.#env, user, await askForAccounts(this.#env, user, options));
  }

  edit(name: string, changes: UserChanges): Promise<User> {
    return this.#env.db.transaction(async (tx) => {
      const user = await requireUser(tx, name);
      const definition = this.#env.registry.provider(user.provider);
      const changed: StoredUser = {
        ...user,
        name: changes.name ?? name,
        settings: changeSettings(
          definition.userSettings ?? [],
          currentSettings(definition, user),
          changes.settings ?? {},
        ),
        settingsVersion: definition.settingsVersion ?? 1,
        timeZone: checkTimeZone(changes.timeZone ?? user.timeZone),
        passwordCommand: (changes.passwordCommand ?? user.passwordCommand) || undefined,
      };
      checkName(
        changed.name,
        (await selectUsers(tx)).filter((other) => other.id !== user.id),
      );
      await saveUser(tx, changed);
      const edited = Object.keys(changes.settings ?? {}).filter((key) => changed.settings[key] !== user.settings[key]);
      await releaseWaitingQueries(tx, { userId: user.id, edited });
      if (changes.machine !== undefined) await setMachine(tx, user.id, changes.machine || undefined);
      if (changes.passwordCommand) await setHalt(tx, user.id, undefined);
      return publicUser(await requireUser(tx, changed.name));
    });
  }

  /** Stores new secrets, such as `{ password }`, and lifts a halt. A one-use token is redeemed at once. */
  async setSecrets(name: string, secrets: Record<string, string>): Promise<{ warnings: string[] }> {
    const env = this.#env;
    const user = await requireUser(env.db, name);
    const lasting = lastingSecrets(env.registry.provider(user.provider), secrets);
    for (const [secretName, secret] of lasting) await env.vault.write(user, secretName, secret);
    // The command comes before the store, and would hide the new password.
    if ("password" in secrets && user.passwordCommand) await this.edit(name, { passwordCommand: "" });
    await this.resume(name);
    if (lasting.length === Object.keys(secrets).length) return { warnings: [] };
    const { warnings } = await adoptAccounts(env, user, await askForAccounts(env, user, { secrets }));
    return { warnings };
  }

  /** Has the bank replace the password, and stores the new one once the bank has confirmed it. */
  async changePassword(name: string, password: string, options: { signal?: AbortSignal } = {}): Promise<void> {
    const env = this.#env;
    const user = await requireUser(env.db, name);
    lastingSecrets(env.registry.provider(user.provider), { password });
    await env.vault.ensureWritable();
    env.concealer.add(password);
    await withHeldSession(env, user, { ...options, despiteHalt: "password-change-required" }, async ({ call }) => {
      await call((provider) => {
        if (provider.changePassword) return provider.changePassword(password);
        throw new UsageError("cannot-change-password", `The provider "${user.provider}" cannot change a password.`);
      });
      // Still under the lease, so that no worker signs on with the old one.
      await this.setSecrets(name, { password }).catch((error: unknown) => {
        const message = `The bank has the new password, but it was not stored: ${messageOf(error)}`;
        throw new BankingError("secret-unstorable", message, { cause: error });
      });
    });
  }

  /** Starts or renews a consent, and gives the bank's address for the user to open. */
  async startAuthorization(name: string, options: { signal?: AbortSignal } = {}): Promise<Authorization> {
    return startAuthorization(this.#env, await requireUser(this.#env.db, name), options);
  }

  /** Finishes the consent with the address at which the browser ended, and discovers the accounts. */
  async finishAuthorization(name: string, url: string, options: { signal?: AbortSignal } = {}): Promise<Discovered> {
    return finishAuthorization(this.#env, await requireUser(this.#env.db, name), url, options);
  }

  /** Both steps of a consent, with a redirect challenge to the prompt between them. */
  async authorize(name: string, options: { signal?: AbortSignal } = {}): Promise<Discovered> {
    const { url, expiresAt } = await this.startAuthorization(name, options);
    const answer = await new Challenges(this.#env, name, options.signal).ask({
      kind: "redirect",
      message: "Give your consent at the bank.",
      url,
      expiresAt: expiresAt ?? new Date(this.#env.now().getTime() + CONSENT_PATIENCE_MS),
    });
    return this.finishAuthorization(name, answer, options);
  }

  /** Lifts a halt once you have dealt with its cause, and ends a wait that the bank asked for. */
  resume(name: string): Promise<void> {
    return this.#env.db.transaction(async (tx) => {
      const { id } = await requireUser(tx, name);
      await setHalt(tx, id, undefined);
      await setRetryAt(tx, id, undefined);
    });
  }

  /** Removes a user with its secrets, and closes its consent. Its accounts and their history stay. */
  async remove(name: string): Promise<{ warnings: string[] }> {
    return this.#remove(await requireUser(this.#env.db, name), { revoke: true });
  }

  async #remove(user: StoredUser, { revoke }: { revoke: boolean }): Promise<{ warnings: string[] }> {
    const { db, vault, now } = this.#env;
    const clear = (tx: Queryable): Promise<void> =>
      cancelWaitingJobs(tx, { userId: user.id }, "its user was removed", now());
    await db.transaction(clear);
    const warnings = revoke ? await revokeConsent(this.#env, user) : [];
    const leftBehind = await vault.forget(user);
    await db.transaction((tx) => clear(tx).then(() => deleteUser(tx, user.id)));
    for (const secret of leftBehind) warnings.push(`The keyring cannot be reached, and may still hold the ${secret}.`);
    return { warnings };
  }

  async #insert(
    tx: Queryable,
    request: NewUser,
    definition: ProviderDefinition,
    settings: Settings,
  ): Promise<StoredUser> {
    const others = await selectUsers(tx);
    const { installation } = await readMeta(tx);
    const login = definition.loginKey?.(withDefaults(definition.userSettings, settings)) ?? request.name;
    const identity = JSON.stringify([installation, definition.name, login]);
    const id = createHash("sha256").update(identity).digest("hex").slice(0, 32);
    const user: StoredUser = {
      id: others.some((other) => other.id === id) ? randomUUID() : id,
      name: request.name,
      provider: definition.name,
      settings,
      settingsVersion: definition.settingsVersion ?? 1,
      timeZone: checkTimeZone(request.timeZone ?? "UTC"),
      passwordCommand: request.passwordCommand,
    };
    checkName(user.name, others);
    await saveUser(tx, user);
    if (definition.local) await setMachine(tx, user.id, this.#env.machine);
    return user;
  }
}

function publicUser({ id: _id, settingsVersion: _version, ...user }: StoredUser): User {
  return user;
}

function checkName(name: string, others: readonly StoredUser[]): void {
  if (!/^[^*?\p{Cc}]+$/u.test(name)) throw new UsageError("bad-name", "A user's name cannot be empty or hold * or ?.");
  if (others.some((other) => other.name === name)) {
    throw new BankingError("user-exists", `There is a user ${quote(name)} already.`);
  }
}

function lastingSecrets(definition: ProviderDefinition, secrets: Record<string, string>): [string, string][] {
  return Object.entries(secrets).filter(([name, secret]) => {
    const spec = definition.secrets?.find((candidate) => candidate.name === name);
    if (!spec) throw new UsageError("unknown-secret", `The provider "${definition.name}" takes no ${name}.`);
    if (!secret) throw new UsageError("empty-secret", `The ${name} is empty.`);
    return !spec.transient;
  });
}
