import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { BankingError, messageOf } from "@banking-tool/sdk";
import pg from "pg";
import { BATCH_ROWS, type Database, placeholders, type Queryable, type SqlValue, storable } from "./database.ts";

// A frozen worker must not keep its locks for ever. Set in each transaction, because a pooler such as
// PgBouncer refuses settings at start-up, and lends a session to others between transactions.
const LIMIT_IDLING = "SET LOCAL idle_in_transaction_session_timeout = 300000";
// One advisory lock for all writers gives the same guarantees as SQLite's single writer.
const BEGIN_WRITING = `BEGIN; ${LIMIT_IDLING}; SELECT pg_advisory_xact_lock(hashtext('banking-tool:' || current_schema()))`;
const BEGIN_READING = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${LIMIT_IDLING}`;
// When a connection breaks during a commit, the transaction's receipt tells whether it took effect.
const PREPARE_RECEIPTS = `${BEGIN_WRITING};
  CREATE TABLE IF NOT EXISTS commit_receipts (id TEXT PRIMARY KEY, made_at TIMESTAMPTZ NOT NULL DEFAULT now());
  DELETE FROM commit_receipts WHERE made_at < now() - INTERVAL '1 day';
  COMMIT`;
const CONNECT_MS = 15_000;
const RECONNECT_MS = 60_000;
const MOST_PARAMETERS = 30_000;

class ConnectionLost extends BankingError {}

/** The pool's own time limit would also end a wait for one of its connections to come free. */
class ImpatientClient extends pg.Client {
  constructor(settings?: pg.ClientConfig) {
    super({ ...settings, connectionTimeoutMillis: CONNECT_MS });
  }
}

export async function openPostgres(url: string): Promise<Database> {
  const pool = new pg.Pool({
    Client: ImpatientClient,
    connectionString: url,
    max: 4,
    keepAlive: true,
    types: {
      getTypeParser: (type: number) => (type === pg.types.builtins.INT8 ? Number : pg.types.getTypeParser(type)),
    },
  });
  // A broken connection shows in the query that next uses it.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  await pool.query(PREPARE_RECEIPTS);
  return new PostgresDatabase(pool);
}

function describe(error: unknown): BankingError {
  const state = error instanceof pg.DatabaseError ? (error.code ?? "") : "08";
  const message = `The PostgreSQL database failed: ${messageOf(error) || "no connection"}.`;
  // Class 08 is the connection's, 57P the server's stopping and starting.
  const Failure = /^(08|57P|25P03)/.test(state) ? ConnectionLost : BankingError;
  return new Failure("store-failed", message, { cause: error });
}

class PostgresSession implements Queryable {
  readonly #client: pg.PoolClient;
  #cursors = 0;

  constructor(client: pg.PoolClient) {
    this.#client = client;
  }

  async query<Row>(sql: string, params: readonly SqlValue[] = []): Promise<Row[]> {
    let count = 0;
    const text = sql.replace(/'[^']*'|\?/g, (token) => (token === "?" ? `$${++count}` : token));
    const result = await this.#client.query(text, params.map(storable)).catch((error: unknown) => {
      throw describe(error);
    });
    return result.rows ?? [];
  }

  async insertRows(table: string, columns: readonly string[], rows: Iterable<readonly SqlValue[]>): Promise<void> {
    let values: SqlValue[] = [];
    const flush = async (): Promise<void> => {
      const tuples = new Array<string>(values.length / columns.length).fill(`(${placeholders(columns)})`);
      await this.query(`INSERT INTO ${table} (${columns.join(", ")}) VALUES ${tuples.join(", ")}`, values);
      values = [];
    };
    for (const row of rows) if (values.push(...row) > MOST_PARAMETERS) await flush();
    if (values.length > 0) await flush();
  }

  async *batches<Row>(sql: string, params?: readonly SqlValue[]): AsyncIterable<Row[]> {
    const cursor = `batch_${this.#cursors++}`;
    await this.query(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${sql}`, params);
    for (;;) {
      const rows = await this.query<Row>(`FETCH ${BATCH_ROWS} FROM ${cursor}`);
      if (rows.length === 0) break;
      yield rows;
    }
    await this.query(`CLOSE ${cursor}`);
  }

  async clock(): Promise<number> {
    const [row] = await this.query<{ now: number }>(
      "SELECT CAST(EXTRACT(EPOCH FROM clock_timestamp()) * 1000 AS BIGINT) AS now",
    );
    return Number(row?.now);
  }
}

class PostgresDatabase implements Database {
  readonly shared = true;
  readonly #pool: pg.Pool;

  constructor(pool: pg.Pool) {
    this.#pool = pool;
  }

  query<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row[]> {
    return this.#reconnecting((session) => session.query<Row>(sql, params));
  }

  insertRows(table: string, columns: readonly string[], rows: Iterable<readonly SqlValue[]>): Promise<void> {
    const all = [...rows];
    return this.transaction((tx) => tx.insertRows(table, columns, all));
  }

  batches(): never {
    throw new TypeError("Batches are read within a transaction or snapshot");
  }

  clock(): Promise<number> {
    return this.#reconnecting((session) => session.clock());
  }

  /** Outlives a restart of the server: work that was undone runs again, work that was committed does not. */
  async transaction<Result>(work: (tx: Queryable) => Promise<Result>): Promise<Result> {
    const receipt = randomUUID();
    let committing: { result: Result } | undefined;
    return this.#reconnecting(async (session) => {
      await session.query(BEGIN_WRITING);
      if (!committing || !(await hasReceipt(session, receipt))) {
        committing = { result: await work(session) };
        await session.query("INSERT INTO commit_receipts (id) VALUES (?)", [receipt]);
      }
      await session.query("COMMIT");
      return committing.result;
    });
  }

  snapshot<Result>(work: (tx: Queryable) => Promise<Result>): Promise<Result> {
    return this.#reconnecting(async (session) => {
      await session.query(BEGIN_READING);
      const result = await work(session);
      await session.query("COMMIT");
      return result;
    });
  }

  async tableNames(): Promise<string[]> {
    const rows = await this.query<{ name: string }>(
      "SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema()",
    );
    return rows.map((row) => row.name);
  }

  async close(): Promise<void> {
    if (!this.#pool.ending) await this.#pool.end();
  }

  async #reconnecting<Result>(work: (session: PostgresSession) => Promise<Result>): Promise<Result> {
    let deadline: number | undefined;
    for (;;) {
      if (this.#pool.ending) throw new BankingError("closed", "The database has been closed.");
      try {
        return await this.#withConnection(work);
      } catch (error) {
        deadline ??= Date.now() + RECONNECT_MS;
        if (!(error instanceof ConnectionLost) || Date.now() > deadline) throw error;
        await sleep(250);
      }
    }
  }

  async #withConnection<Result>(work: (session: PostgresSession) => Promise<Result>): Promise<Result> {
    const client = await this.#pool.connect().catch((error: unknown) => {
      throw describe(error);
    });
    try {
      const result = await work(new PostgresSession(client));
      client.release();
      return result;
    } catch (error) {
      // Closing the connection rolls back whatever was begun on it.
      client.release(true);
      throw error;
    }
  }
}

async function hasReceipt(tx: Queryable, receipt: string): Promise<boolean> {
  return (await tx.query("SELECT id FROM commit_receipts WHERE id = ?", [receipt])).length > 0;
}
