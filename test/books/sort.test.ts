import { describe, expect } from "vitest";
import { journalKeeper } from "../support/journal-keeper.ts";
import { PROGRAMS } from "../support/journals.ts";
import { itWith } from "../support/outside.ts";

/** Sorts, and checks that the real program reads the same postings, and that only blanks and order changed. */
async function sort(format, text) {
  const journal = await journalKeeper(format, text);
  const postings = () =>
    journal
      .books()
      .postings.map((posting) => JSON.stringify(posting))
      .sort();
  const words = () =>
    journal
      .text()
      .split("\n")
      .map((line) => line.replace(/\s+/g, " ").trim())
      .filter(Boolean)
      .sort();
  const before = [postings(), words()];
  const { said } = await journal.append({ sort: true });
  expect([postings(), words()]).toEqual(before);
  return { said, text: journal.text(), order: journal.text().match(/\bE\d/g).join(" ") };
}

const entry = (day, name, amount = "5.00 USD") => `${day} ${name}\n    Assets:Cash box  ${amount}\n    Income:Tips\n`;

describe.each(["hledger", "ledger"])("sorting for %s", (format) => {
  const it = itWith(PROGRAMS[format]);

  it("moves entries with their comments, and aligns amounts", async () => {
    const text = `; My books\n\n; about E2\n${entry("2024-02-01", "E2", "1200.00 USD ; big")}account Income:Tips\nP 2024-01-20 EUR 1.10 USD\n${entry("2024/1/5", "E1")}; the end\n`;
    expect((await sort(format, text)).text).toBe(`; My books

account Income:Tips

2024/1/5 E1
    Assets:Cash box                                 5.00 USD
    Income:Tips

P 2024-01-20 EUR 1.10 USD

; about E2
2024-02-01 E2
    Assets:Cash box                              1200.00 USD ; big
    Income:Tips

; the end
`);
  });

  it("moves nothing past a directive that bears on what follows", async () => {
    const text = [
      entry("2024-05-01", "E5"),
      entry("2024-04-01", "E4"),
      "alias Income:Tips=Income:Other\nY 2023\n",
      entry("03/01", "E3"),
      entry("02/01", "E2"),
      `comment\n${entry("2020-01-01", "E9")}\n${entry("2019-01-01", "E8")}end comment\n`,
      entry("01/01", "E1"),
    ];
    expect((await sort(format, text.join("\n"))).order).toBe("E4 E5 E2 E3 E9 E8 E1");
  });
});

itWith("ledger")("keeps the balances that Ledger asserts in the order of the file", async () => {
  const text = [entry("2024-03-01", "E3", "5.00 USD = 5.00 USD"), entry("2024-02-01", "E2"), entry("2024-01-01", "E1")];
  expect(await sort("ledger", text.join("\n"))).toMatchObject({
    order: "E3 E1 E2",
    said: expect.stringContaining("asserts"),
  });
});

itWith("bean-check")("keeps Beancount's entries whole, and within their tags and headings", async () => {
  const deal = (day, name) =>
    `2024-${day} * "${name}"\n  memo: "a  b:c 5"\n  Assets:Cash 5 USD\n  ; between\n  Income:Tips\n`;
  const text = [
    deal("03-01", "E3\n\n2020-01-01 in a string\n  Assets:Cash 1 USD"),
    deal("02-01", "E2"),
    '2024-01-01 open Assets:Cash\n2024-01-01 open Income:Tips\noption "title" "Mine"\n',
    `pushtag #trip\n${deal("01-20", "E1")}poptag #trip\n* Earlier\n`,
    deal("01-10", "E0"),
  ];
  const { order, text: after } = await sort("beancount", text.join("\n"));
  expect(order).toBe("E2 E3 E1 E0");
  expect(after).toMatch(/^option.*\n\n2024-01-01 open.*\n2024-01-01 open/);
  expect(after).toContain(text[0]);
});
