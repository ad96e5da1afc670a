import { addAmounts, ZERO } from "@banking-tool/sdk";
import { describe, expect } from "vitest";
import { openPostgres } from "../../packages/core/src/store/postgres.ts";
import { openHistory } from "../support/history.ts";
import { bothStores } from "../support/postgres.ts";
import { row, statement } from "../support/statement-lines.ts";

describe.each(bothStores())("reading only the money on $store", ({ it, database }) => {
  it("gives the sums of a whole reading, for each day, currency and kind of row", async () => {
    const url = await database();
    const { db, deliver, history } = await openHistory(url && (await openPostgres(url)));
    const first = statement("ofx", "01-01..01-15", ["01-02 -900.00 Landlord #R", "01-14 -40.00 Trattoria #H"]);
    first.transactions.push(
      { ...row("01-15 -1.00 Abroad"), currency: "USD", foreign: { amount: "-0.90", currency: "EUR" } },
      { ...row('01-15 -2.00 "currency":"EUR"'), currency: "USD" },
      { ...row("01-15 -3.00 Plain"), currency: undefined },
      { ...row("01-15 -4.00 Lender"), sourceFields: { Principal: "3.00" } },
    );
    await deliver(first);
    await deliver(
      statement("ofx", "01-16..01-31", [
        "01-17 -46.00 Trattoria #F replaces:H",
        "01-18 -5.00 Kiosk #K",
        "01-18 0.125 Interest #I",
        "01-30 -6.00 Shop pending",
      ]),
    );
    await history.add({ accountId: "1", date: "2024-01-10", amount: "-7.00" });

    async function money(filter) {
      const [{ transactions }] = (await history.context(filter)).accounts;
      expect(transactions.map(({ date }) => date)).toEqual(transactions.map(({ date }) => date).sort());
      const sums = {};
      for (const { date, amount, currency, manual, sourceFields } of transactions) {
        const key = JSON.stringify([date, currency, manual, sourceFields]);
        sums[key] = addAmounts(sums[key] ?? ZERO, amount);
      }
      return sums;
    }
    expect(await history.transactions()).toHaveLength(9);
    for (const days of [{}, { from: "2024-01-10", to: "2024-01-16" }, { from: "2024-01-17" }]) {
      expect(await money({ ...days, moneyOnly: true })).toEqual(await money(days));
    }
    if (url) await db.close();
  });
});
