import type { DeliverySummary } from "@banking-tool/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../../amounts.ts";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { AskingButton } from "../../parts/buttons.tsx";
import { FileDrop } from "../../parts/forms.tsx";
import { Card, Lines, Screen } from "../../parts/layout.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { tell } from "../../parts/toasts.tsx";
import { useSetup } from "../../setup.ts";
import { accountName, count, formatInstant, originOf } from "../../wording.ts";
import { FileCard } from "./file-card.tsx";

export function Import(): VNode {
  // One at a time, since what is new in a file depends on those before it.
  const [waiting, setWaiting] = useState<{ id: string; file: File }[]>([]);
  const [current, ...others] = waiting;
  const add = (files: File[]): void =>
    setWaiting([...waiting, ...files.map((file) => ({ id: crypto.randomUUID(), file }))]);
  return (
    <Screen title="Import">
      {current ? (
        <FileCard key={current.id} file={current.file} others={others.length} onDone={() => setWaiting(others)} />
      ) : (
        <FileDrop
          multiple
          label="Drop statement files here, or choose them"
          hint="CSV, Excel, PDF, OFX, QIF, CAMT, MT940 or ZIP. Nothing is stored until you confirm."
          onFiles={add}
        />
      )}
      <Card title="Earlier imports">
        <Loaded load={useLoad("imports")}>{(imports) => <Earlier imports={imports} />}</Loaded>
      </Card>
    </Screen>
  );
}

function Earlier({ imports }: { imports: DeliverySummary[] }): VNode {
  const { accountOf } = useSetup();
  if (imports.length === 0) return <Empty icon="list" title="Nothing imported yet" />;
  async function undo(id: string): Promise<void> {
    const { removed } = await call("undoImport", { id });
    tell(`Undone. ${count(removed, "transaction")} removed.`);
  }
  const accountsOf = ({ accountIds }: DeliverySummary): string =>
    accountIds.map((id) => accountName(accountOf(id))).join(", ");
  const columns: Column<DeliverySummary>[] = [
    { title: "No.", class: "tight muted", cell: ({ id }) => id },
    { title: "Source", class: "text", cell: (each) => <Lines main={originOf(each)} sub={accountsOf(each)} /> },
    { title: "When", class: "tight muted wide", cell: ({ at }) => formatInstant(at) },
    { title: "New", class: "number", cell: ({ added }) => formatNumber(added) },
    { title: "Known", class: "number wide", cell: ({ known }) => formatNumber(known) },
    {
      title: "Actions",
      head: null,
      class: "number",
      cell: (each) => (
        <AskingButton
          kind="quiet"
          label={`Undo import ${each.id}`}
          question={`Undo import ${each.id}?`}
          consequence={`${originOf(each)}: its transactions leave the history, unless another import has them too.`}
          confirm="Undo the import"
          run={() => undo(each.id)}
        >
          Undo
        </AskingButton>
      ),
    },
  ];
  return <Table label="Earlier imports" rows={imports} columns={columns} keyOf={({ id }) => id} />;
}
