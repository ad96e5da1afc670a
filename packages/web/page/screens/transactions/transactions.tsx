import type { BooksQuery, FoundRow, SearchPage } from "@banking-tool/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { queryOf, setParams, useAddress } from "../../address.ts";
import { useLoad } from "../../loading.ts";
import { Icon } from "../../parts/icons.tsx";
import { Badge, Card, Lines, Money, Screen } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Empty, Loaded, Problem } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { accountName, count, formatDay, titleOf } from "../../wording.ts";
import { BulkEditor } from "./bulk-editor.tsx";
import { Filters } from "./filters.tsx";
import { Pending } from "./pending.tsx";
import { RowEditor } from "./row-editor.tsx";

export function Transactions(): VNode {
  const { cursor, ...filters } = useAddress().params;
  function found(): VNode {
    try {
      return <Found query={queryOf(filters)} cursor={cursor} isFiltered={Object.keys(filters).length > 0} />;
    } catch (error) {
      return <Problem error={error as Error} />;
    }
  }
  const add = (
    <Link class="button" to="/add">
      <Icon name="plus" /> Add entry
    </Link>
  );
  return (
    <Screen title="Transactions" actions={add}>
      <Filters />
      {found()}
    </Screen>
  );
}

function Found({ query, cursor, isFiltered }: { query: BooksQuery; cursor?: string; isFiltered: boolean }): VNode {
  const page = useLoad("rows", { query, cursor });
  return (
    <>
      {!cursor && !page.error && <Pending query={query} />}
      <Card>
        <Loaded load={page}>
          {(data) =>
            data.rows.length > 0 || cursor ? (
              <Rows key={JSON.stringify([query, cursor])} page={data} isFirst={!cursor} />
            ) : (
              <NoRows isFiltered={isFiltered} />
            )
          }
        </Loaded>
      </Card>
    </>
  );
}

function NoRows({ isFiltered }: { isFiltered: boolean }): VNode {
  const [title, to, action] = isFiltered
    ? ["Nothing fits this search", "/transactions", "Show all"]
    : ["No transactions yet", "/import", "Import a statement"];
  const link = (
    <Link class="button" to={to}>
      {action}
    </Link>
  );
  return <Empty icon="search" title={title} action={link} />;
}

const idOf = ({ row }: FoundRow): string => row.id ?? "";

function Rows({ page: { rows, next }, isFirst }: { page: SearchPage; isFirst: boolean }): VNode {
  const [opened, setOpened] = useState<string>();
  const [ticked, setTicked] = useState<string[]>([]);
  const [isEditingAll, setEditingAll] = useState(false);
  const chosen = rows.map(idOf).filter((id) => ticked.includes(id));
  const toggle = (id: string): void =>
    setTicked(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]);
  const isAll = chosen.length === rows.length;

  function turnTo(cursor: string | undefined): void {
    setParams({ cursor });
    scrollTo(0, 0);
  }

  function description(found: FoundRow): VNode {
    const { row } = found;
    const isOpen = opened === row.id;
    const sub = (
      <>
        <span class="narrow">{formatDay(row.date)} · </span>
        {[accountName(found.account), row.note ?? (row.payee && row.purpose)].filter(Boolean).join(" · ")}
      </>
    );
    return (
      <button
        type="button"
        class="row-opener"
        aria-expanded={isOpen}
        onClick={() => setOpened(isOpen ? undefined : row.id)}
      >
        <Lines main={titleOf(row)} sub={sub} />
        <span class="narrow">
          <Labels found={found} />
        </span>
      </button>
    );
  }

  const columns: Column<FoundRow>[] = [
    {
      title: "Select",
      class: "tight",
      head: (
        <input
          type="checkbox"
          aria-label="Select all"
          checked={isAll}
          onChange={() => setTicked(isAll ? [] : rows.map(idOf))}
        />
      ),
      cell: (found) => (
        <input
          type="checkbox"
          aria-label={`Select ${titleOf(found.row)}`}
          checked={chosen.includes(idOf(found))}
          onChange={() => toggle(idOf(found))}
        />
      ),
    },
    { title: "Date", class: "tight muted wide", cell: ({ row }) => formatDay(row.date) },
    { title: "Description", class: "text", cell: description },
    { title: "Category", class: "wide labels", cell: (found) => <Labels found={found} /> },
    { title: "Amount", class: "number", cell: amountOf },
    {
      title: "Balance",
      class: "number muted wide",
      cell: ({ row, balance }) => balance && <Money amount={balance} currency={row.currency} />,
    },
  ];
  return (
    <>
      {chosen.length > 0 && (
        <div class="selection">
          <strong class="grow">{count(chosen.length, "transaction")} selected</strong>
          <button type="button" class="primary" onClick={() => setEditingAll(true)}>
            Edit them
          </button>
          <button type="button" onClick={() => setTicked([])}>
            Clear
          </button>
        </div>
      )}
      <Table
        label="Transactions"
        rows={rows}
        columns={columns}
        keyOf={idOf}
        below={(found) => opened === found.row.id && <RowEditor found={found} onClose={() => setOpened(undefined)} />}
      />
      <div class="actions end">
        {!isFirst && (
          <button type="button" onClick={() => turnTo(undefined)}>
            Newest
          </button>
        )}
        {next && (
          <button type="button" onClick={() => turnTo(next)}>
            Older
          </button>
        )}
      </div>
      {isEditingAll && <BulkEditor ids={chosen} onClose={() => setEditingAll(false)} onSaved={() => setTicked([])} />}
    </>
  );
}

/** A search may count only some parts of a split. */
function amountOf({ row, counted }: FoundRow): VNode {
  const whole = counted !== row.amount && (
    <>
      of <Money amount={row.amount} currency={row.currency} />
    </>
  );
  return <Lines main={<Money flow amount={counted} currency={row.currency} />} sub={whole} />;
}

function Labels({ found: { row, transfer, skipped } }: { found: FoundRow }): VNode {
  const parts = [...new Set([row, ...(row.items ?? [])].flatMap(({ category }) => category ?? []))];
  const labels = skipped ? ["Skipped"] : transfer ? ["Transfer"] : parts.length === 0 && row.trade ? ["Trade"] : parts;
  return (
    <span class="badges">
      {labels.map((label) => (
        <Badge key={label}>{label}</Badge>
      ))}
      {labels.length === 0 && <Badge tone="warn">No category</Badge>}
      {row.tags?.map((tag) => (
        <span key={tag} class="tag">
          #{tag}
        </span>
      ))}
    </span>
  );
}
