import { quote, subtractAmounts, ZERO } from "@banking-tool/sdk";
import type { Entry, Reading } from "../apply/reading.ts";
import { askWord } from "../questions.ts";
import { sameSize } from "./sums.ts";

/**
 * Settles by the running balance what a status leaves in doubt. A pending row counts if the balance of a booked row
 * builds on it. An unknown word is booked if its rows move the balance, or if no other word is; else it is asked.
 */
export function settleStatuses(
  entries: readonly Entry[],
  bookedWord: string | undefined,
  reading: Reading,
): readonly Entry[] {
  if (entries.every((entry) => entry.transaction.status === "booked" && !entry.unknownStatus)) return entries;
  const moves = (index: number): boolean => {
    const [before, own] = [entries[index - 1]?.transaction, entries[index]?.transaction];
    if (!before?.runningBalance || !own?.runningBalance || own.amount === ZERO) return false;
    return sameSize(subtractAmounts(own.runningBalance, before.runningBalance), own.amount);
  };
  let isBuiltOn = false;
  const proved = new Set<string>();
  for (const [index, { transaction, unknownStatus }] of [...entries.entries()].reverse()) {
    const hasMoved = moves(index);
    if (unknownStatus && hasMoved) proved.add(unknownStatus);
    // A wallet never finishes the row of its top-up.
    const counts = isBuiltOn || transaction.ownMoney === "funding";
    if (transaction.status === "pending" && hasMoved && counts) transaction.status = "booked";
    isBuiltOn = hasMoved && transaction.status === "booked";
  }
  return entries.filter(({ unknownStatus: word, row }) => {
    if (!word || word === bookedWord || proved.has(word)) return true;
    const reason = `the status ${quote(word)} does not tell whether the money moved.`;
    reading.input.badRow(askWord("unknown-status", reason, word, ["booked", "pending", "skip"], row.line));
    return false;
  });
}
