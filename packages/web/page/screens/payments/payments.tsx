import type { PaymentRecord, PaymentStatus } from "@banking-tool/client";
import type { VNode } from "preact";
import { addressOf, setParams, useAddress } from "../../address.ts";
import { formatNumber } from "../../amounts.ts";
import { useLoad } from "../../loading.ts";
import { inPageWords } from "../../messages.ts";
import { Select } from "../../parts/forms.tsx";
import { Card, Lines, Money, Screen } from "../../parts/layout.tsx";
import { Link, type Tab, Tabs } from "../../parts/links.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { StatusBadge } from "../../parts/status-badge.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { formatDay, sentence } from "../../wording.ts";
import { JobInAddress } from "../banks/job-dialog.tsx";
import { Dues } from "./dues.tsx";
import { NewOrder } from "./order-form.tsx";

const TABS: Tab[] = [
  { name: "list", title: "All payments", View: List },
  { name: "transfer", title: "New transfer", View: () => <NewOrder isBatch={false} /> },
  { name: "batch", title: "Batch from a file", View: () => <NewOrder isBatch /> },
  { name: "dues", title: "Dues", View: Dues },
];

export function Payments(): VNode {
  return (
    <Screen title="Payments">
      <Tabs tabs={TABS} />
    </Screen>
  );
}

const STATUSES: PaymentStatus[] = ["waiting", "pending", "unknown", "paid", "rejected", "returned", "cancelled"];

const COLUMNS: Column<PaymentRecord>[] = [
  { title: "Date", class: "tight muted wide", cell: ({ date, trail }) => formatDay(date ?? trail[0]?.at ?? "") },
  {
    title: "Name",
    class: "text",
    cell: ({ jobId, name, party, reason, purpose, iban }) => (
      <button type="button" class="row-opener" onClick={() => setParams({ job: jobId })}>
        <Lines main={name ?? iban ?? party.accountNumber} sub={reason ? inPageWords(reason) : purpose} />
      </button>
    ),
  },
  { title: "Kind", class: "tight muted wide", cell: ({ type }) => (type === "transfer" ? "Transfer" : "Direct debit") },
  { title: "Amount", class: "number", cell: (payment) => <Money {...payment} /> },
  { title: "Status", class: "tight", cell: ({ status }) => <StatusBadge status={status} /> },
];

function List(): VNode {
  const { params } = useAddress();
  const status = STATUSES.find((each) => each === params.status);
  const start = (
    <Link class="button primary" to={addressOf("/payments", { tab: "transfer" })}>
      Enter a transfer
    </Link>
  );
  return (
    <>
      <div class="toolbar">
        <Select
          label="Status"
          value={status ?? ""}
          onChange={(value) => setParams({ status: value || undefined }, { replace: true })}
          choices={[["", "Any"], ...STATUSES.map((each) => [each, sentence(each)] as const)]}
        />
      </div>
      <Card>
        <Loaded load={useLoad("payments", { status })}>
          {({ count, payments }) => (
            <>
              {count > 0 ? (
                <Table label="Payments" rows={payments} columns={COLUMNS} />
              ) : (
                <Empty
                  icon="send"
                  title={status ? `No payment is ${status}` : "No payments yet"}
                  action={!status && start}
                />
              )}
              {count > payments.length && <p class="muted">These are the newest of {formatNumber(count)}.</p>}
            </>
          )}
        </Loaded>
      </Card>
      <JobInAddress />
    </>
  );
}
