import type { Transaction } from "@banking-tool/sdk";

type Name = "transactionKey" | "transactionCode" | "primanota" | "textKey";

export function addSourceField(row: Transaction, name: Name, value: string | undefined): void {
  if (!value) return;
  row.sourceFields ??= {};
  row.sourceFields[name] = value;
}
