import type { Transaction } from "@banking-tool/client";
import type { VNode } from "preact";
import { useSetup } from "../setup.ts";
import { formatDay, fullAccountName, titleOf } from "../wording.ts";
import { Facts, Money } from "./layout.tsx";

/** One transaction in full. */
export function RowFacts({ row, accountId }: { row: Transaction; accountId: string | undefined }): VNode {
  const { accountOf } = useSetup();
  return (
    <div class="row-facts">
      <p class="row-title">
        <span class="grow">{titleOf(row)}</span>
        <Money flow amount={row.amount} currency={row.currency} />
      </p>
      <Facts
        facts={{
          Date: formatDay(row.date),
          Account: fullAccountName(accountOf(accountId)),
          Purpose: row.payee && row.purpose,
          "Their account": row.counterparty?.iban ?? row.counterparty?.accountNumber,
          "Bank’s id": row.externalId,
        }}
      />
    </div>
  );
}
