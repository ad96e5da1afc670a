import type { QueueName } from "@banking-tool/client";
import type { ShownJob } from "@banking-tool/web";
import type { VNode } from "preact";
import { addressOf, setParams, useAddress } from "../../address.ts";
import { formatNumber } from "../../amounts.ts";
import { useLoad } from "../../loading.ts";
import { inPageWords } from "../../messages.ts";
import { Card, Lines } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { StatusBadge } from "../../parts/status-badge.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { useSetup } from "../../setup.ts";
import { accountName, formatInstant, sentence } from "../../wording.ts";
import { describeJob, JobInAddress } from "./job-dialog.tsx";

const QUEUES: Record<QueueName, string> = {
  enqueued: "Nothing waits to be sent",
  pending: "Nothing is undecided at a bank",
  finished: "No job has finished yet",
  archived: "The archive is empty",
};

export function Jobs(): VNode {
  const { accountOf } = useSetup();
  const wanted = useAddress().params.queue ?? "";
  const queue = wanted in QUEUES ? (wanted as QueueName) : "enqueued";
  const columns: Column<ShownJob>[] = [
    { title: "No.", class: "tight muted", cell: ({ id }) => id },
    {
      title: "Job",
      class: "text",
      cell: (job) => (
        <button type="button" class="row-opener" onClick={() => setParams({ job: job.id })}>
          <Lines
            main={describeJob(job)}
            sub={
              job.error
                ? inPageWords(job.error.message)
                : job.accountId
                  ? accountName(accountOf(job.accountId))
                  : job.user
            }
          />
        </button>
      ),
    },
    { title: "Changed", class: "tight muted wide", cell: ({ changedAt }) => formatInstant(changedAt) },
    { title: "Status", class: "tight", cell: ({ status }) => <StatusBadge status={status} /> },
  ];
  return (
    <>
      <nav class="segments" aria-label="Queues">
        {Object.keys(QUEUES).map((name) => (
          <Link
            key={name}
            to={addressOf("/banks", { tab: "jobs", queue: name })}
            aria-current={name === queue ? "page" : undefined}
          >
            {sentence(name)}
          </Link>
        ))}
      </nav>
      <Card>
        <Loaded load={useLoad("jobs", { queue })}>
          {({ count, jobs }) => (
            <>
              {count === 0 ? (
                <Empty icon="list" title={QUEUES[queue]} />
              ) : (
                <Table label="Jobs" rows={jobs} columns={columns} />
              )}
              {count > jobs.length && <p class="muted">These are the newest of {formatNumber(count)}.</p>}
            </>
          )}
        </Loaded>
      </Card>
      <JobInAddress />
    </>
  );
}
