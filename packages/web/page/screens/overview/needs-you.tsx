import type { Item } from "@banking-tool/client";
import type { ComponentChildren, VNode } from "preact";
import { addressOf } from "../../address.ts";
import { call } from "../../connection.ts";
import { inPageWords } from "../../messages.ts";
import { ActionButton } from "../../parts/buttons.tsx";
import { Icon } from "../../parts/icons.tsx";
import { Card } from "../../parts/layout.tsx";
import { Link, OutsideLink } from "../../parts/links.tsx";
import { Notice } from "../../parts/states.tsx";
import { tellOfRun } from "../../parts/toasts.tsx";
import { formatInstant } from "../../wording.ts";
import { MergeButton } from "../banks/merge-button.tsx";

export function NeedsYou({ items }: { items: Item[] }): VNode {
  if (items.length === 0) return <Notice tone="good">Nothing needs you.</Notice>;
  return (
    <Card title="Needs you">
      <ul class="items">
        {items.map((item) => {
          const { advice, button } = wayOut(item);
          return (
            <li key={item.id}>
              <Icon name="alert" />
              <div class="grow">
                <p>{inPageWords(item.message)}</p>
                {advice && <p class="muted">{advice}</p>}
              </div>
              <div class="actions">
                {button}
                {item.dismissible && item.remedy.action !== "confirm-restore" && (
                  <ActionButton kind={button ? "quiet" : undefined} run={() => call("dismiss", { id: item.id })}>
                    Dismiss
                  </ActionButton>
                )}
              </div>
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

function link(text: string, path: string, params?: Record<string, string>): VNode {
  return (
    <Link class="button" to={addressOf(path, params)}>
      {text}
    </Link>
  );
}

function action(text: string, run: () => unknown): VNode {
  return <ActionButton run={run}>{text}</ActionButton>;
}

/** A remedy as the button that carries it out, and in words where it is done elsewhere. */
function wayOut({ remedy }: Item): { advice?: string; button?: ComponentChildren } {
  const job = (text: string, id: string): VNode => link(text, "/banks", { tab: "jobs", job: id });
  switch (remedy.action) {
    case "dismiss":
      return {};
    case "authorize":
      return { button: action("Give consent", () => call("authorize", { name: remedy.user }).then(tellOfRun)) };
    case "sync":
      return { button: action("Sync again", () => call("sync", { user: remedy.user }).then(tellOfRun)) };
    case "wait":
      return { advice: `Nothing is fetched before ${formatInstant(remedy.until)}.` };
    case "run-attended":
      return { button: link("Open the waiting jobs", "/banks", { tab: "jobs", queue: "enqueued" }) };
    case "edit-user":
      return { button: link("Change settings", "/banks", { settings: remedy.user }) };
    case "resume-login":
    case "store-secret":
      return { button: link("Enter the password", "/banks", { password: remedy.user }) };
    case "add-source":
      return { button: link("Add a login", "/banks", { add: "" }) };
    case "assign-user":
      return { advice: "Import its statements, or give it a login under Banks.", button: link("Import", "/import") };
    case "mend-file":
      return { advice: `Mend ${remedy.line ? `line ${remedy.line} of ` : ""}${remedy.file} in a text editor.` };
    case "mend-settings":
      return { advice: "Mend config.yaml, or what it names." };
    case "import-file":
      return { advice: `Import ${remedy.file} by hand, or take it away.`, button: link("Import", "/import") };
    case "visit":
      return { button: remedy.url && <OutsideLink url={remedy.url}>Open the page</OutsideLink> };
    case "start-scheduler":
      return { button: link("See the schedules", "/banks", { tab: "schedules" }) };
    case "mend-schedule":
      return { button: link("See the schedule", "/banks", { tab: "schedules" }) };
    case "check-clock":
      return { advice: "Set this computer’s clock right." };
    case "resolve-payment":
    case "resolve-batch":
      return { advice: "Look at the bank first.", button: job("Say what happened", remedy.jobId) };
    case "run-or-cancel-job":
      return { button: job("Send or cancel", remedy.jobId) };
    case "order-again":
    case "replace-order":
      return { button: job("See the payments", remedy.jobId) };
    case "check-payee":
      return { advice: "Check the name and IBAN with the payee.", button: job("See the order", remedy.jobId) };
    case "withdraw-order":
      return { advice: "Delete its file or withdraw it at the bank.", button: job("See the order", remedy.jobId) };
    case "confirm-restore":
      return { button: action("I have looked at the bank", () => call("dismiss", { id: remedy.itemId })) };
    case "review":
      return { button: link("Review", "/review", { tab: "doubts" }) };
    case "merge-accounts":
      return { button: <MergeButton from={remedy.fromAccountId} into={remedy.intoAccountId} /> };
    case "reread-import":
      return {
        advice: `Import that file again, or undo import ${remedy.importId}.`,
        button: link("Imports", "/import"),
      };
    case "import-or-accept":
      return { button: link("Look into it", "/review", { tab: "reconcile", account: remedy.accountId }) };
    case "fetch-statement":
      return {
        button: (
          <>
            {remedy.url && <OutsideLink url={remedy.url}>Download</OutsideLink>}
            {link("Import a statement", "/import")}
          </>
        ),
      };
    default:
      // The compiler proves the list complete, but a plugin may be newer than this program.
      remedy satisfies never;
      return {};
  }
}
