import { execFile, execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { oneRow } from "../support/one-row.ts";
import { itWith, root } from "../support/outside.ts";
import { npm, packedProject } from "../support/packed.ts";
import { pdfOf } from "../support/pdf.mjs";
import { PLAIN_LAYOUT, printedStatement } from "../support/printed-statements.mjs";
import { scratch } from "../support/scratch.ts";

const SLOW = 600_000;
const run = (program, args, options) => promisify(execFile)(program, args, options);

it(
  "the packed package runs the demo outside the checkout",
  async () => {
    const [project, home] = [await packedProject(), scratch()];
    const env = { PATH: process.env.PATH, HOME: home };
    const { stdout } = await run(join(project, "node_modules/.bin/banking-tool"), ["demo"], { cwd: home, env });
    expect(stdout).toMatch(
      /\$ banking-tool exec \| banking-tool listtrans\n"transactionId".*banking-tool report.*Expenses:/s,
    );
    expect(existsSync(join(home, ".local"))).toBe(false);
    expect(existsSync(join(project, "node_modules/banking-tool/CHANGELOG.md"))).toBe(true);
    expect((await run(join(project, "node_modules/.bin/banking-tool"), ["plugins"], { env })).stdout).toMatch(
      /^profile\tpaypal/m,
    );
  },
  SLOW,
);

it(
  "the packed package reads a PDF and a spreadsheet",
  async () => {
    const [project, home] = [await packedProject(), scratch()];
    writeFileSync(join(home, "a.pdf"), pdfOf(printedStatement(1, PLAIN_LAYOUT).pages));
    writeFileSync(join(home, "b.xlsx"), oneRow("xlsx"));
    const options = { cwd: home, env: { PATH: process.env.PATH, HOME: home } };
    const { stdout } = await run(
      join(project, "node_modules/.bin/banking-tool"),
      ["convert", "a.pdf", "b.xlsx", "--to", "json"],
      options,
    );
    expect(JSON.parse(stdout).accounts.map(({ transactions }) => transactions.length)).toEqual([PLAIN_LAYOUT.count, 1]);
  },
  SLOW,
);

itWith("git")(
  "the package installs from a git URL",
  async () => {
    const [repository, project] = [scratch(), scratch()];
    const files = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
      cwd: root,
      encoding: "utf8",
    });
    for (const file of files.split("\0").filter((name) => name && existsSync(join(root, name))))
      cpSync(join(root, file), join(repository, file));
    const git = (...args) =>
      run("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], { cwd: repository });
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Snapshot"]]) await git(...args);
    writeFileSync(join(project, "package.json"), "{}");
    await npm(["install", "--prefer-offline", "--no-audit", `git+file://${repository}`], project);
    const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    expect((await run(join(project, "node_modules/.bin/banking-tool"), ["--version"])).stdout).toBe(`${version}\n`);
    expect(existsSync(join(project, "node_modules/banking-tool/dist/types/packages/client/src/public.d.ts"))).toBe(
      true,
    );
  },
  SLOW,
);
