export { amountByOwnMark, amountWith, type DecimalMark, shiftPoint, writtenAmount } from "./cells/amounts.ts";
export { currencyNamed, isCurrencySign, knownCurrency } from "./cells/currencies.ts";
export {
  type DateOrder,
  datesWithin,
  dateWithoutYear,
  dayIn,
  dayOfSerial,
  type WrittenDate,
  writtenDate,
} from "./cells/dates.ts";
export { guard, unguard } from "./cells/formula-guard.ts";
export { monthOf } from "./cells/months.ts";
export { splitDelimited } from "./grid/delimited.ts";
export { filledCells, type Grid, MAX_COLUMNS, type Row, type Sheet } from "./grid/grid.ts";
export { chooseColumns } from "./infer/choose-columns.ts";
export { askDateOrder } from "./infer/date-order.ts";
export { orderByEvidence } from "./infer/date-signs.ts";
export { isHeader, looksLikeTransaction } from "./infer/row-shapes.ts";
export { findTables, type Table } from "./infer/tables.ts";
export { CLASSIC_PROFILE } from "./profiles/built-in.ts";
export { listProfiles, matchProfile, requestedForReading, requestedProfile } from "./profiles/catalog.ts";
export { type ConfColumn, type ConfLayout, titleOf } from "./profiles/conf-table.ts";
export { FIELDS, type Field } from "./profiles/fields.ts";
export { type Profile, profileError } from "./profiles/profile.ts";
export { ask } from "./questions.ts";
export { readSheets } from "./read-sheets.ts";
export { readTables } from "./read-tables.ts";
export type { Direction } from "./vocabulary/cell-words.ts";
export { directionOf, labelOf } from "./vocabulary/cell-words.ts";
export type { ColumnName } from "./vocabulary/column-names.ts";
export { likelyCharset, readColumnName } from "./vocabulary/column-names.ts";
export { keyOf, wordsOf } from "./vocabulary/fold.ts";
export { isBroughtForward, likelyDirection } from "./vocabulary/row-texts.ts";
