import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { itWith } from "../support/outside.ts";
import { withLogin } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { inTerminal } from "../support/terminal.ts";
import { createTool } from "../support/tool.ts";

const ORDER = "transfer --account 1001 --raccount 1002 --value 12,50:USD";
const HOUR = 3600_000;

describe("an order", () => {
  it("with the same key is the same job and exits as it stands, even once it is deleted", async () => {
    const { bank, tool } = await withLogin({ settlement: "manual" });
    const again = async () => (({ code, stdout }) => [code, stdout])(await tool.run(`${ORDER} --key rent`));
    expect([await again(), await again()]).toEqual([
      [0, "1\n"],
      [0, "1\n"],
    ]);
    expect((await tool.run("exec")).code).toBe(99);
    expect(await again()).toEqual([99, "1\n"]);
    await tool.ok("exec");
    bank.settle(bank.payments()[0].id);
    await tool.ok("exec");
    expect((await tool.ok("jobs show 1")).stdout).toMatch(/waiting.*running.*sending.*pending.*done/s);
    await tool.ok("jobs delete 1");
    expect(await again()).toEqual([0, "1\n"]);
    expect((await tool.run(`${ORDER.replace("12,50", "13")} --key rent`)).code).toBe(1);
    expect((await tool.run(ORDER)).code).toBe(3);
    expect(bank.payments()).toHaveLength(1);
  });

  it("exits as it stands itself, and only warns of an earlier one that is unknown", async () => {
    const { bank, tool } = await withLogin({ profile: "nobody" });
    bank.fault({ kind: "drop", when: "after", only: "payment", times: 1 });
    expect((await tool.run(`${ORDER} --key a -x`)).code).toBe(99);
    expect((await tool.ok(`${ORDER} --key b -x`)).stderr).toMatch(/warning: job 1: .*jobs resolve 1/);
    expect((await tool.run("exec")).code).toBe(3);
  });

  it("equal to an unfinished or recent one is refused, however it is spelled, unless it has a new key", async () => {
    const clock = { now: new Date() };
    const { bank, banking, account } = await withLogin({ library: { now: () => clock.now } });
    const order = {
      type: "transfer",
      account,
      amount: "12.50:USD",
      party: { accountNumber: "1002" },
      purpose: "Rent May",
    };
    const respelled = {
      ...order,
      amount: "12,5 usd",
      party: { bankCode: bank.bankCode, accountNumber: "001002" },
      purpose: "rent  MAY",
    };
    await banking.queue.enqueue(order);
    await expect(banking.queue.enqueue(respelled)).rejects.toMatchObject({ code: "duplicate-payment" });
    await banking.queue.execute();
    clock.now = new Date(Date.now() + 23 * HOUR);
    await expect(banking.queue.enqueue(respelled)).rejects.toMatchObject({ code: "duplicate-payment" });
    await banking.queue.cancel((await banking.queue.enqueue({ ...order, key: "new" })).id);
    clock.now = new Date(Date.now() + 25 * HOUR);
    expect(await banking.queue.enqueue(order)).toMatchObject({ id: "3" });
    await expect(banking.queue.retry("2")).rejects.toMatchObject({ code: "duplicate-payment" });
  });

  it("that has waited over 24 hours needs naming", async () => {
    const { bank, tool, banking, account } = await withLogin({
      library: { now: () => new Date(Date.now() - 25 * HOUR) },
    });
    await banking.queue.enqueue({ type: "transfer", account, amount: "1:USD", party: { accountNumber: "1002" } });
    for (const words of ["exec", "status"]) {
      const { code, stdout, stderr } = await tool.run(words);
      expect([code, stdout + stderr]).toEqual([3, expect.stringContaining("banking-tool exec 1")]);
    }
    expect(bank.payments()).toEqual([]);
    await tool.ok("exec 1");
    expect(bank.payments()).toHaveLength(1);
  });

  it("for a halted login fails, and does not go out once the halt is lifted", async () => {
    const { bank, tool } = await withLogin();
    bank.fault({ kind: "ofx-status", code: 15502, at: "sign-on", times: 1 });
    expect((await tool.run("sync")).code).toBe(3);
    expect((await tool.run(`${ORDER} -x`)).code).toBe(3);
    await tool.ok("user resume bank");
    await tool.ok("exec");
    expect(bank.payments()).toEqual([]);
  });

  it("that is unknown shows in status until the user resolves it", async () => {
    const { bank, tool } = await withLogin({ sync: "none" });
    bank.fault({ kind: "drop", only: "payment", when: "after" });
    expect((await tool.run(`${ORDER} -x`)).code).toBe(99);
    expect(await tool.run("status")).toMatchObject({ code: 3, stdout: expect.stringContaining("jobs resolve 1") });
    for (const words of ["jobs retry 1", "jobs cancel 1", "jobs delete 1", "user remove bank"])
      expect((await tool.run(words)).code).toBe(3);
    await tool.ok("jobs resolve 1 --sent");
    await tool.ok("status");
  });

  it.each([
    ["--account 10* --raccount 1002 --value 5:USD", /Exactly one account/],
    ["--account 1001 --raccount 1002 --value 1,234:USD", /ambiguous/],
    ["--account 1001 --raccount 7 --rbank 011000016 --value 5:USD", /check digit/],
    ["--account 1001 --raccount 7 --rbank 011000015 --value 5:USD --force-check", /confirmed/],
    ["--account 1001 --raccount 1002 --value 5:USD --date 2001-01-01", /past/],
  ])("%s is refused before it is queued", async (flags, reason) => {
    const { tool, banking } = await withLogin();
    expect(await tool.run(`transfer ${flags}`)).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringMatching(reason),
    });
    expect(await banking.queue.list()).toEqual([]);
  });

  it("is shown and not queued by --dry-run", async () => {
    const { bank, tool, banking } = await withLogin();
    const { stdout } = await tool.ok(`${ORDER} --dry-run -x`);
    expect(stdout).toMatch(/12\.50 USD.*<INTRARQ>/s);
    expect(stdout).not.toContain(bank.password);
    expect([await banking.queue.list(), bank.payments()]).toEqual([[], []]);
  });

  itWith("script")("is shown on a terminal, and sent only on a yes or with -n", async () => {
    const { bank, tool } = await withLogin();
    for (const [key, code, paid] of [
      ["\r", 3, 0],
      ["y", 0, 1],
    ]) {
      const terminal = inTerminal(tool, `${ORDER} -x`);
      await terminal.waitFor("12.50 USD");
      await terminal.waitFor("Send this order?");
      terminal.type(key);
      expect([(await terminal.done).code, bank.payments().length]).toEqual([code, paid]);
    }
    expect((await inTerminal(tool, `-n ${ORDER} -x --key second`).done).code).toBe(0);
    expect(bank.payments()).toHaveLength(2);
  });
});

