import { describe, expect } from "vitest";
import { openPostgres } from "../../packages/core/src/store/postgres.ts";
import { MEMBERS, openClub } from "../support/club.ts";
import { openHistory } from "../support/history.ts";
import { bothStores } from "../support/postgres.ts";
import { statement } from "../support/statement-lines.ts";

/** All pages' rows, oldest first. Only the last page may be short. */
async function leafThrough(limit, read) {
  const rows = [];
  for (let page = await read({ limit }); ; page = await read({ limit, cursor: page.next })) {
    rows.push(...page.rows);
    if (!page.next) return rows.reverse();
    expect(page.rows).toHaveLength(limit);
  }
}

describe.each(bothStores())("pages on $store", ({ it, database }) => {
  it("give each row and import once, also when more arrive meanwhile", async () => {
    const url = await database();
    const { db, deliver, history } = await openHistory(url && (await openPostgres(url)));
    await deliver(statement("ofx", "01-01..01-15", ["01-02 -1.00 A #A", "01-02 -1.00 A #B", "01-09 -3.00 C #C"]));
    await deliver(statement("ofx", "01-01..01-15", ["01-02 -4.00 D #D", "01-14 -5.00 E pending"]), { accountId: "2" });
    await history.edit((await history.transactions())[0].id, { note: "edited" });
    const filters = [{}, { pending: true }, { accounts: { id: "2" } }, { from: "2024-01-03" }, { to: "2024-01-02" }];
    for (const limit of [1, 2, 4, 100]) {
      for (const filter of filters) {
        expect(await leafThrough(limit, (page) => history.page(filter, page))).toEqual(
          await history.transactions(filter),
        );
      }
      expect(await leafThrough(limit, (page) => history.importsPage(page))).toEqual(await history.imports());
    }

    const { next: cursor } = await history.page({}, { limit: 2 });
    const older = await history.page({}, { cursor });
    expect(older.rows).toHaveLength(2);
    await deliver(statement("ofx", "01-16..01-31", ["01-20 -6.00 F #F"]));
    expect(await history.page({}, { cursor })).toEqual(older);

    await expect(history.page({}, { cursor: "7" })).rejects.toMatchObject({ code: "bad-cursor" });
    await expect(history.importsPage({ cursor })).rejects.toMatchObject({ code: "bad-cursor" });
    await expect(history.page({}, { limit: 0 })).rejects.toMatchObject({ code: "bad-limit" });
    if (url) await db.close();
  });

  it("give each job and payment once", async () => {
    const { banking, order, send } = await openClub({ database: await database() });
    const dues = (amount) => ({ key: amount, payments: MEMBERS.map((member) => ({ ...member, amount })) });
    await send(dues("1.00"));
    for (const amount of ["2.00", "3.00", "4.00"]) await banking.queue.enqueue(order(dues(amount)));
    const { id: jobId } = await send(dues("5.00"));
    const [{ status }] = await banking.payments.list({ jobId });
    for (const limit of [1, 2, 3, 100]) {
      for (const query of [{}, { queue: "pending" }, { queue: "enqueued" }, { queue: "archived" }]) {
        expect(await leafThrough(limit, (page) => banking.queue.page(query, page))).toEqual(
          await banking.queue.list(query),
        );
      }
      for (const query of [{}, { status }, { jobId }]) {
        expect(await leafThrough(limit, (page) => banking.payments.page(query, page))).toEqual(
          await banking.payments.list(query),
        );
      }
    }
    expect(await banking.payments.list({ status })).toHaveLength(6);
    expect(await banking.queue.list({ queue: "pending" })).toHaveLength(2);
  });
});
