import { parseAmount, sumAmounts } from "@banking-tool/sdk";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { layOver } from "../layers.ts";
import { parseRules } from "./parse.ts";
import { withRule } from "./save.ts";
import { Shortlist } from "./shortlist.ts";
import { splitAmount } from "./split.ts";

const ROW = {
  status: "booked",
  date: "2024-03-05",
  amount: "-100.00",
  currency: "EUR",
  payee: "SQ *Corner Grocer 42",
  purpose: "Invoice\nR-17",
};

async function apply(yaml, fields = {}, run = undefined) {
  const rules = await parseRules(yaml, "rules.yaml");
  if (run) rules.module.run = run;
  const statement = { accountNumber: "001001", balances: [], transactions: [{ ...ROW, ...fields }] };
  const warnings = [];
  const [register] = await layOver([{ statement, aliases: ["giro"] }], rules, (message) => warnings.push(message));
  return { ...register.lines[0], name: register.name, warnings };
}

describe("matching", () => {
  const fields = { checkNumber: "0012", category: "Food", counterparty: { iban: "DE02120300000000202051" } };

  it.each([
    ["payee: GROCER", true],
    ["payee: [baker, grocer]", true],
    ["payee: /grocer/", false],
    ["payee: /grocer \\d+$/i", true],
    ["purpose: invoice r-17", true],
    ["text: r-17", true],
    ["account: 1001", true],
    ["account: GIRO", true],
    ["account: 100", false],
    ["iban: de02 1203 0000 0000 2020 51", true],
    ["check: 12", true],
    ["check: 1", false],
    ["category: food", true],
    ['category: ""', false],
    ['note: ""', true],
    ["amount: -100", true],
    ["amount: { min: -100, max: -99.99 }", true],
    ["amount: { min: 0 }", false],
    ["date: { from: 2024-03-05, to: 20240305 }", true],
    ["date: { to: 2024-03-04 }", false],
    ["payee: grocer, currency: USD", false],
  ])("%s gives %s", async (condition, hit) => {
    expect((await apply(`rules:\n  - match: { ${condition} }\n    skip: true`, fields)).hits).toHaveLength(Number(hit));
  });

  it("names an account by its alias", async () => {
    expect((await apply("accounts: { giro: Assets:Giro }")).name).toBe("Assets:Giro");
  });
});

describe("changing", () => {
  it("lets a later rule see what earlier ones set, until one stops", async () => {
    const { row, original, hits } = await apply(`rules:
  - match: { payee: '/^SQ \\*(.+) \\d+/', purpose: '/(?<invoice>R-\\d+)/' }
    set: { payee: $1, links: $<invoice>, note: $2 for $$5, tags: [shop], flag: "!" }
  - match: { payee: /^Corner/ }
    set: { category: Expenses:Food, tags: local, flag: null }
    clear: purpose
    stop: true
  - match: {}
    set: { category: Expenses:Other }`);
    expect(row).toEqual({
      ...ROW,
      payee: "Corner Grocer",
      purpose: undefined,
      links: ["R-17"],
      note: "R-17 for $5",
      tags: ["shop", "local"],
      category: "Expenses:Food",
    });
    expect([original, hits.map(({ line }) => line)]).toEqual([ROW, [2, 4]]);
  });

  it("lays an edit over the rules, and the rules over a guess", async () => {
    const yaml =
      "rules: [{ match: {}, set: { payee: Ruled, note: Ruled }, split: [{ category: A, amount: 1 }, { category: B }] }]";
    const edited = await apply(yaml, { edit: { category: "Mine", note: null } });
    expect(edited.row).toMatchObject({ payee: "Ruled", category: "Mine", note: undefined, items: undefined });
    const edit = { category: "Guess", guessed: true };
    expect((await apply(yaml, { edit })).row.items).toHaveLength(2);
    expect((await apply("", { edit })).row).toMatchObject({ category: "Guess", flag: "!", tags: ["guessed"] });
  });

  it("warns of fixed amounts that do not add up, and leaves the row whole", async () => {
    const { row, warnings } = await apply(
      "rules:\n  - match: {}\n    split: [{ category: A, amount: 60 }, { category: B, amount: 30 }]",
    );
    expect(row.items).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/^rules.yaml, line 2: .* add up to -90.00/)]);
  });

  it("runs the user's function, which cannot change an amount", async () => {
    const tag = (row) => ({ ...row, tags: [row.date] });
    expect((await apply("module: own.mjs", {}, tag)).row.tags).toEqual(["2024-03-05"]);
    await expect(apply("module: own.mjs", {}, () => ({ amount: "1.00" }))).rejects.toThrow(
      /own.mjs failed .* cannot set "amount"/,
    );
  });
});

describe("splitting", () => {
  const amountsOf = (total, currency, ...parts) =>
    splitAmount(
      total,
      currency,
      parts.map((part) => ({ category: "A", ...part })),
    ).map(({ amount }) => amount);
  const third = { share: "1/3" };

  it("shares out what the fixed amounts leave, in the currency's units", () => {
    expect(amountsOf("-110.00", "EUR", { amount: "10" }, third, third, third)).toEqual([
      "-10.00",
      "-33.33",
      "-33.34",
      "-33.33",
    ]);
    expect(amountsOf("1001.00", "JPY", { share: "50%" }, {})).toEqual(["501.00", "500.00"]);
    expect(amountsOf("2000.00", "EUR", { amount: "-700" }, {})).toEqual(["-700.00", "2700.00"]);
  });

  it("always adds up exactly", () => {
    const weights = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 2, maxLength: 7 });
    const property = fc.property(fc.integer(), fc.nat(9999), weights, (whole, fraction, parts) => {
      const total = parseAmount(`${whole}.${fraction}`);
      const sum = parts.reduce((a, b) => a + b);
      expect(sumAmounts(amountsOf(total, "USD", ...parts.map((part) => ({ share: `${part}/${sum}` }))))).toBe(total);
    });
    fc.assert(property, { seed: 6 });
  });
});

