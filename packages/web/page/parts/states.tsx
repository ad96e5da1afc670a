import type { ComponentChildren, VNode } from "preact";
import { type Load, refresh } from "../loading.ts";
import { inPageWords } from "../messages.ts";
import { Icon, type IconName } from "./icons.tsx";
import type { Tone } from "./layout.tsx";

export function Notice({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon name={tone === "good" ? "check" : "alert"} />
      <div>{children}</div>
    </div>
  );
}

export function Warnings({ texts, tone = "warn" }: { texts: readonly string[]; tone?: Tone }): VNode | null {
  if (texts.length === 0) return null;
  return (
    <Notice tone={tone}>
      {texts.map((text) => (
        <p key={text}>{inPageWords(text)}</p>
      ))}
    </Notice>
  );
}

export function Problem({ error }: { error: Error | undefined }): VNode | null {
  return <Warnings tone="bad" texts={error ? [error.message] : []} />;
}

interface EmptyProps {
  icon: IconName;
  title: string;
  action?: ComponentChildren;
  children?: ComponentChildren;
}

export function Empty({ icon, title, action, children }: EmptyProps): VNode {
  return (
    <div class="empty">
      <span class="halo">
        <Icon name={icon} />
      </span>
      <p class="title">{title}</p>
      {children && <p class="muted">{children}</p>}
      {action}
    </div>
  );
}

export function Skeleton(): VNode {
  return (
    <div class="skeleton" role="status" aria-label="Loading" aria-busy="true">
      <span />
      <span />
      <span />
    </div>
  );
}

/** Shows what was loaded, or that it is coming, or why it is not. */
export function Loaded<Data>({ load, children }: { load: Load<Data>; children(data: Data): ComponentChildren }): VNode {
  if (!load.isDone) return <Skeleton />;
  if (!load.error) {
    return (
      <div class="loaded" aria-busy={load.isStale}>
        {children(load.data as Data)}
      </div>
    );
  }
  return (
    <Notice tone="bad">
      <p>{inPageWords(load.error.message)}</p>
      <button type="button" onClick={refresh}>
        Try again
      </button>
    </Notice>
  );
}
