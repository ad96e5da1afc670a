import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { sealBackup } from "../../packages/core/src/backup/checksum.ts";
import { openSqlite } from "../../packages/core/src/store/sqlite.ts";
import { openFor } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const FILES = {
  "config.yaml": "leaseSeconds: 40\n",
  "rules.yaml": "rules: [] # Bäckerei\r\n",
  "forms.yaml": "# none yet\n",
  "profiles/mine.yaml": "# mine\n",
};

async function backedUp() {
  const tool = createTool();
  const banking = await openFor(tool);
  for (const [name, text] of Object.entries(FILES)) put(tool.home, name, text);
  await banking.accounts.add({ accountNumber: "7700123" });
  const file = join(tool.folder, "a.backup");
  await banking.backup(file);
  return { tool, banking, file };
}

it("brings rules, settings, forms and profiles to a new data folder", async () => {
  const { file } = await backedUp();
  const other = createTool();
  const { files } = await (await openFor(other)).restore(file);
  expect(Object.fromEntries(files.map((name) => [name, readFileSync(join(other.home, name), "utf8")]))).toEqual(FILES);
});

it("keeps the files that it replaces, in the backup of what was there", async () => {
  const { tool, banking, file } = await backedUp();
  const rules = put(tool.home, "rules.yaml", "rules: [] # newer\n");
  const { files, previous } = await banking.restore(file);
  expect([files, readFileSync(rules, "utf8")]).toEqual([["rules.yaml"], FILES["rules.yaml"]]);
  await banking.restore(previous);
  expect(readFileSync(rules, "utf8")).toContain("newer");
});

it("writes nothing outside the data folder", async () => {
  const { tool, banking, file } = await backedUp();
  const backup = await openSqlite(file);
  await backup.query("UPDATE backup_files SET path = 'profiles/../../out.yaml' WHERE path = 'rules.yaml'");
  await backup.query("PRAGMA journal_mode = DELETE");
  await backup.close();
  await sealBackup(file);
  expect([(await banking.restore(file)).files, existsSync(join(tool.folder, "out.yaml"))]).toEqual([[], false]);
});

const unsealed = (bytes) => Buffer.from(bytes).fill(0, 60, 72);

it.each([
  ["cut off", (bytes) => bytes.subarray(0, 100_000)],
  ["cut off within its header", (bytes) => bytes.subarray(0, 40)],
  ["changed in one digit", (bytes) => Buffer.from(bytes.toString("latin1").replace("7700123", "7700124"), "latin1")],
  ["old and cut off", (bytes) => unsealed(bytes).subarray(0, 100_000)],
  ["old and overwritten", (bytes) => unsealed(bytes).fill(7, 20_480, 40_960)],
])("calls a backup damaged that is %s, and changes nothing", async (_, damage) => {
  const { tool, banking, file } = await backedUp();
  const before = readdirSync(tool.home);
  const damaged = put(tool.folder, "damaged.backup", damage(readFileSync(file)));
  await expect(banking.restore(damaged)).rejects.toMatchObject({ code: "backup-damaged" });
  expect([readdirSync(tool.home), (await banking.accounts.find()).length]).toEqual([before, 1]);
});

it("does not take its own database for a backup", async () => {
  const { tool, banking } = await backedUp();
  await expect(banking.restore(join(tool.home, "banking.db"))).rejects.toMatchObject({ code: "not-a-backup" });
});
