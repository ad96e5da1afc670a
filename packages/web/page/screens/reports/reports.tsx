import type { VNode } from "preact";
import { Screen } from "../../parts/layout.tsx";
import { type Tab, Tabs } from "../../parts/links.tsx";
import { Holdings, Owed, RecurringCharges } from "./lists.tsx";
import { Spending } from "./spending.tsx";
import { YearEndReport } from "./year-end.tsx";

const TABS: Tab[] = [
  { name: "spending", title: "Income and spending", View: Spending },
  { name: "recurring", title: "Recurring", View: RecurringCharges },
  { name: "holdings", title: "Holdings", View: Holdings },
  { name: "owed", title: "Who owes", View: Owed },
  { name: "year-end", title: "Year end", View: YearEndReport },
];

export function Reports(): VNode {
  return (
    <Screen title="Reports">
      <Tabs tabs={TABS} />
    </Screen>
  );
}
