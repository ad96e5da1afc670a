import type { PaymentRecord } from "@banking-tool/client";
import type { ShownJob } from "@banking-tool/web";
import type { VNode } from "preact";
import { setParams, useAddress } from "../../address.ts";
import { formatMoney } from "../../amounts.ts";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { inPageWords } from "../../messages.ts";
import { ActionButton, AskingButton } from "../../parts/buttons.tsx";
import { Dialog } from "../../parts/dialog.tsx";
import { Facts, Lines, Money } from "../../parts/layout.tsx";
import { Loaded, Warnings } from "../../parts/states.tsx";
import { StatusBadge } from "../../parts/status-badge.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { tellOfRun } from "../../parts/toasts.tsx";
import { useSetup } from "../../setup.ts";
import { count, formatDay, formatInstant, fullAccountName, sentence } from "../../wording.ts";

export function describeJob({ type, order, totals }: ShownJob): string {
  if (!order) return type === "collect" ? "Read the inbox" : `Fetch ${type.replaceAll("-", " ")}`;
  const sum = totals.map(({ amount, currency }) => formatMoney(amount, currency)).join(" and ");
  const [only, second] = order.payments;
  const whom = second ? count(order.payments.length, "payment") : only?.party.name;
  return [`${type === "transfer" ? "Transfer" : "Direct debit"} of ${sum}`, whom].filter(Boolean).join(", ");
}

/** The job that the address names, if any. */
export function JobInAddress(): VNode | null {
  const { job: id } = useAddress().params;
  if (!id) return null;
  return (
    <Dialog title={`Job ${id}`} onClose={() => setParams({ job: undefined }, { replace: true })}>
      <JobDetails id={id} />
    </Dialog>
  );
}

/** `said` stands above it already. */
export function JobDetails({ id, said = [] }: { id: string; said?: string[] }): VNode {
  const { accountOf } = useSetup();
  return (
    <Loaded load={useLoad("job", { id })}>
      {(job) => (
        <>
          <p class="row-title">
            <span class="grow">{describeJob(job)}</span> <StatusBadge status={job.status} />
          </p>
          <Facts
            facts={{
              Account: job.accountId && fullAccountName(accountOf(job.accountId)),
              Login: job.user,
              From: job.from && formatDay(job.from),
              "To be paid on": job.order?.date && formatDay(job.order.date),
            }}
          />
          <Warnings texts={job.error && !said.includes(job.error.message) ? [job.error.message] : []} />
          {job.order && <JobPayments job={job} />}
          <h3>Trail</h3>
          <ol class="trail">
            {job.history.map(({ at, status, reason }) => (
              <li key={at + status + reason}>
                <strong>{sentence(status)}</strong> <span class="muted">{formatInstant(at)}</span>
                <p class="muted">
                  {reason === "enqueued by cli" ? "Ordered here or by a command" : sentence(inPageWords(reason))}
                </p>
              </li>
            ))}
          </ol>
          <JobActions job={job} />
        </>
      )}
    </Loaded>
  );
}

function JobPayments({ job: { id, status: jobStatus, order, error } }: { job: ShownJob }): VNode {
  const isBatchAtBank = jobStatus === "pending" && (order?.payments.length ?? 0) > 1;
  const leftOut = ({ name, status, endToEndId }: PaymentRecord): VNode | false =>
    isBatchAtBank &&
    status === "pending" && (
      <AskingButton
        kind="quiet"
        question={`Did the bank leave out ${name ?? "this payment"}?`}
        consequence="Say so only if you have seen it at the bank. The payment can then be ordered again."
        confirm="It was not paid"
        run={() => call("resolveJob", { id, sent: false, payments: [endToEndId] })}
      >
        Mark as not paid
      </AskingButton>
    );
  const columns: Column<PaymentRecord>[] = [
    {
      title: "Name",
      cell: ({ name, iban, party, reason }) => (
        <Lines
          main={name ?? party.accountNumber}
          sub={reason && reason !== error?.message ? inPageWords(reason) : iban}
        />
      ),
    },
    { title: "Amount", class: "number", cell: (payment) => <Money {...payment} /> },
    {
      title: "Status",
      class: "tight",
      cell: (payment) => <Lines main={<StatusBadge status={payment.status} />} sub={leftOut(payment)} />,
    },
  ];
  return (
    <Loaded load={useLoad("payments", { jobId: id })}>
      {({ payments }) => <Table label="Its payments" rows={payments} columns={columns} />}
    </Loaded>
  );
}

function JobActions({ job }: { job: ShownJob }): VNode {
  const { id, status, queue, order } = job;
  const run = (): Promise<void> => call("runJob", { id }).then(tellOfRun);
  const isWaiting = status === "waiting" || status === "needs-person";
  return (
    <div class="actions">
      {isWaiting && (
        <ActionButton kind="primary" run={run}>
          {order ? "Send now" : "Run now"}
        </ActionButton>
      )}
      {queue === "pending" && (
        <>
          <ActionButton run={run}>Ask the bank</ActionButton>
          <AskingButton
            question="Has the bank got this order?"
            consequence="Say so only if you have seen it at the bank."
            confirm="It was sent"
            run={() => call("resolveJob", { id, sent: true })}
          >
            It was sent
          </AskingButton>
          <AskingButton
            question="Are you sure that the bank lacks this order?"
            consequence="Look at the bank first. If it has the order after all, and you give it again, it is paid twice."
            confirm="It was not sent"
            overruling={{ "sender-alive": "I have made sure that this process has ended" }}
            run={(force) => call("resolveJob", { id, sent: false, force })}
          >
            It was not sent
          </AskingButton>
        </>
      )}
      {(isWaiting || status === "pending") && (
        <AskingButton
          question={`Cancel job ${id}?`}
          consequence={isWaiting ? "It will not be sent." : "The bank is asked to withdraw it."}
          confirm="Cancel the job"
          run={() => call("cancelJob", { id })}
        >
          Cancel the job
        </AskingButton>
      )}
      {(status === "failed" || status === "cancelled") && (
        <AskingButton
          question={`Try job ${id} again?`}
          consequence={`${describeJob(job)}. It is sent to the bank at once.`}
          confirm="Try again"
          overruling={{
            "duplicate-payment": "I mean to pay this a second time",
            "not-retryable": job.error?.code === "restored" ? "I have seen at the bank that it is not paid" : undefined,
          }}
          run={(force) => call("retryJob", { id, force }).then(run)}
        >
          Try again
        </AskingButton>
      )}
      {queue === "finished" && (
        <ActionButton kind="quiet" run={() => call("archiveJob", { id })}>
          Archive
        </ActionButton>
      )}
    </div>
  );
}
