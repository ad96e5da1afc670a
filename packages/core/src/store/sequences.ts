import type { Queryable } from "./database.ts";

/** The next number of a counter that starts at 1 and never goes back. */
export async function nextId(tx: Queryable, name: string): Promise<number> {
  const [row] = await tx.query<{ value: number }>(
    `INSERT INTO sequences (name, value) VALUES (?, 1)
     ON CONFLICT (name) DO UPDATE SET value = sequences.value + 1 RETURNING value`,
    [name],
  );
  return row?.value ?? 1;
}
