import type { ComponentChildren, VNode } from "preact";
import { setParams, useAddress } from "../../address.ts";
import { useLoad } from "../../loading.ts";
import { NoAccounts } from "../../parts/no-accounts.tsx";
import { Loaded } from "../../parts/states.tsx";

/** The year in the address, or else that of the newest transaction. */
export function InYear({ children }: { children(year: number): ComponentChildren }): VNode {
  const chosen = Number(useAddress().params.year);
  return (
    <Loaded load={useLoad("lastDay")}>
      {(day) => (day ? children(chosen || Number(day.slice(0, 4))) : <NoAccounts />)}
    </Loaded>
  );
}

export function YearPicker({ year }: { year: number }): VNode {
  const turnTo = (other: number) => (): void => setParams({ year: String(other), month: undefined });
  return (
    <div class="stepper">
      <button type="button" aria-label="The year before" onClick={turnTo(year - 1)}>
        ‹
      </button>
      <strong aria-live="polite">{year}</strong>
      <button type="button" aria-label="The year after" onClick={turnTo(year + 1)}>
        ›
      </button>
    </div>
  );
}
