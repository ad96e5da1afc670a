import type { Schedule } from "../schedules/schedule.ts";
import type { Queryable } from "./database.ts";

export async function selectSchedules(db: Queryable): Promise<Schedule[]> {
  const rows = await db.query<{ name: string; record: string }>("SELECT name, record FROM schedules");
  const schedules: Schedule[] = rows.map((row) => ({ name: row.name, ...JSON.parse(row.record) }));
  return schedules.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export async function saveSchedule(tx: Queryable, { name, ...record }: Schedule): Promise<void> {
  await tx.query(
    "INSERT INTO schedules (name, record) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET record = excluded.record",
    [name, JSON.stringify(record)],
  );
}

/** False when there was none of that name. */
export async function deleteSchedule(tx: Queryable, name: string): Promise<boolean> {
  return (await tx.query("DELETE FROM schedules WHERE name = ? RETURNING name", [name])).length > 0;
}
