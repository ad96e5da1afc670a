import type { Edit } from "@banking-tool/sdk";
import type { Decision } from "../../history/matching/decisions.ts";
import type { Acceptance } from "../../history/types.ts";
import type { Queryable } from "../database.ts";
import { nextId } from "../sequences.ts";
import { queryIn } from "./lists.ts";

/** What the user has settled, by the table that keeps it. */
interface Choices {
  decisions: Decision;
  acceptances: Acceptance;
}

export async function insertChoice<Table extends keyof Choices>(
  tx: Queryable,
  table: Table,
  accountId: string,
  choice: Choices[Table],
): Promise<number> {
  const id = await nextId(tx, table);
  await tx.query(`INSERT INTO ${table} (id, account_id, record) VALUES (?, ?, ?)`, [
    id,
    accountId,
    JSON.stringify(choice),
  ]);
  return id;
}

/** Whether there was such a decision. */
export async function deleteDecision(tx: Queryable, accountId: string, id: number): Promise<boolean> {
  const sql = "DELETE FROM decisions WHERE account_id = ? AND id = ? RETURNING id";
  return (await tx.query(sql, [accountId, id])).length > 0;
}

/** Oldest first. */
export async function selectChoices<Table extends keyof Choices>(
  tx: Queryable,
  table: Table,
  accountId: string,
): Promise<Choices[Table][]> {
  const sql = `SELECT record FROM ${table} WHERE account_id = ? ORDER BY id`;
  return (await tx.query<{ record: string }>(sql, [accountId])).map((row) => JSON.parse(row.record));
}

export async function saveEdit(tx: Queryable, accountId: string, transactionId: string, edit: Edit): Promise<void> {
  await tx.query(
    `INSERT INTO edits (transaction_id, account_id, record) VALUES (?, ?, ?)
     ON CONFLICT (transaction_id) DO UPDATE SET record = excluded.record`,
    [transactionId, accountId, JSON.stringify(edit)],
  );
}

interface EditRow {
  transaction_id: string;
  record: string;
}

function byTransaction(rows: readonly EditRow[]): Map<string, Edit> {
  return new Map(rows.map((row) => [row.transaction_id, JSON.parse(row.record)]));
}

export async function selectEdits(tx: Queryable, accountId: string): Promise<Map<string, Edit>> {
  return byTransaction(await tx.query("SELECT transaction_id, record FROM edits WHERE account_id = ?", [accountId]));
}

export async function selectEditsById(tx: Queryable, ids: readonly string[]): Promise<Map<string, Edit>> {
  return byTransaction(await queryIn(tx, "SELECT transaction_id, record FROM edits WHERE transaction_id IN", ids));
}

/** Decisions name observations, which get new ids when their file is read anew. */
export async function renameInDecisions(
  tx: Queryable,
  accountId: string,
  renamed: (id: string) => string,
): Promise<void> {
  const sql = "SELECT id, record FROM decisions WHERE account_id = ?";
  for (const { id, record } of await tx.query<{ id: number; record: string }>(sql, [accountId])) {
    const { verdict, rows, others }: Decision = JSON.parse(record);
    const decision = { verdict, rows: rows.map(renamed), others: others.map((ids) => ids.map(renamed)) };
    await tx.query("UPDATE decisions SET record = ? WHERE id = ?", [JSON.stringify(decision), id]);
  }
}
