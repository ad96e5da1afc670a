import { matchFormatOneAnew } from "../history/upgrade.ts";
import { ATTENTION_SCHEMA } from "./attention.ts";
import type { Queryable } from "./database.ts";
import { FETCH_FAILURES_SCHEMA } from "./fetch-failures.ts";
import { HISTORY_SCHEMA, HISTORY_SECOND_SCHEMA } from "./history/schema.ts";
import { HOOK_ROWS_SCHEMA } from "./hook-rows.ts";
import { PAYMENT_SCHEMA } from "./payment-schema.ts";
import { PRICES_SCHEMA } from "./prices.ts";
import { USERS_UPGRADE } from "./users.ts";

// Instants are ISO 8601 text in UTC, but for leases, which use the database's clock.
// Columns that hold JSON say so.
const FIRST_SCHEMA = [
  "CREATE TABLE sequences (name TEXT PRIMARY KEY, value BIGINT NOT NULL)",
  `CREATE TABLE users (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    provider TEXT NOT NULL,
    settings TEXT NOT NULL, -- JSON
    settings_version INTEGER NOT NULL,
    time_zone TEXT NOT NULL,
    password_command TEXT,
    machine TEXT, -- set when only that machine can do the user's jobs
    halt TEXT -- JSON
  )`,
  `CREATE TABLE secrets (
    user_id TEXT NOT NULL,
    name TEXT NOT NULL,
    sealed TEXT, -- null when the secret is in the system keyring
    PRIMARY KEY (user_id, name)
  )`,
  `CREATE TABLE provider_data (
    user_id TEXT NOT NULL,
    name TEXT NOT NULL,
    value TEXT NOT NULL, -- JSON
    PRIMARY KEY (user_id, name)
  )`,
  "CREATE TABLE seen_files (user_id TEXT NOT NULL, hash TEXT NOT NULL, PRIMARY KEY (user_id, hash))",
  `CREATE TABLE accounts (
    id TEXT PRIMARY KEY,
    user_id TEXT,
    record TEXT NOT NULL -- JSON
  )`,
  `CREATE TABLE jobs (
    id BIGINT PRIMARY KEY,
    app TEXT NOT NULL,
    type TEXT NOT NULL,
    user_id TEXT NOT NULL,
    account_id TEXT,
    request TEXT NOT NULL, -- JSON
    fingerprint TEXT NOT NULL,
    payment_key TEXT,
    reference TEXT,
    status TEXT NOT NULL,
    shelf TEXT NOT NULL, -- a deleted payment stays as a stub, so that its key outlives it
    error TEXT, -- JSON
    flagged INTEGER NOT NULL,
    state TEXT, -- JSON, the provider's
    attempts INTEGER NOT NULL,
    lease_token TEXT,
    senders TEXT NOT NULL, -- JSON
    schedule TEXT,
    not_before TEXT,
    created_at TEXT NOT NULL,
    changed_at TEXT NOT NULL,
    sent_at TEXT
  )`,
  "CREATE INDEX jobs_by_status ON jobs (status, user_id)",
  "CREATE INDEX jobs_by_account ON jobs (account_id, payment_key)",
  "CREATE INDEX jobs_by_reference ON jobs (reference)",
  `CREATE TABLE job_events (
    job_id BIGINT NOT NULL,
    position INTEGER NOT NULL,
    happened_at TEXT NOT NULL,
    status TEXT NOT NULL,
    reason TEXT NOT NULL,
    PRIMARY KEY (job_id, position)
  )`,
  `CREATE TABLE payment_items (
    job_id BIGINT NOT NULL,
    position INTEGER NOT NULL,
    end_to_end_id TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    state TEXT NOT NULL,
    PRIMARY KEY (job_id, position)
  )`,
  "CREATE INDEX payment_items_by_fingerprint ON payment_items (fingerprint)",
  `CREATE TABLE leases (
    user_id TEXT PRIMARY KEY,
    token TEXT NOT NULL,
    holder TEXT NOT NULL, -- JSON
    expires_at BIGINT NOT NULL
  )`,
  `CREATE TABLE schedules (
    name TEXT PRIMARY KEY,
    record TEXT NOT NULL -- JSON
  )`,
];

/** A statement, or code that brings the stored data up to date. */
export type MigrationStep = string | ((tx: Queryable) => Promise<void>);
export type Migrations = readonly (readonly MigrationStep[])[];

const SECOND_FORMAT: MigrationStep[] = [
  // One line for each area.
  ...PAYMENT_SCHEMA,
  ...ATTENTION_SCHEMA,
  ...FETCH_FAILURES_SCHEMA,
  ...HOOK_ROWS_SCHEMA,
  ...USERS_UPGRADE,
  ...PRICES_SCHEMA,
  ...HISTORY_SECOND_SCHEMA,
  matchFormatOneAnew,
];

/** Migration N is the steps at index N - 1. A released one never changes. */
export const MIGRATIONS: Migrations = [[...FIRST_SCHEMA, ...HISTORY_SCHEMA], SECOND_FORMAT];
