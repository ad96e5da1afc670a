import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundle } from "../../packages/build/src/bundle.mjs";
import { compileSource, RUN_FOLDER } from "./compiled-source.ts";
import { stopServer } from "./postgres-server.ts";
import { warmUp } from "./warm-up.ts";

export default async function setup(project) {
  const dist = join(RUN_FOLDER, "dist");
  const outside = mkdtempSync(join(tmpdir(), "banking-run-"));
  // PostgreSQL may run as another user.
  chmodSync(outside, 0o711);
  // Below `node_modules`, Node would otherwise try each file as CommonJS first.
  mkdirSync(RUN_FOLDER, { recursive: true });
  writeFileSync(join(RUN_FOLDER, "package.json"), JSON.stringify({ type: "module" }));
  await Promise.all([bundle(dist), compileSource()]);
  // The tests need not wait for it.
  const warmedUp = warmUp(dist, join(outside, "warm-up"));
  project.provide("dist", dist);
  project.provide("outside", outside);
  return async () => {
    await warmedUp;
    await stopServer(join(outside, "postgres"));
    for (const folder of [RUN_FOLDER, outside]) rmSync(folder, { recursive: true, force: true });
  };
}
