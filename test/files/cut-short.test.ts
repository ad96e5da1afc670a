import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, it } from "vitest";
import { ibanOf, openClub } from "../support/club.ts";
import { root } from "../support/outside.ts";
import { openFor } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { cliPath, createTool } from "../support/tool.ts";

const OLD = "; the file as it was\n";
const rows = (count) =>
  Array.from({ length: count }, (_, index) => `2024-03-15,Shop ${index} ${"x".repeat(150)},-${index + 1}.50\n`);
const STATEMENT = `Date,Payee,Amount\n${rows(400).join("")}`;

/** Past the limit the system cuts a write short and fails the next, just as a full disk does. */
function nodeWithin(kilobytes, tool, nodeArgs) {
  const args = ["-c", `ulimit -f ${kilobytes}; exec "$@"`, "bash", process.execPath, ...nodeArgs];
  return spawnSync("bash", args, { cwd: tool.folder, env: tool.env, encoding: "utf8" });
}

const runWithin = (kilobytes, tool, words) => nodeWithin(kilobytes, tool, [cliPath(), ...words.split(" ")]);

async function withHistory(statement = STATEMENT) {
  const tool = createTool();
  const banking = await openFor(tool);
  await banking.history.import(put(tool.folder, "a.csv", statement), { account: "1001", currency: "EUR" });
  return { tool, banking };
}

describe("a write that is cut short", () => {
  it.each([
    "export --to csv -o out/file",
    "export --to hledger -o out/file --append --no-opening",
    "convert a.csv --to json -o out/file",
    "listtrans --history --json -o out/file",
    "backup out/file --force",
  ])("leaves the old file whole and nothing beside it: %s", async (words) => {
    const { tool, banking } = await withHistory();
    await banking.close();
    put(tool.folder, "out/file", OLD);
    expect(runWithin(40, tool, words)).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("out/file cannot be written"),
    });
    expect([readFileSync(join(tool.folder, "out/file"), "utf8"), readdirSync(join(tool.folder, "out"))]).toEqual([
      OLD,
      ["file"],
    ]);
  });

  it("leaves no profile", () => {
    const tool = createTool();
    put(tool.folder, "a.csv", STATEMENT);
    expect(runWithin(0, tool, "convert a.csv --to json --save-profile mine").status).toBe(3);
    expect(readdirSync(join(tool.home, "profiles"))).toEqual([]);
  });

  it("leaves the rules as they were when one is saved", async () => {
    const { tool, banking } = await withHistory();
    await banking.close();
    const old = `${"# A remark.\n".repeat(5000)}rules: []\n`;
    const file = put(tool.folder, "out/rules.yaml", old);
    const program = `const { openBanking } = await import(process.argv[1]);
      const rule = { field: "payee", text: "Shop", category: "expenses:food" };
      await (await openBanking()).books.saveRule(rule, { rules: "out/rules.yaml" });`;
    const { stderr } = nodeWithin(40, tool, ["--input-type=module", "-e", program, join(inject("dist"), "index.js")]);
    expect(stderr).toContain("rules.yaml cannot be written");
    expect([readFileSync(file, "utf8"), readdirSync(join(tool.folder, "out"))]).toEqual([old, ["rules.yaml"]]);
  });

  it("leaves nothing in the outbox, and a failed order that can be tried again", async () => {
    const { tool, banking, files } = await openClub();
    await banking.close();
    // So many that the file is larger than all that the run writes to the database.
    const lines = Array.from({ length: 2000 }, (_, index) => `M,${ibanOf(index)},1,K${index},2022-05-01\n`);
    put(tool.folder, "dues.csv", `rname,riban,value,mandate-id,mandate-date\n${lines.join("")}`);
    await tool.ok("debitnote --from dues.csv --key dues");
    expect(runWithin(1200, tool, "exec")).toMatchObject({ status: 3, stderr: expect.stringMatching(/outbox.*EFBIG/) });
    expect([files(), await tool.json("jobs list")]).toMatchObject([[], [{ status: "failed" }]]);
    await tool.ok("jobs retry 1");
    expect([(await tool.run("exec")).code, files().length]).toEqual([99, 1]);
  });

  it("cannot happen elsewhere, because nothing else writes a file", () => {
    const sources = ["packages", "plugins"].flatMap((top) =>
      readdirSync(join(root, top))
        .filter((name) => existsSync(join(root, top, name, "src")))
        .flatMap((name) =>
          readdirSync(join(root, top, name, "src"), { recursive: true }).map((file) => `${top}/${name}/src/${file}`),
        ),
    );
    const writes =
      /import [^;]*\b(writeFile|writeFileSync|appendFile|appendFileSync|createWriteStream|writeSync)\b[^;]*"node:fs/;
    const writers = sources.filter(
      (file) => /(?<!\.test)\.ts$/.test(file) && writes.test(readFileSync(join(root, file), "utf8")),
    );
    // A lock holds no data, and the test kit's samples are a developer's.
    expect(writers.filter((file) => !/(safe-files|lock|testing\/src\/samples)\.ts$/.test(file))).toEqual([]);
    expect(writers).toContain("packages/testing/src/samples.ts");
  });
});

it("refuses to write over the database, by any name", async () => {
  const { tool, banking } = await withHistory();
  await banking.close();
  mkdirSync(join(tool.folder, "other"));
  for (const words of ["export --to csv -o home/banking.db", "convert a.csv --to json -o other/../home/banking.db"]) {
    expect(await tool.run(words)).toMatchObject({ code: 3, stderr: expect.stringContaining("the database itself") });
  }
  expect(await tool.json("listtrans --history")).toHaveLength(400);
});

it("keeps a formula text in a piped listing, and an amount a number", async () => {
  const { tool } = await withHistory("Date,Payee,Amount\n2024-03-15,=1+1,-1.50\n");
  const cells = (await tool.ok("search")).stdout.trim().split("\t");
  expect(cells).toEqual(expect.arrayContaining(["'=1+1", expect.stringMatching(/^-1\.50/)]));
});
