import type { ComponentChildren, VNode } from "preact";

export interface Column<Row> {
  title: string;
  cell(row: Row): ComponentChildren;
  /** `number` is set right; `tight` takes no more room than it needs; `wide` is left out on a phone. */
  class?: string;
  /** In place of the title, which then only a screen reader gets. */
  head?: ComponentChildren;
  foot?: ComponentChildren;
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: Column<Row>[];
  keyOf?(row: Row): string | undefined;
  /** What opens below a row. */
  below?(row: Row): ComponentChildren;
}

export function Table<Row>({ label, rows, columns, keyOf, below }: TableProps<Row>): VNode {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ title, head, class: name }) => (
            <th key={title} scope="col" class={name}>
              {head}
              <span class={head === undefined ? undefined : "unseen"}>{title}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.flatMap((row, index) => {
          const key = keyOf?.(row) ?? index;
          const opened = below?.(row);
          return [
            <tr key={key} class={opened ? "open" : undefined}>
              {columns.map((column) => (
                <td key={column.title} class={column.class}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>,
            opened ? (
              <tr key={`${key} below`} class="open below">
                <td colSpan={columns.length}>{opened}</td>
              </tr>
            ) : null,
          ];
        })}
      </tbody>
      {columns.some(({ foot }) => foot) && (
        <tfoot>
          <tr>
            {columns.map((column) => (
              <td key={column.title} class={column.class}>
                {column.foot}
              </td>
            ))}
          </tr>
        </tfoot>
      )}
    </table>
  );
}
