import type { Account, AccountDetails, Answers, ReadOptions } from "@banking-tool/sdk";
import type { Queryable } from "./database.ts";
import { queryIn } from "./history/lists.ts";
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

export function selectAccounts(db: Queryable): Promise<StoredAccount[]> {
  return selectWhere(db, "1 = 1");
}

export function selectAccountsOf(db: Queryable, userId: string): Promise<StoredAccount[]> {
  return selectWhere(db, "user_id = ?", [userId]);
}

/** The numbers of those of these accounts that exist, by their ids. */
export async function selectAccountNumbers(db: Queryable, ids: string[]): Promise<Map<string, string | undefined>> {
  const rows = await queryIn<AccountRow>(db, "SELECT id, record FROM accounts WHERE id IN", [...new Set(ids)]);
  return new Map(rows.map(({ id, record }) => [id, JSON.parse(record).accountNumber]));
}

async function selectWhere(db: Queryable, condition: string, params: string[] = []): Promise<StoredAccount[]> {
  const rows = await db.query<AccountRow>(
    `SELECT accounts.id, user_id, users.name AS user_name, record
     FROM accounts LEFT JOIN users ON users.id = user_id WHERE ${condition} ORDER BY CAST(accounts.id AS BIGINT)`,
    params,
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
