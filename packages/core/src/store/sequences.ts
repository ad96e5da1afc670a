import type { Queryable } from "./database.ts";

/** The next number of a counter that starts at 1 and never goes back. It skips ahead to `least`. */
export async function nextId(tx: Queryable, name: string, least = 1): Promise<number> {
  const [row] = await tx.query<{ value: number }>(
    `INSERT INTO sequences (name, value) VALUES (?, ?)
     ON CONFLICT (name) DO UPDATE
     SET value = CASE WHEN excluded.value > sequences.value THEN excluded.value ELSE sequences.value + 1 END
     RETURNING value`,
    [name, least],
  );
  return row?.value ?? least;
}
