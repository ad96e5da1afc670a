import { createHash } from "node:crypto";
import { accountLabel, type Transaction } from "@banking-tool/sdk";
import type { BookAccount } from "../book.ts";

const FROM_FILE = "file-";

/** Gives a row's id: the history's, or for a row straight from a file, one made from its content. */
export function idsOf(accounts: readonly BookAccount[]): (row: Transaction) => string {
  const ids = new Map<Transaction, string>();
  const seen = new Map<string, number>();
  for (const { statement, lines } of accounts) {
    const label = `${statement.bankCode ?? ""}/${accountLabel(statement)}`;
    for (const { row } of lines) {
      if (row.id && /^[\w.-]+$/.test(row.id)) continue;
      const content = `${label} ${row.date} ${row.amount} ${row.id ?? row.externalId ?? ""}`;
      const count = (seen.get(content) ?? 0) + 1;
      seen.set(content, count);
      ids.set(row, FROM_FILE + createHash("sha256").update(`${content} ${count}`).digest("hex").slice(0, 16));
    }
  }
  return (row) => (ids.size > 0 ? ids.get(row) : undefined) ?? row.id ?? "";
}

export function isFromFile(id: string): boolean {
  return id.startsWith(FROM_FILE);
}
