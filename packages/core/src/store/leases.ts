import type { ProcessIdentity } from "../queue/process-identity.ts";
import type { Queryable } from "./database.ts";

export interface LeaseRecord {
  userId: string;
  token: string;
  holder: ProcessIdentity;
  expiresAt: number;
}

export async function selectLeases(db: Queryable): Promise<LeaseRecord[]> {
  const rows = await db.query<{ user_id: string; token: string; holder: string; expires_at: number }>(
    "SELECT * FROM leases",
  );
  return rows.map((row) => ({
    userId: row.user_id,
    token: row.token,
    holder: JSON.parse(row.holder),
    expiresAt: row.expires_at,
  }));
}

/** False when the login is leased already. */
export async function insertLease(tx: Queryable, lease: LeaseRecord): Promise<boolean> {
  const rows = await tx.query(
    "INSERT INTO leases (user_id, token, holder, expires_at) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING RETURNING token",
    [lease.userId, lease.token, JSON.stringify(lease.holder), lease.expiresAt],
  );
  return rows.length > 0;
}

/** False when the lease has been taken away. */
export async function extendLease(tx: Queryable, token: string, expiresAt: number): Promise<boolean> {
  const rows = await tx.query("UPDATE leases SET expires_at = ? WHERE token = ? RETURNING token", [expiresAt, token]);
  return rows.length > 0;
}

export async function deleteLease(tx: Queryable, token: string): Promise<void> {
  await tx.query("DELETE FROM leases WHERE token = ?", [token]);
}

export async function deleteAllLeases(tx: Queryable): Promise<void> {
  await tx.query("DELETE FROM leases");
}
