import { createHash } from "node:crypto";
import { usualWidth } from "../grid/grid.ts";
import { DATE_ROLES, MONEY_ROLES } from "../infer/row-shapes.ts";
import type { Table } from "../infer/tables.ts";
import { type Columns, columnsOf, type Field } from "../profiles/fields.ts";
import { readColumnName } from "../vocabulary/column-names.ts";
import { keyOf } from "../vocabulary/fold.ts";
import type { Role } from "../vocabulary/language.ts";

const TEXT_ROLES: readonly Role[] = ["payee", "payer", "description", "purpose", "bookingText", "id"];
const TELLING_ROLES = new Set([...DATE_ROLES, ...MONEY_ROLES, ...TEXT_ROLES]);

/**
 * The same for each download of a layout, whatever its dates, order of columns or separator.
 * An added column such as a category leaves it alone, or the user's remembered answers would be lost.
 */
export function headerFingerprint({ header, body }: Table): string {
  if (!header) return hash([usualWidth(body.slice(0, 50))]);
  const telling = header.cells.filter((name) =>
    [...readColumnName(name).roles.keys()].some((role) => TELLING_ROLES.has(role)),
  );
  const names = (telling.length > 1 ? telling : header.cells).map((name) => keyOf(name).replace(/\d{4,}/g, ""));
  return hash(names.filter(Boolean).sort());
}

/** For a table without a header, once its columns are chosen. */
export function fingerprint({ body }: Table, columns: Columns): string {
  // A download of purchases alone shows one side and needs `--invert`, which must not carry over to one with both.
  const sides: Field[] = columns.balance ? [] : ["debit"];
  return hash([usualWidth(body.slice(0, 50)), ...columnsOf(columns, "date", ...sides)]);
}

function hash(shape: readonly (string | number)[]): string {
  return createHash("sha256").update(shape.join()).digest("hex").slice(0, 8);
}