describe("a batch", () => {
  async function withOutbox() {
    const tool = createTool();
    for (const folder of ["in", "out"]) mkdirSync(join(tool.folder, folder));
    await tool.ok("user add club --provider file --inbox in --outbox out");
    await tool.ok("account add --user club --iban DE89370400440532013000 --owner Club --currency EUR");
    return tool;
  }

  it("is read as a spreadsheet saves it, shows its count and total, and makes one file however often it is run", async () => {
    const tool = await withOutbox();
    const lines = [
      "Wages;;;",
      "",
      "RName;R-IBAN;Value;Purpose",
      'Müller;DE02 1203 0000 0000 2020 51;"1.200,50";"May; with thanks"',
      ";;;",
      "Kaya;de02100500000054540402;99;May",
      "",
    ];
    put(tool.folder, "wages.csv", Buffer.from(lines.join("\r\n"), "latin1"));
    const first = await tool.run("transfer --from wages.csv --key may -x");
    expect(first).toMatchObject({ code: 99, stderr: expect.stringContaining("2 payments, total 1299.50 EUR") });
    expect(first.stderr).toContain("Mueller");
    expect(await tool.run("transfer --from wages.csv --key may -x")).toMatchObject({ code: 99, stdout: first.stdout });
    expect(readdirSync(join(tool.folder, "out"))).toHaveLength(1);
    expect((await tool.run("transfer --from wages.csv")).code).toBe(1);
  });

  it("is refused whole, with every bad line listed", async () => {
    const tool = await withOutbox();
    const good = "DE02120300000000202051";
    const rows = [
      `A,${good},"two\nlines",5`,
      "B,DE03120300000000202051,x,5",
      `C,${good},x,5.001`,
      `D,${good},x,12,50`,
      `E,${good},${"long ".repeat(30)},5`,
      `F,${good},x,-5`,
    ];
    put(tool.folder, "bad.csv", `rname,riban,purpose,value\n${rows.join("\n")}\n`);
    const { code, stderr } = await tool.run("transfer --from bad.csv --key bad");
    expect(code).toBe(1);
    expect([...new Set(stderr.match(/line \d+/g))]).toEqual(["line 4", "line 5", "line 6", "line 7", "line 8"]);
    expect(await tool.json("jobs list")).toEqual([]);
  });
});
