import { accountLabel, type Context, FormatError, type ImportInput, quote, type Statement } from "@banking-tool/sdk";
import type { Sheet } from "./grid/grid.ts";
import { isHeader, looksLikeTransaction } from "./infer/row-shapes.ts";
import { findTables, TOP_ROWS } from "./infer/tables.ts";
import { matchProfile, requestedForReading } from "./profiles/catalog.ts";
import { type Profile, profileError } from "./profiles/profile.ts";
import { ask } from "./questions.ts";
import { readTables } from "./read-tables.ts";

/** Reads the sheets of a workbook that hold statements. */
export async function readSheets(sheets: readonly Sheet[], input: ImportInput, context: Context): Promise<void> {
  const { options } = input;
  const requested = await requestedForReading(options);
  if (requested?.readTable) throw profileError("AqBanking's profiles read CSV files, not workbooks.", requested.file);
  const likely = sheetsWithTables(sheets);
  const profile = requested ?? (likely[0] && (await matchProfile(likely[0], options.profileFolders))) ?? {};
  const name = options.sheet ?? profile.sheet;
  const read: { sheet: Sheet; statement: Statement }[] = [];
  for (const sheet of name ? [namedSheet(sheets, name, profile)] : likely) {
    input.explain(`Sheet: ${sheet.name}`);
    const own = sheet === likely[0] ? profile : (requested ?? (await matchProfile(sheet, options.profileFolders)));
    for (const statement of readTables(findTables(sheet, own), input, context, { profile: own })) {
      const twin = read.find((other) => other.sheet !== sheet && overlap(other.statement, statement));
      if (twin) throw whichSheet([twin.sheet, sheet]);
      read.push({ sheet, statement });
    }
  }
  if (read.length === 0) throw new FormatError("no-statement", "no sheet has a table with dates and amounts.");
  context.accounts = context.accounts.concat(read.map(({ statement }) => statement));
}

/** Those with a header; failing that, those with dates and amounts. */
function sheetsWithTables(sheets: readonly Sheet[]): Sheet[] {
  const visible = sheets.filter((sheet) => !sheet.hidden);
  const headed = visible.filter((sheet) => sheet.rows.slice(0, TOP_ROWS).some(isHeader));
  return headed.length > 0
    ? headed
    : visible.filter((sheet) => sheet.rows.slice(0, TOP_ROWS).some(looksLikeTransaction));
}

function namedSheet(sheets: readonly Sheet[], name: string, { file }: Profile): Sheet {
  const sheet = sheets.find((other) => other.name.toLowerCase() === name.toLowerCase());
  if (sheet) return sheet;
  const names = sheets.map((other) => other.name).join(", ");
  throw profileError(`the workbook has no sheet ${quote(name)}. Choose one of: ${names}.`, file);
}

/** One sheet may be a sorted or filtered copy of another, and its rows must not count twice. */
function overlap(left: Statement, right: Statement): boolean {
  const startsWithin = (inner: Statement, outer: Statement): boolean => {
    const [start, from, to] = [inner.transactions[0], outer.transactions[0], outer.transactions.at(-1)];
    return !!start && !!from && !!to && start.date >= from.date && start.date <= to.date;
  };
  return accountLabel(left) === accountLabel(right) && (startsWithin(left, right) || startsWithin(right, left));
}

function whichSheet(sheets: readonly Sheet[]): FormatError {
  return ask("ambiguous-sheet", {
    reason: `the sheets ${sheets.map(({ name }) => quote(name)).join(" and ")} cover the same days.`,
    text: "Which sheet is to be read?",
    choices: sheets.map(({ name, rows }) => [`${name}, ${rows.length} lines`, { sheet: name }]),
  });
}
