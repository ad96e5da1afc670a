export type SqlValue = string | number | null;

/** SQL that both SQLite and PostgreSQL understand, with `?` for each parameter. */
export interface Queryable {
  query<Row = never>(sql: string, params?: readonly SqlValue[]): Promise<Row[]>;
  /** Many rows at once, far faster than one query each. The rows may come from a generator. */
  insertRows(table: string, columns: readonly string[], rows: Iterable<readonly SqlValue[]>): Promise<void>;
  /** A large result piece by piece. Only within `transaction` or `snapshot`. */
  batches<Row>(sql: string, params?: readonly SqlValue[]): AsyncIterable<Row[]>;
  /** Milliseconds since 1970 on the database's clock, which all workers share. */
  clock(): Promise<number>;
}

export interface Database extends Queryable {
  /** Whether workers on other machines may use it too. */
  readonly shared: boolean;
  /**
   * All writes go through here. Transactions exclude each other across all processes, so a check
   * and the write that follows from it need no further lock. Within `work`, use `tx` alone, and
   * neither the network nor a prompt.
   */
  transaction<Result>(work: (tx: Queryable) => Promise<Result>): Promise<Result>;
  /** Several reads that see one state, without holding up writers. */
  snapshot<Result>(work: (tx: Queryable) => Promise<Result>): Promise<Result>;
  tableNames(): Promise<string[]>;
  close(): Promise<void>;
}

export const BATCH_ROWS = 2000;

/** `?, ?, ?` for a list of values. An empty list gives `NULL`, which nothing is `IN`. */
export function placeholders(values: readonly unknown[]): string {
  return values.length === 0 ? "NULL" : values.map(() => "?").join(", ");
}

/** SQLite cuts text at a NUL and PostgreSQL refuses it, so it is stored as the replacement character. */
export function storable(value: SqlValue): SqlValue {
  if (value === undefined) throw new TypeError("An SQL parameter is undefined");
  return typeof value === "string" && value.includes("\0") ? value.replaceAll("\0", "\uFFFD") : value;
}
