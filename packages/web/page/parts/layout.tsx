import type { ComponentChildren, VNode } from "preact";
import { formatMoney, isZero } from "../amounts.ts";

interface Titled {
  title: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Screen({ title, actions, children }: Titled): VNode {
  return (
    <>
      <div class="screen-head">
        <h1>{title}</h1>
        <div class="actions">{actions}</div>
      </div>
      {children}
    </>
  );
}

export function Card({ title, actions, children }: Partial<Titled>): VNode {
  return (
    <section class="card">
      {title && (
        <div class="card-head">
          <h2>{title}</h2>
          <div class="actions">{actions}</div>
        </div>
      )}
      {children}
    </section>
  );
}

export type Tone = "good" | "warn" | "bad" | "plain";

export function Badge({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

interface MoneyProps {
  amount: string | null | undefined;
  currency?: string | null;
  /** Money that came in stands out. */
  flow?: boolean;
}

export function Money({ amount, currency, flow }: MoneyProps): VNode {
  if (!amount) return <span class="muted">Unknown</span>;
  const isIn = flow && !amount.startsWith("-") && !isZero(amount);
  return <span class={isIn ? "money in" : "money"}>{formatMoney(amount, currency)}</span>;
}

/** A main text with a quieter one below. */
export function Lines({ main, sub }: { main: ComponentChildren; sub?: ComponentChildren }): VNode {
  return (
    <>
      <span class="line">{main}</span>
      {sub ? <span class="line sub">{sub}</span> : null}
    </>
  );
}

/** Those without a value are left out. */
export function Facts({ facts, large }: { facts: Record<string, ComponentChildren>; large?: boolean }): VNode {
  return (
    <dl class={large ? "figures" : "facts"}>
      {Object.entries(facts).map(([name, value]) =>
        value ? (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ) : null,
      )}
    </dl>
  );
}
