// Runs before anything is installed, so it uses Node alone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../../../", import.meta.url);
const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const needed = [...Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }), "@banking-tool/sdk"];

if (needed.some((name) => !existsSync(new URL(`node_modules/${name}/package.json`, root)))) {
  console.error("Installing dependencies...");
  // A global install from git runs this with npm's global settings inherited: these flags undo them.
  const flags = ["ci", "--global=false", "--prefix", ".", "--include=dev", "--ignore-scripts"];
  const options = { cwd: fileURLToPath(root), stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  process.exit(spawnSync("npm", flags, options).status ?? 1);
}
