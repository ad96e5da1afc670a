import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DATABASE_FILE, openStore } from "@banking-tool/core";
import { readMeta } from "../../packages/core/src/store/meta.ts";
import { onceForRun } from "./once.ts";
import { put, scratch } from "./scratch.ts";

const { file, installation } = await onceForRun("empty-store", async (folder) => {
  const db = await openStore(folder, undefined, new Date());
  const meta = await readMeta(db).finally(() => db.close());
  return { file: join(folder, DATABASE_FILE), installation: meta.installation };
});
const EMPTY = readFileSync(file);

/** Gives a data folder that has no database a new one, with an id of its own. Copying is quicker than migrating. */
export function withEmptyStore(home = scratch()) {
  if (existsSync(join(home, DATABASE_FILE))) return home;
  const copy = Buffer.from(EMPTY);
  copy.write(randomBytes(installation.length / 2).toString("hex"), copy.indexOf(installation));
  put(home, DATABASE_FILE, copy);
  return home;
}
