import { execFileSync, spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { asFile } from "../support/history.ts";
import { itWith, itWithSharedAnd, shared } from "../support/outside.ts";
import { bothStores } from "../support/postgres.ts";
import { killedAt } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { statement } from "../support/statement-lines.ts";
import { inTerminal, KEYS } from "../support/terminal.ts";
import { cliPath, createTool } from "../support/tool.ts";

const RENT = "01-02 -900.00 Landlord #R";
const BOOKS = "01-18 -15.00 Harbor Books #B";

async function file(tool, name, days, rows, closing?) {
  return put(tool.folder, name, await asFile(name.split(".")[1], statement("test", days, rows, { closing })));
}

function bigFile(tool, count) {
  const rows = Array.from(
    { length: count },
    (_, n) => `01-${10 + Math.floor((n * 20) / count)} -${n + 1}.00 Shop #N${n}`,
  );
  return file(tool, "big.ofx", "01-10..01-31", rows);
}

const rowsOf = (tool) => tool.json("listtrans --history");

/** A row of the CSV lies between two equal ones of the OFX file. */
async function withHeldRow() {
  const tool = createTool();
  const coffees = ["01-09 -3.50 Blue Cafe #1", "01-12 -3.50 Blue Cafe #2"];
  await tool.ok(["import", await file(tool, "a.ofx", "01-01..01-31", [RENT, ...coffees, BOOKS])]);
  const second = await file(tool, "b.csv", "", [RENT, "01-10 -3.50 Blue Cafe", BOOKS]);
  expect(await tool.run(["import", second])).toMatchObject({ code: 4 });
  return tool;
}

describe("import", () => {
  it.each([
    ["among other rows", [BOOKS]],
    ["alone", []],
  ])("keeps a second, equal purchase that an OFX file dates before its start, %s", async (_, others) => {
    const tool = createTool();
    const first = await file(tool, "a.ofx", "01-01..01-15", ["01-12 -3.50 Blue Cafe #C1"]);
    const second = await file(tool, "b.ofx", "01-16..01-31", ["01-12 -3.50 Blue Cafe #C2", ...others]);
    await tool.ok(["import", first, second]);
    const coffees = (await rowsOf(tool)).filter(({ amount }) => amount === "-3.50");
    expect(coffees.map(({ externalId }) => externalId).sort()).toEqual(["C1", "C2"]);
  });
});

describe("review", () => {
  it.each([
    ["merge", 4],
    ["keep", 5],
  ])("lists a held row, which %s settles", async (verdict, count) => {
    const tool = await withHeldRow();
    const [item] = await tool.json("review");
    expect(item).toMatchObject({ date: "2024-01-10", amount: "-3.50", held: true, candidate: { date: "2024-01-09" } });
    expect((await tool.ok("review")).stdout).toContain(item.id);
    expect(await tool.run("status --json")).toMatchObject({ code: 3, stdout: expect.stringContaining("rows-held") });
    await tool.ok(["review", verdict, item.id]);
    expect(await tool.json("review")).toEqual([]);
    expect(await rowsOf(tool)).toHaveLength(count);
    expect(await tool.run(["review", verdict, "nonsense"])).toMatchObject({ code: 3 });
  });

  itWith("script")("asks about each row on a terminal", async () => {
    const tool = await withHeldRow();
    const terminal = inTerminal(tool, "review");
    await terminal.answer("Decide later", KEYS.down + KEYS.down);
    expect(await terminal.done).toMatchObject({ code: 0, screen: expect.stringContaining("Nothing to review") });
    expect(await rowsOf(tool)).toHaveLength(5);
  });
});

describe.each(bothStores())("in $store", ({ it, database }) => {
  const toolFor = async () => createTool({ BANKING_DATABASE_URL: await database() });

  it("check names a difference and accepts it; why explains; imports undoes", async () => {
    const tool = await toolFor();
    const january = await file(tool, "a.ofx", "01-01..01-02", [RENT], "100.00");
    const february = await file(tool, "b.ofx", "01-01..02-29", [RENT, "02-29 -20.00 Shop #S"], "67.66");
    await tool.ok(["import", january, february]);
    const { code, stdout } = await tool.run("check");
    expect(code).toBe(3);
    expect(stdout).toMatch(/differs\n.*2024-01-03 to 2024-02-29.*-12\.34 EUR/);
    expect((await tool.run("status --json")).stdout).toContain("balance-differs");
    expect(await tool.json("check --accept")).toMatchObject([{ status: "agrees" }]);
    expect(await tool.run("check --account 999")).toMatchObject({ code: 3 });

    const [rent] = await rowsOf(tool);
    expect((await tool.ok(["why", rent.id])).stdout).toMatch(/a\.ofx.*\n.*b\.ofx.*the same bank id/);
    const imports = await tool.json("imports list");
    expect(imports).toMatchObject([
      { format: "ofx", added: 1 },
      { added: 1, known: 1 },
    ]);
    await tool.ok(["imports", "undo", imports[1].id]);
    expect(await rowsOf(tool)).toEqual([rent]);
    expect(await tool.run(["imports", "undo", imports[1].id])).toMatchObject({ code: 3 });
  });

  it("a dry run stores nothing, and shows the plan that the import applies", async () => {
    const tool = await toolFor();
    await tool.ok(["import", await file(tool, "a.ofx", "01-01..01-20", [RENT, BOOKS])]);
    const next = await file(tool, "b.ofx", "01-10..02-29", [BOOKS, "02-10 -20.00 Shop #S"]);
    const plan = async (...flags) => {
      const [{ added, known, review, warnings }] = await tool.json(["import", next, ...flags]);
      return { added, known, review, warnings };
    };
    const shown = await plan("--dry-run");
    expect(shown).toMatchObject({ added: 1, known: 1, review: 0 });
    expect([(await rowsOf(tool)).length, (await tool.json("imports list")).length]).toEqual([2, 1]);
    expect(await plan()).toEqual(shown);
    expect(await rowsOf(tool)).toHaveLength(3);
  });

  it("two imports at once never both add a row", async () => {
    const tool = await toolFor();
    const big = await bigFile(tool, 2000);
    const results = await Promise.all([1, 2, 3].map(() => tool.json(["import", big])));
    expect(results.map(([{ added }]) => added).sort()).toEqual([0, 0, 2000]);
    expect(await rowsOf(tool)).toHaveLength(2000);
  });

  it("an import that is killed just before its commit stores nothing, and just after it everything", async () => {
    const tool = await toolFor();
    await tool.ok(["import", await file(tool, "a.ofx", "01-01..01-31", [RENT])]);
    const next = await file(tool, "b.ofx", "01-01..02-29", [RENT, BOOKS, "02-10 -20.00 Shop #S"]);
    const states = new Set();
    for (let step = 1, signal = "SIGKILL"; signal; step++) {
      ({ signal } = await tool.run(["import", next], killedAt(step)));
      if (signal)
        states.add(`${(await rowsOf(tool)).length} rows, ${(await tool.json("imports list")).length} imports`);
      if (states.size > 1) break;
    }
    expect([...states]).toEqual(["1 rows, 1 imports", "3 rows, 2 imports"]);
  });
});

it("an import that is killed while it writes stores nothing", async () => {
  const tool = createTool();
  await tool.ok(["import", await file(tool, "a.ofx", "01-01..01-05", [RENT])]);
  const log = join(tool.home, "banking.db-wal");
  const running = tool.start(["import", await bigFile(tool, 20_000)]);
  const logSize = () => statSync(log, { throwIfNoEntry: false })?.size ?? 0;
  while (running.child.exitCode === null && logSize() < 100_000) await sleep(1);
  running.child.kill("SIGKILL");
  await running.done;
  const state = [(await rowsOf(tool)).length, (await tool.json("imports list")).length];
  expect(["1,1", "20001,2"]).toContain(state.join());
});

itWith("sh")("an import on a full disk fails clearly and stores nothing", async () => {
  const tool = createTool();
  await tool.ok(["import", await file(tool, "a.ofx", "01-01..01-05", [RENT])]);
  const big = await bigFile(tool, 10_000);
  const limited = ["-c", 'ulimit -f 1024; exec "$@"', "sh", process.execPath, cliPath(), "import", big];
  const { status, stderr } = spawnSync("sh", limited, { env: tool.env, encoding: "utf8" });
  expect([status, stderr]).toEqual([3, expect.stringContaining("Is the disk full?")]);
  expect(await rowsOf(tool)).toHaveLength(1);
  expect(await tool.json(["import", big])).toMatchObject([{ added: 10_000 }]);
});

itWithSharedAnd("python3")("5,000 rows in five formats leave one account and 5,000 transactions", async () => {
  const tool = createTool();
  const counts = [];
  for (const format of ["camt", "csv", "ofx1", "qif", "mt940"]) {
    const options = { maxBuffer: 2 ** 26, stdio: "pipe" };
    const made = put(
      tool.folder,
      format,
      execFileSync("python3", [shared("tools/make-statement"), format, "5000"], options),
    );
    const [{ added, known, review }] = await tool.json(["import", made, "--account", "532013000"]);
    counts.push([added, known, review]);
  }
  expect(counts).toEqual([[5000, 0, 0], ...Array(4).fill([0, 5000, 0])]);
  expect(await tool.json("listaccs")).toHaveLength(1);
  expect(await rowsOf(tool)).toHaveLength(5000);
  expect(await tool.json("check")).toMatchObject([{ status: "agrees", notes: [] }]);
});
