import { cellAt, type Row } from "../grid/grid.ts";
import type { Profile } from "../profiles/profile.ts";
import { directionOf, isNeutral } from "../vocabulary/cell-words.ts";
import { keyOf } from "../vocabulary/fold.ts";
import type { Table } from "./tables.ts";

const NAMES = {
  amount: "Source amount (after fees)",
  currency: "Source currency",
  fee: "Source fee amount",
  payer: "Source name",
  foreignAmount: "Target amount (after fees)",
  foreignCurrency: "Target currency",
  payee: "Target name",
  direction: "Direction",
};

type Places = Record<keyof typeof NAMES | "id" | "status", number>;

/**
 * A money transfer service lists what left the source and what reached the target, and either may be the user.
 * Puts the user's side into the source's columns, and returns the columns to read. Leaves other tables alone.
 */
export function putOwnSideFirst(table: Table, profile: Profile): Record<string, string> | undefined {
  const keys = table.header?.cells.map(keyOf) ?? [];
  const names = Object.entries({ ...NAMES, id: "ID", status: "Status" });
  const at = Object.fromEntries(names.map(([field, name]) => [field, keys.indexOf(keyOf(name))])) as Places;
  const amount = profile.columns?.amount?.[0]?.name ?? NAMES.amount;
  if (Object.values(at).includes(-1) || profile.complete || keyOf(amount) !== keyOf(NAMES.amount)) return undefined;
  table.body = table.body.flatMap((row) => ownSidesOf(row, at));
  return Object.fromEntries(Object.entries(NAMES).filter(([field]) => !(field in (profile.columns ?? {}))));
}

function ownSidesOf(row: Row, at: Places): Row[] {
  const [direction, status] = [cellAt(row, at.direction), cellAt(row, at.status)];
  // The row may be a payment that came back, or the refund itself. As its direction, the word is asked about.
  if (/^refunded$/i.test(status)) return [changed(row, { [at.direction]: status })];
  if (directionOf(direction) === "in") return [arrival(row, at)];
  if (!isNeutral(direction) || cellAt(row, at.currency) === cellAt(row, at.foreignCurrency)) return [row];
  return [
    changed(row, { [at.direction]: "Conversion out" }),
    changed(arrival(row, at), { [at.direction]: "Conversion in", [at.id]: `${cellAt(row, at.id)}-in` }),
  ];
}

/** What arrives is already less the source's fee. */
function arrival(row: Row, at: Places): Row {
  return changed(row, {
    [at.amount]: cellAt(row, at.foreignAmount),
    [at.currency]: cellAt(row, at.foreignCurrency),
    [at.foreignAmount]: cellAt(row, at.amount),
    [at.foreignCurrency]: cellAt(row, at.currency),
    [at.fee]: "",
  });
}

function changed(row: Row, cells: Record<number, string>): Row {
  return { ...row, cells: row.cells.map((cell, column) => cells[column] ?? cell) };
}
