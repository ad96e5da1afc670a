import { execFile } from "node:child_process";
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it, vi } from "vitest";
import { itWith } from "../support/outside.ts";
import { startBank, userAddWords, withLogin } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { ofxStatement } from "../support/statements.ts";
import { inTerminal, KEYS } from "../support/terminal.ts";
import { cliPath, createTool } from "../support/tool.ts";

function withFile(content = ofxStatement()) {
  const tool = createTool();
  put(tool.folder, "may.ofx", content);
  return tool;
}

/** A shell line in which `bt` is the command. */
function inShell(tool, line) {
  const script = `set -o pipefail; bt() { "${process.execPath}" "${cliPath()}" "$@"; }; ${line}`;
  return promisify(execFile)("bash", ["-c", script], { cwd: tool.folder, env: tool.env }).catch((failure) => failure);
}

describe("exit codes", () => {
  it.each([
    ["frobnicate", 1],
    ["request", 1],
    ["listtrans --fromdate 20240230", 1],
    ["listtrans --fromdate 20240302 --todate 20240301", 1],
    ["convert may.ofx --to nonsense", 1],
    ["--charset nonsense listaccs", 1],
    ["-C missing.yaml listaccs", 2],
    ["-D may.ofx listaccs", 2],
    ["-D /proc/none listaccs", 2],
    ["listaccs --account 9", 3],
    ["listtrans --ctxfile may.ofx --account 9", 3],
    ["request --balance", 3],
    ["import missing.ofx", 3],
    ["jobs show x", 3],
    ["restore may.ofx", 3],
    ["convert may.ofx --to json --outfile no/such/folder", 3],
  ])("%s exits %i with a message and no stack trace", async (words, code) => {
    const result = await withFile().run(words);
    expect(result).toMatchObject({ code, stdout: "", stderr: expect.stringMatching(/^error: /) });
    expect(result.stderr).not.toMatch(/\n\s+at |Unexpected failure/);
  });
});

describe("bad files", () => {
  it.each([
    ["cut off", ofxStatement().slice(0, -60), /bad, line \d+: /],
    ["an HTML page", "<!DOCTYPE html><html><body>Please sign in</body></html>", /bad: .*HTML/],
    [
      "an impossible date",
      ofxStatement({
        rows: [
          ["20240301", "-1", "Good"],
          ["20240231", "-1", "Bad"],
        ],
      }),
      /bad, line 8: .*20240231/,
    ],
    [
      "an impossible amount",
      ofxStatement({
        rows: [
          ["20240301", "-1", "Good"],
          ["20240302", "1x", "Bad"],
        ],
      }),
      /bad, line 8: .*1x/,
    ],
  ])("%s: one message, nothing of it stored, the other files still done", async (_kind, content, message) => {
    const tool = withFile();
    put(tool.folder, "bad", content);
    const { code, stdout, stderr } = await tool.run("--quiet import bad may.ofx --json");
    expect([code, stderr.trimEnd().split("\n")]).toEqual([3, [expect.stringMatching(message)]]);
    expect(JSON.parse(stdout)).toMatchObject([
      { file: "may.ofx", format: "ofx", added: 1, known: 0, review: 0, warnings: [] },
    ]);
    expect(await tool.json("listtrans")).toMatchObject([{ payee: "Coffee" }]);
  });
});

describe("streams", () => {
  it("take global flags before or after the command, and -A by its place", async () => {
    const tool = createTool();
    await tool.ok("account add --iban=DE89370400440532013000 -D elsewhere");
    await tool.ok("-D elsewhere account add --account 7");
    expect(await tool.json("-A --cfgdir=elsewhere listaccs -A DE89*")).toMatchObject([{ accountNumber: "532013000" }]);
    expect(existsSync(tool.home)).toBe(false);
  });

  it("keep convert and the classic import away from the data folder", async () => {
    const tool = withFile();
    expect((await tool.ok("convert may.ofx --detect")).stdout).toBe("may.ofx: ofx\n");
    const classic = await tool.ok("import -a 42", { input: ofxStatement() });
    expect(classic.stderr).toContain("Nothing was stored");
    expect(await tool.json("listtrans", { input: classic.stdout })).toMatchObject([
      { accountNumber: "42", amount: "-3.50" },
    ]);
    expect(existsSync(tool.home)).toBe(false);
  });

  it("call an empty pipe an error and give a silent one a hint, both naming --history", async () => {
    const tool = createTool();
    expect(await tool.run("listbal", { input: "" })).toMatchObject({
      code: 3,
      stderr: expect.stringContaining("--history"),
    });
    const silent = await inShell(tool, "until [ -s hint ]; do sleep 0.1; done | bt listtrans 2>hint");
    expect(silent.code).toBe(3);
    expect(readFileSync(join(tool.folder, "hint"), "utf8")).toMatch(/^warning: Waiting.*--history/);
    expect((await tool.run("listtrans --history", { input: "not a context" })).code).toBe(0);
  });

  it("end quietly at `| head`, and loudly on a full device", async () => {
    const tool = withFile(
      ofxStatement({ rows: Array.from({ length: 20_000 }, () => ["20240304", "-1.00", "Coffee"]) }),
    );
    expect(await inShell(tool, "bt convert may.ofx --to csv | head -c 5")).toEqual({ stdout: '"tran', stderr: "" });
    if (existsSync("/dev/full"))
      expect(await inShell(tool, "bt convert may.ofx --to csv >/dev/full")).toMatchObject({ code: 3 });
  });

  it("write another charset, and say what it lacks", async () => {
    const tool = withFile(ofxStatement({ rows: [["20240304", "-1.00", "Café € 東"]] }));
    const { stderr } = await tool.ok("convert may.ofx --to csv --charset iso-8859-15 -o out.csv");
    expect(readFileSync(join(tool.folder, "out.csv"), "latin1")).toContain("Caf\xe9 \xa4 ?");
    expect(stderr).toContain("iso-8859-15 lacks");
  });

  it("replace an output file whole, keeping its mode and link, and never after a failure", async () => {
    const tool = withFile();
    const file = put(tool.folder, "out/real.json", "old");
    chmodSync(file, 0o640);
    symlinkSync(file, join(tool.folder, "link.json"));
    await tool.run("convert missing.ofx --to json -o link.json");
    expect(readFileSync(file, "utf8")).toBe("old");
    await tool.ok("convert may.ofx --to json -o link.json");
    expect(JSON.parse(readFileSync(file, "utf8")).accounts).toHaveLength(1);
    expect([statSync(file).mode & 0o777, lstatSync(join(tool.folder, "link.json")).isSymbolicLink()]).toEqual([
      0o640,
      true,
    ]);
    expect(readdirSync(join(tool.folder, "out"))).toEqual(["real.json"]);
  });
});

