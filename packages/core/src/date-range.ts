import { type Day, quote, toDay, UsageError } from "@banking-tool/sdk";

/** Both ends as days, or a `UsageError`. */
export function checkRange(range: { from?: string; to?: string }): { from?: Day; to?: Day } {
  const [from, to] = [range.from, range.to].map((text) => {
    if (text === undefined) return undefined;
    const day = toDay(String(text));
    if (!day) throw new UsageError("bad-date", `${quote(String(text))} is not a date. Write YYYY-MM-DD or YYYYMMDD.`);
    return day;
  });
  if (from && to && from > to)
    throw new UsageError("bad-range", `The range ends on ${to}, before it starts on ${from}.`);
  return { from, to };
}