it.each([
  ["rule:\n  - x", 1, 'Did you mean "rules"?'],
  ["rules:\n  - match: { payee: a }\n    set: { catgory: b }", 3, 'Did you mean "category"?'],
  ["rules:\n  - match:\n      memo: a\n    skip: true", 3, 'Did you mean "purpose"?'],
  ["rules:\n  - match: { payee: /(a/ }\n    skip: true", 2, "Close each bracket"],
  ["rules:\n  - match: { amount: '1,50' }\n    skip: true", 2, "-12.50"],
  ["rules:\n  - match: { amount: { min: -10, max: -50 } }\n    skip: true", 2, "Swap them"],
  ["rules:\n  - match: { date: 2024-02-30 }\n    skip: true", 2, "must be a date"],
  ["rules:\n  - match: { payee: a }\n  - set: { note: b }", 2, "does nothing"],
  ["rules:\n  - set: { note: b }", 2, "match: {}"],
  ["rules:\n  - match: { payee: a }\n    set: { note: $1 }", 3, "$$"],
  [
    "rules:\n  - match: {}\n    split:\n      - { category: a, share: 60% }\n      - { category: b, share: 30% }",
    4,
    "less than 100%",
  ],
  ["rules:\n\t- match: {}", 2, "Indent with spaces"],
  ["rules:\n  - match: { payee: a\n    skip: true\n", 2, "quote"],
  ['rules:\n  - match: { payee: "/\\d/" }', 2, "single quotes"],
  ["rules:\n  - match: { payee:a }\n    skip: true", 2, "a colon and a space"],
  ["rules:\n  - match:\n      payee: *shop\n    skip: true", 3, "single quotes"],
])("gives the line and the fix for %j", async (yaml, line, fix) => {
  await expect(async () => parseRules(yaml, "rules.yaml")).rejects.toMatchObject({
    code: "bad-rules",
    line,
    message: expect.stringContaining(fix),
  });
});

it.each([
  "",
  "# Only a comment",
  "accounts:\r\n  giro: Assets:Giro # mine\r\n",
  "rules: # none yet\naccounts: {}\n",
  "rules:\n- match: {payee: x}   # odd spacing\n  skip: true\n\n# Names\naccounts: {}",
  "rules:\n    - match:\n        payee: x\n      set:\n        note: y",
  "rules: []",
])("saves a rule in %j, to the letter and keeping what is there", async (before) => {
  const payee = "/a: #b [$1], 'c'/";
  const after = await withRule(before, { field: "payee", text: payee, category: "Expenses:$1 & more" });
  expect((await apply(after, { payee })).row.category).toBe("Expenses:$1 & more");
  if (before !== "rules: []") expect(after.split(/\r?\n/)).toEqual(expect.arrayContaining(before.split(/\r?\n/)));
});

describe("a file's own columns", () => {
  const sourceFields = { Gross: "2500.00", "Tax withheld": "600.00", Member: "Kim Lee" };

  it("are matched and give a split its amounts", async () => {
    const yaml = `rules:
  - match: { columns: { member: '/^(\\w+)/' } }
    split: [{ category: Income:$1, column: gross }, { category: Tax, column: -Tax withheld }, { category: Fee, column: Fee }]`;
    expect((await apply(yaml, { amount: "1900.00", sourceFields })).row.items).toEqual([
      { category: "Income:Kim", amount: "2500.00" },
      { category: "Tax", amount: "-600.00" },
    ]);
  });

  it("are named where the rule asks for another", async () => {
    const yaml = "rules: [{ match: {}, split: [{ category: A, column: Net }, { category: B }] }]";
    expect((await apply(yaml, { sourceFields })).warnings).toEqual([
      expect.stringMatching(/no column "Net". It has "Gross"/),
    ]);
  });
});

it("gives rows their cleaned payees if the file says so, after rules have seen the bank's", async () => {
  const { row } = await apply("cleanPayees: true\nrules: [{ match: { payee: SQ }, set: { note: Till } }]");
  expect(row).toMatchObject({ payee: "Corner Grocer 42", note: "Till" });
});

it("never leaves a rule that matches off the shortlist", () => {
  const piece = fc.constantFrom(
    ..."a b ab B . \\. \\x61 \\w [a|(] ( ( ) ) (?: (?! (?<= | ? * + {0,2} ^ $ \\b".split(" "),
  );
  const text = fc.string({ unit: fc.constantFrom(..."aAb.|"), maxLength: 6 });
  const property = fc.property(
    fc.array(piece, { maxLength: 7 }),
    fc.array(text, { minLength: 9 }),
    (pieces, payees) => {
      let pattern: RegExp;
      try {
        pattern = new RegExp(pieces.join(""), "i");
      } catch {
        return;
      }
      const shortlist = new Shortlist([{ match: { fields: [{ field: "payee", patterns: [pattern] }] } }]);
      expect(payees.filter((payee) => pattern.test(payee) && shortlist.for({ payee }).length === 0)).toEqual([]);
    },
  );
  fc.assert(property, { seed: 18, numRuns: 3000 });
});
