import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openBooks } from "../support/books.ts";
import { put } from "../support/scratch.ts";

it("edits all rows or none, and takes the edit back", async () => {
  const { books, deliver, idOf, report } = await openBooks();
  await deliver("giro", [["03-01 -30.00 Baker", { category: "Food" }], "03-02 -3.00 Kiosk"]);
  const ids = [await idOf("Baker"), await idOf("Kiosk")];
  const tooMuch = [{ category: "A", amount: "10" }, { category: "B" }];
  await expect(books.edit(ids, { category: tooMuch })).rejects.toMatchObject({ code: "bad-split" });
  const before = await report("category");
  const earlier = await books.edit(ids, { category: "Expenses:Treats" });
  expect(await report("category")).toEqual(["Expenses:Treats -33.00"]);
  await books.undo(JSON.parse(JSON.stringify(earlier)));
  expect([before, await report("category")]).toEqual(Array(2).fill(["Food -30.00", "null -3.00"]));
});

it("shows what a rule would hit before it is saved", async () => {
  const { books, deliver, idOf, report } = await openBooks();
  await deliver("giro", ["03-01 -30.00 Baker One", "03-02 -3.00 Baker Two", "03-03 -1.00 Kiosk"]);
  await books.edit([await idOf("Two")], { category: "Mine" });
  const rule = { field: "payee", text: "baker", category: "Expenses:Bread" };
  expect((await books.previewRule(rule)).map(({ after, overruled }) => [after.category, overruled])).toEqual([
    ["Mine", true],
    ["Expenses:Bread", false],
  ]);
  expect(await report("category")).toEqual(["null -31.00", "Mine -3.00"]);
  await books.saveRule(rule);
  expect(await report("category")).toContain("Expenses:Bread -30.00");
});

it("takes back an answer with its rule and all that was learned from it", async () => {
  const rules = "\uFEFF# Mine\r\n";
  const { books, deliver, home } = await openBooks({ rules });
  await deliver("card", ["03-01 -3.00 SQ *CORNER CAFE 0301", "03-08 -4.00 SQ *CORNER CAFE 0308"]);
  const categorizer = await books.categorizer();
  const [first, second] = (await categorizer.uncategorized()).map(({ row }) => row);
  await categorizer.choose(first, "Expenses:Coffee");
  const { field, text } = categorizer.ruleFor(first);
  await categorizer.saveRule(field, text, "Expenses:Coffee");
  const state = async () => [
    categorizer.guess(second),
    categorizer.known("expenses:coffee"),
    (await categorizer.uncategorized()).length,
  ];
  expect([text, ...(await state())]).toEqual(["CORNER CAFE", "Expenses:Coffee", "Expenses:Coffee", 0]);
  expect([await categorizer.undo(), await categorizer.undo()]).toEqual([first, undefined]);
  expect([...(await state()), readFileSync(join(home, "rules.yaml"), "utf8")]).toEqual([
    undefined,
    undefined,
    2,
    rules,
  ]);
});

describe("forms", () => {
  const FORMS = `forms:
  trip:
    title: A trip by car
    fields:
      km: { type: number, label: Kilometres }
      day: { type: date, default: today }
      from: { type: account, default: tin }
      why: { choices: [Work, Club], default: Work }
    row:
      account: $from
      date: $day
      amount: -0.30 * $km
      payee: Mileage
      category: Expenses:$<why>:Travel
      note: $km km for $$0.30`;

  async function withForms(text = FORMS) {
    const opened = await openBooks();
    await opened.banking.accounts.add({ accountNumber: "tin", type: "cash", currency: "EUR" });
    put(opened.home, "forms.yaml", text);
    return opened;
  }

  it("name their fields, and make a row of the values and defaults", async () => {
    const { books } = await withForms();
    expect((await books.forms.list())[0].fields.map(({ label, type }) => `${label} ${type}`)).toEqual([
      "Kilometres number",
      "day date",
      "from account",
      "why text",
    ]);
    await books.forms.add("trip", { km: "12,5", why: "club" });
    expect((await books.search())[0].row).toMatchObject({
      date: "2024-12-31",
      amount: "-3.75",
      currency: "EUR",
      category: "Expenses:Club:Travel",
      note: "12.5 km for $0.30",
    });
  });

  it.each([
    [{}, "km is missing"],
    [{ km: "far" }, "km must be a number"],
    [{ km: "1", day: "2024-02-30" }, "day must be a date"],
    [{ km: "1", from: "jar" }, "from must be the number"],
    [{ km: "1", why: "Fun" }, "one of Work, Club"],
    [{ km: "1", miles: "2" }, 'no field "miles"'],
  ])("refuse %j", async (values, reason) => {
    const { books } = await withForms();
    await expect(books.forms.add("trip", values)).rejects.toThrow(reason);
    expect(await books.search()).toEqual([]);
  });

  it.each([
    ["type: number", "type: decimal", 5, "one of: text, number"],
    ["$day", "$date", 11, "$date is no field"],
    ["payee:", "paye:", 13, 'Did you mean "payee"?'],
  ])("give the line where %s is written as %s", async (right, wrong, line, reason) => {
    const { books } = await withForms(FORMS.replace(right, wrong));
    await expect(books.forms.list()).rejects.toMatchObject({ line, message: expect.stringContaining(reason) });
  });
});

it("takes categories that differ in their capitals for one", async () => {
  const { books, deliver, idOf, report } = await openBooks();
  await deliver("bank", ["03-01 -30.00 Cinema", "03-09 -5.00 Kiosk"]);
  await books.edit([await idOf("Cinema")], {
    category: [{ category: "Expenses:Fun", share: "1/2" }, { category: "Gifts" }],
  });
  await books.edit([await idOf("Kiosk")], { category: "expenses:fun" });
  expect(await report("category")).toEqual(["Expenses:Fun -20.00", "Gifts -15.00"]);
  expect([...(await books.export({ format: "hledger", warn() {} })).text].join("")).not.toContain("expenses:fun");
});

it("refuses a form's amount whose point may mark thousands", async () => {
  const { books, deliver, home } = await openBooks();
  await deliver("box", ["03-01 -30.00 Cinema"]);
  put(
    home,
    "forms.yaml",
    "forms:\n  f:\n    fields: { sum: number }\n    row: { account: box, amount: -$sum, payee: X }\n",
  );
  await expect(books.forms.preview("f", { sum: "1.250" })).rejects.toThrow("may mark thousands");
  expect(await books.forms.preview("f", { sum: "1250" })).toMatchObject({ amount: "-1250.00" });
});
