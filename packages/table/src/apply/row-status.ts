import { cellAt, firstCell, type Row } from "../grid/grid.ts";
import { type RowStatus, statusInColumn } from "../vocabulary/statuses.ts";
import { type Layout, type Reading, remembering } from "./reading.ts";

const MEMO = /^(m[eé]mo|promemoria|nota)$/i;
const YES = /^(true|yes|y|1)$/i;

/** Gives the status that a row states, if it states one. */
export function statusReader(
  { columns, all }: Layout,
  reading: Reading,
): (row: Row) => RowStatus | "unknown" | undefined {
  const impact = all.find(({ roles }) => roles.has("impact"))?.index;
  const isFlag = /pending/i.test(all[columns.status?.[0] ?? -1]?.name ?? "");
  const statusIn = remembering((cell): RowStatus | "unknown" | undefined => {
    if (isFlag) return YES.test(cell) ? "pending" : statusInColumn(cell);
    // A mere tick or letter says that the user has looked at the row.
    const isWord = /\p{L}{2}|\p{sc=Han}/u.test(cell) && !reading.profile.complete;
    return statusInColumn(cell) ?? (isWord ? "unknown" : undefined);
  });
  return (row) => {
    const meaning = reading.meaningIn(row);
    if (meaning === "booked" || meaning === "pending") return meaning;
    return impact !== undefined && MEMO.test(cellAt(row, impact)) ? "void" : statusIn(firstCell(row, columns.status));
  };
}
