import { readdirSync, readFileSync } from "node:fs";
import { listProfiles } from "@banking-tool/table";
import { describe, expect, it } from "vitest";
import { put, scratch } from "../../../test/support/scratch.ts";
import { lines, read, SHIPPED } from "../test/support.ts";

const SAMPLES = new URL("../samples/", import.meta.url);
const withFile = (name, ...text) => ({ profileFile: put(scratch(), name, lines(...text)) });

describe("a YAML profile", () => {
  const FILE = lines(
    "When,First,Last,Sum,Way,Kind",
    "01/02/2024,Ann,Walker,1.234,paid,real",
    "01/03/2024,Ben,Hill,5,got,real",
    "01/04/2024,Ben,Hill,6,got,test run",
    "01/05/2024,Ben,Hill,7,got,real",
  );

  it("gives columns, signs, fixed values, a range and filters", async () => {
    const options = withFile(
      "club.yaml",
      "dateOrder: mdy",
      "decimal: comma",
      "columns: { date: When, payee: [Last, First], amount: 4, direction: Way }",
      "moneyOut: paid",
      "fixed: { accountNumber: 0012, currency: chf, category: Dues }",
      "rows: { to: -2 }",
      "skip: { Kind: test* }",
    );
    expect(await read(FILE, options)).toMatchObject({
      rows: ["2024-01-02 -1234.00", "2024-01-03 5.00"],
      accounts: [{ source: "csv:club", accountNumber: "0012", currency: "CHF" }],
      transactions: [{ payee: "Walker Ann", category: "Dues" }, {}],
    });
  });

  it.each([
    ["dateOrder: american", "Choose one of: dmy, mdy, ymd"],
    ["colums: { date: 1 }", "Choose one of: description, header"],
    ["columns: { betrag: 1 }", "Choose one of: date, valueDate"],
    ["columns: { amount: Total }", "Choose one of: When, First"],
    ["columns: { amount: 0 }", "number from 1"],
    ["encoding: runes", "Try utf-8"],
    ["separator: ;;", "one character"],
    ["fixed: { currency: euros }", "three letters"],
    ["description: a: b", "Put quotes"],
  ])("names its file, the line and the fix for %s", async (mistake, fix) => {
    const options = withFile("bad.yaml", "invert: false", mistake);
    const error = { code: "bad-profile", file: options.profileFile, line: 2, message: expect.stringContaining(fix) };
    await expect(read(FILE, options)).rejects.toMatchObject(error);
  });

  it("is refused for a file of another layout, or by an unknown name", async () => {
    await expect(read(FILE, { profile: "discover" })).rejects.toMatchObject({ code: "wrong-profile" });
    await expect(read(FILE, { profile: "../discover" })).rejects.toMatchObject({ code: "unknown-profile" });
  });
});

describe("the choice by header", () => {
  const DISCOVER = "Trans. Date,Post Date,Description,Amount,Category";

  it("ignores order, case and added columns", async () => {
    const file = lines(
      "AMOUNT,Extra,Category,Description,Post Date,Trans. Date",
      "5.00,x,Food,A,03/04/2024,03/04/2024",
    );
    expect((await read(file)).rows).toEqual(["2024-03-04 -5.00"]);
  });

  it("yields to what the file proves, and inverts once with --invert", async () => {
    const file = lines(DISCOVER, "13/04/2024,13/04/2024,A,5.00,Food");
    expect(await read(file, { invert: true })).toMatchObject({
      rows: ["2024-04-13 -5.00"],
      warnings: [expect.stringContaining("day first")],
    });
  });

  it("prefers the user's folder, where a broken profile harms only its own layout", async () => {
    const folder = scratch();
    put(folder, "mine.yaml", lines("header:", ...DISCOVER.split(",").map((name) => `  - ${name}`), "dateOrder: dmy"));
    put(folder, "broken.yaml", lines("header: [Tag, Betrag]", "decimal: both"));
    const options = { profileFolders: [folder, SHIPPED] };
    expect((await read(lines(DISCOVER, "03/04/2024,03/04/2024,A,-5.00,Food"), options)).rows).toEqual([
      "2024-04-03 -5.00",
    ]);
    await expect(read(lines("Tag;Betrag", "03.04.2024;1,00"), options)).rejects.toMatchObject({ code: "bad-profile" });
    expect(await listProfiles([folder])).toContainEqual(
      expect.objectContaining({ description: expect.stringContaining("line 2") }),
    );
  });

  it("takes a short header only where it is the whole header", async () => {
    const file = lines("Date,Description,Amount,Running Bal.,Branch", "03/04/2024,A,-5.00,1.00,x");
    await expect(read(file)).rejects.toMatchObject({ code: "ambiguous-date-order" });
  });
});

