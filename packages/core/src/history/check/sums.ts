import { type Amount, addAmounts, ZERO } from "@banking-tool/sdk";

// With more sums than this, one of them would fit any difference.
const MOST_SUMS = 4096;

/** Whether some of the amounts add up to a difference. */
export function someAddUpTo(amounts: readonly Amount[], difference: Amount): boolean {
  const sums = new Set([ZERO]);
  for (const amount of amounts) {
    for (const sum of [...sums]) sums.add(addAmounts(sum, amount));
    if (sums.size > MOST_SUMS) return false;
  }
  return difference !== ZERO && sums.has(difference);
}
