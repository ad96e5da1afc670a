import { closeSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { BankingError, isBankingError, messageOf } from "@banking-tool/sdk";
import { Mutex } from "../mutex.ts";
import { BATCH_ROWS, type Database, placeholders, type Queryable, type SqlValue, storable } from "./database.ts";

/** The part of the `node:sqlite` interface that is used. */
interface Connection {
  exec(sql: string): void;
  prepare(sql: string): PreparedStatement;
  close(): void;
}

interface PreparedStatement {
  all(...params: SqlValue[]): unknown[];
  run(...params: SqlValue[]): unknown;
  iterate(...params: SqlValue[]): Iterable<unknown>;
}

export const DATABASE_FILE = "banking.db";

const BUSY_WAIT_MS = 10 * 60_000;
const CACHED_STATEMENTS = 200;

/** Opens a database file, creating it for its owner alone. */
export async function openSqlite(file: string): Promise<Database> {
  createIfMissing(file);
  const driver = Number.parseInt(process.versions.node, 10) >= 24 ? "node:sqlite" : "@photostructure/sqlite";
  const { DatabaseSync } = createRequire(import.meta.url)(driver) as { DatabaseSync: new (file: string) => Connection };
  const connection = new DatabaseSync(file);
  await whenFree(() => connection.exec("PRAGMA journal_mode = WAL"));
  connection.exec("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
  // A larger cache gains nothing over the system's own. What is sorted stays out of the temporary folder.
  connection.exec("PRAGMA cache_size = -8192; PRAGMA temp_store = MEMORY");
  connection.exec("PRAGMA journal_size_limit = 16777216");
  return new SqliteDatabase(connection, file);
}

/** An existing file is left unopened: closing any descriptor of it drops all this process's locks on it. */
function createIfMissing(file: string): void {
  try {
    closeSync(openSync(file, "wx", 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}

function isBusy(error: unknown): boolean {
  return /database is locked|locking protocol/.test(messageOf(error));
}

/** SQLite's own waiting would block the event loop, and with it every heartbeat. */
async function whenFree<Result>(attempt: () => Result): Promise<Result> {
  const deadline = Date.now() + BUSY_WAIT_MS;
  for (let pause = 2; ; pause = Math.min(pause * 2, 100)) {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
      await sleep(pause * (0.5 + Math.random()));
    }
  }
}

class SqliteSession implements Queryable {
  readonly #connection: Connection;
  readonly #file: string;
  readonly #statements = new Map<string, PreparedStatement>();
  // The Node 20 driver crashes if a statement is garbage-collected while its iterator runs.
  readonly #iterating = new Set<PreparedStatement>();

  constructor(connection: Connection, file: string) {
    this.#connection = connection;
    this.#file = file;
  }

  async query<Row>(sql: string, params: readonly SqlValue[] = []): Promise<Row[]> {
    const values = params.map(storable);
    return this.#attempt(() => this.#prepare(sql).all(...values) as Row[]);
  }

  async insertRows(table: string, columns: readonly string[], rows: Iterable<readonly SqlValue[]>): Promise<void> {
    const insert = this.#prepare(`INSERT INTO ${table} (${columns.join(", ")}) VALUES (${placeholders(columns)})`);
    let count = 0;
    for (const row of rows) {
      const values = row.map(storable);
      try {
        insert.run(...values);
      } catch (error) {
        throw this.#describe(error);
      }
      if (++count % BATCH_ROWS === 0) await nextTurn();
    }
  }

  async *batches<Row>(sql: string, params: readonly SqlValue[] = []): AsyncIterable<Row[]> {
    const statement = this.#connection.prepare(sql);
    this.#iterating.add(statement);
    try {
      let batch: Row[] = [];
      for (const row of statement.iterate(...params.map(storable))) {
        if (batch.push(row as Row) < BATCH_ROWS) continue;
        yield batch;
        batch = [];
        await nextTurn();
      }
      if (batch.length > 0) yield batch;
    } finally {
      this.#iterating.delete(statement);
    }
  }

  async clock(): Promise<number> {
    return Date.now();
  }

  /** Runs `work` between `begin` and a commit, or a rollback if it throws. */
  async within<Result>(begin: string, work: (tx: Queryable) => Promise<Result>): Promise<Result> {
    await this.#attempt(() => this.#connection.exec(begin));
    try {
      const result = await work(this);
      await this.#attempt(() => this.#connection.exec("COMMIT"));
      return result;
    } catch (error) {
      try {
        this.#connection.exec("ROLLBACK");
      } catch {
        // On a full disk SQLite has rolled back already.
      }
      throw error;
    }
  }

  #prepare(sql: string): PreparedStatement {
    if (this.#statements.size > CACHED_STATEMENTS) this.#statements.clear();
    const statement = this.#statements.get(sql) ?? this.#connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  /** Nearly always the database is free, and then no promise is made. */
  #attempt<Result>(action: () => Result): Result | Promise<Result> {
    try {
      return action();
    } catch (error) {
      if (!isBusy(error)) throw this.#describe(error);
      return whenFree(action).catch((lasting: unknown) => {
        throw this.#describe(lasting);
      });
    }
  }

  #describe(error: unknown): Error {
    if (isBankingError(error)) return error;
    const advice = /full|I\/O/.test(messageOf(error)) ? " Is the disk full?" : "";
    const message = `The database ${this.#file} failed: ${messageOf(error)}.${advice} This step was not stored.`;
    return new BankingError("store-failed", message, { cause: error });
  }
}

class SqliteDatabase implements Database {
  readonly shared = false;
  readonly #connection: Connection;
  readonly #session: SqliteSession;
  readonly #mutex = new Mutex();
  #closed = false;

  constructor(connection: Connection, file: string) {
    this.#connection = connection;
    this.#session = new SqliteSession(connection, file);
  }

  query<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row[]> {
    return this.#alone(() => this.#session.query<Row>(sql, params));
  }

  insertRows(table: string, columns: readonly string[], rows: Iterable<readonly SqlValue[]>): Promise<void> {
    return this.transaction((tx) => tx.insertRows(table, columns, rows));
  }

  batches(): never {
    throw new TypeError("Batches are read within a transaction or snapshot");
  }

  clock(): Promise<number> {
    return this.#session.clock();
  }

  transaction<Result>(work: (tx: Queryable) => Promise<Result>): Promise<Result> {
    return this.#alone(() => this.#session.within("BEGIN IMMEDIATE", work));
  }

  snapshot<Result>(work: (tx: Queryable) => Promise<Result>): Promise<Result> {
    return this.#alone(() => this.#session.within("BEGIN", work));
  }

  async tableNames(): Promise<string[]> {
    const rows = await this.query<{ name: string }>("SELECT name FROM sqlite_master WHERE type = 'table'");
    return rows.map((row) => row.name);
  }

  close(): Promise<void> {
    return this.#mutex.run(() => {
      if (this.#closed) return;
      this.#closed = true;
      try {
        // The Node 20 driver keeps its files open after `close`, so the log is folded in first.
        this.#connection.exec("PRAGMA wal_checkpoint(TRUNCATE)");
      } catch {
        // What is committed is safe in the log; the next user folds it in.
      }
      this.#connection.close();
    });
  }

  #alone<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#mutex.run(() => {
      if (this.#closed) throw new BankingError("closed", "The database has been closed.");
      return work();
    });
  }
}
