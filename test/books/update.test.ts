import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { journalKeeper } from "../support/journal-keeper.ts";
import { DIALECTS, PROGRAMS } from "../support/journals.ts";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

function statement(accountNumber, rows, more) {
  const transactions = rows.map((text) => {
    const [day, amount, ...words] = text.split(" ");
    return { status: "booked", externalId: words.join(""), date: `2024-${day}`, amount, payee: words.join(" ") };
  });
  return { accountNumber, transactions, ...more };
}

const SHOPPING = statement("1", ["01-05 -40.00 Grocer", "01-08 -12.00 Cinema", "01-09 -7.00 Kiosk"]);
const rule = (payee, does) => `  - { match: { payee: ${payee} }, ${does} }\n`;
const category = (payee, name) => rule(payee, `set: { category: "${name}" }`);
const rules = (...each) => `rules:\n${each.join("")}`;
const UPDATE = { update: true };

describe.each(DIALECTS)("updating a journal for %s", (format) => {
  const it = itWith(PROGRAMS[format]);

  async function shopping(yaml, options) {
    const journal = await journalKeeper(format);
    if (yaml) journal.rules(yaml);
    await journal.deliver(SHOPPING);
    await journal.append(options);
    return journal;
  }

  it("follows rules that are added, changed and removed", async () => {
    const journal = await shopping();
    const first = journal.text();
    journal.rules(rules(category("Grocer", "Expenses:Food")));
    expect(await journal.append(UPDATE)).toMatchObject({ updated: 1, leftAlone: [], said: "" });
    journal.rules(rules(rule("Grocer", 'set: { category: "Expenses:Home", payee: Market, note: weekly, tags: [a] }')));
    await journal.append(UPDATE);
    expect(["Food", "Home"].map((name) => journal.books().balance(`Expenses:${name}`))).toEqual(["0.00", "40.00"]);
    expect(journal.text()).toMatch(/Market.*weekly/s);
    journal.rules("rules: []\n");
    await journal.append(UPDATE);
    expect(journal.text().slice(0, first.length)).toBe(first);
  });

  it("keeps comments, a changed first line and the line ends", async () => {
    const journal = await shopping(rules(rule("Grocer", "set: { note: old }")));
    journal.change(/Grocer(.*)/, "Corner shop$1  ; paid by Ida");
    journal.change(/40.00 USD\n\n/, "40.00 USD  ; cheese\n    ; receipt 17\n\n; about the cinema\n");
    journal.change(/\n/g, "\r\n");
    const split = 'split: [{ category: "Expenses:Food", amount: 30 }, { category: "Expenses:Home" }]';
    journal.rules(rules(rule("Grocer", `set: { note: new }, ${split}`)));
    await journal.append(UPDATE);
    expect(journal.books().balance("Expenses:Home")).toBe("10.00");
    expect(journal.text()).toMatch(/Corner shop.*paid by Ida.*new.*Food.*cheese\r\n +; receipt 17.*about the cinema/s);
    expect(journal.text()).not.toMatch(/old|[^\r]\n/);
  });

  it("leaves alone and lists the entries whose postings the user changed", async () => {
    const journal = await shopping(rules(category("Cinema", "Expenses:Fun")));
    journal.change(/Expenses:Fun {2}/, "Expenses:Unknown  ");
    journal.change(/Expenses:Unknown(?= +40)/, "Expenses:Fun");
    const before = journal.text();
    journal.rules(rules(category("Grocer", "Expenses:Food"), category("Cinema", "Expenses:Film")));
    const { leftAlone } = await journal.append(UPDATE);
    expect(leftAlone.map(({ description }) => description)).toEqual(["Grocer", "Cinema"]);
    expect(journal.text()).toBe(before);
  });

  it("makes a transfer of the first side when the second arrives", async () => {
    const journal = await journalKeeper(format);
    await journal.deliver(statement("1", ["01-05 -300.00 Transfer to savings"]));
    await journal.append();
    await journal.deliver(statement("2", ["01-06 300.00 Transfer from checking"]));
    await journal.append(UPDATE);
    expect(
      journal
        .books()
        .postings.map(({ account }) => account.split(":")[0])
        .sort()
        .join(),
    ).toBe("Assets,Assets,Equity,Equity");
    expect(journal.books().balance("Equity")).toBe("0.00");
  });

  it("clears a conversion whose sides are appended one after the other, with or without an update", async () => {
    const journal = await journalKeeper(format);
    const side = (accountNumber, currency, more) => {
      const row = { status: "booked", externalId: "X1", date: "2024-01-05", ownMoney: "conversion", ...more };
      return { accountNumber, currency, transactions: [row] };
    };
    await journal.deliver(side("1", "USD", { amount: "-100.00", fee: "0.70" }));
    await journal.append();
    await journal.deliver(side("2", "EUR", { amount: "91.13" }));
    for (const options of [{}, UPDATE]) {
      await journal.append(options);
      expect(["Equity", "Expenses", "Income"].map((name) => journal.books().balance(name))).toEqual([
        "0.00",
        "0.70",
        "0.00",
      ]);
    }
  });

  it("removes the entry of a skipped row, unless it has a comment", async () => {
    const journal = await shopping();
    journal.change(/ 7.00 USD/, "$&  ; mine");
    journal.rules(rules(rule("Cinema", "skip: true"), rule("Kiosk", "skip: true")));
    expect(await journal.append(UPDATE)).toMatchObject({ removed: 1, leftAlone: [{ description: "Kiosk" }] });
    expect(journal.books().balance("Expenses")).toBe("47.00");
  });

  it("breaks no asserted balance", async () => {
    const journal = await journalKeeper(format);
    const balances = [
      { type: "opening", date: "2024-01-05", amount: "100.00" },
      { type: "booked", date: "2024-01-09", amount: "41.00" },
    ];
    await journal.deliver({ ...SHOPPING, balances });
    await journal.append({ assertions: true });
    journal.rules(rules(rule("Cinema", "skip: true")));
    expect((await journal.append(UPDATE)).leftAlone).toMatchObject([{ reason: expect.stringContaining("asserted") }]);
    expect(journal.books().balance("Assets")).toBe("41.00");
  });

  it("works in a tree of files and with a template", async () => {
    const journal = await journalKeeper(format);
    const template = put(
      journal.home,
      "layout",
      "{date} {flag} {payee}\n  ; id {externalId}\n  {account}  {amount}\n  {category}\n",
    );
    const options = { outfile: join(journal.home, "{year}"), template };
    await journal.deliver(SHOPPING);
    await journal.append(options);
    journal.rules(rules(category("Grocer", "Expenses:Food")));
    expect(await journal.append({ ...options, ...UPDATE })).toMatchObject({ updated: 1 });
    expect(journal.books().balance("Expenses:Food")).toBe("40.00");
    expect(readFileSync(join(journal.home, "2024"), "utf8").match(/; id/g)).toHaveLength(3);
  });
});

it("shows an update as a diff, and writes nothing, in a dry run", async () => {
  const tool = createTool();
  put(tool.folder, "in.csv", "Date,Payee,Amount,Currency\n2024-01-20,Kiosk,-5.00,USD\n");
  await tool.ok("import in.csv --account 1");
  await tool.ok("export --to hledger -o main --append");
  const before = readFileSync(join(tool.folder, "main"), "utf8");
  put(tool.home, "rules.yaml", rules(category("Kiosk", "Expenses:Food")));
  const { stdout, stderr } = await tool.ok("export --to hledger -o main --append --update --dry-run");
  expect(stdout).toMatch(/^--- main\n\+\+\+ main\n@@ -1,4 \+1,5 @@\n.*\n- +Expenses:Unknown.*\n\+ +Expenses:Food/s);
  expect(stderr).toContain("1 updated. Nothing was written.");
  expect(readFileSync(join(tool.folder, "main"), "utf8")).toBe(before);
});
