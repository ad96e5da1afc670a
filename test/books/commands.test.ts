import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLOSING, download, importDays, MONTHS, NAMES } from "../support/household.ts";
import { booksOf, DIALECTS, PROGRAMS } from "../support/journals.ts";
import { itWith, root } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { inTerminal, KEYS } from "../support/terminal.ts";
import { createTool } from "../support/tool.ts";

const QUARTER = ["01-01", "03-31"];
const APPEND = "export --to hledger --outfile main --append";

async function household(days = QUARTER, rules = NAMES) {
  const tool = createTool();
  await importDays(tool, [1001, 4000], days);
  put(tool.home, "rules.yaml", rules);
  const read = (name = "main") => readFileSync(join(tool.folder, name), "utf8");
  const rows = (words = "") => tool.json(`search ${words}`.trim());
  return { ...tool, read, rows };
}

describe("export", () => {
  itWith(...Object.values(PROGRAMS))(
    "gives the bank's closing balances, download by download, and then changes no byte",
    async () => {
      const tool = createTool();
      const rules = put(tool.folder, "names.yaml", NAMES);
      async function appendAll() {
        const runs = [];
        for (const to of DIALECTS)
          runs.push(await tool.ok(["export", "--to", to, "-o", to, "--append", "--assertions", "--rules", rules]));
        return runs;
      }
      for (const days of MONTHS) {
        await importDays(tool, [1001, 4000], days);
        await appendAll();
      }
      const texts = () => DIALECTS.map((name) => readFileSync(join(tool.folder, name), "utf8"));
      const before = texts();
      expect((await appendAll()).map(({ stderr }) => stderr)).toEqual(
        DIALECTS.map((name) => `${name}: nothing new, 13 already there.\n`),
      );
      expect(texts()).toEqual(before);
      for (const [index, dialect] of DIALECTS.entries()) {
        const { balance } = booksOf(dialect, join(tool.folder, dialect));
        expect(["Assets", "Liabilities", "Income", "Expenses"].map((name) => balance(name))).toEqual([
          CLOSING.checking,
          CLOSING.card,
          "-6000.00",
          "1001.49",
        ]);
        expect(before[index]).toContain(`${CLOSING.checking} USD`);
      }
    },
  );

  it("never replaces a journal unasked, and writes nothing on a dry run", async () => {
    const tool = await household();
    put(tool.folder, "main", "; mine\n");
    for (const words of [
      "export --to hledger -o main",
      "convert 1001-01-01.ofx --to beancount -o main",
      "export --to csv -o main --append",
    ]) {
      expect((await tool.run(words)).code).toBe(1);
    }
    const { stdout } = await tool.ok(`${APPEND} --dry-run`);
    expect(tool.read()).toBe("; mine\n");
    await tool.ok(APPEND);
    expect(tool.read()).toBe(`; mine\n${stdout}`);
    await tool.ok("export --to hledger -o main --force --account 4000 --fromdate 2024-03-10");
    expect(tool.read()).toMatch(/^2024-03-20 \* Opening balance.*-35.50 USD.*STREAMLY/s);
  });

  it("adds each row once when several appends run at once, past a dead one's lock, keeping mode and link", async () => {
    const tool = await household();
    chmodSync(put(tool.folder, "real/books", "; mine\n"), 0o640);
    symlinkSync("real/books", join(tool.folder, "main"));
    put(tool.folder, "real/.books.lock", `${spawnSync(process.execPath, ["-e", "0"]).pid} ${hostname()}`);
    await Promise.all([1, 2, 3, 4].map(() => tool.ok(APPEND)));
    expect(tool.read().match(/banking-id/g)).toHaveLength(13);
    expect([
      lstatSync(join(tool.folder, "main")).isSymbolicLink(),
      statSync(join(tool.folder, "main")).mode & 0o777,
    ]).toEqual([true, 0o640]);
    expect(readdirSync(join(tool.folder, "real"))).toEqual(["books"]);
  });

  it("reports entries that were edited or withdrawn since, and adopts them when they come again", async () => {
    const tool = await household(MONTHS[0]);
    await tool.ok(APPEND);
    const before = tool.read();
    await tool.ok(["edit", (await tool.rows("cinema"))[0].id, "--category", "Expenses:Fun"]);
    await tool.ok(["imports", "undo", (await tool.json("imports list"))[1].id]);
    expect((await tool.ok(APPEND)).stderr).toMatch(/category is now Expenses:Fun.*BLUE AIRLINE.* was withdrawn/s);
    await importDays(tool, [4000], ["01-02", "01-30"]);
    expect((await tool.ok(APPEND)).stderr).not.toContain("withdrawn");
    expect(tool.read()).toBe(before);
  });

  it("takes an opening balance and a template for an account that has neither number nor currency", async () => {
    const tool = createTool();
    await tool.ok([
      "import",
      put(tool.folder, "cash.qif", "!Type:Cash\nD01/25/2024\nT-4.50\nPKiosk\n^\n"),
      "--account",
      "wallet",
    ]);
    put(tool.folder, "layout", "{date} {payee}\n  ; {purpose}\n  {category}  {negated}\n  {account}\n");
    await tool.ok(`${APPEND} --opening-balance 20 --entry-template layout`);
    expect(readFileSync(join(tool.folder, "main"), "utf8")).toMatch(
      /wallet +20.00\n.*\n2024-01-25 Kiosk\n +; banking-id: \S+\n {2}Expenses:Unknown {2}4.50\n {2}Assets:\w+:wallet\n$/s,
    );
  });

  it("exits 4 when it leaves out rows that are held for review", async () => {
    const tool = await household(MONTHS[0]);
    const csv = "Date,Payee,Amount\n2024-01-05,Pay,2000.00\n2024-01-11,Shop,-50.00\n2024-01-20,Film,-24.00\n";
    await tool.run(["import", put(tool.folder, "other.csv", csv), "--account", "1001"]);
    expect(await tool.run(APPEND)).toMatchObject({
      code: 4,
      stderr: expect.stringContaining("3 rows held for review"),
    });
    expect(tool.read().match(/banking-id/g)).toHaveLength(5);
  });

  itWith("hledger")("books a reinvestment as income, and as a purchase only beside that income's own row", async () => {
    const tool = createTool();
    const row = (kind, day, total, deal = "") =>
      `<${kind}><INVTRAN><FITID>${kind}${day}<DTTRADE>${day}</INVTRAN><SECID><UNIQUEID>ACME<UNIQUEIDTYPE>CUSIP</SECID><INCOMETYPE>DIV<TOTAL>${total}${deal}</${kind}>`;
    const deal = "<UNITS>0.117<UNITPRICE>102.50";
    const ofx = `<OFX><INVSTMTMSGSRSV1><INVSTMTTRNRS><INVSTMTRS><DTASOF>20240630<CURDEF>USD
<INVACCTFROM><BROKERID>broker.example<ACCTID>7</INVACCTFROM><INVTRANLIST><DTSTART>20240101<DTEND>20240630
${row("REINVEST", 20240305, "-12.00", deal)}${row("INCOME", 20240605, "12.00")}${row("REINVEST", 20240605, "-12.00", deal)}
</INVTRANLIST><INVBAL><AVAILCASH>100.00</INVBAL></INVSTMTRS></INVSTMTTRNRS></INVSTMTMSGSRSV1></OFX>`;
    await tool.ok(["import", put(tool.folder, "depot.ofx", ofx)]);
    await tool.ok(APPEND);
    const { balance } = booksOf("hledger", join(tool.folder, "main"));
    expect(["Income:Dividends", "Equity"].map((name) => balance(name))).toEqual(["-24.00", "-100.00"]);
  });

  it("says so when all that it adds is an opening balance", async () => {
    const tool = createTool();
    put(tool.folder, "in.csv", "Date,Description,Amount\n2024-01-20,Kiosk,-5.00\n");
    await tool.ok("import in.csv --account cash --currency USD");
    await tool.ok(APPEND);
    expect((await tool.ok(`${APPEND} --opening-balance 20`)).stderr).toBe(
      "main: 1 opening balance added, 1 already there.\n",
    );
  });

  itWith("bean-check")("keeps a tree of files", async () => {
    const tool = await household();
    await tool.ok("export --to beancount -o books/{year}/{account}.beancount --append");
    expect(tool.read("books/main.beancount")).toContain(
      'include "2024/1001.beancount"\ninclude "2024/4000.beancount"\n',
    );
    expect(booksOf("beancount", join(tool.folder, "books/main.beancount")).balance("Liabilities")).toBe(CLOSING.card);
  });
});

