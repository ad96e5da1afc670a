import type { RunSummary } from "@banking-tool/web";
import type { VNode } from "preact";
import { refresh } from "../loading.ts";
import { inPageWords } from "../messages.ts";
import { Shared, useShared } from "../shared-state.ts";
import { count } from "../wording.ts";
import { Icon } from "./icons.tsx";

interface Toast {
  text: string;
  /** It stays until it is closed. */
  isTrouble?: boolean;
  undo?(): Promise<unknown>;
}

const SHOWN_MS = 10_000;
const toasts = new Shared<Toast[]>([]);

function remove(toast: Toast): void {
  toasts.set(toasts.value.filter((other) => other !== toast));
}

/** It takes the place of the last good news. */
export function tell(text: string, undo?: Toast["undo"]): void {
  const toast = { text, undo };
  toasts.set([...toasts.value.filter(({ isTrouble }) => isTrouble), toast]);
  setTimeout(() => remove(toast), undo ? 3 * SHOWN_MS : SHOWN_MS);
}

/** On another screen, an Undo would be taken for that screen's own. */
export function withdrawUndo(): void {
  toasts.set(toasts.value.filter(({ undo }) => !undo));
}

export function warn(...texts: string[]): void {
  const text = texts.map(inPageWords).join("\n");
  if (text) toasts.set([...toasts.value.filter((toast) => toast.text !== text), { text, isTrouble: true }]);
}

export function tellOfRun({ added, review, failures, notes }: RunSummary): void {
  // A halt repeats the refusal that led to it.
  const halts = failures.filter(({ code }) => code === "login-halted");
  const causes = failures.filter(
    (failure) =>
      halts.includes(failure) ||
      !halts.some(({ user, message }) => user === failure.user && message.includes(failure.message)),
  );
  warn(...new Set(causes.map(({ user, message }) => (user ? `${user}: ${message}` : message))), ...notes);
  const news = [added > 0 && count(added, "new transaction"), review > 0 && `${review} to review`].filter(Boolean);
  if (news.length > 0) tell(`${news.join(", ")}.`);
  else if (failures.length === 0) tell("Done. No new transactions.");
}

export function Toasts(): VNode {
  async function undo(toast: Toast): Promise<void> {
    remove(toast);
    await toast.undo?.().catch((error: Error) => warn(error.message));
    refresh();
  }
  return (
    <div class="toasts" aria-live="polite">
      {useShared(toasts).map((toast) => (
        <div key={toast.text} class={toast.isTrouble ? "toast trouble" : "toast"}>
          <Icon name={toast.isTrouble ? "alert" : "check"} />
          <p>{toast.text}</p>
          {toast.undo && (
            <button type="button" onClick={() => undo(toast)}>
              Undo
            </button>
          )}
          <button type="button" class="quiet" aria-label="Close this message" onClick={() => remove(toast)}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </div>
  );
}
