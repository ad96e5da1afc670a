import { spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compareDays } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { compose } from "../../packages/books/src/journal/compose.ts";
import { markLines } from "../../packages/books/src/layered.ts";
import { layOver } from "../../packages/books/src/layers.ts";
import { parseRules } from "../../packages/books/src/rules/parse.ts";
import { permutations } from "../support/history.ts";
import { accept, booksOf, DIALECTS, PROGRAMS } from "../support/journals.ts";
import { itWith } from "../support/outside.ts";
import { put, scratch } from "../support/scratch.ts";

const CHECKING = "Assets:Bank:Checking";
const CARD = "Liabilities:Card";
const NAMES = `accounts:\n  "1001": ${CHECKING}\n  "4000": ${CARD}\n`;

/** `id date amount payee`, with the year left out. */
function rowOf(text) {
  const [id, day, amount, ...payee] = text.split(" ");
  return { id, date: `2024-${day}`, amount, payee: payee.join(" "), currency: "USD", status: "booked" };
}

function statement(accountNumber, rows, closing = {}) {
  const balances = Object.entries(closing).map(([day, amount]) => ({
    type: "booked",
    date: `2024-${day}`,
    amount,
    currency: "USD",
  }));
  const type = accountNumber === "4000" ? "creditcard" : "checking";
  return { accountNumber, type, currency: "USD", balances, transactions: rows.map(rowOf) };
}

const JANUARY = statement("1001", ["a1 01-05 2000.00 Employer", "a2 01-10 -50.00 Grocer", "a3 01-10 -50.00 Grocer"], {
  "01-31": "2900.00",
});
const FEBRUARY = statement("1001", ["b1 02-03 -700.00 Landlord", "b2 02-28 -300.00 CARD PAYMENT"], {
  "02-29": "1900.00",
});
const MARCH = statement("1001", ["c1 03-04 -20.00 Cinema"], { "03-31": "1880.00" });
const CARD_SPRING = statement("4000", ["k1 02-20 -120.00 Airline", "k2 03-02 300.00 PAYMENT THANK YOU"], {
  "03-31": "-20.00",
});

/** A journal, and a history that grows by whole statements. */
function keeper(dialect, { text, rules = NAMES, outfile = "main.books" } = {}) {
  const folder = scratch();
  const file = join(folder, "main.books");
  if (text !== undefined) put(folder, "main.books", text);
  const self = {
    folder,
    file,
    history: [],
    rules,
    text: () => readFileSync(file, "utf8"),
    books: () => booksOf(dialect, file),
  };

  async function run(options) {
    const numbers = [...new Set(self.history.map((each) => each.accountNumber))];
    const accounts = numbers.map((number) => {
      const own = self.history.filter((each) => each.accountNumber === number);
      const all = (key) => own.flatMap((each) => each[key]).sort((a, b) => compareDays(a.date, b.date));
      return { aliases: [], statement: { ...own[0], balances: all("balances"), transactions: all("transactions") } };
    });
    const { registers } = markLines({ registers: await layOver(accounts, parseRules(self.rules, "rules"), () => {}) });
    const settled = registers.map((each) => ({
      ...each,
      opening: each.opening && { amount: each.opening },
      assertions: options.assertions ? each.statement.balances : undefined,
    }));
    const result = compose(
      { dialect, accounts: settled, isHistory: true, ...options },
      { outfile: join(folder, outfile), existing: "append" },
    );
    for (const { path, text } of result.changes) {
      mkdirSync(dirname(path), { recursive: true });
      appendFileSync(path, text);
    }
    return result;
  }

  /** Appends, and checks that doing so again would change nothing. */
  self.append = async (statements = [], options = {}) => {
    self.history.push(...statements);
    const result = await run(options);
    expect((await run(options)).changes).toEqual([]);
    return { ...result, added: result.added.length, said: result.warnings.join("\n") };
  };
  return self;
}

