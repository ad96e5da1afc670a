import type { Json, Settings } from "@banking-tool/sdk";
import { clearItems } from "./attention.ts";
import type { Queryable } from "./database.ts";
import { deleteFetchFailures } from "./fetch-failures.ts";
import { queryIn } from "./history/lists.ts";
import { fromColumn, toColumn } from "./json.ts";

export const USERS_UPGRADE = [
  "ALTER TABLE users ADD COLUMN retry_at TEXT",
  "ALTER TABLE users ADD COLUMN consent_expires_at TEXT",
];

/** Why a login is stopped until a person acts. */
export interface Halt {
  code: string;
  message: string;
  since: string;
}

/** A login at a bank, or a pair of folders. */
export interface User {
  name: string;
  provider: string;
  /** What the user gave; the provider's defaults are not stored. */
  settings: Settings;
  /** In which the bank's instants become days. */
  timeZone: string;
  passwordCommand?: string;
  /** Set when the user's folders or keyring tie it to one machine. */
  machine?: string;
  halt?: Halt;
  /** The bank has asked not to be called before this instant, in ISO 8601. */
  retryAt?: string;
  /** When the user's consent ends, in ISO 8601. */
  consentExpiresAt?: string;
}

export interface StoredUser extends User {
  id: string;
  settingsVersion: number;
}

interface UserRow {
  id: string;
  name: string;
  provider: string;
  settings: string;
  settings_version: number;
  time_zone: string;
  password_command: string | null;
  machine: string | null;
  halt: string | null;
  retry_at: string | null;
  consent_expires_at: string | null;
}

function toUser(row: UserRow): StoredUser {
  return {
    id: row.id,
    name: row.name,
    provider: row.provider,
    settings: JSON.parse(row.settings),
    settingsVersion: row.settings_version,
    timeZone: row.time_zone,
    passwordCommand: row.password_command ?? undefined,
    machine: row.machine ?? undefined,
    halt: fromColumn(row.halt),
    retryAt: row.retry_at ?? undefined,
    consentExpiresAt: row.consent_expires_at ?? undefined,
  };
}

export async function selectUsers(db: Queryable): Promise<StoredUser[]> {
  const users = (await db.query<UserRow>("SELECT * FROM users")).map(toUser);
  return users.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The names of those of these users that exist, by their ids. */
export async function selectUserNames(db: Queryable, ids: string[]): Promise<Map<string, string>> {
  const rows = await queryIn<UserRow>(db, "SELECT id, name FROM users WHERE id IN", [...new Set(ids)]);
  return new Map(rows.map(({ id, name }) => [id, name]));
}

export async function selectUser(db: Queryable, by: "id" | "name", value: string): Promise<StoredUser | undefined> {
  return (await db.query<UserRow>(`SELECT * FROM users WHERE ${by} = ?`, [value])).map(toUser)[0];
}

/** Writes all but what changes on its own: the halt, the machine, the rest and the consent. */
export async function saveUser(tx: Queryable, user: StoredUser): Promise<void> {
  await tx.query(
    `INSERT INTO users (id, name, provider, settings, settings_version, time_zone, password_command)
     VALUES (?, ?, ?, ?, ?, ?, ?)
     ON CONFLICT (id) DO UPDATE SET name = excluded.name, settings = excluded.settings,
       settings_version = excluded.settings_version, time_zone = excluded.time_zone,
       password_command = excluded.password_command`,
    [
      user.id,
      user.name,
      user.provider,
      JSON.stringify(user.settings),
      user.settingsVersion,
      user.timeZone,
      user.passwordCommand ?? null,
    ],
  );
}

export async function setHalt(tx: Queryable, userId: string, halt: Halt | undefined): Promise<void> {
  await tx.query("UPDATE users SET halt = ? WHERE id = ?", [toColumn(halt), userId]);
}

export async function setRetryAt(tx: Queryable, userId: string, instant: string | undefined): Promise<void> {
  await tx.query("UPDATE users SET retry_at = ? WHERE id = ?", [instant ?? null, userId]);
}

export async function setConsentExpiry(tx: Queryable, userId: string, instant: string | undefined): Promise<void> {
  await tx.query("UPDATE users SET consent_expires_at = ? WHERE id = ?", [instant ?? null, userId]);
}

export async function setMachine(tx: Queryable, userId: string, machine: string | undefined): Promise<void> {
  await tx.query("UPDATE users SET machine = ? WHERE id = ?", [machine ?? null, userId]);
}

/**
 * Its accounts stay, without a user. So does the provider's data: the same login gets the same id
 * when it is added again, and with it the client id that the bank may have approved.
 */
export async function deleteUser(tx: Queryable, userId: string): Promise<void> {
  await tx.query("UPDATE accounts SET user_id = NULL WHERE user_id = ?", [userId]);
  await tx.query("DELETE FROM secrets WHERE user_id = ?", [userId]);
  await tx.query("DELETE FROM seen_files WHERE user_id = ?", [userId]);
  await clearItems(tx, { userId });
  await deleteFetchFailures(tx, userId);
  await tx.query("DELETE FROM users WHERE id = ?", [userId]);
}

export async function readProviderData(db: Queryable, userId: string, name: string): Promise<Json | undefined> {
  const sql = "SELECT value FROM provider_data WHERE user_id = ? AND name = ?";
  const [row] = await db.query<{ value: string }>(sql, [userId, name]);
  return row && JSON.parse(row.value);
}

export async function writeProviderData(tx: Queryable, userId: string, name: string, value: Json): Promise<void> {
  await tx.query(
    `INSERT INTO provider_data (user_id, name, value) VALUES (?, ?, ?)
     ON CONFLICT (user_id, name) DO UPDATE SET value = excluded.value`,
    [userId, name, JSON.stringify(value)],
  );
}

export async function hasSeenFile(db: Queryable, userId: string, hash: string): Promise<boolean> {
  return (await db.query("SELECT hash FROM seen_files WHERE user_id = ? AND hash = ?", [userId, hash])).length > 0;
}

export async function markFileSeen(tx: Queryable, userId: string, hash: string): Promise<void> {
  await tx.query("INSERT INTO seen_files (user_id, hash) VALUES (?, ?) ON CONFLICT DO NOTHING", [userId, hash]);
}
