import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratch } from "../../../../test/support/scratch.ts";
import { writeBackup } from "../backup/write.ts";
import { openStore } from "../open-store.ts";
import { insertAccount, selectAccounts } from "./accounts.ts";
import { formatOf, migrate } from "./migrate.ts";
import { MIGRATIONS } from "./schema.ts";
import { openSqlite } from "./sqlite.ts";

const NEXT = [...MIGRATIONS, ["ALTER TABLE accounts ADD COLUMN colour TEXT"]];

async function storeWithAnAccount() {
  const home = scratch();
  const db = await openStore(home, undefined, new Date());
  await db.transaction((tx) => insertAccount(tx, { accountNumber: "1001" }));
  return { home, db };
}

it("migrates after a backup in the old format, and older code then refuses the data", async () => {
  const { home, db } = await storeWithAnAccount();
  await migrate(
    db,
    (format) => writeBackup({ db, home, migrations: NEXT.slice(0, format) }, join(home, "before"), new Date()),
    NEXT,
  );
  expect(await db.query("SELECT id, colour FROM accounts")).toEqual([{ id: "1", colour: null }]);
  await db.close();
  await expect(openStore(home, undefined, new Date())).rejects.toMatchObject({ code: "newer-database" });

  expect(readdirSync(home).filter((name) => name.includes(".part"))).toEqual([]);
  const backup = await openSqlite(join(home, "before"));
  expect([await formatOf(backup), await selectAccounts(backup)]).toMatchObject([
    MIGRATIONS.length,
    [{ accountNumber: "1001" }],
  ]);
  await backup.close();
});

it("leaves nothing of a migration that fails", async () => {
  const { db } = await storeWithAnAccount();
  await expect(migrate(db, async () => {}, [...NEXT, ["NOT SQL"]])).rejects.toMatchObject({ code: "store-failed" });
  expect(await formatOf(db)).toBe(MIGRATIONS.length);
  await expect(db.query("SELECT colour FROM accounts")).rejects.toThrow(/colour/);
  await db.close();
});
