import type { Layout, Reading } from "../apply/reading.ts";
import { columnReference } from "../infer/survey.ts";
import { FIELDS } from "./fields.ts";
import type { Filter, Profile } from "./profile.ts";

/** The text of a profile that reads this layout as it was read now, for the user to edit. */
export function layoutAsProfile(name: string, layout: Layout, reading: Reading, ifOpen = false): string {
  const { profile, proved, remembered } = reading;
  const { options } = reading.input;
  const invert = options.invert ?? remembered.invert ?? (proved.invertedBefore || undefined) ?? profile.invert;
  const { header } = layout.table;
  const encoding = options.encoding ?? profile.encoding;
  const fixed = Object.entries({ ...(options.currency && { currency: options.currency }), ...profile.fixed });
  const lines = [
    header
      ? "# Used for every file with this header."
      : "# The file has no header, so give this profile with --profile.",
    "# What is left out here is detected. To leave a field empty, write [] for its column.",
    `description: ${scalar(profile.description ?? name)}`,
    header && `header: ${list(header.cells.filter(Boolean))}`,
    encoding && `encoding: ${scalar(encoding)}`,
    profile.sheet && `sheet: ${scalar(profile.sheet)}`,
    layout.dateOrder && `dateOrder: ${layout.dateOrder}`,
    decimalLine(layout),
    (layout.inCents || profile.cents === false) && `cents: ${layout.inCents}`,
    invert !== undefined && `invert: ${invert}`,
    (ifOpen || profile.ifOpen) && "ifOpen: true",
    profile.words && `words: ${map(Object.entries(profile.words).map(([word, meaning]) => [scalar(word), meaning]))}`,
    profile.moneyIn && `moneyIn: ${list(profile.moneyIn)}`,
    profile.moneyOut && `moneyOut: ${list(profile.moneyOut)}`,
    "columns:",
    ...columnLines(layout, profile),
    fixed.length > 0
      ? `fixed: ${map(fixed.map(([key, value]) => [key, scalar(value)]))}`
      : "# fixed: { currency: EUR }",
    profile.rows ? `rows: ${map(Object.entries(profile.rows))}` : "# rows: { from: 2, to: -1 }",
    profile.skip ? `skip: ${filters(profile.skip)}` : '# skip: { COLUMN: ["text", "other text*"] }',
    profile.only && `only: ${filters(profile.only)}`,
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

/** Only a mark that the file has shown is worth keeping. */
function decimalLine({ marks, all }: Layout): string | undefined {
  const shown = [...marks].filter(([column]) => all[column]?.filled.some((cell) => /[.,]/.test(cell)));
  const [mark, other] = new Set(shown.map(([, mark]) => mark));
  return mark && !other ? `decimal: ${mark === "." ? "point" : "comma"}` : undefined;
}

function columnLines({ columns, all }: Layout, profile: Profile): string[] {
  return FIELDS.flatMap((field) => {
    const refs = columns[field]?.map((index) => columnReference(all, index));
    if (!refs) return [];
    // Naming a fee deducts it and naming an id trusts it, whereas detection judges them by each file.
    const judged = (field === "fee" || field === "id") && !profile.columns?.[field];
    return `  ${judged ? "# " : ""}${field}: ${refs.length === 1 ? scalar(refs[0] ?? "") : list(refs)}`;
  });
}

function filters(all: readonly Filter[]): string {
  return map(all.map(({ column, patterns }) => [scalar(column.name), list(patterns)]));
}

function map(entries: readonly (readonly [string, string | number])[]): string {
  return `{ ${entries.map(([key, value]) => `${key}: ${value}`).join(", ")} }`;
}

function list(texts: readonly string[]): string {
  return `[${texts.map(scalar).join(", ")}]`;
}

function scalar(text: string): string {
  return /^[\p{L}\d][\p{L}\d ./()_-]*(?<! )$/u.test(text) ? text : JSON.stringify(text);
}
