import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { itWith, root } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { cliPath, createTool } from "../support/tool.ts";

itWith(
  "bash",
  "openssl",
  "curl",
)("the sandbox guide's commands run in order, and leave nothing that needs a person", async () => {
  const page = readFileSync(join(root, "docs/sandbox.md"), "utf8");
  const blocks = [...page.matchAll(/^```sh\n(.*?)^```$/gms)].map(([, block]) => block);
  const tool = createTool();
  const command = put(tool.folder, "bin/banking-tool", `#!/bin/sh\nexec '${process.execPath}' '${cliPath()}' "$@"\n`);
  chmodSync(command, 0o755);
  const script = [
    "trap 'kill $(jobs -p) 2>/dev/null || true' EXIT",
    ...blocks.map((block) => `${block}banking-tool status`),
  ].join("\n");
  const env = { ...tool.env, PATH: `${dirname(command)}:${tool.env.PATH}` };
  const shell = spawn("bash", ["-e", "-o", "pipefail", "-c", script], { cwd: tool.folder, env });
  onTestFinished(() => void shell.kill());
  let said = "";
  for (const stream of [shell.stdout, shell.stderr]) stream.on("data", (text) => (said += text));
  const [code] = await once(shell, "close");
  expect(code, said).toBe(0);
  expect(said).toContain("Nothing needs you");
});
