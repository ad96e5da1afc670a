import { readColumnName } from "@banking-tool/table";
import { heightOf, partOf } from "./lines.ts";
import type { Word } from "./pages.ts";

// Tables that are written as text are set in columns, so that they can be read like any other.

interface Block {
  rows: Word[][];
  /** Each begins with its label. */
  fields: Map<string, Word[]>;
}

const BAR = /^\|+$/;
const FEWEST_CELLS = 3;
const AFTER_DATE = /^\|?\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4} ?([|;,])/;

/** All pages' rows of words. In a delimited file that was printed as it is, each delimiter becomes a bar of its own. */
export function withBars(pages: readonly Word[][][]): readonly Word[][][] {
  const texts = new Map(pages.flat().map((row) => [row, row.map(({ text }) => text).join(" ")]));
  const dated = [...texts.values()].filter((text) => AFTER_DATE.test(text));
  const mark = AFTER_DATE.exec(dated[0] ?? "")?.[1] ?? "";
  const countIn = (text = ""): number => text.split(mark).length;
  const isAlike = (text?: string): boolean => countIn(text) === countIn(dated[0]);
  // A comma may as well stand within every amount, but not within a column's name.
  const isNamed = [...texts.values()].some((text) => isAlike(text) && !/\d/.test(text));
  if (dated.length < 2 || countIn(dated[0]) < FEWEST_CELLS || !dated.every(isAlike) || !isNamed) return pages;
  const divided = (word: Word): Word[] =>
    [...word.text.matchAll(new RegExp(`[${mark}]|[^${mark}]+`, "g"))].map(({ 0: text, index }) => ({
      ...partOf(word, index, index + text.length),
      text: text === mark ? "|" : text,
    }));
  return pages.map((rows) => rows.map((row) => (isAlike(texts.get(row)) ? row.flatMap(divided) : row)));
}

/** All pages' rows of words. Those that bars divide into as many cells as others are set under each other. */
export function withBarsAsColumns(pages: readonly Word[][][]): Word[][][] {
  const divided = pages.map((rows) => rows.map(cellsOf));
  const tables = new Map<number, Word[][][]>();
  for (const cells of divided.flat().filter(isDividedByBars)) {
    if (!tables.has(cells.length)) tables.set(cells.length, []);
    tables.get(cells.length)?.push(cells);
  }
  const set = new Map(
    [...tables.values()]
      .filter((table) => table.length > 1 && table.some(hasTwoFigures))
      .flatMap((table) => inColumns(table).map((row, at) => [table[at], row] as const)),
  );
  return divided.map((rows) => rows.map((cells) => set.get(cells) ?? cells.flat()).filter((row) => row.length > 0));
}

/** All pages' rows of words. Blocks of "Date: …" and "Amount: …" become a table's rows, under their labels. */
export function withRecordsAsRows(pages: readonly Word[][][]): readonly Word[][][] {
  const records = recordsIn(pages.flat());
  const labels = new Map(records.flatMap(({ fields }) => [...fields].map(([name, [label]]) => [name, label as Word])));
  const top = records[0]?.rows[0]?.[0];
  const hasMoney = [...labels.keys()].some((name) => /^(?:amount|debit|credit)$/.test(roleOf(name) ?? ""));
  if (!top || records.length < 2 || !hasMoney) return pages;
  const at = (word: Word, { top, bottom }: Word, lines = 0): Word => ({
    ...word,
    top: top + lines * (bottom - top),
    bottom: bottom + lines * (bottom - top),
  });
  const [header = [], ...rows] = inColumns([
    [...labels.values()].map((label) => [{ ...at(label, top), text: label.text.slice(0, -1) }]),
    ...records.map(({ fields, rows: [first] }) =>
      [...labels.keys()].map(
        (name) =>
          fields
            .get(name)
            ?.slice(1)
            .map((word) => at(word, first?.[0] ?? word, 1)) ?? [],
      ),
    ),
  ]);
  const set = new Map<Word[], Word[][]>(
    records.flatMap((record, index) =>
      record.rows.map((row, line) => [row, line > 0 ? [] : [...(index === 0 ? [header] : []), rows[index] ?? []]]),
    ),
  );
  return pages.map((page) => page.flatMap((row) => set.get(row) ?? [row]));
}

