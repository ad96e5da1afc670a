import { execFile } from "node:child_process";
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { onceForRun } from "./once.ts";
import { root } from "./outside.ts";
import { scratch } from "./scratch.ts";

// What `npm test` tells its children would otherwise point them back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);

export function npm(args, cwd) {
  return promisify(execFile)("npm", args, { cwd, env });
}

/** The run's project outside the checkout, with the result of `npm pack` installed in it. No test may change it. */
export function packedProject() {
  return onceForRun("packed", packAndInstall);
}

/** A copy of that project for one test. */
export async function installPacked() {
  const project = scratch();
  cpSync(await packedProject(), project, { recursive: true, verbatimSymlinks: true });
  return project;
}

async function packAndInstall(folder) {
  await npm(["pack", "--pack-destination", folder], root);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "outside", private: true, type: "module" }));
  const tarball = readdirSync(folder).find((name) => name.endsWith(".tgz"));
  await npm(["install", "--prefer-offline", "--no-audit", "--no-fund", `./${tarball}`], folder);
  return folder;
}
