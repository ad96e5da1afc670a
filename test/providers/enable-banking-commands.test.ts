import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { brief, enableBankingSettings, KEY } from "../support/enable-banking.ts";
import { itWith } from "../support/outside.ts";
import { startBank } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";
import { createTool } from "../support/tool.ts";

async function prepare() {
  const bank = await startBank({ historyDays: 120 });
  const tool = createTool();
  const flags = Object.entries(enableBankingSettings(bank, tool.folder)).flatMap(([name, value]) => [
    `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
    value,
  ]);
  return { bank, tool, add: ["user", "add", "eu", "--provider", "enable-banking", ...flags] };
}

it("adds a user, consents, fetches, renews and removes with no terminal, leaving no secret in any file", async () => {
  const { bank, tool, add } = await prepare();
  const debug = ["--loglevel", "debug"];
  const runs = [await tool.ok([...add, ...debug])];
  expect(runs[0].stderr).toContain("user authorize eu");
  const codes = [];
  async function authorize() {
    const { stdout } = await tool.ok("user authorize eu");
    expect(stdout).toMatch(/^http:\S+\n$/);
    const location = (await fetch(stdout.trim(), { redirect: "manual" })).headers.get("location");
    codes.push(new URL(location).searchParams.get("code"));
    runs.push(await tool.ok(["user", "authorize", "eu", "--redirected-stdin", ...debug], { input: `${location}\r\n` }));
  }
  await authorize();
  expect(brief(await tool.json("listtrans --history --account 1001"))).toEqual(brief(bank.rows("1001")));

  await tool.ok("request --account 1001 --transactions");
  const listed = await tool.json("listtrans", { input: (await tool.ok("exec")).stdout });
  expect(brief(listed)).toEqual(brief(bank.rows("1001")));

  bank.enableBanking.revokeConsents();
  expect(await tool.run("sync")).toMatchObject({ code: 3, stderr: expect.stringContaining("user authorize eu") });
  expect(await tool.run("status")).toMatchObject({ code: 3, stdout: expect.stringContaining("user authorize eu") });
  await authorize();
  await tool.ok("status");

  const files = readdirSync(tool.home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const written = files.map((file) => readFileSync(join(file.parentPath, file.name), "latin1")).join();
  const token = bank.requests.at(-1).headers.authorization.split(".").at(-1);
  const secrets = [KEY.split("\n")[2], token, ...codes, ...bank.enableBanking.sessions().map(({ id }) => id)];
  for (const secret of secrets) expect(written + JSON.stringify(runs)).not.toContain(secret);

  await tool.ok("user remove eu");
  expect(bank.enableBanking.sessions().at(-1).status).toBe("CLOSED");
});

itWith("script")("goes on from `user add` to the consent and the first fetch on a terminal", async () => {
  const { bank, tool, add } = await prepare();
  const terminal = inTerminal(tool, add, { columns: 200 });
  await terminal.waitFor("paste the one");
  terminal.type(`${bank.enableBanking.approve(/http:\S+consent\S+/.exec(terminal.screen())[0])}\r`);
  expect((await terminal.done).code).toBe(0);
  expect(brief(await tool.json("listtrans --history --account 1001"))).toEqual(brief(bank.rows("1001")));
});
