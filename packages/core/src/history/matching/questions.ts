import type { Cluster } from "./cluster.ts";

/** How far from a held row an answer is looked for: to the next monthly statement but one. */
export const ARBITRATION_DAYS = 66;

/** Settles a held row without the user. It is matched anew whenever the days around it change. */
export function answer(held: Cluster, isRepeat: boolean): void {
  const { kind, candidates: [first] = [] } = held.doubt ?? {};
  const candidate = first?.survivor;
  if (!candidate) return;
  Object.assign(held, { state: "booked", doubt: undefined, isArbitrated: true });
  if (!isRepeat) return;
  candidate.isArbitrated = true;
  if (kind === "entered") held.absorb(candidate, "manual");
  else candidate.absorb(held, kind === "hold" ? "hold" : "balance");
}
