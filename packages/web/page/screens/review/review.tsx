import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Screen } from "../../parts/layout.tsx";
import { type Tab, Tabs } from "../../parts/links.tsx";
import { useSetup } from "../../setup.ts";
import { Categorise } from "./categorise.tsx";
import { Doubts } from "./doubts.tsx";
import { Reconcile } from "./reconcile.tsx";

const TABS: Tab[] = [
  { name: "doubts", title: "Possible repeats", View: Doubts },
  { name: "categorise", title: "Categorise", View: Categorise },
  { name: "reconcile", title: "Reconcile", View: Reconcile },
];

export function Review(): VNode {
  // Settled once, so that the last decision can still be undone.
  const [first] = useState(useSetup().toReview > 0 ? "doubts" : "categorise");
  return (
    <Screen title="Review">
      <Tabs tabs={TABS} first={first} />
    </Screen>
  );
}
