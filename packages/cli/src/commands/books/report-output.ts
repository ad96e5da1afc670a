import {
  type Amount,
  formatAmount,
  isNegative,
  oneLine,
  type ReportGrouping,
  type ReportRow,
  sumAmounts,
  ZERO,
} from "@banking-tool/client";
import type { Style } from "../../messages.ts";
import { type Column, tableLines } from "../../table.ts";
import { bar, largestOf, sparkline } from "./chart.ts";

const SUMS = ["income", "spending", "net"] as const;
const [NAME_WIDTH, PERIOD_WIDTH, TOTALS_WIDTH] = [18, 10, 25];
const CHART_PERIODS = 48;
const NOTHING = "·";

export function shown(amount: Amount, { currency }: { currency: string | null }): string {
  return formatAmount(amount, currency ?? undefined);
}

export function rowJson(by: ReportGrouping, row: ReportRow): object {
  const { filter, periods, ...rest } = row;
  return {
    [by]: row.key,
    ...rest,
    ...(by === "account" && { accountId: filter.accounts?.id }),
    ...Object.fromEntries(SUMS.map((sum) => [sum, shown(row[sum], row)])),
    periods: periods && Object.fromEntries(periods.map(({ period, net }) => [period, shown(net, row)])),
  };
}

export function* csvLines(by: ReportGrouping, rows: readonly ReportRow[]): Iterable<string> {
  yield `${[by, "currency", ...SUMS, "count", ...(rows[0]?.periods ?? []).map(({ period }) => period)].join()}\n`;
  for (const row of rows) {
    const [sums, periods] = [
      SUMS.map((sum) => shown(row[sum], row)),
      (row.periods ?? []).map(({ net }) => shown(net, row)),
    ];
    yield `${[csvText(row.key), csvText(row.currency), ...sums, row.count, ...periods].join()}\n`;
  }
}

/** A text that starts like a formula stays text in a spreadsheet. */
export function csvText(text: string | null): string {
  const inert = oneLine(text ?? "").replace(/^\s*[=+@-]/, "'$&");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A category goes by its last name, indented, where its parent stands above it. */
export function labelsOf(rows: readonly ReportRow[]): (row: ReportRow) => string {
  const parents = new Set(rows.flatMap(({ key, subtotal }) => (subtotal ? key : [])));
  return ({ key, subtotal }) => {
    if (key === null) return "(none)";
    const names = key.split(":");
    if (!parents.has(names[0] ?? "")) return key;
    const isRest = !subtotal && parents.has(key);
    // A table trims plain spaces.
    return "\u00a0\u00a0".repeat(names.length - (isRest ? 0 : 1)) + (isRest ? "(other)" : names.at(-1));
  };
}

export function* tables(by: ReportGrouping, all: readonly ReportRow[]): Iterable<string> {
  for (const [index, currency] of [...new Set(all.map((row) => row.currency))].entries()) {
    const rows = all.filter((row) => row.currency === currency);
    // A row with two tags is in two lines.
    const total = by === "tag" ? undefined : totalOf(rows.filter(({ subtotal }) => !subtotal));
    const style = (row: ReportRow): Style | undefined => (row === total || row.subtotal ? "bold" : undefined);
    const label = labelsOf(rows);
    const name: Column<ReportRow> = { title: titled(by), cell: label, shrinks: true, style };
    const layouts = rows[0]?.periods ? periodColumns(rows, style) : [sumColumns(by, rows, style)];
    for (const [part, columns] of layouts.entries()) {
      if (index + part > 0) yield "\n";
      yield* tableLines([...rows, ...(total ? [total] : [])], [name, ...columns]);
    }
  }
}

function totalOf(rows: readonly ReportRow[]): ReportRow | undefined {
  const [first] = rows;
  const [income = ZERO, spending = ZERO, net = ZERO] = SUMS.map((sum) => sumAmounts(rows.map((row) => row[sum])));
  const periods = first?.periods?.map((period, index) => ({
    ...period,
    net: sumAmounts(rows.map((row) => row.periods?.[index]?.net ?? ZERO)),
  }));
  return first && { ...first, key: "Total", income, spending, net, periods };
}

function titled(word: string): string {
  return word.replace(/^./, (letter) => letter.toUpperCase());
}

type StyleOf = (row: ReportRow) => Style | undefined;

function sumColumns(by: ReportGrouping, rows: readonly ReportRow[], style: StyleOf): Column<ReportRow>[] {
  // A period has both, and its spending is what people compare.
  const measured = (row: ReportRow): Amount => (by === "month" || by === "year" ? row.spending : row.net);
  const largest = largestOf(rows.filter(({ subtotal }) => !subtotal).map(measured));
  return [
    ...SUMS.map((sum) => ({ title: titled(sum), cell: (row: ReportRow) => shown(row[sum], row), right: true, style })),
    { title: "", cell: (row) => row.currency },
    {
      title: "",
      cell: (row) => (style(row) ? "" : bar(measured(row), largest)),
      style: (row) => (isNegative(measured(row)) ? "red" : "green"),
    },
  ];
}

/** As many tables as the terminal's width makes necessary, without those that would be empty. */
function periodColumns(rows: readonly ReportRow[], style: StyleOf): Column<ReportRow>[][] {
  const nets = (row: ReportRow): Amount[] => (row.periods ?? []).map(({ net }) => net);
  const periods = (rows[0]?.periods ?? []).map(({ period }, index): Column<ReportRow> => {
    const cell = (row: ReportRow): string => {
      const net = row.periods?.[index]?.net ?? ZERO;
      return net === ZERO ? NOTHING : shown(net, row);
    };
    return { title: period, cell, right: true, style };
  });
  const totals: Column<ReportRow>[] = [
    { title: "Total", cell: (row) => shown(row.net, row), right: true, style: () => "bold" },
    { title: "", cell: (row) => row.currency },
    { title: "", cell: (row) => sparkline(nets(row).slice(-CHART_PERIODS)), style: () => "cyan" },
  ];
  const fitting = Math.max(1, Math.floor(((process.stdout.columns || 120) - NAME_WIDTH) / PERIOD_WIDTH));
  if (periods.length + TOTALS_WIDTH / PERIOD_WIDTH <= fitting) return [[...periods, ...totals]];
  // So that a year is not cut in odd places.
  const size = [12, 6, 4, 3, 2].find((count) => count <= fitting) ?? 1;
  const parts = Array.from({ length: Math.ceil(periods.length / size) }, (_, part) =>
    periods.slice(part * size, (part + 1) * size),
  );
  return [...parts.filter((part) => part.some(({ cell }) => rows.some((row) => cell(row) !== NOTHING))), totals];
}
