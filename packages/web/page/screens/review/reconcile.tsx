import type { Day } from "@banking-tool/client";
import type { CheckResult } from "@banking-tool/web";
import type { VNode } from "preact";
import { rowsAddress, setParams, useAddress } from "../../address.ts";
import { readAmount } from "../../amounts.ts";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { AskingButton } from "../../parts/buttons.tsx";
import { AccountSelect, Field, Form, type Values } from "../../parts/forms.tsx";
import { Badge, Card, Money } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { NoAccounts } from "../../parts/no-accounts.tsx";
import { Loaded, Notice, Warnings } from "../../parts/states.tsx";
import { tell } from "../../parts/toasts.tsx";
import { useSetup } from "../../setup.ts";
import { accountName, formatDays } from "../../wording.ts";

const STATUSES = {
  agrees: ["good", "Agrees"],
  differs: ["bad", "Differs"],
  unverifiable: ["plain", "Unchecked"],
} as const;

export function CheckBadge({ check }: { check: CheckResult }): VNode {
  const [tone, text] = STATUSES[check.status];
  return <Badge tone={tone}>{text}</Badge>;
}

export function Reconcile(): VNode {
  const { accounts, accountOf } = useSetup();
  const account = accountOf(useAddress().params.account) ?? accounts[0];
  const checks = useLoad("checks");
  if (!account) return <NoAccounts />;
  const accountId = account.id;
  const check = checks.data?.find((each) => each.accountId === accountId);

  async function enter({ date, balance = "" }: Values, form: HTMLFormElement): Promise<void> {
    const { importId } = await call("reconcile", { accountId, date: date as Day, amount: readAmount(balance) });
    for (const input of form.querySelectorAll("input")) input.value = "";
    tell("The balance is stored.", () => call("undoImport", { id: importId }));
  }
  return (
    <div class="halves">
      <Card title="Enter a statement’s balance">
        <p class="muted">It takes two balances to check the transactions between them.</p>
        <Form submit="Check" onSubmit={enter}>
          <AccountSelect whole value={accountId} onChange={(id) => setParams({ account: id }, { replace: true })} />
          <Field label="At the end of" name="date" type="date" required />
          <Field label="Balance" name="balance" required hint="What you owe on a card is negative." />
        </Form>
      </Card>
      <Card title={accountName(account)} actions={check && <CheckBadge check={check} />}>
        <Loaded load={checks}>{() => check && <Findings check={check} />}</Loaded>
      </Card>
    </div>
  );
}

function Findings({ check }: { check: CheckResult }): VNode {
  const { accountId, status, checked, differences, gaps, notes } = check;
  return (
    <>
      {status === "agrees" && (
        <Notice tone="good">The balances bear out the transactions{checked && ` from ${formatDays(checked)}`}.</Notice>
      )}
      {status === "unverifiable" && notes.length === 0 && <p>There are too few balances to check this account.</p>}
      {differences.map((difference) => (
        <Notice key={JSON.stringify(difference)} tone="bad">
          From{" "}
          <Link to={rowsAddress({ accounts: { id: accountId }, from: difference.from, to: difference.to })}>
            {formatDays(difference)}
          </Link>
          , the balance moved by <Money {...difference} /> that no transaction accounts for.
        </Notice>
      ))}
      <Warnings texts={gaps.map((gap) => `Nothing that you imported covers ${formatDays(gap)}.`)} />
      <Warnings texts={notes} tone="plain" />
      {differences.length + gaps.length > 0 && (
        <div class="actions">
          <Link class="button" to="/import">
            Import what is missing
          </Link>
          <AskingButton
            question="Accept this account as it is?"
            consequence="These differences and gaps are no longer reported. New ones still are."
            confirm="Accept"
            run={() => call("acceptDifferences", { accountId })}
          >
            Accept as it is
          </AskingButton>
        </div>
      )}
    </>
  );
}