/** Each has a date, and two more labels at least. */
function recordsIn(rows: readonly Word[][]): Block[] {
  const labels = rows.map((row) => withLabelJoined(row)[0]?.text ?? "");
  const leading = leadingLabel(labels);
  const records: Block[] = [];
  let record: Block | undefined;
  for (const printed of rows) {
    const row = withLabelJoined(printed);
    const role = roleOf(row[0]?.text ?? "");
    if (leading ? row[0]?.text === leading : role === "date") {
      record = { rows: [], fields: new Map() };
      records.push(record);
    }
    if (!role || record?.fields.has(row[0]?.text ?? "")) record = undefined;
    record?.rows.push(printed);
    let field: Word[] = [];
    for (const word of record ? row : []) {
      if (roleOf(word.text) && !record?.fields.has(word.text)) {
        field = [];
        record?.fields.set(word.text, field);
      }
      field.push(word);
    }
  }
  return records.filter(({ fields }) => fields.size > 2);
}

/** Where the date does not begin a record, it would go to the next one's amount. */
function leadingLabel(labels: readonly string[]): string | undefined {
  const countOf = (label?: string): number => labels.filter((each) => each === label).length;
  const dates = labels.flatMap((label, at) => (roleOf(label) === "date" ? at : []));
  // The letterhead may have a date too.
  const count = countOf(labels.find((label) => roleOf(label) === "amount")) || dates.length;
  const first = dates.at(-count) ?? 0;
  let at = first;
  while (roleOf(labels[at - 1] ?? "") && countOf(labels[at - 1]) === count) at--;
  return at < first ? labels[at] : undefined;
}

/** A label may have a second word, as "Amount (EUR):" has. */
function withLabelJoined(row: readonly Word[]): readonly Word[] {
  const [first, second, ...rest] = row;
  return first && second?.text.endsWith(":") && /^\p{L}+$/u.test(first.text)
    ? [{ ...first, text: `${first.text} ${second.text}`, right: second.right }, ...rest]
    : row;
}

function roleOf(label: string): string | undefined {
  return /^\p{L}+(?: \S+)?:$/u.test(label) ? [...readColumnName(label.slice(0, -1)).roles.keys()][0] : undefined;
}

function cellsOf(row: readonly Word[]): Word[][] {
  const cells: Word[][] = [[]];
  for (const word of row) {
    if (BAR.test(word.text)) cells.push([]);
    else cells.at(-1)?.push(word);
  }
  return cells;
}

/** Where a cell has a column's gap in it, the bars are part of a description. */
function isDividedByBars(cells: readonly Word[][]): boolean {
  const isClose = (word: Word, at: number, cell: readonly Word[]): boolean =>
    word.left - (cell[at - 1]?.right ?? word.left) < 3 * heightOf(word);
  return cells.length >= FEWEST_CELLS && cells.every((cell) => cell.every(isClose));
}

/** As a row's date and its amount are, unlike the parts of a footer. */
function hasTwoFigures(cells: readonly Word[][]): boolean {
  const figures = cells.filter((words) => words.length < 5 && words.some(({ text }) => /\d/.test(text)));
  return figures.length > 1 && figures.some((words) => words.length < 3 && words !== figures[0]);
}

/** Each cell's words keep their distances. */
function inColumns(table: readonly Word[][][]): Word[][] {
  const words = table.flat(2);
  const widthOf = (cell: readonly Word[] = []): number => (cell.at(-1)?.right ?? 0) - (cell[0]?.left ?? 0);
  const room = words[0] ? 4 * heightOf(words[0]) : 0;
  const starts = [words.reduce((least, { left }) => Math.min(least, left), Number.POSITIVE_INFINITY)];
  for (const column of table[0]?.keys() ?? []) {
    const width = table.reduce((most, cells) => Math.max(most, widthOf(cells[column])), 0);
    starts.push((starts.at(-1) ?? 0) + (width && width + room));
  }
  return table.map((cells) =>
    cells.flatMap((cell, column) => {
      const shift = (starts[column] ?? 0) - (cell[0]?.left ?? 0);
      return cell.map((word) => ({ ...word, left: word.left + shift, right: word.right + shift }));
    }),
  );
}