it("the sandbox command prints a login that works", async () => {
  const tool = createTool();
  const sandbox = tool.start("sandbox --json");
  const bank = await vi.waitFor(() => JSON.parse(sandbox.output.stdout), { timeout: 60_000 });
  await tool.ok([...userAddWords(bank), "--password-stdin"], { input: bank.password });
  expect((await tool.run(`sandbox --port ${new URL(bank.url).port}`)).stderr).toMatch(/^error: [^\n]*port/i);
  sandbox.child.kill("SIGTERM");
  expect((await sandbox.done).code).toBe(0);
});

describe("a terminal", () => {
  itWith("script")("guides a newcomer through user add, hiding the password", async () => {
    const bank = await startBank();
    const tool = createTool();
    const terminal = inTerminal(tool, "user add");
    await terminal.answer("How do you reach your bank?", "");
    await terminal.answer("A name for this login", "mybank");
    await terminal.answer("OFX address", "http://bank.example");
    await terminal.waitFor("https://");
    terminal.type(`${KEYS.clearLine}${bank.url}${KEYS.enter}`);
    for (const [question, answer] of [
      ["(ORG)", bank.org],
      ["(FID)", bank.fid],
      ["Routing number", bank.bankCode],
      ["user id", bank.login],
      ["password", bank.password],
    ]) {
      await terminal.answer(question, answer);
    }
    const { code, screen } = await terminal.done;
    expect([code, screen]).toEqual([
      0,
      expect.stringMatching(/Added "mybank" with 4 accounts.*1001.*banking-tool sync/s),
    ]);
    expect(screen).not.toContain(bank.password);
  });

  itWith("script")("gets progress, a summary and tables, in colour unless NO_COLOR is set", async () => {
    const { bank, tool } = await withLogin();
    await tool.ok("request --account 1001 --transactions --balance");
    const held = bank.hold();
    const exec = inTerminal(tool, "exec");
    await exec.waitFor(/Asking .* \.\.\. \d+ s/);
    await held.release();
    expect((await exec.done).screen).toMatch(
      new RegExp(`Account +Name +New +Known +Balance\\n1001 .* ${bank.rows("1001").length} +0 `),
    );

    const coloured = await inTerminal(tool, "listtrans", { columns: 100 }).done;
    expect(coloured.raw).toContain("\x1b[");
    expect(Math.max(...coloured.screen.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
    expect((await inTerminal(tool, "listtrans", { env: { NO_COLOR: "1" } }).done).raw).not.toContain("\x1b");
  });
});

it("listbal gives each currency's balance, also within a range of days", async () => {
  const tool = createTool();
  const message = (currency) =>
    `:20:1\n:25:37040044/532013000\n:28C:1\n:60F:C240301${currency}5,00\n:62F:C240302${currency}5,00\n-\n`;
  await tool.ok(["import", put(tool.folder, "a.sta", message("EUR") + message("USD"))]);
  const listed = async (flags) =>
    (await tool.json(`listbal --history${flags}`)).map(({ type, currency }) => `${type} ${currency}`).sort();
  expect(await listed(" --fromdate 2020-01-01")).toEqual(["booked EUR", "booked USD", "opening EUR", "opening USD"]);
});

it("account edit clears the currency with an empty value", async () => {
  const tool = createTool();
  await tool.ok("account add --account 77 --currency USD");
  await tool.ok(["account", "edit", "77", "--currency", ""]);
  expect((await tool.json("listaccs")).map(({ currency }) => currency ?? null)).toEqual([null]);
});