describe("rules", () => {
  const RULES = `${NAMES}rules:
  - match: { payee: '/^(green grocer) \\d+/i' }
    set: { payee: $1, category: Expenses:Groceries }
  - { match: { payee: streamly }, skip: true }
  - { name: Boats, match: { payee: yacht }, set: { category: Expenses:Boats } }
`;

  it("shows which rule hit each row and which never hit; skipped rows leave exports only; edits outlive rules", async () => {
    const tool = await household(QUARTER, RULES);
    const { stdout, stderr } = await tool.ok("rules");
    expect(stdout).toMatch(/GREEN GROCER\tExpenses:Groceries\tline 5 \(payee: /);
    expect(stderr).toContain("line 8 (Boats): this rule never hit");
    expect((await tool.ok("export --to csv")).stdout).not.toContain("STREAMLY");
    const [{ id }] = await tool.rows("grocer");
    await tool.ok(["edit", id, "--category", "Expenses:Gifts"]);
    put(tool.home, "rules.yaml", RULES.replace("Groceries", "Food"));
    const listed = await tool.json("listtrans --history");
    expect(listed.flatMap(({ category }) => category ?? [])).toEqual([
      "Expenses:Gifts",
      "Expenses:Food",
      "Expenses:Food",
    ]);
    expect(listed).toHaveLength(13);
  });

  it.each(["hledger", "csv"])(
    "names the rules' hits, skipped rows and idle rules in a dry run to %s",
    async (format) => {
      const tool = await household(QUARTER, RULES);
      const { stderr } = await tool.ok(`export --to ${format} --dry-run`);
      expect(stderr).toMatch(
        /PAYROLL: no rule\n.*STREAMLY: rules at line 7 \(payee: streamly\); skipped\n.*Boats\) never hit/s,
      );
    },
  );

  it("points out a mistyped account when it leaves another without its name", async () => {
    const tool = await household(QUARTER, NAMES.replace("1001", "1010"));
    expect((await tool.ok(APPEND)).stderr).toMatch(/names "1010", which is no account's .* does not name 1001\./);
  });

  it("cleans a QIF file with rules and a module, storing nothing", async () => {
    const tool = createTool();
    put(tool.folder, "own/rules.yaml", `${RULES}module: ./more.mjs\n`);
    put(tool.folder, "own/more.mjs", "export default async (row) => ({ purpose: row.payee.toLowerCase() });");
    put(
      tool.folder,
      "in.qif",
      "!Type:Bank\nD01/25/2024\nT-4.50\nPGreen Grocer 12\n^\nD01/26/2024\nT-9.99\nPStreamly\n^\n",
    );
    const { stdout } = await tool.ok("convert in.qif --to qif --rules own/rules.yaml");
    expect(stdout.split(/\r?\n/)).toEqual(
      expect.arrayContaining(["PGreen Grocer", "Mgreen grocer", "LExpenses:Groceries"]),
    );
    expect([stdout.includes("Streamly"), existsSync(tool.home)]).toEqual([false, false]);
  });

  it("converts to a journal under the rules' names, and the shipped example is valid", async () => {
    const tool = createTool();
    put(tool.folder, "in.ofx", download(1001, QUARTER));
    const { stdout } = await tool.ok([
      "convert",
      "in.ofx",
      "--to",
      "ledger",
      "--rules",
      join(root, "config/rules.example.yaml"),
    ]);
    expect(stdout).toMatch(/Assets:Bank:Checking +1000.00 USD.*Income:Salary.*Expenses:Groceries/s);
  });
});

describe("reports", () => {
  it("gives JSON and CSV without the card payment, and no formula", async () => {
    const tool = await household();
    expect(
      (await tool.json("report --by month")).map(({ month, income, spending }) => [month, income, spending]),
    ).toEqual([
      ["2024-01", "2000.00", "-244.00"],
      ["2024-02", "2000.00", "-735.50"],
      ["2024-03", "2000.00", "-21.99"],
    ]);
    const added = await tool.ok([
      "add",
      "-a",
      "1001",
      "--date",
      "20240401",
      "--amount",
      "-30",
      "--payee",
      '=SUM(1,"2")',
      "--split",
      "A=1/3",
      "--split",
      "B",
    ]);
    expect((await tool.ok("report --by payee --category B")).stdout).toBe(
      `payee,currency,income,spending,net,count\n"'=SUM(1,""2"")",USD,0.00,-20.00,-20.00,1\n`,
    );
    expect(await tool.rows("--amount 30")).toMatchObject([
      { id: added.stdout.trim(), total: "-30.00", balance: "5814.00" },
    ]);
  });

  it("lists holdings with their securities' names and their worth", async () => {
    const tool = createTool();
    const id = "<SECID><UNIQUEID>1<UNIQUEIDTYPE>CUSIP</SECID>";
    const ofx = `<OFX><INVSTMTMSGSRSV1><INVSTMTTRNRS><INVSTMTRS><DTASOF>20240331<CURDEF>USD
<INVACCTFROM><BROKERID>broker.example<ACCTID>7</INVACCTFROM>
<INVPOSLIST><POSSTOCK><INVPOS>${id}<UNITS>2.5<UNITPRICE>10.01</INVPOS></POSSTOCK></INVPOSLIST>
</INVSTMTRS></INVSTMTTRNRS></INVSTMTMSGSRSV1><SECLISTMSGSRSV1><SECLIST>
<STOCKINFO><SECINFO>${id}<SECNAME>Acme<TICKER>ACME</SECINFO></STOCKINFO></SECLIST></SECLISTMSGSRSV1></OFX>`;
    await tool.ok(["import", put(tool.folder, "depot.ofx", ofx)]);
    expect(await tool.json("holdings")).toMatchObject([
      { accountNumber: "7", ticker: "ACME", name: "Acme", units: "2.50", marketValue: "25.03" },
    ]);
  });

  itWith("script")("draws bars on a terminal", async () => {
    const { screen } = await inTerminal(await household(), "report --by month").done;
    expect(screen).toMatch(/2024-02 +2000.00 +-735.50 +1264.50 +USD +█{20}\n.*\nTotal +6000.00 +-1001.49/);
  });
});

describe("categorize", () => {
  const categories = async (tool) =>
    (await tool.rows()).map((row) => row.category ?? row.items?.map(({ amount }) => amount).join());

  itWith("script")("asks, completes, guesses, splits, saves a rule, and can be left and resumed", async () => {
    const tool = await household();
    put(
      tool.folder,
      "old.journal",
      "2023-05-05 Blue Airline\n  Expenses:Travel  80 USD\n  Assets:Old\n\naccount Income:Salary\n",
    );
    const first = inTerminal(tool, "categorize --journal old.journal");
    await first.waitFor(/ACME PAYROLL.*11 to go\)\nCategory: /);
    first.type("sal");
    await first.waitFor("sal");
    first.type(KEYS.tab);
    await first.answer("Income:Salary", " +");
    await first.answer("containing [ACME PAYROLL]", "");
    await first.answer(/GROCER.*8 to go\)\nCategory: /, "Expenses:Fod");
    await first.answer('new category "Expenses:Fod"', "y");
    await first.answer("Category [Expenses:Fod]", "u");
    await first.answer(/GROCER.*8 to go\)\nCategory: /, "oops");
    await first.answer('new category "oops"', "");
    await first.answer(/GROCER.*8 to go\)\nCategory: /, "Expenses:Food");
    await first.answer('new category "Expenses:Food"', "y");
    await first.answer("Category [Expenses:Food]", "?");
    await first.answer("Category [Expenses:Food]", "n");
    await first.answer("Category [Expenses:Travel]", "y");
    await first.answer(/CINEMA.*\nCategory: /, "split");
    for (const [question, answer] of [
      ["Part 1", "Expenses:Fun"],
      ["new category", "y"],
      ["amount", "20"],
      ["Part 2", "Expenses:Tr\t"],
      ["amount", ""],
    ])
      await first.answer(question, answer);
    await first.waitFor(/OAK.*\nCategory: /);
    first.type(KEYS.interrupt);
    expect(await first.done).toMatchObject({ code: 0, screen: expect.stringContaining("5 rows left") });
    expect((await categories(tool)).slice(0, 7)).toEqual([
      "Income:Salary",
      "Expenses:Food",
      undefined,
      "Expenses:Travel",
      "-20.00,-4.00",
      undefined,
      "Income:Salary",
    ]);

    const second = inTerminal(tool, "categorize");
    await second.answer("5 to go)\nCategory [Expenses:Food]", "q");
    expect((await second.done).code).toBe(0);
    expect(tool.read("home/rules.yaml")).toBe(
      `${NAMES}rules:\n  - match: { payee: ACME PAYROLL }\n    set: { category: Income:Salary }\n`,
    );
  });

  it("applies no guess unasked, and flags those that were asked for", async () => {
    const tool = await household();
    await tool.ok(["edit", (await tool.rows("grocer"))[0].id, "--category", "Expenses:Food"]);
    expect((await tool.json("categorize")).filter(({ guess }) => guess === "Expenses:Food")).toHaveLength(2);
    expect((await categories(tool)).filter(Boolean)).toHaveLength(1);
    await tool.ok("categorize --accept-guesses");
    expect((await tool.ok("export --to beancount")).stdout.match(/! "GREEN GROCER \d+" "" #guessed/g)).toHaveLength(2);
  });
});

