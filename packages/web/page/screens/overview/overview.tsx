import type { NetWorth } from "@banking-tool/client";
import type { VNode } from "preact";
import { addressOf } from "../../address.ts";
import { call } from "../../connection.ts";
import { type Load, useLoad } from "../../loading.ts";
import { ActionButton } from "../../parts/buttons.tsx";
import { LineChart } from "../../parts/charts.tsx";
import { Field, Form } from "../../parts/forms.tsx";
import { Icon } from "../../parts/icons.tsx";
import { Card, Money, Screen } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { tellOfRun } from "../../parts/toasts.tsx";
import { useSetup } from "../../setup.ts";
import { accountName, formatDay, shortMonthAndYear } from "../../wording.ts";
import { Accounts } from "./accounts.tsx";
import { NeedsYou } from "./needs-you.tsx";

export function Overview(): VNode {
  const { accounts, hasLogins } = useSetup();
  return accounts.length > 0 || hasLogins ? <Filled /> : <Welcome />;
}

function Welcome(): VNode {
  return (
    <Screen title="Welcome">
      <p class="lead">Your bank data in your own books. It all stays on this computer, in {useSetup().home}.</p>
      <div class="halves">
        <Card>
          <Empty
            icon="upload"
            title="Start with a file"
            action={
              <Link class="button primary" to="/import">
                Import a statement
              </Link>
            }
          >
            Download a statement from your bank, in any format. You see how it was read before anything is stored.
          </Empty>
        </Card>
        <Card>
          <Empty
            icon="bank"
            title="Connect a bank"
            action={
              <Link class="button" to={addressOf("/banks", { add: "" })}>
                Add a login
              </Link>
            }
          >
            Fetch balances and transactions straight from the bank, now or on a schedule.
          </Empty>
        </Card>
      </div>
    </Screen>
  );
}

function Filled(): VNode {
  const { hasLogins } = useSetup();
  const balances = useLoad("balances");
  const attention = useLoad("attention", undefined, balances);
  const checks = useLoad("checks", undefined, attention);
  const months = useLoad("worthByMonth", undefined, checks);
  const actions = (
    <>
      <Link class="button" to="/import">
        <Icon name="upload" /> Import
      </Link>
      {hasLogins && (
        <ActionButton kind="primary" run={() => call("sync", {}).then(tellOfRun)}>
          <Icon name="sync" /> Sync
        </ActionButton>
      )}
    </>
  );
  return (
    <Screen title="Overview" actions={actions}>
      <Loaded load={attention}>{(items) => <NeedsYou items={items} />}</Loaded>
      {balances.data?.balances.some(({ currency }) => currency === null) && <AskCurrency />}
      <div class="overview">
        <Card title="Accounts">
          <Loaded load={balances}>{(data) => <Accounts {...data} checks={checks} />}</Loaded>
        </Card>
        {balances.data?.worth.map((worth) => (
          <Worth key={worth.currency} worth={worth} months={months} />
        ))}
      </div>
    </Screen>
  );
}

function AskCurrency(): VNode {
  return (
    <Card title="Which currency are these accounts in?">
      <Form submit="Use it" onSubmit={({ code = "" }) => call("setCurrency", { code })}>
        <Field
          label="Default currency"
          name="code"
          required
          placeholder="EUR"
          hint="For all accounts that name none."
        />
      </Form>
    </Card>
  );
}

function Worth({ worth, months }: { worth: NetWorth; months: Load<NetWorth[]> }): VNode {
  const { amount, currency, unknown } = worth;
  // A month that lacks more accounts than today would show a rise that never was.
  const isComparable = (month: NetWorth): boolean =>
    month.currency === currency && month.unknown.length <= unknown.length;
  return (
    <Card title="Net worth">
      <p class="headline">
        <Money amount={amount} currency={currency} />
      </p>
      {unknown.length > 0 && <p class="muted">Without {unknown.map(accountName).join(", ")}: no balance is known.</p>}
      <Loaded load={months}>{(all) => <WorthOverTime months={all.filter(isComparable)} />}</Loaded>
    </Card>
  );
}

function WorthOverTime({ months }: { months: NetWorth[] }): VNode {
  const [first, second] = months;
  if (!first || !second) return <p class="muted">A chart appears once there are balances of two months.</p>;
  const points = months.map(({ date, amount }) => ({ label: shortMonthAndYear(date), amount }));
  return (
    <>
      <LineChart label="Net worth at the end of each month" currency={first.currency} points={points} />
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
