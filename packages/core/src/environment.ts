import type { Logger, ProgressEvent, Prompt } from "@banking-tool/sdk";
import type { Registry } from "./formats/registry.ts";
import type { Concealer } from "./secrets/concealer.ts";
import type { Vault } from "./secrets/vault.ts";
import type { Database } from "./store/database.ts";
import type { NewRows } from "./store/hook-rows.ts";

export interface Timing {
  /** How long a login stays leased without a heartbeat. */
  leaseMs: number;
  /** How long a run waits for a login that another worker is using. */
  busyWaitMs: number;
  /** The pauses before a query's second and later tries within one run. */
  retryDelaysMs: readonly number[];
  /** How long a plugin may do nothing before it counts as hung. */
  pluginTimeoutMs: number;
}

export const DEFAULT_TIMING: Timing = {
  leaseMs: 30_000,
  busyWaitMs: 300_000,
  retryDelaysMs: [500, 2000],
  pluginTimeoutMs: 60_000,
};

/** What every part of the core works with. */
export interface Environment {
  db: Database;
  app: string;
  machine: string;
  /** Of the accounts that have none of their own. */
  currency?: string;
  registry: Registry;
  vault: Vault;
  concealer: Concealer;
  /** The PIN file's entries. */
  pins: ReadonlyMap<string, string>;
  prompt?: Prompt;
  progress(event: ProgressEvent): void;
  /** Takes the rows that runs have brought, and throws unless it has. */
  afterSync?(news: readonly NewRows[]): Promise<void>;
  log: Logger;
  now(): Date;
  timing: Timing;
}
