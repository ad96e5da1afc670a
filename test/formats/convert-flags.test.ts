import { expect, it } from "vitest";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

function withQif() {
  const tool = createTool();
  put(tool.folder, "a.qif", "!Type:Bank\nD03/14/2024\nT-12.50\nPShop\n^\nD03/20/2024\nT-7.00\nPBaker\n^\n");
  return tool;
}

it("flags supply what the source lacks, and select days", async () => {
  const account = "--bank 011000015 --account 77 --type savings --currency USD --balance 80.50";
  const { stdout } = await withQif().ok(
    `convert a.qif --to ofx ${account} --org Club --fid 9 --ofx-version 102 --fromdate 2024-03-15`,
  );
  const wanted = "VERSION:102 <BANKID>011000015 <ACCTID>77 SAVINGS <CURDEF>USD <BALAMT>80.50 <ORG>Club <FID>9";
  for (const text of wanted.split(" ")) expect(stdout).toContain(text);
  expect(stdout.match(/(?<=<TRNAMT>)[-\d.]+/g)).toEqual(["-7.00"]);
});

it("the classic --importer and --exporter name the formats", async () => {
  const tool = withQif();
  await tool.ok("import --infile a.qif --importer qif --ctxfile a.ctx");
  expect((await tool.ok("export --ctxfile a.ctx --exporter qif")).stdout).toContain("T-12.50\nPShop");
});

it("--profile is for the target in whatever case --to is written", async () => {
  const tool = withQif();
  const written = async (flags) => (await tool.ok(`convert a.qif ${flags}`)).stdout;
  const layout = await written("--to csv --profile spreadsheet");
  expect(layout).not.toBe(await written("--to csv"));
  expect(await written("--to CSV --profile spreadsheet")).toBe(layout);
});

it.each(["convert a.qif", "export"])("a dry run of `%s` gives a rule's warning once", async (command) => {
  const tool = withQif();
  put(
    tool.folder,
    "r.yaml",
    "rules:\n  - match: { payee: Shop }\n    split:\n      - { amount: 99, category: A }\n      - { category: B }\n",
  );
  await tool.ok("import a.qif --account 1 --currency USD");
  const warnings = async (flags) =>
    (await tool.ok(`${command} --to qif --rules r.yaml${flags}`)).stderr.match(/^warning.*/gm);
  const real = await warnings("");
  expect(real).toHaveLength(1);
  expect(await warnings(" --dry-run")).toEqual(real);
});
