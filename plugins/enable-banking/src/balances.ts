import { type Account, type Balance, type Day, isNegative, parseAmount, parseDay, ZERO } from "@banking-tool/sdk";
import { currencyOf } from "./currency.ts";
import type { WireBalances } from "./schemas.ts";

/** Of two with one type and day, the one that comes first here counts. What is not listed is `other`. */
const TYPES = new Map<string, Balance["type"]>([
  ["ITBD", "booked"],
  ["CLBD", "booked"],
  ["PRCD", "booked"],
  ["OPBD", "opening"],
  ["ITAV", "available"],
  ["CLAV", "available"],
  ["FWAV", "forward"],
]);
const ORDER = [...TYPES.keys()];
/** These are of an earlier time, so they say nothing without their day. */
const EARLIER = ["PRCD", "OPBD"];

export function readBalances(
  reply: WireBalances,
  account: Pick<Account, "type" | "currency">,
  today: Day,
): { balances: Balance[]; warnings: string[] } {
  const balances = new Map<string, Balance>();
  const warnings = new Set<string>();
  const ranked = reply.balances.toSorted((a, b) => ORDER.indexOf(a.balance_type) - ORDER.indexOf(b.balance_type));
  for (const { balance_type: code, balance_amount, reference_date } of ranked) {
    const amount = parseAmount(balance_amount.amount);
    let type = (reference_date || !EARLIER.includes(code) ? TYPES.get(code) : undefined) ?? "other";
    const isPositive = amount !== ZERO && !isNegative(amount);
    if (account.type === "creditcard" && isPositive && (type === "booked" || type === "opening")) {
      warnings.add(
        "the card's balance is positive, which may mean debt or unused credit, so it does not count as booked.",
      );
      type = "other";
    }
    const date = reference_date ? parseDay(reference_date.slice(0, 10)) : today;
    const currency = currencyOf(balance_amount.currency) ?? account.currency;
    const key = [type === "other" ? code : type, date, currency].join();
    if (!balances.has(key)) balances.set(key, { type, amount, currency, date });
  }
  return { balances: [...balances.values()], warnings: [...warnings] };
}