describe("samples", () => {
  const names = readdirSync(SAMPLES).filter((name) => name.endsWith(".csv"));

  it("exist for each shipped profile, and use it", () => {
    for (const name of readdirSync(SHIPPED).map((file) => file.replace(".yaml", ""))) {
      const { context } = JSON.parse(readFileSync(new URL(`${name}.csv.expected.json`, SAMPLES), "utf8"));
      expect(context.accounts[0].source).toBe(`csv:${name}`);
    }
  });

  it.each(names)("%s reads the same through its saved layout", async (name) => {
    const bytes = readFileSync(new URL(name, SAMPLES));
    const { options } = JSON.parse(readFileSync(new URL(`${name}.expected.json`, SAMPLES), "utf8"));
    const detected = await read(bytes, options);
    const folder = scratch();
    put(folder, "mine.yaml", detected.profile("mine"));
    const again = await read(bytes, { profileFolders: [folder], profile: options?.profile && "mine" });
    expect(again.accounts).toEqual(detected.accounts.map((account) => ({ ...account, source: "csv:mine" })));
  });
});

describe("an AqBanking profile", () => {
  const conf = (settings, params, ...columns) => [
    ...settings,
    "params {",
    ...params,
    "columns {",
    ...columns,
    "}",
    "}",
  ];
  const BASIC = ['1="date"', '2="value/value"', '3="purpose[0]"', '4="purpose[1]"'];

  it("reads what AqBanking misreads: quotes, line ends, UTF-8 and signs", async () => {
    const options = withFile("a.conf", ...conf(['dateFormat="*D.*M.YY"'], ['int ignoreLines="1"'], ...BASIC));
    const file = lines("Bank", "a;b;c;d", '4.3.99;12,50-;"Say ""hi""";"Grüße\nAnn"', "5.3.99;(1,00);;");
    expect(await read(file, options)).toMatchObject({
      rows: ["2099-03-04 -12.50", "2099-03-05 -1.00"],
      transactions: [{ purpose: 'Say "hi"\nGrüße\nAnn' }, {}],
    });
  });

  it("takes signs from a column, with wildcards and a default", async () => {
    const settings = ['usePosNegField="1"', 'positiveValues="Bij*"', 'defaultIsPositive="0"'];
    const options = withFile("a.conf", ...conf(settings, ['title="0"'], '1="date"', '2="value/value"', '3="posNeg"'));
    const { rows } = await read(lines("2024/03/04;1.00;bijschrijving", "2024/03/05;2.00;other"), options);
    expect(rows).toEqual(["2024-03-04 1.00", "2024-03-05 -2.00"]);
  });

  it("does not let a zero in valueIn hide valueOut", async () => {
    const columns = ['1="date"', '2="valueIn/value"', '3="valueOut/value"'];
    const options = withFile("a.conf", ...conf(['splitValueInOut="1"'], ['title="0"'], ...columns));
    expect((await read(lines("2024/03/04;0.00;5.00"), options)).rows).toEqual(["2024-03-04 -5.00"]);
  });

  it("splits fixed widths and sub-columns", async () => {
    const columns = ['1="date"', "2 {", 'delimiter="SPACE"', '1="value/value"', '2="value/currency"', "}"];
    const options = withFile("a.conf", ...conf([], ['title="0"', 'fixedWidth="1"', 'width="10", "12"'], ...columns));
    const { transactions } = await read(lines("2024/03/04  -12.50 CHF"), { ...options, importer: "csv" });
    expect(transactions).toMatchObject([{ date: "2024-03-04", amount: "-12.50", currency: "CHF" }]);
  });

  it("refuses a width that no line could have", async () => {
    const options = withFile("a.conf", ...conf([], ['fixedWidth="1"', 'width="10", "4294967296"'], ...BASIC));
    await expect(read(lines("2024/03/04;-12.50"), options)).rejects.toMatchObject({ code: "bad-profile" });
  });

  it("is picked by its name, from a folder or from a file of several", async () => {
    const named = (name, format) => [
      "profile {",
      ...conf([`name="${name}"`, `dateFormat="${format}"`], ['title="0"'], ...BASIC),
      "}",
    ];
    const folder = scratch();
    const profileFile = put(folder, "all.conf", lines(...named("US", "MM/DD/YYYY"), ...named("UK", "DD/MM/YYYY")));
    const file = lines("03/04/2024;-1.00");
    expect((await read(file, { profileFile, profile: "uk" })).rows).toEqual(["2024-04-03 -1.00"]);
    expect((await read(file, { profileFolders: [folder], profile: "us" })).rows).toEqual(["2024-03-04 -1.00"]);
    await expect(read(file, { profileFile })).rejects.toThrow("--profile: US, UK");
  });

  it("does not skip rows in silence", async () => {
    const { warnings } = await read(
      lines("2024/03/04;-100/100", "2024/03/05;-200/100"),
      withFile("a.conf", ...conf([], [], ...BASIC)),
    );
    expect(warnings).toEqual([expect.stringContaining("line 1")]);
    const options = withFile("a.conf", ...conf([], ['ignoreLines="20"'], ...BASIC));
    await expect(read(lines("2024/03/04;-1.00"), options)).rejects.toMatchObject({ code: "wrong-profile" });
  });
});
