import { addDays, compareDays, type Day, type DayRange, sumAmounts } from "@banking-tool/sdk";
import { type Activity, activityIn } from "./activity.ts";
import type { AccountKind, SandboxBalance, SandboxRow } from "./model.ts";
import { type Month, monthOf } from "./month.ts";

/** A card purchase is pending for this many days before it is booked. */
const HOLD_DAYS = 2;

/** One customer's rows: the generated ones, and those posted since. */
export class Ledger {
  readonly #seed: string;
  readonly #months = new Map<Month, Activity>();
  readonly #posted: Record<AccountKind, SandboxRow[]> = { checking: [], savings: [], creditcard: [], investment: [] };

  constructor(seed: string) {
    this.#seed = seed;
  }

  post(kind: AccountKind, row: Omit<SandboxRow, "id"> & { id?: string }): SandboxRow {
    const posted = { ...row, id: row.id ?? `N${this.#posted[kind].length + 1}` };
    this.#posted[kind].push(posted);
    return posted;
  }

  rows(kind: AccountKind, days: DayRange): SandboxRow[] {
    const rows = this.#generated(kind, days).concat(within(this.#posted[kind], days));
    return rows.sort((a, b) => compareDays(a.date, b.date));
  }

  /** Purchases that will be booked within days, dated when they were made. */
  holds(kind: AccountKind, today: Day): SandboxRow[] {
    if (kind !== "creditcard") return [];
    return this.rows(kind, { from: addDays(today, 1), to: addDays(today, HOLD_DAYS) })
      .filter((row) => row.type === "POS")
      .map((row) => ({ ...row, id: `HOLD-${row.id}`, date: addDays(row.date, -HOLD_DAYS) }));
  }

  balance(kind: AccountKind, today: Day): SandboxBalance {
    const { opening, rows } = this.#activity(monthOf(today))[kind];
    const since = rows.concat(this.#posted[kind]).filter((row) => row.date <= today);
    const booked = sumAmounts([opening, ...since.map((row) => row.amount)]);
    return { booked, available: sumAmounts([booked, ...this.holds(kind, today).map((row) => row.amount)]) };
  }

  #generated(kind: AccountKind, days: DayRange): SandboxRow[] {
    const rows: SandboxRow[] = [];
    for (let month = monthOf(days.from); month <= monthOf(days.to); month++) {
      rows.push(...within(this.#activity(month)[kind].rows, days));
    }
    return rows;
  }

  #activity(month: Month): Activity {
    const activity = this.#months.get(month) ?? activityIn(this.#seed, month);
    this.#months.set(month, activity);
    return activity;
  }
}

function within(rows: readonly SandboxRow[], days: DayRange): SandboxRow[] {
  return rows.filter((row) => row.date >= days.from && row.date <= days.to);
}
