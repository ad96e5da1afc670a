import type { FoundRow } from "@banking-tool/client";
import type { VNode } from "preact";
import { addressOf } from "../../address.ts";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { ActionButton } from "../../parts/buttons.tsx";
import { Field, Form } from "../../parts/forms.tsx";
import { Icon } from "../../parts/icons.tsx";
import { Card, Screen } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { rowColumns } from "../../parts/row-columns.tsx";
import { Empty, Loaded, Skeleton } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { tellOfRun } from "../../parts/toasts.tsx";
import { useSetup } from "../../setup.ts";
import { Accounts } from "./accounts.tsx";
import { NeedsYou } from "./needs-you.tsx";
import { Worths } from "./worth.tsx";

export function Overview(): VNode {
  const { accounts, hasLogins } = useSetup();
  return accounts.length > 0 || hasLogins ? <Filled /> : <Welcome />;
}

function Welcome(): VNode {
  return (
    <Screen title="Welcome">
      <p class="lead">
        Your bank data in your own books. This page runs on your computer, and needs no account anywhere.
      </p>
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
  const latest = useLoad("rows", { query: {}, limit: 5 }, attention);
  const checks = useLoad("checks", undefined, latest);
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
          <Accounts load={balances} checks={checks} />
        </Card>
        {!balances.isDone && (
          <Card title="Net worth">
            <Skeleton />
          </Card>
        )}
        {balances.data?.worth.length ? <Worths worths={balances.data.worth} after={checks} /> : null}
      </div>
      {latest.data?.rows.length ? (
        <Card title="Latest transactions" actions={<Link to="/transactions">See all</Link>}>
          <Table label="Latest transactions" rows={latest.data.rows} columns={rowColumns(({ row }: FoundRow) => row)} />
        </Card>
      ) : null}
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
