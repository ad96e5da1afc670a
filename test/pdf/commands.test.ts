import { readdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { openBanking } from "@banking-tool/client";
import { describe, expect, it, onTestFinished } from "vitest";
import { itWith } from "../support/outside.ts";
import { pdfOf } from "../support/pdf.mjs";
import { decimal, PLAIN_LAYOUT, printedStatement } from "../support/printed-statements.mjs";
import { put, scratch } from "../support/scratch.ts";
import { inTerminal } from "../support/terminal.ts";
import { createTool } from "../support/tool.ts";

const { pages, rows } = printedStatement(3, { ...PLAIN_LAYOUT, wrapped: true, count: 30 });
const locked = (password) => pdfOf(pages, { password });

it.each(["pdf csv", "csv pdf"])("leaves each row once when a month comes as %s", async (order) => {
  const lines = rows.map(({ date, payee, cents }) => `${date},${payee.toUpperCase()} 0231,${decimal(cents)}\n`);
  const files = { pdf: pdfOf(pages), csv: Buffer.from(`Date,Description,Amount\n${lines.join("")}`) };
  const banking = await openBanking({ home: scratch() });
  onTestFinished(() => banking.close());
  for (const name of order.split(" "))
    await banking.history.import({ name, bytes: files[name] }, { account: "40021877" });
  const { accounts } = await banking.history.context();
  const stored = accounts.flatMap(({ transactions }) => transactions.map(({ date, amount }) => `${date} ${amount}`));
  expect(stored.sort()).toEqual(rows.map(({ date, cents }) => `${date} ${decimal(cents)}`).sort());
});

describe("a password", () => {
  it("comes from standard input", async () => {
    const tool = createTool();
    put(tool.folder, "a.pdf", locked("open sesame"));
    expect(await tool.run("import a.pdf")).toMatchObject({
      code: 3,
      stderr: expect.stringContaining("--password-stdin"),
    });
    expect(await tool.json("import a.pdf --password-stdin", { input: "open sesame\n" })).toMatchObject([{ added: 30 }]);
  });

  itWith("script")("is asked for on a terminal, and not shown", async () => {
    const tool = createTool();
    put(tool.folder, "a.pdf", locked("sesame"));
    const terminal = inTerminal(tool, "convert a.pdf --to json");
    await terminal.answer("Password of a.pdf", "barley");
    await terminal.answer("did not open it", "sesame");
    const { code, screen } = await terminal.done;
    expect([code, screen]).toEqual([0, expect.stringContaining('"proof":"balances"')]);
    expect(screen).not.toContain("sesame");
  });

  async function withInbox() {
    const tool = createTool();
    const drop = (name, bytes) => utimesSync(put(tool.folder, `in/${name}`, bytes), 1e9, 1e9);
    drop("a.pdf", locked("sesame"));
    await tool.ok("user add bank --provider file --inbox in --no-check");
    return { tool, drop };
  }

  it("is stored for an inbox as a secret", async () => {
    const { tool } = await withInbox();
    expect(await tool.run("sync")).toMatchObject({
      code: 3,
      stderr: expect.stringContaining("no password of this inbox"),
    });
    await tool.ok("user password bank --password-stdin", { input: "sesame\n" });
    await tool.ok("sync");
    expect(await tool.json("listtrans --history")).toHaveLength(30);
  });

  itWith("script")("is remembered by an inbox once it was typed", async () => {
    const { tool, drop } = await withInbox();
    const terminal = inTerminal(tool, "sync");
    await terminal.answer("Password of a.pdf", "sesame");
    expect((await terminal.done).code).toBe(0);
    drop("b.pdf", pdfOf([...pages, []], { password: "sesame" }));
    await tool.ok("sync");
    expect(await tool.json("imports list")).toHaveLength(2);
    const files = readdirSync(tool.home, { withFileTypes: true }).filter((entry) => entry.isFile());
    for (const { name } of files) expect(readFileSync(join(tool.home, name)).includes("sesame")).toBe(false);
  });
});
