import type { Day, ReportRow } from "@banking-tool/client";
import { Fragment, type VNode } from "preact";
import { rowsAddress, setParams, useAddress } from "../../address.ts";
import { formatMoney, isZero, unsigned } from "../../amounts.ts";
import { useLoad } from "../../loading.ts";
import { BarChart, type BarGroup, Share } from "../../parts/charts.tsx";
import { AccountSelect, Select } from "../../parts/forms.tsx";
import { Card, Facts, Money } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { formatMonth, shortMonth } from "../../wording.ts";
import { InYear, YearPicker } from "./year.tsx";

export function Spending(): VNode {
  return <InYear>{(year) => <SpendingOf year={year} />}</InYear>;
}

const monthsOf = (year: number): string[] =>
  Array.from({ length: 12 }, (_, index) => `${year}-${String(index + 1).padStart(2, "0")}`);

function SpendingOf({ year }: { year: number }): VNode {
  const { account, month, by: grouping } = useAddress().params;
  const by = grouping === "payee" || grouping === "tag" ? grouping : "category";
  const query = {
    from: `${year}-01-01` as Day,
    to: `${year}-12-31` as Day,
    accounts: account ? { id: account } : undefined,
  };
  const months = useLoad("report", { by: "month", query });
  const totals = useLoad("report", { by: "year", query });
  const { from, to } = months.data?.find(({ key }) => key === month)?.filter ?? query;
  const groups = useLoad("report", { by, query: { ...query, from, to } }, months);
  const choose = (name: string) => (value: string) => setParams({ [name]: value || undefined }, { replace: true });
  const filled = [...new Set(months.data?.map(({ key }) => key ?? ""))];
  const breakdown = (
    <>
      <Select
        label="Period"
        value={month ?? ""}
        onChange={choose("month")}
        choices={[["", `All of ${year}`], ...filled.map((key) => [key, formatMonth(key)] as const)]}
      />
      <Select
        label="By"
        value={by}
        onChange={choose("by")}
        choices={[
          ["category", "Category"],
          ["payee", "Payee"],
          ["tag", "Tag"],
        ]}
      />
    </>
  );
  return (
    <>
      <div class="toolbar">
        <YearPicker year={year} />
        <AccountSelect any="All accounts" value={account ?? ""} onChange={choose("account")} />
      </div>
      <Loaded load={months}>
        {(rows) =>
          rows.length === 0 ? (
            <Card>
              <Empty icon="chart" title={`No income or spending in ${year}`} />
            </Card>
          ) : (
            <>
              {byCurrency(rows).map(([currency, own]) => (
                <Months
                  key={currency}
                  year={year}
                  rows={own}
                  total={totals.data?.find((row) => row.currency === currency)}
                />
              ))}
              <div class="toolbar">{breakdown}</div>
              <Loaded load={groups}>{(all) => <Breakdown rows={all} none={`No ${by}`} />}</Loaded>
            </>
          )
        }
      </Loaded>
    </>
  );
}

function byCurrency(rows: ReportRow[]): [string | null, ReportRow[]][] {
  const currencies = [...new Set(rows.map(({ currency }) => currency))];
  return currencies.map((currency) => [currency, rows.filter((row) => row.currency === currency)]);
}

function Months({ year, rows, total }: { year: number; rows: ReportRow[]; total?: ReportRow }): VNode {
  const groups = monthsOf(year).map((month): BarGroup => {
    const row = rows.find(({ key }) => key === month);
    if (!row) return { label: shortMonth(month), description: "", income: "0", spending: "0" };
    const { income, spending, currency, filter } = row;
    const figures = `income ${formatMoney(income, currency)}, spending ${formatMoney(unsigned(spending), currency)}`;
    return {
      label: shortMonth(month),
      description: `${formatMonth(month)}: ${figures}`,
      income,
      spending,
      to: rowsAddress(filter),
    };
  });
  const money = (title: string, field: "income" | "spending" | "net", kind = "number"): Column<ReportRow> => ({
    title,
    class: kind,
    cell: (row) => <Money amount={row[field]} currency={row.currency} />,
  });
  const columns: Column<ReportRow>[] = [
    { title: "Month", cell: ({ key, filter }) => <Link to={rowsAddress(filter)}>{formatMonth(key ?? "")}</Link> },
    money("Income", "income"),
    money("Spending", "spending"),
    money("Left over", "net", "number wide"),
  ];
  return (
    <Card>
      {total && (
        <Facts
          large
          facts={{
            Income: <Money amount={total.income} currency={total.currency} />,
            Spending: <Money amount={unsigned(total.spending)} currency={total.currency} />,
            "Left over": <Money flow amount={total.net} currency={total.currency} />,
          }}
        />
      )}
      <BarChart label="Income and spending by month" groups={groups} />
      <details>
        <summary>Show as a table</summary>
        <Table label="Income and spending by month" rows={rows} columns={columns} />
      </details>
    </Card>
  );
}

function Breakdown({ rows, none }: { rows: ReportRow[]; none: string }): VNode {
  const groups = byCurrency(rows);
  const titled = (title: string, currency: string | null): string =>
    groups.length > 1 && currency ? `${title}, in ${currency}` : title;
  return (
    <div class="halves">
      {groups.map(([currency, own]) => (
        <Fragment key={currency}>
          <Ranking title={titled("Where it went", currency)} kind="spending" rows={own} none={none} />
          <Ranking title={titled("Where it came from", currency)} kind="income" rows={own} none={none} />
        </Fragment>
      ))}
    </div>
  );
}

function Ranking({
  title,
  kind,
  rows,
  none,
}: {
  title: string;
  kind: "income" | "spending";
  rows: ReportRow[];
  none: string;
}): VNode {
  const length = (row: ReportRow): number => Math.abs(Number(row[kind]));
  const ranked = rows.filter((row) => !isZero(row[kind])).sort((a, b) => length(b) - length(a));
  const [largest] = ranked;
  const name = (row: ReportRow): VNode => (
    <>
      <Link to={rowsAddress(row.filter)}>{row.key ?? none}</Link>
      <Share kind={kind} amount={row[kind]} of={largest?.[kind] ?? "1"} />
    </>
  );
  return (
    <Card title={title}>
      {largest ? (
        <Table
          label={title}
          rows={ranked}
          columns={[
            { title: "Name", cell: name },
            { title: "Amount", class: "number", cell: (row) => <Money amount={row[kind]} currency={row.currency} /> },
          ]}
        />
      ) : (
        <p class="muted">No {kind} in this period.</p>
      )}
    </Card>
  );
}
