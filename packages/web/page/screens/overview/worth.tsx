import type { Day, NetWorth } from "@banking-tool/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { addressOf } from "../../address.ts";
import type { Output } from "../../connection.ts";
import { type Load, useLoad } from "../../loading.ts";
import { LineChart } from "../../parts/charts.tsx";
import { Card, Money } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { accountName, formatDay, shortMonthAndYear, today } from "../../wording.ts";

/** A card for each currency, from one reading of the history. */
export function Worths({ worths, after }: { worths: NetWorth[]; after: Load<unknown> }): VNode {
  const date = worths[0]?.date ?? today();
  const [isAllTime, setAllTime] = useState(false);
  const yearAgo = `${Number(date.slice(0, 4)) - 1}${date.slice(4, 8)}01` as Day;
  const months = useLoad("worthByMonth", { from: isAllTime ? undefined : yearAgo }, after);
  const toggle = (): VNode => (
    <button type="button" class="chip" onClick={() => setAllTime(!isAllTime)}>
      {isAllTime ? "Show one year" : "Show all years"}
    </button>
  );
  return (
    <>
      {worths.map(({ amount, currency, unknown }) => (
        <Card
          key={currency}
          title={worths.length > 1 && currency ? `Net worth in ${currency}` : "Net worth"}
          actions={toggle()}
        >
          <p class="headline">
            <Money amount={amount} currency={currency} />
          </p>
          {unknown.length > 0 && (
            <p class="muted">
              {amount
                ? `Without ${unknown.map(accountName).join(", ")}: no balance is known. `
                : "No balance is known. "}
              <Link to={addressOf("/review", { tab: "reconcile", account: unknown[0]?.id })}>Enter one</Link>
            </p>
          )}
          <Loaded load={months}>
            {(all) => <OverTime months={all.filter((month) => month.currency === currency)} />}
          </Loaded>
        </Card>
      ))}
    </>
  );
}

function OverTime({ months }: { months: Output<"worthByMonth"> }): VNode {
  const [first, second] = months;
  if (!first || !second) return <p class="muted">A chart appears once there are balances of two months.</p>;
  const points = months.map(({ date, amount }) => ({ label: shortMonthAndYear(date), amount }));
  return (
    <>
      <LineChart label="Net worth at the end of each month" currency={first.currency} points={points} />
      {first.unknown.length > 0 && (
        <p class="hint">
          The chart leaves out {first.unknown.map(accountName).join(", ")}, for want of earlier balances.
        </p>
      )}
      <details>
        <summary>Show as a table</summary>
        <Table
          label="Net worth by month"
          rows={months.toReversed()}
          columns={[
            { title: "Day", cell: ({ date }) => formatDay(date) },
            { title: "Net worth", class: "number", cell: (month) => <Money {...month} /> },
          ]}
        />
      </details>
    </>
  );
}
