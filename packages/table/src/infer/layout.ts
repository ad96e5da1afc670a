import type { AccountDetails, Answers } from "@banking-tool/sdk";
import type { Layout, Reading } from "../apply/reading.ts";
import type { DecimalMark } from "../cells/amounts.ts";
import { currencyCode } from "../cells/currencies.ts";
import type { DateOrder } from "../cells/dates.ts";
import { firstCell } from "../grid/grid.ts";
import { columnsOf, moneyColumns } from "../profiles/fields.ts";
import { isEastAsian } from "../vocabulary/fold.ts";
import { refuseIfCentsMayBeMeant } from "./cents.ts";
import { findDecimalMarks, markInTitles } from "./decimal-marks.ts";
import type { Survey } from "./survey.ts";
import type { Table } from "./tables.ts";

/** Settles how the chosen columns write their numbers. Applying the layout then guesses nothing of them. */
export function layoutOf(
  table: Table,
  survey: Survey,
  dateOrder: DateOrder | undefined,
  account: AccountDetails,
  reading: Reading,
): Layout {
  const { chosen: columns, all } = survey;
  const { profile, remembered, input } = reading;
  const figures = [...moneyColumns(columns), ...columnsOf(columns, "balance", "fee", "includedFee", "partAmount")];
  const first = all[figures[0] ?? -1];
  const currency = first?.currency ?? account.currency ?? profile.fixed?.currency ?? input.options.currency;
  const marks = marksOf(table, survey, figures, currency, reading);
  const inCents = profile.cents ?? remembered.cents ?? first?.inCents;
  // A file that counts cents does so in its prices too.
  const hasPrices = survey.columnOf("price")?.filled.some((cell) => /[.,]/.test(cell));
  if (inCents === undefined && !profile.complete && !profile.decimal && !remembered.decimal && !hasPrices) {
    const inRows = table.body[0] && currencyCode(firstCell(table.body[0], columns.currency));
    refuseIfCentsMayBeMeant(table.body, figures, inRows ?? currency, all.map(({ name }) => name).join());
  }
  return {
    table,
    columns,
    all,
    dateOrder,
    marks,
    inCents: inCents === true,
    spare: profile.complete ? [] : spareOf(survey),
  };
}

function marksOf(
  table: Table,
  { chosen, all }: Survey,
  columns: readonly number[],
  currency: string | undefined,
  { profile, remembered, input, proved }: Reading,
): Layout["marks"] {
  const given = profile.ifOpen && !input.options.decimal ? undefined : profile.decimal;
  const mark = given ?? (isEastAsian(all[columns[0] ?? -1]?.name ?? "") ? "." : undefined);
  if (mark) return new Map(columns.map((column) => [column, mark]));
  const { marks, shown } = findDecimalMarks(
    table.body,
    columns,
    (row) => currencyCode(firstCell(row, chosen.currency)) ?? currency,
    () => markFor(remembered.decimal) ?? profile.decimal ?? markInTitles(table.above),
  );
  if (shown) proved.decimal = shown === "," ? "comma" : "point";
  return marks;
}

function markFor(decimal: Answers["decimal"]): DecimalMark | undefined {
  return decimal && (decimal === "comma" ? "," : ".");
}

/** The columns that no field has taken, each under a name of its own. A loan's rules need its principal too. */
function spareOf({ chosen, all }: Survey): Layout["spare"] {
  const used = new Set(Object.values(chosen).flat());
  const names = new Set(["", "__proto__"]);
  return all.flatMap(({ index, name, roles }) => {
    if (used.has(index) && !roles.has("principal")) return [];
    const own = names.has(name) ? `${name || "Column"} ${index + 1}` : name;
    names.add(own);
    return { index, name: own };
  });
}
