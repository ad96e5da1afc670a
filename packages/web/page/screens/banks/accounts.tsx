import type { KnownAccount } from "@banking-tool/client";
import type { VNode } from "preact";
import { setParams, useAddress } from "../../address.ts";
import { Icon } from "../../parts/icons.tsx";
import { Card, Lines } from "../../parts/layout.tsx";
import { Empty } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { useSetup } from "../../setup.ts";
import { fullAccountName } from "../../wording.ts";
import { AccountDialog } from "./account-dialog.tsx";

const NEW = "new";

const COLUMNS: Column<KnownAccount>[] = [
  {
    title: "Account",
    class: "text",
    cell: (account) => (
      <button type="button" class="row-opener" onClick={() => setParams({ account: account.id })}>
        <Lines main={fullAccountName(account)} sub={account.owner} />
      </button>
    ),
  },
  { title: "Login", class: "tight muted", cell: ({ user }) => user ?? "None" },
  { title: "Currency", class: "tight muted wide", cell: ({ currency }) => currency },
];

export function AccountList(): VNode {
  const { accounts, accountOf } = useSetup();
  const { account: id } = useAddress().params;
  const account = accountOf(id);
  const close = (): void => setParams({ account: undefined }, { replace: true });
  return (
    <>
      <div class="actions">
        <button type="button" class="primary" onClick={() => setParams({ account: NEW })}>
          <Icon name="plus" /> Add an account
        </button>
      </div>
      <Card>
        {accounts.length > 0 ? (
          <Table label="Accounts" rows={accounts} columns={COLUMNS} keyOf={(each) => each.id} />
        ) : (
          <Empty icon="bank" title="No accounts yet">
            Files and logins bring their own. Add one here for cash, or to pay from through an outbox.
          </Empty>
        )}
      </Card>
      {(account || id === NEW) && <AccountDialog key={id} account={account} onClose={close} />}
    </>
  );
}
