import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { itWith } from "../support/outside.ts";
import { openFor } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";
import { openPage, startPage } from "../support/web.ts";

vi.setConfig({ testTimeout: 400_000 });

const MARKUP = "<img src=x onerror=alert(1)><b>Kiosk</b>";
// Nothing in it says whose it is, its currency, or whether the day or the month comes first.
const MONTH = `Date,Payee,Amount
03/03/2025,Northwind Wages,2400.00
04/03/2025,Green Grocer,-41.20
04/03/2025,Green Grocer,-18.30
04/03/2025,${MARKUP},-5.00
`;

const STATEMENT = `<h1>Harbour Bank</h1><p>IBAN: DE89 3704 0044 0532 0130 00</p><p>Currency: EUR</p>
<table width="100%"><tr><td>Date<td>Description<td align=right>Amount<td align=right>Balance
<tr><td>2025-06-01<td>Opening balance<td><td align=right>500.00
<tr><td>2025-06-14<td>Elm Pharmacy<td align=right>-20.10<td align=right>479.90
<tr><td>2025-06-20<td>Tax refund<td align=right>70.00<td align=right>549.90</table>`;

const FORMS = `forms:
  mileage:
    fields: { km: number }
    row: { account: checking, date: 2025-04-02, amount: -0.30 * $km, payee: Own car }
`;

itWith("chromium")(
  "a newcomer gets from an empty folder to a categorised, reconciled month and its chart",
  async () => {
    const tool = createTool();
    const { url, stop } = await startPage(tool);
    const { page, errors, link, button, field, sees, inspect, visit, fill, drop } = await openPage(url);
    const { history, books } = await openFor(tool);
    const rows = async () => (await books.search()).map(({ row }) => row);
    const type = async (text) => {
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    };

    await inspect("welcome");
    expect(page.url()).not.toContain("token");
    await link("Import a statement").click();
    await drop({ "march.csv": MONTH });
    await sees(/Which comes first/);
    await inspect("import-question");
    await button(/day/i).click();
    await field("Which account is this?").fill("checking");
    await button("Continue").click();
    await field("Which currency is it in?").fill("Euro");
    await button("Continue").click();
    await sees("is not a currency code");
    await field("Which currency is it in?").fill("eur");
    await button("Continue").click();
    await button("Confirm import").waitFor();
    await sees("no balance or total that proves");
    await inspect("import-plan");
    expect(await history.transactions()).toEqual([]);
    await button("Confirm import").click();
    await sees("Imported 4 new transactions");
    expect((await rows()).map(({ currency }) => currency)).toEqual(["EUR", "EUR", "EUR", "EUR"]);

    // By keyboard alone, newest first, with a slip that is undone and a guess that is taken.
    await visit("Review");
    await sees("4 transactions without");
    await inspect("categorise");
    expect(await page.locator(".toast").count()).toBe(0);
    await type("Expenses:Oops");
    await sees("3 transactions without");
    await page.keyboard.press("Alt+u");
    await sees("4 transactions without");
    await type("Expenses:Snacks");
    await sees("3 transactions without");
    await type("Expenses:Food");
    await sees("Guessed from earlier ones");
    await type("");
    await sees("1 transaction without");
    await type("Income:Work");
    await sees("Everything has a category");
    expect((await rows()).map(({ date, category }) => `${date} ${category}`)).toEqual([
      "2025-03-03 Income:Work",
      "2025-03-04 Expenses:Food",
      "2025-03-04 Expenses:Food",
      "2025-03-04 Expenses:Snacks",
    ]);

    await visit("Reconcile");
    const reconcile = async (day, balance) => {
      await fill({ "At the end of": day, Balance: balance });
      await button("Check").click();
      await expect.poll(() => field("Balance").inputValue(), { timeout: 30_000 }).toBe("");
    };
    await reconcile("2025-03-02", "100");
    await reconcile("2025-03-04", "2,400.00");
    await sees("that no transaction accounts for");
    await inspect("reconcile-differs");
    await button("Undo").click();
    await sees("Unchecked");
    await reconcile("2025-03-04", "2,435.50");
    await sees("The balances bear out");
    expect(await history.check()).toMatchObject([{ status: "agrees" }]);

    await visit("Reports");
    await inspect("first-chart");
    await link("March 2025: income €2,400.00, spending €64.50").waitFor();
    await link("Expenses:Food").click();
    await button(/Green Grocer/)
      .nth(1)
      .waitFor();
    expect(await page.locator("tbody tr").count()).toBe(2);

    // Markup stays text, and the search stays through a reload.
    await visit("Transactions");
    await field("Search").fill("kiosk");
    await page.waitForURL(/text=kiosk/);
    await page.reload();
    await sees(MARKUP);
    expect(await page.locator("tbody tr").count()).toBe(1);
    expect(await page.locator("main img, main b").count()).toBe(0);

    await button(/Kiosk/).click();
    await button("Why is it here?").click();
    await sees("march.csv");
    await inspect("why");
    await page.keyboard.press("Escape");
    await button("Split").click();
    await fill({ Note: "Shared", Tags: "trip", "Category of part 2": "Assets:Owed:Kim", "Amount of part 2": "40%" });
    await inspect("split");
    await button("Save").click();
    await sees("Changed 1 transaction");
    expect((await rows()).at(-1).edit).toMatchObject({
      note: "Shared",
      tags: ["trip"],
      splits: [{ amount: "-3.00" }, { amount: "-2.00", category: "Assets:Owed:Kim" }],
    });
    expect((await rows()).at(-1).edit.payee).toBeUndefined();

    await field("Search").fill("grocer");
    await button(/Green Grocer/)
      .first()
      .click();
    await button("Make a rule").click();
    await sees("It would hit 2 transactions");
    await inspect("rule");
    await button("Save the rule").click();
    await sees("The rule is saved");
    expect(readFileSync(join(tool.home, "rules.yaml"), "utf8")).toMatch(/Green Grocer.*Expenses:Food/s);
    await field("Select all").check();
    await button("Edit them").click();
    await field("Tags").fill("weekly");
    await button("Save").click();
    await sees("Changed 2 transactions");
    expect(await books.search({ tag: "weekly" })).toHaveLength(2);
    await fill({ Search: "", "With tag": "trip" });
    await button(/Kiosk/).waitFor();
    await expect.poll(() => page.locator("tbody tr").count(), { timeout: 30_000 }).toBe(1);
    await button("Undo").click();
    await expect.poll(() => books.search({ tag: "weekly" }), { timeout: 30_000 }).toEqual([]);

    put(tool.home, "forms.yaml", FORMS);
    await visit("Add entry");
    await field("Km").fill("42");
    await page.keyboard.press("Enter");
    await sees("Added -€12.60, Own car");
    await inspect("entry");
    await fill({ Date: "2025-04-03", Amount: "7.5", Payee: "Flower stall" });
    await page.keyboard.press("Enter");
    await sees("Added -€7.50, Flower stall");

    // What another program does meanwhile shows in the page: here, a row that may be a repeat.
    const store = (name, text) =>
      history.import({ name, bytes: Buffer.from(text) }, { account: "card", currency: "EUR" });
    const bookings = (...days) => [
      "01-02,Landlord,-900.00",
      ...days.map((day) => `${day},Blue Cafe,-3.50`),
      "01-18,Books,-15.00",
    ];
    const lines = (all) => all.map((line) => `2025-${line}\n`).join("");
    await store("one.csv", `Date,Payee,Amount\n${lines(bookings("01-09", "01-12"))}`);
    await store("two.csv", `Booking date,Name,Amount\n${lines(bookings("01-10"))}`);
    expect(await history.review()).toHaveLength(1);
    await visit("Overview");
    await page.reload();
    await sees("Needs you");
    await inspect("needs-you");
    await page.getByRole("main").getByRole("link", { name: "Review" }).click();
    await sees("1 transaction to decide");
    await inspect("doubts");
    await page.keyboard.press("k");
    await sees("Nothing to review");
    await page.keyboard.press("u");
    await sees("1 transaction to decide");
    await page.keyboard.press("1");
    await sees("Nothing to review");
    expect(await books.search({ text: "Blue Cafe" })).toHaveLength(2);

    // Two files at once: a table with two columns that may be the amount, and a PDF with balances.
    await visit("Import");
    const printer = await page.context().newPage();
    await printer.setContent(STATEMENT);
    const files = { "unclear.csv": "Date,Amount,Amount\n2025-05-14,-1.23,-4.00\n", "june.pdf": await printer.pdf() };
    await printer.close();
    await drop(files);
    await sees("Which column has the amount?");
    await inspect("import-column");
    await button(/^This column.*-4\.00/).click();
    await field("Which account is this?").fill("checking");
    await button("Continue").click();
    await sees("-€4.00");
    await button("Discard").click();
    await sees("own balances prove this reading");
    await inspect("import-pdf");
    await button("Confirm import").click();
    await sees("Imported 2 new transactions");

    await button("Undo import 1").click();
    await button("Undo the import").click();
    await sees("4 transactions removed");

    expect(errors).toEqual([]);
    expect(await stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining("Unexpected") });
  },
);

