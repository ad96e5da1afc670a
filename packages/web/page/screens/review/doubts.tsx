import type { ReviewItem } from "@banking-tool/client";
import type { ReviewAnswer } from "@banking-tool/web";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call, type Input } from "../../connection.ts";
import { useAction, useLoad } from "../../loading.ts";
import { Card } from "../../parts/layout.tsx";
import { RowFacts } from "../../parts/row-facts.tsx";
import { Empty, Loaded, Problem } from "../../parts/states.tsx";
import { count, sentence } from "../../wording.ts";
import { useKeys } from "./keys.ts";

export function Doubts(): VNode {
  return <Loaded load={useLoad("toReview")}>{(items) => <Deciding items={items} />}</Loaded>;
}

function Deciding({ items }: { items: ReviewItem[] }): VNode {
  const action = useAction();
  const [decided, setDecided] = useState<{ id: string; answer: ReviewAnswer }[]>([]);
  const [shownId, setShownId] = useState<string>();
  // An answer may settle other rows, so after one there is nothing to decide until the list is new.
  const [outdated, setOutdated] = useState<ReviewItem[]>();
  const item = items.find(({ id }) => id === shownId) ?? items[0];

  const decide = (verdict: Input<"decide">["verdict"], into?: string) => (): unknown =>
    item &&
    outdated !== items &&
    action.run(async () => {
      setDecided([...decided, { id: item.id, answer: await call("decide", { id: item.id, verdict, into }) }]);
      setOutdated(items);
    });
  const later = (): void => setShownId(item && items[items.indexOf(item) + 1]?.id);
  const undo = (): unknown =>
    action.run(async () => {
      const last = decided.at(-1);
      if (!last) return;
      await call("retract", last.answer);
      setDecided(decided.slice(0, -1));
      setShownId(last.id);
    });
  const merges = item?.candidates.map(({ id }) => decide("merge", id)) ?? [];
  const drop = item && !item.held ? decide("drop") : undefined;
  useKeys({
    ...Object.fromEntries(merges.map((merge, index) => [index + 1, merge])),
    K: decide("keep"),
    D: drop,
    L: later,
    U: undo,
  });

  const button = (text: string, key: string | number, onClick: () => unknown): VNode => (
    <button type="button" onClick={onClick} aria-keyshortcuts={String(key)}>
      {text} <kbd>{key}</kbd>
    </button>
  );
  const undoButton = decided.length > 0 && button("Undo", "U", undo);
  if (!item) {
    return (
      <Card>
        <Empty icon="check" title="Nothing to review" action={undoButton}>
          A transaction that may repeat another waits here until you decide.
        </Empty>
        <Problem error={action.error} />
      </Card>
    );
  }
  const actions = (
    <>
      {undoButton}
      {items.length > 1 && button("Later", "L", later)}
    </>
  );
  return (
    <Card title={`${count(items.length, "transaction")} to decide`} actions={actions}>
      <p aria-live="polite">
        {sentence(item.reason)}. {item.held && "Until you decide, it is left out of all sums."}
      </p>
      <div class="panels">
        <div class="panel marked">
          <h3>In question</h3>
          <RowFacts row={item} accountId={item.accountId} />
          <div class="actions">
            {button(item.held ? "A transaction of its own" : "Keep it", "K", decide("keep"))}
            {drop && button("Drop it", "D", drop)}
          </div>
        </div>
        {item.candidates.map((candidate, index) => (
          <div key={candidate.id} class="panel">
            <h3>In your history</h3>
            <RowFacts row={candidate} accountId={candidate.accountId} />
            <div class="actions">{button("The same as this", index + 1, decide("merge", candidate.id))}</div>
          </div>
        ))}
      </div>
      <Problem error={action.error} />
    </Card>
  );
}
