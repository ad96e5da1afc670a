import type { Account, AccountDetails, Answers, ReadOptions } from "@banking-tool/sdk";
import type { Queryable } from "./database.ts";
import { nextId } from "./sequences.ts";

/** What `import` remembers for an account and source. */
export type RememberedOptions = Answers & Pick<ReadOptions, "encoding">;

/** An account as users of the library see it. */
export interface KnownAccount extends Account {
  /** The bank's download page, shown when a file-fed account is overdue. */
  downloadUrl?: string;
  /** Days without news after which `status` calls it overdue; 0 for never. */
  overdueDays?: number;
  /** Other ways in which sources name it, such as a masked number. */
  knownAs: AccountDetails[];
  /** By source, such as `csv:ing-de`. */
  readOptions: Record<string, RememberedOptions>;
}

export interface StoredAccount extends KnownAccount {
  userId?: string;
}

interface AccountRow {
  id: string;
  user_id: string | null;
  user_name: string | null;
  record: string;
}

export async function selectAccounts(db: Queryable): Promise<StoredAccount[]> {
  const rows = await db.query<AccountRow>(
    `SELECT accounts.id, user_id, users.name AS user_name, record
     FROM accounts LEFT JOIN users ON users.id = user_id ORDER BY CAST(accounts.id AS BIGINT)`,
  );
  return rows.map((row) => ({
    id: row.id,
    user: row.user_name ?? undefined,
    userId: row.user_id ?? undefined,
    ...JSON.parse(row.record),
  }));
}

export async function insertAccount(
  tx: Queryable,
  fields: Partial<StoredAccount>,
  leastId?: number,
): Promise<StoredAccount> {
  const id = String(await nextId(tx, "accounts", leastId));
  const account: StoredAccount = { aliases: [], settings: {}, knownAs: [], readOptions: {}, ...fields, id };
  await saveAccount(tx, account);
  return account;
}

export async function saveAccount(tx: Queryable, account: StoredAccount): Promise<void> {
  const { id, user: _name, userId, ...record } = account;
  await tx.query(
    `INSERT INTO accounts (id, user_id, record) VALUES (?, ?, ?)
     ON CONFLICT (id) DO UPDATE SET user_id = excluded.user_id, record = excluded.record`,
    [id, userId ?? null, JSON.stringify(record)],
  );
}

export async function deleteAccount(tx: Queryable, id: string): Promise<void> {
  await tx.query("DELETE FROM accounts WHERE id = ?", [id]);
}
