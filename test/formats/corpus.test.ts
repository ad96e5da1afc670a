import { existsSync, readFileSync } from "node:fs";
import { consolidate, readStatements } from "@banking-tool/core";
import { latestBalance, parseAmount, sumAmounts } from "@banking-tool/sdk";
import { expect, it } from "vitest";
import { importers, readOptions } from "../support/importers.ts";
import { shared } from "../support/outside.ts";

for (const answers of ["expected.json", "expected-tables.json"].map((name) => shared("corpus", name))) {
  if (!existsSync(answers)) it.skip("the corpus is absent", () => {});
  else for (const answer of JSON.parse(readFileSync(answers, "utf8"))) it(answer.file, () => checkAnswer(answer));
}

async function checkAnswer(answer) {
  const file = { name: "download", bytes: readFileSync(shared("corpus", answer.file)) };
  const { context, error } = await readStatements(importers, file, readOptions).catch((error) => ({ error }));
  if (answer.outcome === "reject" || (error && answer.outcome === "either")) {
    expect(error).toMatchObject({ kind: "format", file: "download" });
    expect(error.code).not.toBe("importer-crashed");
    return;
  }
  if (error) throw error;
  const { accounts } = consolidate(context);
  const rows = accounts.flatMap((account) => account.transactions);
  const dates = rows.map((row) => row.date).sort();
  if (answer.count !== null) expect(rows.length).toBe(answer.count);
  if (answer.sum !== null) expect(sumAmounts(rows.map((row) => row.amount))).toBe(parseAmount(answer.sum));
  if (answer.first !== null) expect(dates[0]).toBe(answer.first);
  if (answer.last !== null) expect(dates.at(-1)).toBe(answer.last);
  if (answer.closing !== null) {
    const closing = accounts.flatMap((account) => latestBalance(account.balances, "booked")?.amount ?? []);
    expect(closing.sort()).toEqual(answer.closing.map(parseAmount).sort());
  }
  const texts = rows.flatMap((row) => [row.payee ?? "", row.purpose ?? ""]);
  for (const text of answer.texts ?? []) expect(texts).toContainEqual(expect.stringContaining(text));
}
