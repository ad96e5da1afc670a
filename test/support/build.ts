import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundle, root } from "../../packages/build/src/bundle.mjs";
import { stopServer } from "./postgres-server.ts";

// Each run has its own build, inside the checkout so that it finds the dependencies and `config/`.
export default async function setup(project) {
  const dist = join(root, "node_modules/.cache/banking-tool", String(process.pid));
  const outside = mkdtempSync(join(tmpdir(), "banking-run-"));
  // PostgreSQL may run as another user.
  chmodSync(outside, 0o711);
  await bundle(dist);
  project.provide("dist", dist);
  project.provide("outside", outside);
  return async () => {
    await stopServer(join(outside, "postgres"));
    for (const folder of [dist, outside]) rmSync(folder, { recursive: true, force: true });
  };
}
