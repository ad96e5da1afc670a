import { existsSync, readFileSync, statSync } from "node:fs";
import { addDays } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { aqbankingAt } from "../support/aqbanking-fints.ts";
import { ANNA, fintsAddWords, PRODUCT_ID, startFintsBank } from "../support/fints-bank.ts";
import { itWith } from "../support/outside.ts";
import { inTerminal, KEYS } from "../support/terminal.ts";
import { createTool } from "../support/tool.ts";

const transfer = (...more) => [
  "transfer",
  "--account",
  "1001",
  "--riban",
  ANNA.iban,
  "--rname",
  ANNA.name,
  "-x",
  ...more,
];
const brief = (rows) => rows.map(({ date, amount, payee }) => [date, amount, payee]);

async function added(fints) {
  const bank = await startFintsBank({ fints });
  const tool = createTool();
  await tool.ok([...fintsAddWords(bank), "--password-stdin"], { input: `${bank.password}\n` });
  return { bank, tool };
}

it("`request`, then `exec | listtrans`, gives the bank's exact rows, with approvals and no terminal", async () => {
  const { bank, tool } = await added({ tanFor: ["login", "statements"], pageSize: 10 });
  await tool.ok("request --account 1001 --transactions --balance");
  const { stdout, stderr } = await tool.ok("exec");
  expect(stderr).toContain("approve it in Sandbox App");
  expect(brief(await tool.json("listtrans", { input: stdout }))).toEqual(brief(bank.rows("1001")));
  expect((await tool.ok("listbal", { input: stdout })).stdout).toContain(bank.balance("1001").booked.replace(".", ","));
});

it("a typed TAN with nobody there exits 3, and `status` says what to do", async () => {
  const { tool } = await added({ tanMethods: ["sms"], tanFor: ["statements"] });
  expect((await tool.run("sync --account 1001")).code).toBe(3);
  const { code, stdout } = await tool.run("status --json");
  expect([code, JSON.parse(stdout)]).toMatchObject([3, [{ message: expect.stringContaining("wants a TAN") }]]);
});

it("a transfer to a name that does not match fails, unless the flag accepts that", async () => {
  const { bank, tool } = await added({ payees: { [ANNA.iban]: "Somebody Else" } });
  const declined = await tool.run(transfer("--value", "5"));
  expect(declined.code).not.toBe(0);
  expect(declined.stderr).toMatch(/does not match.*--accept-payee-mismatch/s);
  await tool.ok(transfer("--value", "5", "--accept-payee-mismatch", "--instant"));
  expect(bank.payments()).toMatchObject([{ amount: "5.00", sepa: { kind: "instant" } }]);
});

it("`sepatransfer` exits 0 once the bank has taken a dated order, and 99 without its reply", async () => {
  const { bank, tool } = await added();
  const send = (value) =>
    tool.run(
      `sepatransfer -a 1001 --riban=${ANNA.iban} --rname=Anna -v ${value} --execdate=${addDays(bank.today(), 9)}`,
    );
  expect((await send(5)).code).toBe(0);
  bank.fault({ kind: "drop", only: "payment", when: "after", times: 1 });
  expect((await send(6)).code).toBe(99);
  expect(await tool.json("payments")).toMatchObject([{ status: "pending" }, { status: "unknown" }]);
});

describe("on a terminal", () => {
  itWith("script")(
    "`user add` asks for all that it needs, and a photoTAN is a private file while it is asked for",
    async () => {
      const bank = await startFintsBank({ fints: { tanMethods: ["app", "photo"], tanFor: ["login"] } });
      const terminal = inTerminal(createTool(), "user add bank --provider fints", { columns: 200 });
      await terminal.answer("FinTS address", bank.fintsUrl);
      await terminal.answer("Bank code", "990 000 01");
      await terminal.answer("user id", bank.login);
      await terminal.answer("product id", PRODUCT_ID);
      await terminal.answer("PIN", bank.password);
      await terminal.answer("photoTAN (902)", KEYS.down);
      await terminal.waitFor(/\/\S+\.png/);
      const [picture] = /\/\S+\.png/.exec(terminal.screen());
      expect(readFileSync(picture, "latin1")).toMatch(/^\x89PNG/);
      expect(statSync(picture).mode & 0o077).toBe(0);
      terminal.type(bank.fints.tan + KEYS.enter);
      const { code, screen } = await terminal.done;
      expect([code, existsSync(picture)]).toEqual([0, false]);
      expect(screen).toContain(bank.accounts[0].iban);
      for (const secret of [bank.password, `${bank.fints.tan}\n`]) expect(screen).not.toContain(secret);
    },
  );

  itWith("script")("--password-stdin asks for a PIN, and not for another provider's password", async () => {
    const bank = await startFintsBank();
    const terminal = inTerminal(createTool(), [...fintsAddWords(bank), "--password-stdin"].join(" "));
    await terminal.answer("Online banking PIN", bank.password);
    expect((await terminal.done).code).toBe(0);
  });
});

itWith("aqhbci-tool4")(
  "`move-in` takes over a PIN/TAN user that AqBanking set up, and its PIN file works",
  async () => {
    const bank = await startFintsBank({ fints: { tanMethods: ["app", "sms"] } });
    const { settings, pins } = await aqbankingAt(bank);
    const tool = createTool();
    const requests = bank.requests.length;
    const { stderr } = await tool.ok(["move-in", settings]);
    expect(stderr).toMatch(/needs a product id.*Took over 1 user and 4 accounts/s);
    expect((await tool.run(["-P", pins, "sync"])).stderr).toContain("--product-id");
    expect(bank.requests).toHaveLength(requests);

    await tool.ok(["user", "edit", "Demo", "--product-id", PRODUCT_ID]);
    await tool.ok(["-P", pins, "sync"]);
    const rows = await tool.json("listtrans --history");
    for (const number of ["1001", "1002", "1003"]) {
      expect(brief(rows.filter(({ accountNumber }) => accountNumber === number))).toEqual(brief(bank.rows(number)));
    }
    await tool.ok(["-P", pins, ...transfer("--value", "5:EUR")]);
    expect(bank.payments()).toHaveLength(1);
    const again = await tool.json(["move-in", settings, "--product-id", PRODUCT_ID]);
    expect(again.users).toMatchObject([
      { provider: "fints", status: "known", accounts: Array(4).fill({ status: "known" }) },
    ]);
  },
);
