import type { Transaction } from "@banking-tool/client";
import { formatDay, titleOf } from "../wording.ts";
import { Lines, Money } from "./layout.tsx";
import type { Column } from "./table.tsx";

/** Day, text and amount, for any list whose lines hold a transaction. */
export function rowColumns<Line>(rowOf: (line: Line) => Transaction): Column<Line>[] {
  return [
    { title: "Date", class: "tight muted wide", cell: (line) => formatDay(rowOf(line).date) },
    {
      title: "Description",
      class: "text",
      cell(line) {
        const row = rowOf(line);
        const sub = (
          <>
            <span class="narrow">{formatDay(row.date)} </span>
            {row.payee && row.purpose}
          </>
        );
        return <Lines main={titleOf(row)} sub={sub} />;
      },
    },
    {
      title: "Amount",
      class: "number",
      cell: (line) => <Money flow amount={rowOf(line).amount} currency={rowOf(line).currency} />,
    },
  ];
}
