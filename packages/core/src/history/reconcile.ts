import { type Account, dayAt, parseAmount, parseDay, UsageError } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { TYPED_BALANCE } from "./listing.ts";
import { recordDelivery } from "./record.ts";
import type { Delivery, StatementBalance } from "./types.ts";

/** Stores the balance that a paper statement shows, as a delivery of its own. */
export function recordBalance(tx: Queryable, account: Account, given: StatementBalance, at: Date): Promise<Delivery> {
  const [date, amount] = [parseDay(given.date), parseAmount(given.amount)];
  if (date > dayAt(at)) throw new UsageError("bad-date", `No statement shows the balance of ${date} yet.`);
  const balances = [{ type: "booked" as const, date, amount, currency: given.currency ?? account.currency }];
  const statement = { balances, transactions: [], coverage: { days: [] } };
  return recordDelivery(tx, {
    format: TYPED_BALANCE,
    at,
    statements: [{ accountId: account.id, statement }],
    securities: [],
  });
}
