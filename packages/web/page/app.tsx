import type { ComponentType, VNode } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { useAddress } from "./address.ts";
import { lockedOut } from "./connection.ts";
import { refresh, useLoad } from "./loading.ts";
import { ActivityBar } from "./parts/activity.tsx";
import { Icon, type IconName } from "./parts/icons.tsx";
import { Link } from "./parts/links.tsx";
import { Empty, Loaded, Problem } from "./parts/states.tsx";
import { Toasts, withdrawUndo } from "./parts/toasts.tsx";
import { Banks } from "./screens/banks/banks.tsx";
import { Entry } from "./screens/entry.tsx";
import { Import } from "./screens/import/import.tsx";
import { Overview } from "./screens/overview/overview.tsx";
import { Payments } from "./screens/payments/payments.tsx";
import { Reports } from "./screens/reports/reports.tsx";
import { Review } from "./screens/review/review.tsx";
import { Transactions } from "./screens/transactions/transactions.tsx";
import { SetupContext } from "./setup.ts";
import { useShared } from "./shared-state.ts";

const SCREENS: { path: string; title: string; icon: IconName; Screen: ComponentType }[] = [
  { path: "/", title: "Overview", icon: "home", Screen: Overview },
  { path: "/transactions", title: "Transactions", icon: "list", Screen: Transactions },
  { path: "/import", title: "Import", icon: "upload", Screen: Import },
  { path: "/review", title: "Review", icon: "check", Screen: Review },
  { path: "/reports", title: "Reports", icon: "chart", Screen: Reports },
  { path: "/payments", title: "Payments", icon: "send", Screen: Payments },
  { path: "/banks", title: "Banks", icon: "bank", Screen: Banks },
  { path: "/add", title: "Add entry", icon: "plus", Screen: Entry },
];

export function App(): VNode {
  if (!useShared(lockedOut)) return <Shell />;
  return (
    <main class="alone">
      <h1>banking-tool</h1>
      <Empty icon="lock" title="This tab has no key">
        Open the whole address that <code>banking-tool web</code> printed. Each start makes a new one.
      </Empty>
    </main>
  );
}

function Shell(): VNode {
  const { path } = useAddress();
  const setup = useLoad("setup");
  const screen = SCREENS.find((each) => each.path === path);
  const main = useRef<HTMLElement>(null);
  const shown = useRef(path);
  useEffect(() => {
    document.title = `${screen?.title ?? "Not found"} · banking-tool`;
    if (shown.current === path) return;
    shown.current = path;
    withdrawUndo();
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
    scrollTo(0, 0);
  }, [path, screen]);
  // The command line may have changed things while the window was away.
  useEffect(() => {
    addEventListener("focus", refresh);
    return () => removeEventListener("focus", refresh);
  }, []);
  return (
    <div class="shell">
      <header class="side">
        <button type="button" class="skip" onClick={() => main.current?.focus()}>
          Skip to the content
        </button>
        <p class="brand">
          <img src="/icon.svg" alt="" width="26" height="26" /> banking-tool
        </p>
        <nav class="screens" aria-label="Screens">
          {SCREENS.map(({ path: to, title, icon }) => (
            <Link key={to} to={to} aria-current={to === path ? "page" : undefined}>
              <Icon name={icon} /> {title}
              {to === "/review" && setup.data?.toReview ? <span class="count">{setup.data.toReview}</span> : null}
            </Link>
          ))}
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        <ActivityBar />
        <Loaded load={setup}>
          {(data) => (
            <SetupContext.Provider value={data}>
              {screen ? <Contained key={path} Screen={screen.Screen} /> : <Empty icon="list" title="No such page" />}
            </SetupContext.Provider>
          )}
        </Loaded>
        <Toasts />
      </main>
    </div>
  );
}

function Contained({ Screen }: { Screen: ComponentType }): VNode {
  const [error] = useErrorBoundary(reportError);
  return error ? <Problem error={error} /> : <Screen />;
}
