import type { Timing } from "@banking-tool/core";
import type { Logger, Plugin, ProgressEvent, Prompt } from "@banking-tool/sdk";

export interface FormatsOptions {
  /** The data folder. By default `BANKING_HOME`, else the platform's usual place. */
  home?: string;
  /** By default `config.yaml` in the data folder, if it exists. */
  configFile?: string;
  /** Outside plugins beside those in the settings: the plugins themselves, package names or paths. */
  plugins?: readonly (Plugin | string)[];
  /** @internal Changes the timeouts, for tests. */
  timing?: Partial<Timing>;
}

export interface BankingOptions extends FormatsOptions {
  /** Your application's name. Only it sends the payments that it enqueues. By default `library`. */
  app?: string;
  /** A PostgreSQL URL. By default `BANKING_DATABASE_URL`, else SQLite in the data folder. */
  database?: string;
  /** For secrets in the database. By default `BANKING_PASSPHRASE` or `BANKING_PASSPHRASE_FILE`. */
  passphrase?: string;
  /** An AqBanking PIN file. */
  pinFile?: string;
  /** Without it, nobody is ever asked. */
  prompt?: Prompt;
  /** Hears what a run is doing, in words and as an event. */
  progress?(message: string, event: ProgressEvent): void;
  /** A pino logger, or one like it. It never gets a secret. */
  logger?: Logger;
  /** @internal The clock, for tests. */
  now?(): Date;
}
