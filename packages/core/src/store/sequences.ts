import type { Queryable } from "./database.ts";

/** Takes `count` numbers from a counter that starts at 1 and never goes back, and returns the first. */
export async function nextId(tx: Queryable, name: string, count = 1): Promise<number> {
  const [row] = await tx.query<{ value: number }>(
    `INSERT INTO sequences (name, value) VALUES (?, ?)
     ON CONFLICT (name) DO UPDATE SET value = sequences.value + excluded.value RETURNING value`,
    [name, count],
  );
  return (row?.value ?? count) - count + 1;
}
