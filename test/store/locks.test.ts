import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { openBanking, saveFile } from "@banking-tool/client";
import { expect, it, onTestFinished } from "vitest";
import { scratch } from "../support/scratch.ts";

async function open(home) {
  const banking = await openBanking({ home });
  onTestFinished(() => banking.close());
  return banking;
}

it.skipIf(!existsSync("/proc/locks"))("keeps SQLite's lock whatever else the process does with the file", async () => {
  const home = scratch();
  const file = join(home, "banking.db");
  const isLocked = () => readFileSync("/proc/locks", "utf8").includes(`:${statSync(file).ino} `);
  await (await open(home)).close();
  await open(home);
  expect(isLocked()).toBe(true);
  const second = await open(home);
  expect(isLocked()).toBe(true);
  await expect(saveFile(file, "text")).rejects.toMatchObject({ code: "is-database" });
  await expect(saveFile(`${file}-wal`, "text")).rejects.toMatchObject({ code: "is-database" });
  await expect(second.history.import(file)).rejects.toThrow("this is a database");
  await second.close();
  expect(isLocked()).toBe(true);
});
