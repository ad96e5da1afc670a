import { cellAt, firstCell, type Row } from "../grid/grid.ts";
import { type RowStatus, statusOf } from "../vocabulary/cell-words.ts";
import { type Layout, remembering } from "./reading.ts";

const MEMO = /^(m[eé]mo|promemoria|nota)$/i;
const YES = /^(true|yes|y|1)$/i;

/** Gives the status that a row states, if it states one. */
export function statusReader({ columns, all }: Layout): (row: Row) => RowStatus | undefined {
  const impact = all.find(({ roles }) => roles.has("impact"))?.index;
  const isFlag = /pending/i.test(all[columns.status?.[0] ?? -1]?.name ?? "");
  const statusIn = remembering((cell) => (isFlag && YES.test(cell) ? "pending" : statusOf(cell)));
  return (row) =>
    impact !== undefined && MEMO.test(cellAt(row, impact)) ? "void" : statusIn(firstCell(row, columns.status));
}
