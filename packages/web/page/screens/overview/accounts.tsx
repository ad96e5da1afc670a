import type { KnownAccount } from "@banking-tool/client";
import type { CheckResult } from "@banking-tool/web";
import type { VNode } from "preact";
import { addressOf, rowsAddress } from "../../address.ts";
import type { Output } from "../../connection.ts";
import type { Load } from "../../loading.ts";
import { Lines, Money } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Empty, Problem } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { useSetup } from "../../setup.ts";
import { accountName, ago } from "../../wording.ts";
import { CheckBadge } from "../review/reconcile.tsx";

interface Props {
  load: Load<Output<"balances">>;
  checks: Load<CheckResult[]>;
}

/** The names are there at once. Balances and checks fill in as they come. */
export function Accounts({ load, checks }: Props): VNode {
  const { balances, coverage } = load.data ?? {};
  const { accounts } = useSetup();
  if (accounts.length === 0) return <Empty icon="bank" title="No accounts yet" />;

  function name(account: KnownAccount): VNode {
    const last = coverage?.find(({ accountId }) => accountId === account.id)?.lastDelivery;
    const number = account.accountNumber !== accountName(account) && account.accountNumber;
    const sub = [number, coverage && (last ? `Updated ${ago(last)}` : "Nothing fetched yet")]
      .filter(Boolean)
      .join(" · ");
    return (
      <Lines main={<Link to={rowsAddress({ accounts: { id: account.id } })}>{accountName(account)}</Link>} sub={sub} />
    );
  }

  function agreement({ id }: KnownAccount): VNode | undefined {
    const check = checks.data?.find(({ accountId }) => accountId === id);
    return (
      check && (
        <Link to={addressOf("/review", { tab: "reconcile", account: id })}>
          <CheckBadge check={check} />
        </Link>
      )
    );
  }

  function balance(account: KnownAccount): VNode[] | string {
    if (!balances) return load.isDone ? "" : "…";
    const own = balances.filter((each) => each.account.id === account.id);
    return (own.length > 0 ? own : [{ amount: null, currency: null }]).map(({ amount, currency }) => (
      <span key={currency} class="line strong">
        <Money amount={amount} currency={currency} />
      </span>
    ));
  }

  return (
    <div class="loaded" aria-busy={!load.isDone}>
      <Table
        label="Accounts"
        rows={accounts}
        columns={[
          { title: "Account", cell: name },
          { title: "With the bank", class: "tight", cell: agreement },
          { title: "Balance", class: "number", cell: balance },
        ]}
      />
      <Problem error={load.error ?? checks.error} />
    </div>
  );
}
