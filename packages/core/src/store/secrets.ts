import type { Queryable } from "./database.ts";

export interface SecretRecord {
  name: string;
  /** Null when the secret is in the system keyring. */
  sealed: string | null;
}

export function selectSecrets(db: Queryable, userId: string): Promise<SecretRecord[]> {
  return db.query<SecretRecord>("SELECT name, sealed FROM secrets WHERE user_id = ?", [userId]);
}

export async function saveSecret(tx: Queryable, userId: string, secret: SecretRecord): Promise<void> {
  await tx.query(
    `INSERT INTO secrets (user_id, name, sealed) VALUES (?, ?, ?)
     ON CONFLICT (user_id, name) DO UPDATE SET sealed = excluded.sealed`,
    [userId, secret.name, secret.sealed],
  );
}

export async function deleteSecret(tx: Queryable, userId: string, name: string): Promise<void> {
  await tx.query("DELETE FROM secrets WHERE user_id = ? AND name = ?", [userId, name]);
}