itWith("chromium")("the demo fills every screen, in the browser's locale", async () => {
  const { url } = await startPage(createTool(), ["demo", "--web", "--no-open"]);
  const { page, errors, button, sees, inspect, visit } = await openPage(url, { locale: "de-DE" });
  await sees(/^\d+\.\d{3},\d\d\s€$/);
  await inspect("overview");
  await button("Sync").click();
  await sees("No new transactions");
  expect(await button("Close this message").count(), "no warning beside it").toBe(1);
  await button("Close this message").click();
  await visit("Transactions");
  await sees(/^\d\d\.\d\d\.\d{4}$/);
  await inspect("transactions");
  const newest = await page.locator("tbody").last().innerText();
  await button("Older").click();
  await button("Newest").waitFor();
  await expect.poll(() => page.locator("tbody").last().innerText(), { timeout: 30_000 }).not.toBe(newest);
  const screens = {
    Import: [],
    Reports: ["Recurring", "Holdings", "Who owes", "Year end"],
    Payments: [],
    Banks: ["Jobs", "Finished", "Schedules"],
  };
  for (const [screen, tabs] of Object.entries(screens)) {
    for (const name of [screen, ...tabs]) {
      await visit(name);
      await page.locator("[aria-current]", { hasText: name }).first().waitFor();
      await inspect(name.toLowerCase().replace(" ", "-"));
      expect(await page.getByRole("alert").allInnerTexts(), name).toEqual([]);
    }
  }
  expect(errors).toEqual([]);
});
