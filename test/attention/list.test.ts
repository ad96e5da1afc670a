import { openBanking } from "@banking-tool/client";
import { expect, it, onTestFinished } from "vitest";
import { scratch } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

async function open(home = scratch()) {
  const banking = await openBanking({ home });
  onTestFinished(() => banking.close());
  return banking;
}

const messages = async (banking) => (await banking.status()).map(({ message }) => message).sort();

it("never lets a later item overwrite an earlier one", async () => {
  const banking = await open();
  for (const message of ["First.", "Second.", "First."]) await banking.attention.raise({ code: "note", message });
  expect(await messages(banking)).toEqual(["First.", "Second."]);
});

it("keeps an item dismissed while its cause lasts, and shows it again when the cause comes back", async () => {
  const banking = await open();
  const { attention } = banking;
  await attention.raise({ code: "feed", key: "a", message: "Down for a day." });
  const [{ id }] = await banking.status();
  await attention.dismiss(id);
  await attention.replace("feed", [
    { key: "a", message: "Down for two days." },
    { key: "b", message: "Another." },
  ]);
  expect(await messages(banking)).toEqual(["Another."]);
  await attention.clear("feed");
  await attention.raise({ code: "feed", key: "a", message: "Down again." });
  expect(await banking.status()).toMatchObject([{ id, message: "Down again.", remedy: { action: "dismiss" } }]);
});

it("exits 3 until the item is dismissed, and quotes names in its advice", async () => {
  const tool = createTool();
  const remedy = { action: "import-file", file: "it's; here.csv" } as const;
  await (await open(tool.home)).attention.raise({ code: "note", message: "Look.", remedy });
  const { code, stdout } = await tool.run("status --json");
  const [item] = JSON.parse(stdout);
  expect([code, item.remedy.advice]).toEqual([3, expect.stringContaining("'it'\\''s; here.csv'")]);
  expect((await tool.run("status --dismiss nothing")).code).toBe(3);
  await tool.ok(["status", "--dismiss", item.id]);
  await tool.ok("status");
});
