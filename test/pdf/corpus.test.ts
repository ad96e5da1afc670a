import { existsSync, readFileSync } from "node:fs";
import { consolidate } from "@banking-tool/core";
import { latestBalance, parseAmount, sumAmounts } from "@banking-tool/sdk";
import { expect, it } from "vitest";
import { itWith, shared } from "../support/outside.ts";
import { readPdf } from "./support.ts";

const answers = shared("corpus/expected-pdf.json");
const SLOW_SCAN = 900_000;

if (!existsSync(answers)) it.skip("the corpus is absent", () => {});
else {
  for (const answer of JSON.parse(readFileSync(answers, "utf8"))) {
    const isScan = /image only|no text layer/i.test(answer.note);
    (isScan ? itWith("tesseract") : it)(answer.file, () => checkAnswer(answer), isScan ? SLOW_SCAN : undefined);
  }
}

async function checkAnswer(answer) {
  const password = /test password is (\w+)/.exec(answer.note)?.[1];
  const context = await readPdf(readFileSync(shared("corpus", answer.file)), { password }).catch((error) => {
    if (answer.outcome !== "either" || password) throw error;
    expect(error.code).toMatch(/^(unproved|missing-year)$/);
  });
  if (!context) return;
  const { accounts, warnings } = consolidate(context);
  const rows = accounts.flatMap((account) => account.transactions);
  const dates = rows.map((row) => row.date).sort();
  expect([rows.length, sumAmounts(rows.map((row) => row.amount))]).toEqual([answer.count, parseAmount(answer.sum)]);
  if (answer.first) expect([dates[0], dates.at(-1)]).toEqual([answer.first, answer.last]);
  if (answer.closing) {
    const closing = accounts.map((account) => latestBalance(account.balances, "booked")?.amount);
    expect(closing.sort()).toEqual(answer.closing.map(parseAmount).sort());
  }
  const texts = rows.flatMap((row) => [row.payee ?? "", row.purpose ?? ""]);
  for (const text of answer.texts) expect(texts).toContainEqual(expect.stringContaining(text));
  if (answer.outcome === "read") expect(warnings).toEqual([]);
}
