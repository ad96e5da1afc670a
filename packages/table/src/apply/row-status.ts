import { cellAt, firstCell, type Row } from "../grid/grid.ts";
import { type RowStatus, statusInColumn, statusOf } from "../vocabulary/statuses.ts";
import { type Layout, type Reading, remembering } from "./reading.ts";

const MEMO = /^(m[eé]mo|promemoria|nota)$/i;
const DECLINED = /^(declined|abgelehnt)$/i;
const WHY_DECLINED = /^(decline|failure|rejection)[ _]?reason$/i;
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
  const reasons = all.flatMap(({ name, index }) => (WHY_DECLINED.test(name) ? index : []));
  const kinds = all.flatMap(({ roles, index }) => (roles.size === 0 || roles.has("type") ? index : []));
  const isDeclined = (row: Row): boolean =>
    /\p{L}{5}/u.test(firstCell(row, reasons)) || kinds.some((column) => DECLINED.test(cellAt(row, column)));
  return (row) => {
    const meaning = reading.meaningIn(row);
    if (meaning === "booked" || meaning === "pending") return meaning;
    if (impact !== undefined && MEMO.test(cellAt(row, impact))) return "void";
    // It stands where the day of the booking would.
    if (!/\d/.test(firstCell(row, columns.date)) && statusOf(firstCell(row, columns.date)) === "void") return "void";
    return statusIn(firstCell(row, columns.status)) ?? (isDeclined(row) ? "void" : undefined);
  };
}
