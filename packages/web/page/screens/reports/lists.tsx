import type { AccountHolding, Debt, Recurring } from "@banking-tool/client";
import type { VNode } from "preact";
import { rowsAddress } from "../../address.ts";
import { formatMoney, formatNumber, unsigned } from "../../amounts.ts";
import { type Load, useLoad } from "../../loading.ts";
import { Badge, Card, Lines, Money } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { accountName, formatDay } from "../../wording.ts";

interface ListProps<Row> {
  title: string;
  load: Load<Row[]>;
  columns: Column<Row>[];
  /** What would fill it. */
  ifEmpty: [title: string, text: string];
}

function List<Row>({ title, load, columns, ifEmpty: [none, advice] }: ListProps<Row>): VNode {
  return (
    <Card>
      <Loaded load={load}>
        {(rows) =>
          rows.length > 0 ? (
            <Table label={title} rows={rows} columns={columns} />
          ) : (
            <Empty icon="chart" title={none}>
              {advice}
            </Empty>
          )
        }
      </Loaded>
    </Card>
  );
}

const RECURRING: Column<Recurring>[] = [
  {
    title: "Payee",
    cell: ({ payee, filter, every }) => (
      <Lines main={<Link to={rowsAddress(filter)}>{payee}</Link>} sub={`Every ${every}`} />
    ),
  },
  { title: "Last", class: "tight muted wide", cell: ({ last }) => formatDay(last) },
  { title: "Next", class: "tight", cell: ({ next, ended }) => (ended ? <Badge>Ended</Badge> : formatDay(next)) },
  {
    title: "Amount",
    class: "number",
    cell: ({ amount, currency, previousAmount }) => (
      <Lines
        main={<Money flow amount={amount} currency={currency} />}
        sub={previousAmount && `was ${formatMoney(previousAmount, currency)}`}
      />
    ),
  },
];

export function RecurringCharges(): VNode {
  const advice = "Subscriptions, rent and wages show here once they have come a few times.";
  return (
    <List
      title="Recurring payments"
      load={useLoad("recurring")}
      columns={RECURRING}
      ifEmpty={["Nothing recurs yet", advice]}
    />
  );
}

const HOLDINGS: Column<AccountHolding>[] = [
  {
    title: "Security",
    cell: ({ name, ticker, securityId, account }) => (
      <Lines
        main={name ?? ticker ?? securityId}
        sub={[name && ticker, accountName(account)].filter(Boolean).join(" · ")}
      />
    ),
  },
  { title: "As of", class: "tight muted wide", cell: ({ date }) => date && formatDay(date) },
  { title: "Units", class: "number", cell: ({ units }) => formatNumber(units) },
  {
    title: "Price",
    class: "number wide",
    cell: ({ unitPrice, currency }) => <Money amount={unitPrice} currency={currency} />,
  },
  {
    title: "Value",
    class: "number",
    cell: ({ marketValue, currency }) => <Money amount={marketValue} currency={currency} />,
  },
];

export function Holdings(): VNode {
  const advice = "They come with the statements of a brokerage account.";
  return <List title="Holdings" load={useLoad("holdings")} columns={HOLDINGS} ifEmpty={["No holdings", advice]} />;
}

const DEBTS: Column<Debt>[] = [
  { title: "Name", cell: ({ name, filter }) => <Link to={rowsAddress(filter)}>{name}</Link> },
  { title: "Last", class: "tight muted wide", cell: ({ last }) => formatDay(last) },
  {
    title: "Who owes",
    class: "tight",
    cell: ({ amount }) =>
      amount.startsWith("-") ? <Badge tone="warn">You owe</Badge> : <Badge tone="good">Owes you</Badge>,
  },
  {
    title: "Amount",
    class: "number",
    cell: ({ amount, currency }) => <Money amount={unsigned(amount)} currency={currency} />,
  },
];

export function Owed(): VNode {
  const advice = "When you pay for somebody, give their part the category Assets:Owed:Name.";
  return <List title="Who owes" load={useLoad("owed")} columns={DEBTS} ifEmpty={["Nobody owes anything", advice]} />;
}
