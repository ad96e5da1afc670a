import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { essence, startBank, userAddWords, withLogin } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";

describe("the main road", () => {
  it("gives the bank's exact rows through user add, request, exec and listtrans", async () => {
    const bank = await startBank();
    const tool = createTool();
    await tool.ok([...userAddWords(bank), "--password-stdin"], { input: `${bank.password}\n` });
    const before = bank.requests.length;

    const ids = (await tool.ok("request --transactions --balance")).stdout.trim().split("\n");
    expect(ids).toHaveLength(8);
    expect(bank.requests).toHaveLength(before);

    const context = (await tool.ok("exec")).stdout;
    expect(bank.requests).toHaveLength(before + 1);
    const listed = parse((await tool.ok("listtrans", { input: context })).stdout, { delimiter: ";", columns: true });
    const truth = bank.accounts.flatMap(({ number }) =>
      bank.rows(number).map((row) => `${number} ${row.date.replaceAll("-", "/")} ${row.amount}`),
    );
    expect(truth.length).toBeGreaterThan(20);
    expect(listed.map((row) => `${row.localAccountNumber} ${row.date} ${row.value_value}`).sort()).toEqual(
      truth.sort(),
    );

    const [columns] = (await tool.ok("listbal --account 1001", { input: context })).stdout
      .split("\n")
      .map((line) => line.split("\t"));
    expect(columns).toHaveLength(13);
    expect(columns.slice(0, 3)).toEqual(["Account", bank.bankCode, "1001"]);
    expect(columns[7].trim()).toBe(bank.balance("1001").booked.replace(".", ","));
    expect(essence(await tool.json("listtrans --history --account 1001"))).toEqual(essence(bank.rows("1001")));
  });

  it("writes known rows again but stores them once", async () => {
    const { bank, tool } = await withLogin();
    const fetch = async () =>
      tool.json("listtrans", { input: (await tool.ok("request --account 1001 --transactions -x")).stdout });
    await fetch();
    expect(essence(await fetch())).toEqual(essence(bank.rows("1001")));
    expect(essence(await tool.json("listtrans --history"))).toEqual(essence(bank.rows("1001")));
  });

  it("includes both ends of a range, and finds an account in a context by its alias", async () => {
    const { bank, tool } = await withLogin();
    const days = [...new Set(bank.rows("1001").map((row) => row.date))].slice(1, 4);
    await tool.ok("account alias 1001 daily");
    await tool.ok(
      `request --account=daily --transactions --fromdate ${days[0]} --todate ${days[2].replaceAll("-", "")} -c out.ctx`,
    );
    const expected = bank.rows("1001").filter((row) => days.includes(row.date));
    expect(essence(await tool.json("listtrans --ctxfile out.ctx --account daily"))).toEqual(essence(expected));
  });

  it("syncs from where the history ends, and gives the new rows to the afterSync command", async () => {
    const { bank, tool } = await withLogin();
    writeFileSync(join(tool.home, "config.yaml"), "afterSync: cat >> news.json\n");
    await tool.ok("sync --account 1001");
    writeFileSync(join(tool.folder, "news.json"), "");
    await tool.ok("sync --account 1001");
    expect(readFileSync(join(tool.folder, "news.json"), "utf8")).toBe("");

    bank.post("1001", { amount: "-7.77", payee: "Late; $(shop)" });
    await tool.ok("sync --account 1001");
    const news = JSON.parse(readFileSync(join(tool.folder, "news.json"), "utf8"));
    expect(news.transactions).toMatchObject([{ amount: "-7.77", payee: "Late; $(shop)", accountNumber: "1001" }]);
    expect(bank.requests.at(-1).text).toMatch(/<DTSTART>\d{8}/);
    expect(essence(await tool.json("listtrans --history"))).toEqual(essence(bank.rows("1001")));

    writeFileSync(join(tool.home, "config.yaml"), "afterSync: echo broken >&2; exit 7\n");
    bank.post("1001", { amount: "-1.00", payee: "Later still" });
    expect(await tool.run("sync --account 1001")).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/exit code 7: broken/),
    });
  });

  it("reports a gap that the bank can no longer fill", async () => {
    const clock = { now: new Date("2025-03-01T12:00:00Z") };
    const { banking } = await withLogin({
      clock: () => clock.now,
      settings: { historyDays: 30 },
      library: { now: () => clock.now },
    });
    await banking.sync({ accounts: { accountNumber: "1001" } });
    clock.now = new Date("2025-06-01T12:00:00Z");
    const { context } = await banking.sync({ accounts: { accountNumber: "1001" } });
    expect(context.warnings.join()).toMatch(/1001.*no longer have the days from 2025-02-\d\d to 2025-05-01/);
    expect((await banking.status()).map(({ code }) => code)).toContain("coverage-gap");
  });

  it("keeps the data folder and the log to their owner", async () => {
    const [bank, tool] = [await startBank(), createTool()];
    await tool.ok([...userAddWords(bank), "--password-stdin"], { input: bank.password });
    await tool.ok("sync --logfile home/log");
    expect(readFileSync(join(tool.home, "log"), "utf8")).toContain('"msg":"job done"');
    expect(statSync(tool.home).mode & 0o777).toBe(0o700);
    for (const name of ["banking.db", "log"]) expect(statSync(join(tool.home, name)).mode & 0o777).toBe(0o600);
  });
});

