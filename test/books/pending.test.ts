import { describe, expect } from "vitest";
import { openBooks } from "../support/books.ts";
import { bothStores } from "../support/postgres.ts";

const PENDING = { status: "pending" };
const payees = async (rows) => (await rows).map(({ payee }) => payee);

describe.each(bothStores())("pending rows on $store", ({ it, database }) => {
  it("are listed by date, found like booked ones, and leave once they are booked", async () => {
    const { banking, books, deliver } = await openBooks({ database: await database() });
    await deliver("card", ["12-20 -5.00 Kiosk", ["12-29 -90.00 Harbour Hotel", PENDING]]);
    await deliver("giro", ["12-21 -7.00 Baker", ["12-28 -20.10 Elm Pharmacy", PENDING]]);
    await books.saveRule({ field: "payee", text: "hotel", category: "Expenses:Travel" });

    expect(await banking.history.pending()).toMatchObject([
      { payee: "Elm Pharmacy", amount: "-20.10", currency: "EUR", status: "pending", accountNumber: "giro" },
      { payee: "Harbour Hotel", amount: "-90.00", date: "2024-12-29", accountNumber: "card" },
    ]);
    expect(await payees(banking.history.pending({ accountNumber: "card" }))).toEqual(["Harbour Hotel"]);
    for (const [query, found] of [
      [{}, ["Elm Pharmacy", "Harbour Hotel"]],
      [{ text: "PHARM" }, ["Elm Pharmacy"]],
      [{ category: "travel" }, ["Harbour Hotel"]],
      [{ categoryIs: null }, ["Elm Pharmacy"]],
      [{ from: "2024-12-29" }, ["Harbour Hotel"]],
      [{ amount: "20.10", accounts: { accountNumber: "card" } }, []],
      [{ incomeAndSpending: true }, []],
    ]) {
      expect(await payees(books.pending(query)), JSON.stringify(query)).toEqual(found);
    }

    await deliver("card", ["12-20 -5.00 Kiosk", "12-30 -90.00 Harbour Hotel"]);
    expect(await payees(books.pending())).toEqual(["Elm Pharmacy"]);
  });
});
