import type { Payment } from "@banking-tool/client";
import type { Draft } from "@banking-tool/web";
import type { VNode } from "preact";
import { addressOf, setParams } from "../../address.ts";
import { formatMoney, formatNumber } from "../../amounts.ts";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { Form } from "../../parts/forms.tsx";
import { Card, Facts, Lines, Money } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Loaded, Warnings } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { useSetup } from "../../setup.ts";
import { formatDay, fullAccountName } from "../../wording.ts";
import { JobDetails } from "../banks/job-dialog.tsx";

function payeeOf({ party, purpose, creditorReference, date, mandate }: Payment): VNode {
  const account = party.iban ?? [party.bankCode, party.accountNumber].filter(Boolean).join(" / ");
  const details = [
    account,
    purpose ?? creditorReference,
    mandate?.id && `Mandate ${mandate.id}`,
    date && formatDay(date),
  ];
  return <Lines main={party.name} sub={details.filter(Boolean).join("\n")} />;
}

const COLUMNS: Column<Payment>[] = [
  { title: "Name, account and purpose", class: "message", cell: payeeOf },
  { title: "Amount", class: "number", cell: (payment) => <Money {...payment} /> },
];

/** The draft is in the address, so a reload shows the same order, or what became of it. */
export function OrderReview({ id, onConfirm }: { id: string; onConfirm(): void }): VNode {
  return (
    <Loaded load={useLoad("draft", { id })}>
      {(draft) =>
        draft.jobId ? (
          <Outcome jobId={draft.jobId} run={draft.run} />
        ) : (
          <Confirming id={id} draft={draft} onConfirm={onConfirm} />
        )
      }
    </Loaded>
  );
}

function Confirming({ id, draft, onConfirm }: { id: string; draft: Draft; onConfirm(): void }): VNode {
  const { type, accountId, totals, prepared } = draft;
  const { order, notes, preview } = prepared;
  const total = totals.map(({ amount, currency }) => formatMoney(amount, currency)).join(" and ");
  const isDatedSingly = order.payments.some(({ date }) => date);
  return (
    <Card title="This is what will be sent">
      <Facts
        large
        facts={{
          Total: total,
          Payments: order.payments.length > 1 && formatNumber(order.payments.length),
          [type === "transfer" ? "From" : "Into"]: fullAccountName(useSetup().accountOf(accountId)),
          When: order.instant
            ? "Instantly"
            : isDatedSingly
              ? "On several days"
              : order.date
                ? formatDay(order.date)
                : "As soon as possible",
        }}
      />
      <Warnings texts={notes} />
      <Table label="Payments in this order" rows={order.payments} columns={COLUMNS} />
      {preview && (
        <details>
          <summary>The document for the bank</summary>
          <pre>{preview}</pre>
        </details>
      )}
      <Form
        submit={`Confirm and ${type === "transfer" ? "pay" : "collect"} ${total}`}
        onSubmit={() => call("confirmOrder", { id }).then(onConfirm)}
        onCancel={() => setParams({ draft: undefined })}
      />
    </Card>
  );
}

function Outcome({ jobId, run }: { jobId: string; run: Draft["run"] }): VNode {
  const failures = run?.failures.map(({ message }) => message) ?? [];
  const all = (
    <Link class="button" to={addressOf("/payments")}>
      All payments
    </Link>
  );
  return (
    <Card title={`This order is job ${jobId}`} actions={all}>
      <Warnings tone="bad" texts={failures} />
      <Warnings tone="plain" texts={run?.notes ?? []} />
      <JobDetails id={jobId} said={failures} />
    </Card>
  );
}
