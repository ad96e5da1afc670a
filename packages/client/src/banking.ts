import { join, resolve } from "node:path";
import { Books, findInRules } from "@banking-tool/books";
import {
  Accounts,
  Attention,
  DATABASE_FILE,
  type Environment,
  History,
  type Item,
  moveStore,
  Payments,
  Queue,
  type Restored,
  type RunResult,
  restoreBackup,
  Schedules,
  StoredPrices,
  type SyncOptions,
  sync,
  Users,
  writeBackup,
} from "@banking-tool/core";
import { UsageError } from "@banking-tool/sdk";
import { Formats } from "./formats.ts";
import type { Setup } from "./open-formats.ts";

/** One data folder or database, opened by one application. Call `close` when you are done. */
export class Banking {
  /** The data folder. */
  readonly home: string;
  /** What opening it did to data of an earlier format. Empty unless it was upgraded just now. */
  readonly upgradeNotes: readonly string[];
  readonly users: Users;
  readonly accounts: Accounts;
  readonly queue: Queue;
  readonly payments: Payments;
  readonly history: History;
  readonly schedules: Schedules;
  readonly attention: Attention;
  readonly formats: Formats;
  readonly books: Books;
  readonly #env: Environment;
  readonly #configFile: string;

  /** @internal */
  constructor(env: Environment, { home, config }: Setup, upgradeNotes: readonly string[]) {
    this.upgradeNotes = upgradeNotes;
    this.#configFile = config.file;
    this.#env = env;
    this.home = home;
    this.users = new Users(env);
    this.accounts = new Accounts(env);
    this.queue = new Queue(env);
    this.history = new History(env);
    this.payments = new Payments(env, this.history);
    this.schedules = new Schedules(env, this.history);
    this.attention = new Attention(env, this.history, [({ accounts }) => findInRules(home, accounts)]);
    this.formats = new Formats(env.registry, env);
    this.books = new Books({ ...this, prices: new StoredPrices(env.db), now: env.now });
  }

  /** The currency of the accounts that have none of their own. */
  get defaultCurrency(): string | undefined {
    return this.#env.currency;
  }

  /** Saves it in the settings. It holds for those accounts' earlier rows too. */
  async setDefaultCurrency(code: string): Promise<void> {
    const { saveCurrency } = await import("./config-file.ts");
    this.#env.currency = await saveCurrency(this.#configFile, code);
  }

  /** Fetches balances, and the transactions since last time, into the history. It never sends a payment. */
  async sync(options: SyncOptions = {}): Promise<RunResult> {
    return sync(this.#env, this.history, options);
  }

  /** All that needs a person. Empty when all is well. */
  status(): Promise<Item[]> {
    return this.attention.list();
  }

  /** Writes the database, with the rules, settings and profiles, to one file. Other processes may go on working. */
  async backup(file: string): Promise<void> {
    if (resolve(file) === join(this.home, DATABASE_FILE)) {
      throw new UsageError("bad-backup-file", `${file} is the database itself. Name another file.`);
    }
    return writeBackup({ db: this.#env.db, home: this.home }, resolve(file), this.#env.now());
  }

  /** Replaces the data by a backup's, but forgets no payment that it knows of. */
  restore(file: string): Promise<Restored> {
    return restoreBackup(this.#env.db, resolve(file), this.home, this.#env.now());
  }

  /** Moves the data into an empty PostgreSQL database. The data folder's own database is not opened again. */
  moveToPostgres(url: string): Promise<void> {
    return moveStore(this.#env.db, this.home, url, this.#env.now());
  }

  close(): Promise<void> {
    return this.#env.db.close();
  }
}
