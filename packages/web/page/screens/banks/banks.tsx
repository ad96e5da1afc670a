import type { VNode } from "preact";
import { Screen } from "../../parts/layout.tsx";
import { type Tab, Tabs } from "../../parts/links.tsx";
import { AccountList } from "./accounts.tsx";
import { Jobs } from "./jobs.tsx";
import { Logins } from "./logins.tsx";
import { Schedules } from "./schedules.tsx";

const TABS: Tab[] = [
  { name: "logins", title: "Logins", View: Logins },
  { name: "accounts", title: "Accounts", View: AccountList },
  { name: "jobs", title: "Jobs", View: Jobs },
  { name: "schedules", title: "Schedules", View: Schedules },
];

export function Banks(): VNode {
  return (
    <Screen title="Banks">
      <Tabs tabs={TABS} />
    </Screen>
  );
}
