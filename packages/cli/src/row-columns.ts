import { type AccountDetails, accountLabel, formatAmount, isNegative, type Transaction } from "@banking-tool/client";
import type { Column } from "./table.ts";

export interface AccountRow {
  account: AccountDetails;
  row: Transaction;
}

/** What every listing of transactions starts with. */
export const ROW_COLUMNS: Column<AccountRow>[] = [
  { title: "Id", cell: ({ row }) => row.id, style: () => "dim" },
  { title: "Date", cell: ({ row }) => row.date },
  { title: "Account", cell: ({ account }) => accountLabel(account) },
  {
    title: "Amount",
    cell: ({ row }) => formatAmount(row.amount, row.currency),
    right: true,
    style: ({ row }) => (isNegative(row.amount) ? undefined : "green"),
  },
  { title: "", cell: ({ row }) => row.currency },
  { title: "Payee", cell: ({ row }) => row.payee ?? row.purpose, shrinks: true },
];

/** The row's category, or those of its parts. */
export function categoryOf(row: Transaction): string | undefined {
  return (row.items ?? []).flatMap(({ category }) => category ?? []).join(", ") || row.category;
}
