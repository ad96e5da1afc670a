import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const AQBANKING_PROFILES = "/usr/share/aqbanking/imexporters/csv/profiles";
const STATEMENT = `Auftragskonto;Buchungstag;Valutadatum;Empfänger;Verwendungszweck;Betrag;Währung
532013000;01.03.2024;02.03.2024;Stein GmbH;Lohn;2.000,00;EUR
532013000;05.03.2024;05.03.2024;Nordstrom AG;Abschlag;-31,24;EUR
`;

async function rowsOf(tool, ...words) {
  const { accounts } = JSON.parse((await tool.ok(["convert", ...words, "--to", "json"])).stdout);
  return accounts.flatMap((account) => account.transactions.map((row) => `${row.date} ${row.amount}`));
}

itWith("aqbanking-cli", AQBANKING_PROFILES)("writes what aqbanking-cli writes, and reads it", async () => {
  const tool = createTool();
  const context = join(tool.folder, "bank.ctx");
  await tool.ok(["convert", put(tool.folder, "bank.csv", STATEMENT), "--to", "ctx", "--outfile", context]);
  for (const profile of ["default", "AqMoney2", "diba", "DKB-Cash", "vrnetworld"]) {
    const file = join(tool.folder, `${profile}.csv`);
    const words = ["-D", join(tool.folder, "aq"), "-n", "export", `--profile=${profile}`, "-c", context, "-o", file];
    execFileSync("aqbanking-cli", [...words, "--exporter=csv"], { stdio: "ignore", env: tool.env });
    const ours = await tool.ok(["listtrans", "--ctxfile", context, "--profile", profile]);
    expect(ours.stdout, profile).toBe(readFileSync(file, "utf8"));
    expect(await rowsOf(tool, file, "--profile", profile)).toEqual(["2024-03-01 2000.00", "2024-03-05 -31.24"]);
  }
});

it("saves a layout with what the flags settled, and picks it for the next download", async () => {
  const tool = createTool();
  const header = "Date,Description,Amount\n";
  const first = put(tool.folder, "first.csv", `${header}03/04/2024,Shop,12.50\n`);
  const refused = await tool.run(["convert", first, "--to", "json"]);
  expect(refused).toMatchObject({ code: 3, stderr: expect.stringContaining("--date-order") });
  await tool.ok(["convert", first, "--date-order", "mdy", "--invert", "--save-profile", "card"]);
  expect(await rowsOf(tool, put(tool.folder, "next.csv", `${header}04/05/2024,Shop,7.00\n`))).toEqual([
    "2024-04-05 -7.00",
  ]);
});
