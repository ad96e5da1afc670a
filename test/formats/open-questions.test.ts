import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { inTerminal, KEYS } from "../support/terminal.ts";
import { createTool } from "../support/tool.ts";

const amountsOf = async (tool, account) =>
  JSON.parse((await tool.ok(["listtrans", "--history", "-a", account, "--json"])).stdout).map((row) => row.amount);

it("remembers what a file proved and what was answered, for that account alone", async () => {
  const tool = createTool();
  const file = (name, rows) => put(tool.folder, name, `Buchungstag;Empfänger;Status;Betrag\n${rows.join("\n")}\n`);
  const april = file("april.csv", ["14.04.2025;Ab;Gebucht;-7,5", "15.04.2025;Cd;Zorb;-2,5"]);
  const may = file("may.csv", ["14.05.2025;Ab;Gebucht;-1.000", "15.05.2025;Cd;Zorb;-3.000"]);
  const first = await tool.ok(["import", april, "-a", "1", "--currency", "EUR", "--word", "Zorb=skip"]);
  expect(first.stderr).toContain("no balance or total in the file proves");
  await tool.ok(["import", may, "-a", "1"]);
  expect(await amountsOf(tool, "1")).toEqual(["-7.50", "-1000.00"]);
  expect(await tool.run(["import", may, "-a", "2"])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("--decimal comma"),
  });
});

it("takes a card's signs from an earlier file of the layout", async () => {
  const tool = createTool();
  const file = (name, rows) => put(tool.folder, name, `Date,Description,Amount\n${rows.join("\n")}\n`);
  await tool.ok([
    "import",
    file("a.csv", ["2025-04-14,Ab,7.50", "2025-04-15,PAYMENT RECEIVED,-5.00"]),
    "-a",
    "card",
    "--currency",
    "USD",
  ]);
  await tool.ok(["import", file("b.csv", ["2025-05-14,Cd,3.20"]), "-a", "card"]);
  expect(await amountsOf(tool, "card")).toEqual(["-7.50", "5.00", "-3.20"]);
});

it("remembers the signs, the order of dates and a status together", async () => {
  const tool = createTool();
  const file = (name, ...rows) => put(tool.folder, name, `Date,Text,Amount,Status\n${rows.join("\n")}\n`);
  const flags = ["--currency", "USD", "--date-order", "mdy", "--invert", "--word", "Zorb=booked"];
  await tool.ok(["import", file("a.csv", "03/04/2025,Ab,1.50,Posted", "03/05/2025,Cd,2.50,Zorb"), "-a", "1", ...flags]);
  await tool.ok(["import", file("b.csv", "04/06/2025,Ef,3.50,Posted", "04/07/2025,Gh,4.50,Zorb"), "-a", "1"]);
  const rows = JSON.parse((await tool.ok(["listtrans", "--history", "-a", "1", "--json"])).stdout);
  expect(rows.slice(2)).toMatchObject([
    { date: "2025-04-06", amount: "-3.50" },
    { date: "2025-04-07", amount: "-4.50" },
  ]);
});

itWith("script")(
  "shows a file's first rows on a terminal that reports no width, asks, and saves the answers",
  async () => {
    const tool = createTool();
    const file = (name, row) => put(tool.folder, name, `Date,Merchant,Amount\n${row}\n`);
    const terminal = inTerminal(
      tool,
      ["import", file("visa-2025.csv", "03/04/2025,Zorb,12.50"), "-a", "card", "--currency", "USD"],
      { columns: 0 },
    );
    await terminal.waitFor("Zorb");
    await terminal.answer("Which comes first", KEYS.down);
    await terminal.answer("money out or in", "");
    expect(await terminal.done).toMatchObject({ code: 0, screen: expect.stringContaining("Saved your answers") });
    expect(readdirSync(join(tool.home, "profiles"))).toEqual(["visa.yaml"]);
    const next = await tool.ok(["convert", file("next.csv", "04/05/2025,Quam,7.00"), "--to", "json"]);
    expect(JSON.parse(next.stdout).accounts[0].transactions).toMatchObject([{ date: "2025-04-05", amount: "-7.00" }]);
  },
);
