import { describe, expect, onTestFinished } from "vitest";
import { openStore } from "../../packages/core/src/open-store.ts";
import { nextId } from "../../packages/core/src/store/sequences.ts";
import { bothStores } from "../support/postgres.ts";
import { scratch } from "../support/scratch.ts";

describe.each(bothStores())("the store on $store", ({ it, database }) => {
  /** Two connections to one new database, with a table to play with. */
  async function openTwice() {
    const [home, url] = [scratch(), await database()];
    const stores = await Promise.all([1, 2].map(() => openStore(home, url, new Date())));
    for (const db of stores) onTestFinished(() => db.close());
    await stores[0].transaction((tx) => tx.query("CREATE TABLE notes (id BIGINT PRIMARY KEY, text TEXT)"));
    return stores;
  }

  it("lets no transaction come between another's read and write", async () => {
    const stores = await openTwice();
    const append = (db) =>
      db.transaction(async (tx) => {
        const [{ count }] = await tx.query("SELECT COUNT(*) AS count FROM notes");
        await tx.insertRows("notes", ["id"], [[count]]);
        return nextId(tx, "test");
      });
    const ids = await Promise.all(Array.from({ length: 40 }, (_, index) => append(stores[index % 2])));
    expect(new Set(ids).size).toBe(40);
  });

  it("undoes all of a transaction that throws", async () => {
    const [db] = await openTwice();
    await expect(db.transaction((tx) => tx.insertRows("notes", ["id"], [[1], [2], [1]]))).rejects.toMatchObject({
      code: "store-failed",
    });
    expect(await db.query("SELECT id FROM notes")).toEqual([]);
  });

  it("keeps text as text, and loses nothing after a NUL", async () => {
    const [db] = await openTwice();
    await db.transaction((tx) =>
      tx.insertRows("notes", ["id", "text"], [[2 ** 40, "?'); DROP TABLE notes; -- $1 東\0rest"]]),
    );
    expect(await db.query("SELECT id, text, '?' AS mark FROM notes WHERE id = ?", [2 ** 40])).toEqual([
      { id: 2 ** 40, text: "?'); DROP TABLE notes; -- $1 東\uFFFDrest", mark: "?" },
    ]);
  });

  it("reads a large result in batches from one state, while another connection writes", async () => {
    const [reader, writer] = await openTwice();
    await writer.transaction((tx) =>
      tx.insertRows(
        "notes",
        ["id", "text"],
        Array.from({ length: 100_000 }, (_, id) => [id, "x".repeat(50)]),
      ),
    );
    const seen = await reader.snapshot(async (tx) => {
      let count = 0;
      for await (const rows of tx.batches("SELECT * FROM notes")) {
        if (count === 0) await writer.transaction((other) => other.query("DELETE FROM notes"));
        count += rows.length;
      }
      return count;
    });
    expect(seen).toBe(100_000);
  });
});
