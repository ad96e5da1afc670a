import { isBlankAmount, writtenAmount } from "../cells/amounts.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import type { Columns, Field } from "../profiles/fields.ts";
import { type ColumnName, readColumnName } from "../vocabulary/column-names.ts";
import { keyOf } from "../vocabulary/fold.ts";
import type { Role } from "../vocabulary/language.ts";
import { hasDate } from "./row-shapes.ts";
import type { Table } from "./tables.ts";

export interface Column extends ColumnName {
  index: number;
  name: string;
  /** Its cell in each sampled row. */
  cells: string[];
  filled: string[];
}

type Fits = (column: Column) => boolean;

const SAMPLE_ROWS = 200;

/** A table's columns, and the fields that have been given to them so far. */
export class Survey {
  readonly all: readonly Column[];
  readonly chosen: Columns;
  /** Where the table begins. */
  readonly line: number | undefined;
  /** Columns with an equal claim to a field, until something settles it. */
  tie: { field: Field; rivals: readonly Column[] } | undefined;
  /** The cells of the longest row. */
  readonly rowWidth: number;
  private readonly given: ReadonlySet<string>;
  private readonly used: Set<number>;

  /** `given` is the profile's choice, which stands. */
  constructor(table: Table, given: Columns) {
    const rows = sampleOf(table.body);
    this.rowWidth = Math.max(0, ...rows.map((row) => row.cells.length));
    const width = Math.max(table.header?.cells.length ?? 0, this.rowWidth);
    this.all = Array.from({ length: width }, (_, index) => {
      const name = table.header?.cells[index] ?? "";
      const cells = rows.map((row) => cellAt(row, index));
      return { index, name, cells, filled: cells.filter((cell) => !isBlankAmount(cell)), ...readColumnName(name) };
    });
    this.line = (table.header ?? rows[0])?.line;
    this.chosen = { ...given };
    this.given = new Set(Object.keys(given));
    this.used = new Set(Object.values(given).flat());
  }

  get unused(): Column[] {
    return this.all.filter((column) => !this.used.has(column.index));
  }

  isGiven(...fields: Field[]): boolean {
    return fields.some((field) => this.given.has(field));
  }

  /** The first column chosen for a field. */
  columnOf(field: Field): Column | undefined {
    return this.all[this.chosen[field]?.[0] ?? -1];
  }

  columnsOf(field: Field): Column[] | undefined {
    return this.chosen[field]?.flatMap((index) => this.all[index] ?? []);
  }

  /** The unused columns whose name has this role and whose cells fit, the best first. */
  named(role: Role, fits: Fits = () => true): Column[] {
    const rank = (column: Column): number => column.roles.get(role) ?? 0;
    return this.unused.filter((column) => column.roles.has(role) && fits(column)).sort((a, b) => rank(a) - rank(b));
  }

  choose(field: Field, columns: readonly Column[]): void {
    if (this.given.has(field) || columns.length === 0) return;
    this.chosen[field] = columns.map((column) => column.index);
    this.setAside(columns);
  }

  /** Overrules an earlier choice. The columns leave any other field that they had. */
  replace(field: Field, columns: readonly Column[] | undefined): void {
    if (this.given.has(field)) return;
    for (const [other, indexes] of Object.entries(this.chosen) as [Field, number[]][]) {
      const isTaken = !this.given.has(other) && columns?.some(({ index }) => indexes.includes(index));
      if (other === field || isTaken) delete this.chosen[other];
    }
    this.choose(field, columns ?? []);
  }

  chooseBest(field: Field & Role, fits?: Fits): void {
    this.choose(field, this.named(field, fits).slice(0, 1));
  }

  setAside(columns: readonly Column[]): void {
    for (const column of columns) this.used.add(column.index);
  }
}

/** Dated rows from both ends, each end in one piece so that its running balance can be followed. */
function sampleOf(body: readonly Row[]): Row[] {
  const ends = body.length > 2 * SAMPLE_ROWS ? [...body.slice(0, SAMPLE_ROWS), ...body.slice(-SAMPLE_ROWS)] : [...body];
  const dated = ends.filter(hasDate);
  return dated.length > 0 ? dated : ends;
}

/** The different texts in a column. */
export function valuesOf(column: Column): string[] {
  return [...new Set(column.cells.filter(Boolean))];
}

/** Whether at least half of the filled cells pass, so that a bad row does not hide its column. */
export function mostly(test: (cell: string) => unknown): Fits {
  return ({ filled }) => filled.filter(test).length * 2 >= filled.length;
}

export const holdsAmounts: Fits = mostly(writtenAmount);

export const isFilled: Fits = ({ filled }) => filled.length > 0;

export const isSigned: Fits = ({ filled }) => filled.some((cell) => writtenAmount(cell)?.negative);

/** How a profile or a flag names a column: by its name if that is its alone, else by its number. */
export function columnReference(all: readonly Column[], index: number): string {
  const name = all[index]?.name ?? "";
  const unique = /\D/.test(keyOf(name)) && all.filter((other) => keyOf(other.name) === keyOf(name)).length === 1;
  return unique ? name : String(index + 1);
}
