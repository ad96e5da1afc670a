import type { Schedule } from "@banking-tool/client";
import type { VNode } from "preact";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { ActionButton } from "../../parts/buttons.tsx";
import { AccountSelect, Field, Form, type Values } from "../../parts/forms.tsx";
import { Card, Lines } from "../../parts/layout.tsx";
import { Empty, Loaded, Notice } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { ago, formatInstant } from "../../wording.ts";

const COLUMNS: Column<Schedule>[] = [
  {
    title: "Name",
    cell: ({ name, every, cron, lastError }) => (
      <Lines main={name} sub={lastError ?? (every ? `Every ${every}` : cron)} />
    ),
  },
  { title: "Last run", class: "tight muted wide", cell: ({ lastRunAt }) => (lastRunAt ? ago(lastRunAt) : "Never") },
  { title: "Next due", cell: ({ nextDueAt }) => formatInstant(nextDueAt) },
  {
    title: "Actions",
    head: null,
    class: "number",
    cell: ({ name }) => (
      <ActionButton kind="quiet" label={`Remove ${name}`} run={() => call("removeSchedule", { name })}>
        Remove
      </ActionButton>
    ),
  },
];

export function Schedules(): VNode {
  async function add({ name = "", account, when = "" }: Values, form: HTMLFormElement): Promise<void> {
    const timing = when.split(/\s+/).length >= 5 ? { cron: when } : { every: when };
    await call("addSchedule", { name, accounts: account ? { id: account } : {}, ...timing });
    form.reset();
  }
  return (
    <>
      <Notice>
        Schedules run without this page, once you have set them up with <code>banking-tool schedule install</code>. They
        only fetch, and never pay.
      </Notice>
      <Card>
        <Loaded load={useLoad("schedules")}>
          {(all) =>
            all.length > 0 ? (
              <Table label="Schedules" rows={all} columns={COLUMNS} />
            ) : (
              <Empty icon="sync" title="No schedules" />
            )
          }
        </Loaded>
      </Card>
      <Card title="Add a schedule">
        <Form submit="Add" onSubmit={add}>
          <Field label="Name" name="name" required />
          <AccountSelect any="All accounts" />
          <Field label="How often" name="when" required initial="1d" hint="Such as 6h or 1d, or a cron expression." />
        </Form>
      </Card>
    </>
  );
}
