import type { YearEnd } from "@banking-tool/client";
import type { VNode } from "preact";
import { rowsAddress } from "../../address.ts";
import { isZero } from "../../amounts.ts";
import { useLoad } from "../../loading.ts";
import { Card, Facts, Money } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { fullAccountName, sentence } from "../../wording.ts";
import { InYear, YearPicker } from "./year.tsx";

export function YearEndReport(): VNode {
  return <InYear>{(year) => <ReportsOf year={year} />}</InYear>;
}

function ReportsOf({ year }: { year: number }): VNode {
  return (
    <>
      <div class="toolbar">
        <YearPicker year={year} />
        <button type="button" onClick={() => print()}>
          Print
        </button>
      </div>
      <Loaded load={useLoad("yearEnd", { year })}>
        {(reports) =>
          reports.length > 0 ? (
            reports.map((report) => <Report key={report.currency} report={report} />)
          ) : (
            <Card>
              <Empty icon="chart" title={`Nothing is known of ${year}`} />
            </Card>
          )
        }
      </Loaded>
    </>
  );
}

function Report({ report }: { report: YearEnd }): VNode {
  const { year, currency, opening, income, spending, closing, accounts, categories, movements } = report;
  const money = (amount: string | null): VNode => <Money amount={amount} currency={currency} />;
  const side = (title: string, kind: "income" | "spending"): VNode => (
    <Table
      label={title}
      rows={categories.filter((row) => !isZero(row[kind]))}
      columns={[
        {
          title,
          cell: ({ key, filter }) => <Link to={rowsAddress(filter)}>{key ?? "No category"}</Link>,
          foot: "Total",
        },
        { title: "Amount", class: "number", cell: (row) => money(row[kind]), foot: money(report[kind]) },
      ]}
    />
  );
  return (
    <Card title={`Year-end report ${year}${currency ? ` in ${currency}` : ""}`}>
      <Facts
        large
        facts={{ Opening: money(opening), Income: money(income), Spending: money(spending), Closing: money(closing) }}
      />
      <Table
        label="Balances"
        rows={accounts}
        columns={[
          { title: "Account", cell: ({ account }) => fullAccountName(account), foot: "Total" },
          { title: "Opening", class: "number", cell: (row) => money(row.opening), foot: money(opening) },
          { title: "Closing", class: "number", cell: (row) => money(row.closing), foot: money(closing) },
        ]}
      />
      {closing && accounts.some((row) => row.opening === null || row.closing === null) && (
        <p class="hint">The totals leave out the balances that are unknown.</p>
      )}
      {side("Income", "income")}
      {side("Spending", "spending")}
      {movements.length > 0 && (
        <Table
          label="Other movements"
          rows={movements}
          columns={[
            { title: "Other movements", cell: ({ name }) => sentence(name) },
            { title: "Amount", class: "number", cell: ({ amount }) => money(amount) },
          ]}
        />
      )}
    </Card>
  );
}
