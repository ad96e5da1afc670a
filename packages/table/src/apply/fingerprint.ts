import { createHash } from "node:crypto";
import { usualWidth } from "../grid/grid.ts";
import { DATE_ROLES, MONEY_ROLES } from "../infer/row-shapes.ts";
import { columnsOf, type Field } from "../profiles/fields.ts";
import { keyOf } from "../vocabulary/fold.ts";
import type { Role } from "../vocabulary/language.ts";
import type { Layout } from "./reading.ts";

const TEXT_ROLES: readonly Role[] = ["payee", "payer", "description", "purpose", "bookingText", "id"];
const TELLING_ROLES = [...DATE_ROLES, ...MONEY_ROLES, ...TEXT_ROLES];

/**
 * The same for each download of a layout, whatever its dates, order of columns or separator.
 * An added column such as a category leaves it alone, or the user's remembered `--invert` would be lost.
 */
export function fingerprint({ table, columns, all }: Layout): string {
  const telling = all.filter(({ roles }) => TELLING_ROLES.some((role) => roles.has(role)));
  const names = (telling.length > 1 ? telling : all).map(({ name }) => keyOf(name).replace(/\d{4,}/g, ""));
  // A download of purchases alone shows one side and needs `--invert`, which must not carry over to one with both.
  const sides: Field[] = columns.balance ? [] : ["debit"];
  const shape = table.header
    ? names.filter(Boolean).sort()
    : [usualWidth(table.body.slice(0, 50)), ...columnsOf(columns, "date", ...sides)];
  return createHash("sha256").update(shape.join()).digest("hex").slice(0, 8);
}
