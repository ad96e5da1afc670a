import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { root } from "./bundle.mjs";

/** Emits declarations. Workspaces are not published, so imports of them become relative paths. */
export function emitDeclarations(outdir) {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const flags = [
    "--noEmit",
    "false",
    "--declaration",
    "--emitDeclarationOnly",
    "--stripInternal",
    // Checking is the tests' part, and is most of the time.
    "--noCheck",
    "--rootDir",
    root,
    "--outDir",
    outdir,
  ];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: ["ignore", 2, 2] });
  for (const name of readdirSync(outdir, { recursive: true }).filter((entry) => entry.endsWith(".d.ts"))) {
    const file = join(outdir, name);
    const text = readFileSync(file, "utf8")
      .replace(/"@banking-tool\/([\w-]+)"/g, (_, workspace) => `"${pathTo(workspace, file, outdir)}"`)
      .replace(/("\.{1,2}\/[^"]+)\.ts"/g, '$1.js"');
    writeFileSync(file, text);
  }
}

function pathTo(workspace, from, outdir) {
  const folder = workspace.startsWith("plugin-") ? `plugins/${workspace.slice(7)}` : `packages/${workspace}`;
  return `./${relative(dirname(from), join(outdir, folder, "src/index.js")).replaceAll(sep, "/")}`;
}
