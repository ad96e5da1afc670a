import { placeholders, type Queryable, type SqlValue } from "../database.ts";

const LIST_LENGTH = 500;

/** Runs a query that ends in `IN` for a list of any length, in pieces that both databases take. */
export async function queryIn<Row>(
  tx: Queryable,
  sql: string,
  values: readonly SqlValue[],
  leading: readonly SqlValue[] = [],
): Promise<Row[]> {
  const pieces: Row[][] = [];
  for (let start = 0; start < values.length; start += LIST_LENGTH) {
    const piece = values.slice(start, start + LIST_LENGTH);
    pieces.push(await tx.query<Row>(`${sql} (${placeholders(piece)})`, [...leading, ...piece]));
  }
  return pieces.flat();
}
