import type { Due } from "@banking-tool/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call, type Output } from "../../connection.ts";
import { AccountSelect, Field, FileDrop, Form, type Values } from "../../parts/forms.tsx";
import { Card, Lines, Money } from "../../parts/layout.tsx";
import { Warnings } from "../../parts/states.tsx";
import { StatusBadge } from "../../parts/status-badge.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { today } from "../../wording.ts";
import { LeftOutField, titlesIn } from "./left-out.tsx";

const COLUMNS: Column<Due>[] = [
  {
    title: "Name",
    cell: ({ name, iban, mandateId, reason, matchedBy }) => (
      <Lines main={name ?? iban ?? mandateId} sub={reason ?? (matchedBy && `Known by ${matchedBy}`)} />
    ),
  },
  {
    title: "Expected",
    class: "number wide",
    cell: ({ expected, currency }) => <Money amount={expected} currency={currency} />,
  },
  {
    title: "Received",
    class: "number",
    cell: ({ received, currency }) => <Money amount={received} currency={currency} />,
  },
  { title: "Status", class: "tight", cell: ({ status }) => <StatusBadge status={status} /> },
];

export function Dues(): VNode {
  const [file, setFile] = useState<File>();
  const [result, setResult] = useState<Output<"dues">>();
  async function compare({ account, from, to, leftOut }: Values): Promise<void> {
    if (!file) throw new Error("Choose a file first.");
    setResult(await call("dues", { accountId: account, from, to, ignoreColumns: titlesIn(leftOut) }, file));
  }
  const paid = result?.dues.filter(({ status }) => status === "paid" || status === "over");
  return (
    <>
      <Card>
        <Form submit="See who has paid" keepsScreen onSubmit={compare}>
          <FileDrop
            label={file?.name ?? "Drop the list of expected payments here, or choose it"}
            hint="A CSV file with a name and an amount in each row, and the IBAN if you have it."
            onFiles={([first]) => setFile(first)}
          />
          <AccountSelect any="All accounts" />
          <Field label="From" name="from" type="date" initial={`${today().slice(0, 4)}-01-01`} />
          <Field label="To" name="to" type="date" />
          <LeftOutField />
        </Form>
      </Card>
      {result && (
        <Card title={`${paid?.length} of ${result.dues.length} have paid in full`}>
          <Warnings texts={result.warnings} />
          <Table label="Dues" rows={result.dues} columns={COLUMNS} />
        </Card>
      )}
    </>
  );
}