describe.each(DIALECTS)("appending for %s", (dialect) => {
  const it = itWith(PROGRAMS[dialect]);
  const isBeancount = dialect === "beancount";
  const opens = (...accounts) =>
    isBeancount ? accounts.map((account) => `2023-01-01 open ${account}\n`).join("") : "";
  const entry = (day, title, amount, other = "Expenses:Food") =>
    `2024-${day} * ${isBeancount ? `"${title}"` : title}\n  ${other}  ${amount} USD\n  ${CHECKING}\n\n`;

  it("opens by a day's last balance when a row was booked between two downloads", async () => {
    const journal = keeper(dialect);
    const morning = statement("1001", [], { "01-31": "2900.00" });
    const evening = statement("1001", ["a4 01-31 -5.00 Baker"], { "01-31": "2895.00" });
    expect((await journal.append([JANUARY, morning, evening])).said).toBe("");
    expect(journal.books().balance(CHECKING)).toBe("2895.00");
  });

  it("ends on the bank's balances in whatever order the statements arrive", async () => {
    const all = permutations([JANUARY, FEBRUARY, MARCH, CARD_SPRING]);
    for (const order of isBeancount ? all.filter((_, index) => index % 5 === 0) : all) {
      const journal = keeper(dialect);
      for (const next of order) await journal.append([next], { assertions: true });
      const { balance } = journal.books();
      expect(["01-04", "01-31", "02-27", "02-29", "03-31"].map((day) => balance(CHECKING, `2024-${day}`))).toEqual([
        "0.00",
        "2900.00",
        "2200.00",
        "1900.00",
        "1880.00",
      ]);
      expect([balance(CARD, "2024-03-01"), balance(CARD)]).toEqual(["-320.00", "-20.00"]);
      expect([balance("Expenses", "2024-02-29"), balance("Income"), balance("Equity:Transfers")]).toEqual([
        "920.00",
        "-2000.00",
        "0.00",
      ]);
    }
  });

  it("moves a transfer once when a rule booked the first side straight to the other account", async () => {
    const rules = `${NAMES}rules:\n  - match: { payee: card payment }\n    set: { category: "${CARD}" }\n`;
    const journal = keeper(dialect, { rules });
    await journal.append([FEBRUARY]);
    expect(journal.books().balance(CARD)).toBe("300.00");
    await journal.append([CARD_SPRING]);
    await journal.append(
      [statement("4000", ["k3 03-01 300.00 Refund"])].map((each) => ({ ...each, balances: [] })),
      { withoutOpening: true },
    );
    const { balance } = journal.books();
    expect([balance(CARD, "2024-02-29"), balance(CARD), balance("Equity:Transfers")]).toEqual([
      "-320.00",
      "280.00",
      "0.00",
    ]);
  });

  it("books a transfer straight to the other account when a rule skips that side", async () => {
    const journal = keeper(dialect, { rules: `${NAMES}rules:\n  - { match: { payee: thank you }, skip: true }` });
    expect(await journal.append([FEBRUARY, CARD_SPRING], { assertions: true })).toMatchObject({
      asserted: 2,
      warnings: [],
    });
    expect([CARD, "Equity:Transfers"].map((account) => journal.books().balance(account))).toEqual(["-20.00", "0.00"]);
  });

  it("adopts a transfer that the user wrote as one entry for both sides", async () => {
    const journal = keeper(dialect, {
      text: opens(CHECKING, CARD) + entry("02-28", "Pay off the card", "300.00", CARD),
    });
    expect((await journal.append([FEBRUARY, CARD_SPRING])).adopted).toHaveLength(2);
    expect([CHECKING, CARD].map((account) => journal.books().balance(account))).toEqual(["1900.00", "-20.00"]);
  });

  it("adopts identical entries one to one, from includes too, and keeps the user's bytes", async () => {
    const include = isBeancount ? 'include "years/*.books"' : "include years/*.books";
    const text = `; Mine\r\n${include}\r\n\r\n; no line end`;
    const journal = keeper(dialect, { text });
    put(
      journal.folder,
      "years/2024.books",
      opens(CHECKING, "Expenses:Food") + entry("01-08", "Weekly shop at the grocer", "50.00"),
    );
    expect(await journal.append([JANUARY])).toMatchObject({
      added: 2,
      adopted: [{ date: "2024-01-10" }],
      warnings: [],
    });
    expect(journal.text().startsWith(text)).toBe(true);
    expect(journal.text()).not.toMatch(/[^\r]\n/);
    expect(journal.books().balance(CHECKING)).toBe("2900.00");
  });

  it("adopts entries whose ids the history has replaced, and reports changed and withdrawn ones", async () => {
    const journal = keeper(dialect);
    await journal.append([JANUARY]);
    const before = journal.text();
    journal.history = [statement("1001", ["a1 01-06 2100.00 Employer", "new 01-10 -50.00 GROCER 12"])];
    const { said } = await journal.append();
    expect(journal.text()).toBe(before);
    expect(said).toMatch(/line \d+: the entry a1 .* amount is now 2100.00, not 2000.00; its date is now 2024-01-06/);
    expect(said.match(/was withdrawn/g)).toHaveLength(1);
  });

  it("adds nothing to a journal in another syntax", async () => {
    const text = isBeancount ? "2023-05-01 * Baker\n  Food  $1\n  Cash\n" : "2023-01-01 open Assets:Cash\n";
    await expect(keeper(dialect, { text }).append([JANUARY])).rejects.toThrow(/is in another syntax/);
  });

  it("leaves the user's own opening balance alone, and says which rows lie before it", async () => {
    const own = entry("02-01", "Start", "-2900.00", "Equity:Start");
    const journal = keeper(dialect, { text: opens(CHECKING, "Equity:Start") + own });
    const { said, added } = await journal.append([JANUARY, FEBRUARY], { assertions: true });
    expect([added, said]).toEqual([2, expect.stringMatching(/^Account 1001: 3 older rows were left out[^\n]*$/)]);
    expect(journal.books().balance(CHECKING)).toBe("1900.00");
  });

  it("keeps a given opening balance true when older rows arrive", async () => {
    const journal = keeper(dialect, { rules: `accounts:\n  "1001": { name: "${CHECKING}", opening: 2900.00 }` });
    for (const next of [FEBRUARY, JANUARY]) await journal.append([{ ...next, balances: [] }]);
    const { balance } = journal.books();
    expect([balance(CHECKING, "2024-01-05"), balance(CHECKING)]).toEqual(["3000.00", "1900.00"]);
  });

  it("stays valid when a row is posted late, before an asserted balance", async () => {
    const journal = keeper(dialect);
    await journal.append([JANUARY], { assertions: true });
    const late = statement("1001", ["l1 01-30 -9.00 Late", "l2 01-31 -1.00 Later"], { "02-29": "2890.00" });
    expect((await journal.append([late], { assertions: true })).asserted).toBe(1);
    expect(journal.books().balance(CHECKING)).toBe("2890.00");
  });

  it("holds on to its opening balance when an older statement's closing balance lacks a late row", async () => {
    const journal = keeper(dialect);
    await journal.append([statement("1001", ["l1 01-30 -9.00 Late"], { "02-29": "2891.00" })], { assertions: true });
    await journal.append([JANUARY]);
    expect(journal.books().balance(CHECKING)).toBe("2891.00");
  });

  it("asserts no balance that a skipped row makes false, and says so", async () => {
    const journal = keeper(dialect, { rules: `${NAMES}rules:\n  - { match: { payee: cinema }, skip: true }` });
    const { said, asserted } = await journal.append([FEBRUARY, MARCH], { assertions: true });
    expect([asserted, said]).toEqual([
      1,
      expect.stringMatching(/^The bank's balance of 1880.00 on 2024-03-31 is not asserted/),
    ]);
    accept(dialect, journal.file);
  });

  it("keeps a tree of files with an include file, whose names the bank cannot choose", async () => {
    const journal = keeper(dialect, { outfile: "{year}/{account}.books" });
    const hostile = {
      ...statement("../../etc/x y", ["z1 01-01 1.00 One"]),
      transactions: [{ ...rowOf("z1 01-01 1.00 One"), date: "2023-12-30" }],
    };
    for (const next of [JANUARY, hostile, FEBRUARY, CARD_SPRING]) await journal.append([next], { assertions: true });
    const files = readdirSync(journal.folder, { recursive: true }).filter((name) => name.endsWith(".books"));
    expect(files.sort()).toEqual(["2023/etc-x-y.books", "2024/1001.books", "2024/4000.books", "main.books"]);
    expect(journal.books().balance(CHECKING)).toBe("1900.00");
  });
});

describe.each(["hledger", "ledger"])("a user's own ways in %s", (dialect) => {
  const it = itWith(PROGRAMS[dialect]);

  it("follows the journal's currency sign and decimal comma, and reads its short dates and aliases", async () => {
    const text = `commodity €\n  format € 1.000,00\nalias giro=${CHECKING}\nY 2024\n\n1/5 Pay\n  giro  € 2.000,00\n  Income\n`;
    const journal = keeper(dialect, { text });
    const inEuros = (items) => items.map((item) => ({ ...item, currency: "EUR" }));
    const euros = {
      ...JANUARY,
      currency: "EUR",
      balances: inEuros(JANUARY.balances),
      transactions: inEuros(JANUARY.transactions),
    };
    expect(await journal.append([euros], { assertions: true })).toMatchObject({ added: 2, asserted: 1 });
    expect(journal.text()).toContain("€-50,00");
    expect(journal.books().balance(CHECKING)).toBe("2900.00");
  });

  for (const directive of [dialect === "hledger" ? "decimal-mark ," : "--decimal-comma", "D 1.000,00 USD"]) {
    it(`carries the year and "${directive}" into included files, old and new`, async () => {
      const journal = keeper(dialect, { text: `${directive}\nY 2024\ninclude old.books\n`, outfile: "{year}.books" });
      const amount = dialect === "hledger" && directive.startsWith("D") ? "2.000" : "2.000 USD";
      put(journal.folder, "old.books", `1/5 Pay\n  ${CHECKING}  ${amount}\n  Income\n`);
      expect(await journal.append([JANUARY], { assertions: true })).toMatchObject({ added: 2, warnings: [] });
      expect(readFileSync(join(journal.folder, "2024.books"), "utf8")).toContain("-50,00 USD");
      accept(dialect, journal.file);
    });
  }

  it("ends a comment or an account block that the journal leaves open, and ignores ids in a comment block", async () => {
    const journal = keeper(dialect, { text: "apply account Club\ncomment\n2024-01-05 Old  ; banking-id: a1\n" });
    expect((await journal.append([JANUARY])).added).toBe(3);
    expect(journal.books().balance(CHECKING)).toBe("2900.00");
  });

  it("keeps a journal that declares everything fit for a strict check", async () => {
    const text = `account ${CHECKING}\ncommodity USD\n`;
    const rules = `${NAMES}rules:\n  - { match: { payee: grocer }, set: { tags: food, note: Weekly } }`;
    const journal = keeper(dialect, { text, rules });
    for (const next of [JANUARY, FEBRUARY, CARD_SPRING]) await journal.append([next], { assertions: true });
    const strictly = dialect === "hledger" ? ["check", "--strict"] : ["--args-only", "--pedantic", "balance"];
    expect(spawnSync(dialect, ["-f", journal.file, ...strictly], { encoding: "utf8" }).stderr).toBe("");
    expect(journal.text().match(/^account Expenses:Unknown$/gm)).toHaveLength(1);
  });

  it("takes a balance assignment for the user's opening balance", async () => {
    const journal = keeper(dialect, { text: `2024-01-01 Start\n  ${CHECKING}  = $1,000.00\n  Own\n` });
    expect(await journal.append([JANUARY], { assertions: true })).toMatchObject({ asserted: 1, warnings: [] });
    expect(journal.books().balance(CHECKING)).toBe("2900.00");
  });
});

describe.each([
  ["ledger", `bucket ${CHECKING}\n2024-01-10 Grocer\n  Food  $50.00\n`],
  ["ledger", `account ${CHECKING}\n  default\n2024-01-10 Grocer\n  Food  $50.00\n`],
  ["ledger", `2024-01-10 Grocer\n  Food  ($12.50 * 3 - $-12.50)\n  ${CHECKING}\n`],
  [
    "beancount",
    `plugin "beancount.plugins.auto_accounts"\n2024-01-10 * "Grocer"\n  Expenses:Food  (130 - 30) / 2 USD\n  ${CHECKING}\n`,
  ],
])("an amount that %s works out", (dialect, text) => {
  itWith(PROGRAMS[dialect])(`is adopted from ${JSON.stringify(text)}`, async () => {
    const journal = keeper(dialect, { text });
    expect(await journal.append([JANUARY])).toMatchObject({ added: 2, warnings: [] });
    expect(journal.books().balance(CHECKING)).toBe("2900.00");
  });
});

it("ends an hledger alias with the file that has it", async () => {
  const journal = keeper("hledger", { text: `2024-01-10 Grocer\n  Food  $50.00\n  ${CHECKING}\ninclude old.books\n` });
  put(journal.folder, "old.books", "alias Assets=Former\n");
  expect(await journal.append([JANUARY])).toMatchObject({ added: 2, warnings: [] });
});

describe("a user's own ways in Beancount", () => {
  itWith("bean-check")("follows renamed roots and a pad, and sees through a string of several lines", async () => {
    const text = [
      'option "name_expenses" "Ausgaben"',
      `2023-01-01 open ${CHECKING} USD`,
      "2023-01-01 open Equity:Start",
      `2023-12-01 pad ${CHECKING} Equity:Start`,
      `2024-01-01 balance ${CHECKING} 1,000.00 USD`,
      `2024-01-02 note ${CHECKING} "a; \\"quote\n2024-01-01 open Income:Unknown\nend"`,
    ].join("\n");
    const journal = keeper("beancount", { text });
    expect(await journal.append([JANUARY], { assertions: true })).toMatchObject({ asserted: 1, warnings: [] });
    expect(journal.books().balance("Ausgaben:Unknown")).toBe("100.00");
  });

  it("writes nothing when the user's open is too late, and names its line", async () => {
    const journal = keeper("beancount", { text: `\n2024-01-08 open ${CHECKING}\n` });
    await expect(journal.append([JANUARY])).rejects.toThrow(/line 2 opens Assets:Bank:Checking on 2024-01-08/);
  });
});

it("refuses a journal whose include is missing, since its ids could be there", async () => {
  await expect(keeper("hledger", { text: "include gone.journal\n" }).append([JANUARY])).rejects.toThrow(
    /line 1: the included file/,
  );
});

it("keeps the name that the journal gives an account, and points out one that it may have", async () => {
  const journal = keeper("hledger");
  await journal.append([JANUARY]);
  journal.rules = "";
  await journal.append([FEBRUARY]);
  expect(journal.text()).not.toContain("Assets:Bank:1001");

  const other = keeper("hledger", { text: "2024-01-03 Employer\n  assets:giro  2000 USD\n  income\n" });
  expect((await other.append([JANUARY])).said).toContain('"1001": assets:giro');
});

it("writes nothing while the journal has an unnamed account's rows under another name", async () => {
  const text = "2024-01-03 Employer\n  giro  2000 USD\n  income\n2024-01-10 Grocer\n  giro  -50 USD\n  food\n";
  const journal = keeper("hledger", { text, rules: "" });
  await expect(journal.append([JANUARY])).rejects.toThrow(/giro seems to hold 2 rows .* Nothing was written/);
  journal.rules = 'accounts: { "1001": giro }';
  expect(await journal.append()).toMatchObject({ added: 1, warnings: [] });
});

it("points out an entry of unknown amount among the added ones", async () => {
  const text = `2024-01-09 Grocer\n  Food  (weekly * 2)\n  ${CHECKING}\n`;
  expect((await keeper("ledger", { text }).append([JANUARY])).said).toMatch(/line 1: its amount cannot be worked out/);
});

it("points out a row entered by hand that the bank should have booked by now", async () => {
  const journal = keeper("hledger");
  const byHand = { ...JANUARY, balances: [], transactions: [{ ...rowOf("m1 01-25 -7.00 Kiosk"), manual: true }] };
  expect((await journal.append([JANUARY, byHand])).warnings).toEqual([]);
  expect((await journal.append([FEBRUARY])).said).toMatch(/2024-01-25 for -7.00 that was entered by hand/);
});

it("names the asserted balance that mending a moved entry would make false", async () => {
  const journal = keeper("hledger");
  await journal.append([JANUARY], { assertions: true });
  const movedTo = async (day) => {
    const [pay, shop] = JANUARY.transactions;
    journal.history = [{ ...JANUARY, transactions: [pay, shop, rowOf(`a3 ${day} -50.00 Grocer`)] }];
    return (await journal.append()).said;
  };
  expect(await movedTo("01-31")).toMatch(/Edit it to match.$/);
  expect(await movedTo("02-01")).toMatch(/Edit it to match. The balance asserted in .*, line 21 must then go too/);
});

it("adds the other row when two that were taken for one are split, and the id stays with that other", async () => {
  const journal = keeper("hledger");
  await journal.append([statement("1001", ["x1 01-30 -42.71 Grocer"])], { withoutOpening: true });
  journal.history.length = 0;
  const split = statement("1001", ["x2 01-30 -42.71 Grocer", "x1 02-01 -54.40 Grocer"]);
  expect(await journal.append([split], { withoutOpening: true })).toMatchObject({ added: 1, said: "" });
  expect((await journal.append([], { withoutOpening: true })).said).toBe("");
  expect(journal.text().match(/-\d+\.\d\d/g)).toEqual(["-42.71", "-54.40"]);
});

it("does not take a category for income because its first row is a refund", async () => {
  const journal = keeper("hledger", { rules: "rules: [{ match: {}, set: { category: Clothes } }]" });
  await journal.append([statement("1001", ["r1 01-02 20.00 Shop", "r2 01-09 -90.00 Shop"])]);
  expect(journal.text().match(/\w+:Clothes/g)).toEqual(["Expenses:Clothes", "Expenses:Clothes"]);
});

it("reports entries that have since become a transfer or stopped being one, but none that it has moved", async () => {
  const journal = keeper("hledger");
  await journal.append([statement("1001", ["a1 01-05 -9.00 Odd"]), FEBRUARY]);
  await journal.append([statement("4000", ["k0 01-06 9.00 Even"]), CARD_SPRING]);
  expect((await journal.append()).said).not.toMatch(/has changed/);
  journal.rules += `rules:
  - { match: { payee: [odd, even] }, set: { transfer: true } }
  - { match: { payee: thank }, set: { transfer: false } }`;
  const { said } = await journal.append();
  expect([...said.matchAll(/entry (\w+) .* is now (\S+)\. /g)].map((found) => found.slice(1).join(" "))).toEqual([
    "a1 Equity:Transfers",
    "k0 Equity:Transfers",
    "k2 Income:Unknown",
  ]);
});

it("lets no account take the include file's place, and includes a file that a cut-off run left behind", async () => {
  const journal = keeper("hledger", { outfile: "{account}.books" });
  await journal.append([JANUARY]);
  put(journal.folder, "main.books", "");
  expect((await journal.append([statement("main", ["z1 01-01 1.00 One"])])).added).toBe(1);
  expect(journal.text()).toBe("include 1001.books\ninclude main-account.books\n");
});
