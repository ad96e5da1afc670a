import type { VNode } from "preact";
import { formatMoney } from "../amounts.ts";
import { Link } from "./links.tsx";

// Amounts become floats here, and only to be drawn.

interface Scale {
  ticks: number[];
  /** From 0 at the bottom to 100 at the top. */
  place(value: number): number;
}

function scaleFor(values: number[]): Scale {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = (most - least || Math.abs(most) || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, index) => (first + index) * step),
    place: (value) => ((value / step - first) / steps) * 100,
  };
}

function Grid({ scale }: { scale: Scale }): VNode {
  const short = new Intl.NumberFormat(undefined, { notation: "compact", maximumSignificantDigits: 4 });
  return (
    <div aria-hidden="true">
      {scale.ticks.map((tick) => (
        <div key={tick} class="gridline" style={{ bottom: `${scale.place(tick)}%` }}>
          <span>{short.format(tick)}</span>
        </div>
      ))}
    </div>
  );
}

interface LineProps {
  label: string;
  currency: string | null;
  points: { label: string; amount: string }[];
}

export function LineChart({ label, currency, points }: LineProps): VNode {
  const scale = scaleFor(points.map(({ amount }) => Number(amount)));
  const placed = points.map((point, index) => ({
    ...point,
    x: (index / (points.length - 1)) * 100,
    y: 100 - scale.place(Number(point.amount)),
  }));
  const line = placed.map(({ x, y }) => `${x},${y}`).join(" ");
  const every = Math.ceil(points.length / 4);
  return (
    <div class="chart" role="img" aria-label={label}>
      <Grid scale={scale} />
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        <polygon points={`0,100 ${line} 100,100`} />
        <polyline points={line} />
      </svg>
      {placed.map((point, index) => (
        <div key={point.label} class="point" style={{ left: `${point.x}%`, width: `${100 / (points.length - 1)}%` }}>
          <i style={{ top: `${point.y}%` }} />
          <span class={point.x > 50 ? "tip before" : "tip"}>
            {point.label}: {formatMoney(point.amount, currency)}
          </span>
          {index % every === 0 && point.x < 90 && <span class="tick">{point.label}</span>}
        </div>
      ))}
    </div>
  );
}

export interface BarGroup {
  label: string;
  /** What its bars say, in words. */
  description: string;
  income: string;
  spending: string;
  to?: string;
}

export function BarChart({ label, groups }: { label: string; groups: BarGroup[] }): VNode {
  const size = (amount: string): number => Math.abs(Number(amount));
  const scale = scaleFor([0, ...groups.flatMap(({ income, spending }) => [size(income), size(spending)])]);
  return (
    <figure aria-label={label}>
      <div class="chart">
        <Grid scale={scale} />
        <div class="bars">
          {groups.map(({ label: name, description, income, spending, to }) => (
            <div key={name}>
              {to && (
                <Link to={to} aria-label={description} title={description}>
                  <i class="income" style={{ height: `${scale.place(size(income))}%` }} />
                  <i class="spending" style={{ height: `${scale.place(size(spending))}%` }} />
                </Link>
              )}
              <span class="tick" aria-hidden="true">
                {name}
              </span>
            </div>
          ))}
        </div>
      </div>
      <figcaption class="legend">
        <span>
          <i class="income" /> Income
        </span>
        <span>
          <i class="spending" /> Spending
        </span>
      </figcaption>
    </figure>
  );
}

/** A bar within a table's row, as long as its share of the largest. */
export function Share({ amount, of, kind }: { amount: string; of: string; kind: "income" | "spending" }): VNode {
  return <i class={`share ${kind}`} style={{ width: `${Math.abs((Number(amount) / Number(of)) * 100) || 0}%` }} />;
}
