import type { Day, Transaction } from "@banking-tool/sdk";
import type { Sheet, SheetColumn } from "./sheet.ts";

/** AqBanking's default layout. Its first column is always empty there, so it can mark pending rows. */
export const CLASSIC_SHEET: Sheet = {
  separator: ";",
  quoteAll: true,
  header: true,
  marksPending: true,
  columns: [
    { title: "transactionId", cell: (row) => (row.status === "pending" ? "pending" : "") },
    { title: "localBankCode", cell: (_, account) => account.bankCode },
    { title: "localAccountNumber", cell: (_, account) => account.accountNumber ?? account.iban },
    { title: "remoteBankCode", cell: (row) => row.counterparty?.bankCode ?? row.counterparty?.bic },
    { title: "remoteAccountNumber", cell: (row) => row.counterparty?.accountNumber ?? row.counterparty?.iban },
    { title: "date", literal: true, cell: (row) => slashed(row.date) },
    { title: "valutadate", literal: true, cell: (row) => slashed(row.valueDate) },
    { title: "value_value", literal: true, cell: (row) => row.amount },
    { title: "value_currency", cell: (row, account) => row.currency ?? account.currency },
    { title: "localName", cell: (_, account) => account.owner },
    ...lineColumns("remoteName", 2, (row) => row.payee),
    ...lineColumns("purpose", 12, (row) => row.purpose),
    ...lineColumns("category", 8, (row) => row.category),
  ],
};

function slashed(day: Day | undefined): string | undefined {
  return day?.replaceAll("-", "/");
}

/** A column for each line of a text. The last takes all that remain. */
function lineColumns(name: string, count: number, textOf: (row: Transaction) => string | undefined): SheetColumn[] {
  return Array.from({ length: count }, (_, index) => ({
    title: `${name}${index || ""}`,
    cell(row) {
      const text = textOf(row);
      if (!text?.includes("\n")) return index === 0 ? text : undefined;
      const lines = text.split("\n");
      return index === count - 1 ? lines.slice(index).join(" ") : lines[index];
    },
  }));
}