itWith("script")("asks once for the currency that a file does not name, and else says how to set it", async () => {
  const tool = createTool();
  put(tool.folder, "in.csv", "Date,Description,Amount\n2024-01-20,Kiosk,-5.00\n");
  expect((await tool.ok("import in.csv --account one")).stderr).toContain("Nothing says which currency one is in.");
  expect((await tool.ok("report")).stderr).toContain("Some amounts have no currency");
  const terminal = inTerminal(tool, "import in.csv --account two");
  await terminal.answer("Your default currency", "chf");
  expect((await terminal.done).code).toBe(0);
  expect((await tool.ok("import in.csv --account three")).stderr).not.toContain("currency");
  expect((await tool.ok("report")).stdout).toContain("\n2024-01,CHF,0.00,-15.00,-15.00,3\n");
});

it("gives balances, transfers and prices as JSON, and exits 3 without a rate", async () => {
  const tool = await household();
  expect(await tool.json("balances --date 2024-03-31")).toMatchObject([
    {
      accountId: "1",
      accountNumber: "1001",
      date: "2024-03-31",
      currency: "USD",
      amount: CLOSING.checking,
      basis: "bank",
    },
    { accountNumber: "4000", amount: CLOSING.card },
  ]);
  expect(await tool.json("transfers")).toMatchObject([
    {
      from: { amount: "-320.00" },
      to: { accountNumber: "4000" },
      evidence: expect.stringContaining("payment to a card"),
    },
  ]);
  expect(await tool.run("report --in EUR")).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("from USD to EUR"),
  });
  await tool.ok("prices add EUR USD 2 --date 2024-01-01");
  expect(await tool.json("report --by year --in EUR")).toMatchObject([
    { year: "2024", currency: "EUR", income: "3000.00" },
  ]);
});

itWith("script")("asks for a form's fields until they fit", async () => {
  const tool = createTool();
  await tool.ok("account add --account tin --type cash --currency EUR");
  const fields = "{ price: number, shop: { default: Kiosk } }";
  put(
    tool.home,
    "forms.yaml",
    `forms: { cash: { fields: ${fields}, row: { account: tin, amount: -$price, payee: $shop } } }`,
  );
  const terminal = inTerminal(tool, "add --form cash");
  await terminal.answer("price", "lots");
  await terminal.waitFor("must be a number");
  await terminal.answer("price", "2,50");
  await terminal.answer("shop [Kiosk]", "");
  expect((await terminal.done).code).toBe(0);
  expect(await tool.json("search")).toMatchObject([{ amount: "-2.50", payee: "Kiosk" }]);
});
