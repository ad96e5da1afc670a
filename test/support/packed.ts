import { execFile } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { onceForRun } from "./once.ts";
import { findProgram, root } from "./outside.ts";
import { scratch } from "./scratch.ts";

// What `npm test` or a git hook tells its children would otherwise point them back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|GIT_)/.test(name)),
);

export function npm(args, cwd) {
  return promisify(execFile)("npm", args, { cwd, env });
}

/** The run's project outside the checkout, with the package as npm packs it installed there. No test may change it. */
export function packedProject() {
  return onceForRun("packed", async (folder) => {
    // From a git URL, npm builds and packs a fresh clone, so this one install tries both ways.
    const source = findProgram("git") ? await asRepository(`${folder}.git`) : await asTarball(folder);
    writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "outside", private: true, type: "module" }));
    await npm(["install", "--prefer-offline", "--no-audit", "--no-fund", source], folder);
    return folder;
  });
}

/** A copy of that project for one test. */
export async function installPacked() {
  const project = scratch();
  cpSync(await packedProject(), project, { recursive: true, verbatimSymlinks: true });
  return project;
}

/** Commits the checkout's files, as they are now, to a new repository. */
async function asRepository(folder) {
  const git = (...args) => promisify(execFile)("git", ["--git-dir", folder, ...args], { cwd: root, env });
  // npm clones it several times, and packing small would be most of that.
  const settings = {
    "user.name": "test",
    "user.email": "test@example.invalid",
    "core.compression": 0,
    "pack.window": 0,
  };
  await git("init", "--bare");
  for (const setting of Object.entries(settings)) await git("config", ...setting);
  await git("--work-tree", root, "add", ".");
  await git("--work-tree", root, "commit", "-m", "Snapshot");
  return `git+file://${folder}`;
}

async function asTarball(folder) {
  const { stdout } = await npm(["pack", "--silent", "--pack-destination", folder], root);
  return `./${stdout.trim()}`;
}
