import type { Amount } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import { type AccountBalance, type NetWorth, netWorth } from "./balances.ts";

type KnownWorth = NetWorth & { amount: Amount };

/**
 * Net worth as a series whose days all add up the same accounts, so that a balance that becomes known is no gain.
 * An account that is known on fewer than half of the days is left out, and named in `unknown`. Of the rest, the
 * days are kept on which all are known.
 */
export function worthOverTime(balances: readonly AccountBalance[]): KnownWorth[] {
  return [...groupBy(balances, ({ currency }) => currency).values()].flatMap((own) => {
    const known = own.filter(({ amount }) => amount);
    const days = new Set(known.map(({ date }) => date)).size;
    const byAccount = [...groupBy(known, ({ account }) => account.id)];
    const counted = new Set(byAccount.filter(([, list]) => list.length * 2 >= days).map(([id]) => id));
    const even = own.map((balance) => (counted.has(balance.account.id) ? balance : { ...balance, amount: null }));
    return netWorth(even).filter(
      (day): day is KnownWorth => day.amount !== null && !day.unknown.some(({ id }) => counted.has(id)),
    );
  });
}
