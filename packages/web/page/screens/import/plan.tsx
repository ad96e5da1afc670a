import type { PlannedRow } from "@banking-tool/client";
import type { ImportPlan } from "@banking-tool/web";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../../amounts.ts";
import { Badge, Facts, type Tone } from "../../parts/layout.tsx";
import { rowColumns } from "../../parts/row-columns.tsx";
import { Notice, Warnings } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { useSetup } from "../../setup.ts";
import { fullAccountName } from "../../wording.ts";

const FIRST_ROWS = 10;

const PROOFS = {
  balances: ["good", "The file’s own balances prove this reading."],
  totals: ["good", "The file’s own totals prove this reading."],
  none: ["warn", "The file has no balance or total that proves this reading. Check the dates and signs below."],
} as const;

const OUTCOMES: Record<PlannedRow["outcome"], [Tone, string]> = {
  added: ["good", "New"],
  known: ["plain", "Known"],
  review: ["warn", "To review"],
  pending: ["plain", "Pending"],
};

const COLUMNS: Column<PlannedRow>[] = [
  {
    title: "Plan",
    class: "tight",
    cell: ({ outcome }) => <Badge tone={OUTCOMES[outcome][0]}>{OUTCOMES[outcome][1]}</Badge>,
  },
  ...rowColumns(({ transaction }: PlannedRow) => transaction),
];

/** What an import would do. */
export function Plan({ plan }: { plan: ImportPlan }): VNode {
  const { accountOf } = useSetup();
  const [shown, setShown] = useState(FIRST_ROWS);
  const names = plan.accounts.map((account) =>
    account.isNew ? `${fullAccountName(account)} (new)` : fullAccountName(accountOf(account.id)),
  );
  const ifAny = (number: number): string | undefined => (number > 0 ? formatNumber(number) : undefined);
  const all = plan.added + plan.known + plan.review + plan.pending;
  const rows = plan.rows.slice(0, shown);
  return (
    <>
      <Facts
        large
        facts={{
          New: formatNumber(plan.added),
          "Known already": formatNumber(plan.known),
          "To review": ifAny(plan.review),
          Pending: ifAny(plan.pending),
          Format: plan.format.toUpperCase(),
          Account: names.join(", "),
        }}
      />
      {plan.proof && <Notice tone={PROOFS[plan.proof][0]}>{PROOFS[plan.proof][1]}</Notice>}
      <Warnings texts={plan.warnings} />
      {rows.length > 0 && <Table label="The file’s rows" rows={rows} columns={COLUMNS} />}
      {rows.length < all && (
        <div class="actions">
          <span class="muted">
            {formatNumber(rows.length)} of {formatNumber(all)} rows
          </span>
          {rows.length < plan.rows.length && (
            <button type="button" class="quiet" onClick={() => setShown(plan.rows.length)}>
              Show more
            </button>
          )}
        </div>
      )}
      {plan.explanation.length > 0 && (
        <details open={plan.proof === "none"}>
          <summary>How it was read</summary>
          <p class="message muted">{plan.explanation.join("\n")}</p>
        </details>
      )}
    </>
  );
}
