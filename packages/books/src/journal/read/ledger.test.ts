import fc from "fast-check";
import { expect, it } from "vitest";
import { readJournal } from "./read.ts";

const entry = fc
  .tuple(
    fc.constantFrom("2024-03-01", "2024-03-02", "2024-02-30"),
    fc.constantFrom("Shop", "Shop | Bread ", "(12) Shop", "Shop ; banking-id: c"),
    fc.subarray(["banking-id: a-1", "date: 2024-05-05", "x, banking-sum: 12, banking-id: b"]),
    fc.constantFrom("-1.50 EUR", "01.50 EUR", "1.50 USD", "1.50 EUR ; date: 2024-04-04", "1.50 EUR = 3.00 EUR"),
    fc.constantFrom("\n", "\n", "", "    Fees\n\n"),
  )
  .map(
    ([date, text, comments, amount, end]) =>
      `${date} * ${text}\n${comments.map((line) => `    ; ${line}\n`).join("")}    Bank  1.50 EUR\n    Food  ${amount}\n${end}`,
  );
const directive = fc.constantFrom(
  ...["alias Bank=Assets:Bank", "end aliases", "apply account Club", "end apply account", "comment", "end comment"],
  ...["commodity 1.000,00 EUR", "bucket Cash", "account Cash\n    alias Food", "    alias Bank"],
);

it("reads an entry at one go as it does line by line", () => {
  const blocks = fc.array(
    fc.oneof(
      { arbitrary: entry, weight: 4 },
      directive.map((line) => `${line}\n`),
    ),
  );
  const property = fc.property(blocks, fc.constantFrom("ledger", "hledger"), (texts, dialect) => {
    const read = (text) => ({ ...readJournal(dialect, "/main", [], new Map([["/main", text]])).journal, aliases: [] });
    // With a tab before its lines, no entry is read at one go.
    expect(read(texts.join(""))).toEqual(read(texts.join("").replaceAll("\n    ", "\n\t")));
  });
  fc.assert(property, { numRuns: 300, seed: 1 });
});

it("takes an account's name by the directives before each entry", () => {
  const one = "2024-03-01 * Shop\n    Bank  -1.50 EUR\n    Food  1.50 EUR\n\n";
  const text = [one, one, "alias Bank=Cash\n", one, "apply account Club\n", one].join("");
  const { entries } = readJournal("hledger", "/main", [], new Map([["/main", text]])).journal;
  expect(entries.map(({ line, postings }) => `${line} ${postings[0].account}`)).toEqual([
    "1 Bank",
    "5 Bank",
    "10 Cash",
    "15 Club:Bank",
  ]);
});
