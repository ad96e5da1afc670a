import type { BooksQuery, StoredTransaction } from "@banking-tool/client";
import type { VNode } from "preact";
import { useLoad } from "../../loading.ts";
import { Card } from "../../parts/layout.tsx";
import { rowColumns } from "../../parts/row-columns.tsx";
import { Problem } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { useSetup } from "../../setup.ts";
import { accountName } from "../../wording.ts";

export function Pending({ query }: { query: BooksQuery }): VNode {
  const { accountOf } = useSetup();
  const { data: rows = [], error, isStale } = useLoad("pendingRows", query);
  if (rows.length === 0 || isStale) return <Problem error={error} />;
  const columns = rowColumns((row: StoredTransaction) => row).toSpliced(2, 0, {
    title: "Account",
    class: "muted wide",
    cell: (row) => accountName(accountOf(row.accountId)),
  });
  return (
    <Card title="Pending">
      <p class="muted">The bank has not booked these yet. They may still change, and no report counts them.</p>
      <Table label="Pending transactions" rows={rows} columns={columns} keyOf={({ id }) => id} />
    </Card>
  );
}
