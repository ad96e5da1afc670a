import { execFile } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { root } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { cliPath, createTool } from "../support/tool.ts";

const RECIPES = ["couple", "second-currency", "mortgage", "wallet", "broker", "club"].map((name) => `recipes/${name}`);

it.each(["books", "rules", "journals", ...RECIPES])(
  "the commands of docs/%s.md run, and print what it shows",
  async (name) => {
    const page = readFileSync(join(root, `docs/${name}.md`), "utf8");
    const blocks = (kind) =>
      [...page.matchAll(/^```(\w+)\n(.*?)^```$/gms)].flatMap((found) => (found[1] === kind ? found[2] : []));
    const tool = createTool();
    const command = put(tool.folder, "bin/banking-tool", `#!/bin/sh\nexec '${process.execPath}' '${cliPath()}' "$@"\n`);
    chmodSync(command, 0o755);
    const env = { ...tool.env, PATH: `${dirname(command)}:${tool.env.PATH}` };
    const { stdout } = await promisify(execFile)("sh", ["-ec", blocks("sh").join("")], { cwd: tool.folder, env });
    expect(blocks("text").length).toBeGreaterThan(0);
    for (const shown of blocks("text")) expect(stdout).toContain(shown);
  },
);