describe("a bank that fails", () => {
  it("gets a rejected password once, however often exec runs, until there is a new one", async () => {
    const { bank, tool } = await withLogin();
    bank.changePassword("another one");
    await tool.ok("request --balance --transactions");
    const runs = await Promise.all([tool.run("exec"), tool.run("exec"), tool.run("exec")]);
    for (const run of [...runs, await tool.run("sync"), await tool.run("user refresh bank")]) {
      expect(run).toMatchObject({ code: 3, stderr: expect.stringContaining("user password bank") });
    }
    expect(bank.failedSignOns()).toBe(1);
    expect(await tool.run("status")).toMatchObject({ code: 3, stdout: expect.stringContaining('"bank" is halted') });

    await tool.ok("user password bank --password-stdin", { input: "another one\n" });
    await tool.ok("exec");
    await tool.ok("status");
    expect(await tool.json("jobs list --queue enqueued")).toEqual([]);
  });

  it("stores no user whose login is refused", async () => {
    const bank = await startBank();
    const tool = createTool();
    expect(await tool.run([...userAddWords(bank), "--password-stdin"], { input: "wrong one" })).toMatchObject({
      code: 3,
    });
    expect(bank.failedSignOns()).toBe(1);
    expect(await tool.json("user list")).toEqual([]);
  });

  it.each(["html", "cut-off", "garbled"])("answering %s exits 3 with one message and stores nothing", async (kind) => {
    const { bank, tool } = await withLogin();
    writeFileSync(join(tool.folder, "kept.ctx"), "yesterday's");
    bank.fault({ kind });
    const { code, stderr } = await tool.run("request --transactions --balance --ctxfile kept.ctx");
    expect(code).toBe(3);
    expect(stderr).toMatch(/^error: .*bank.*\n$/);
    expect(readFileSync(join(tool.folder, "kept.ctx"), "utf8")).toBe("yesterday's");
    expect(await tool.json("listtrans --history")).toEqual([]);
    expect(await tool.json("imports list")).toEqual([]);
  });

  it("for one account still delivers the others", async () => {
    const { bank, tool } = await withLogin();
    bank.fault({ kind: "ofx-status", code: 2003, at: "request", account: "1002" });
    const { code, stdout } = await tool.run("request --transactions -x");
    expect(code).toBe(3);
    expect(essence(await tool.json("listtrans --account 1001", { input: stdout }))).toEqual(essence(bank.rows("1001")));
    expect((await tool.json("jobs list")).filter((job) => job.status === "failed")).toMatchObject([
      { accountNumber: "1002" },
    ]);
  });
});
