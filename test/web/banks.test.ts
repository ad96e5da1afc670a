import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { enableBankingSettings } from "../support/enable-banking.ts";
import { ANNA, OTTO, PRODUCT_ID, startFintsBank } from "../support/fints-bank.ts";
import { itWith } from "../support/outside.ts";
import { openFor } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";
import { openPage, startPage } from "../support/web.ts";

vi.setConfig({ testTimeout: 400_000 });

const PIN = "Pin-73914-x";
const CLUB_IBAN = "DE89370400440532013000";
const CREDITOR = "DE98ZZZ09999999999";
const MEMBERS = `name,iban,amount,mandate id,mandate date,Member until
${ANNA.name},${ANNA.iban},45.00,K-1,2022-05-01,${new Date().getFullYear() + 2}-12-31
`;

itWith("chromium")("a FinTS transfer is approved and paid once, although confirmed twice", async () => {
  const bank = await startFintsBank({ password: PIN, fints: { approval: "never", pollWait: 1, maxPolls: 300 } });
  const tool = createTool();
  const { url } = await startPage(tool);
  const { page, errors, replies, link, button, field, sees, inspect, visit, fill, drop } = await openPage(url);
  const { accounts, payments } = await openFor(tool);

  await link("Add a login").click();
  await inspect("providers");
  await button(/^FinTS/).click();
  const login = { URL: bank.fintsUrl, "Bank code": bank.fintsBankCode, Login: bank.login, "Product id": PRODUCT_ID };
  await fill({ Name: "bank", ...login, Password: PIN });
  await inspect("add-login");
  await field("Product id").fill("");
  await button("Connect").click();
  await sees("set “Product id”");
  await field("Product id").fill(PRODUCT_ID);
  await button("Connect").click();
  await sees(/\d+ new transactions/);

  const enterTransfer = async () => {
    await visit("Payments", "New transfer");
    await fill({ "Payee’s name": ANNA.name, IBAN: ANNA.iban, "Amount in EUR": "12,34", Purpose: "Lunch" });
    await button("Check the order").click();
  };
  await enterTransfer();
  await sees("This is what will be sent");
  await inspect("order");
  expect(await payments.list()).toEqual([]);

  // A double click, the same confirmation once more as a second tab would send it, and a reload.
  const confirmation = page.waitForRequest(/confirmOrder/);
  await button("Confirm and pay €12.34").dblclick();
  const sent = await confirmation;
  const again = fetch(sent.url(), { method: "POST", headers: sent.headers(), body: sent.postData() });
  await sees("Approve in your bank’s app");
  await page.reload();
  await sees("Approve in your bank’s app");
  await inspect("approval");
  expect(bank.payments()).toEqual([]);
  bank.fints.approve();
  const { result } = await (await again).json();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await sees(`This order is job ${result.jobId}`);
  await page
    .getByRole("table")
    .getByText(/^(Paid|Pending)$/)
    .waitFor();
  await inspect("order-sent");
  await visit("Overview");
  await button("Sync").click();
  await sees("1 new transaction");
  expect(bank.payments()).toMatchObject([{ amount: "12.34" }]);
  expect(await payments.list()).toMatchObject([{ name: ANNA.name, amount: "12.34", status: "paid" }]);

  await enterTransfer();
  await sees("An equal payment");
  await inspect("order-repeated");

  await visit("Batch from a file");
  await drop({ "wages.csv": `name,iban,amount\n${ANNA.name},${ANNA.iban},100.00\n${OTTO.name},${OTTO.iban},50.25\n` });
  await inspect("batch");
  await button("Check the order").click();
  await button("Confirm and pay €150.25").waitFor();
  await visit("Dues");
  await drop({ "members.csv": "name,amount\nNobody Known,20.00\n" });
  await button("See who has paid").click();
  await sees("0 of 1 have paid in full");
  await visit("All payments");
  await button(/Anna Berg/).click();
  await sees("Trail");
  await inspect("job");
  await page.keyboard.press("Escape");
  expect(bank.payments()).toHaveLength(1);

  // An order that is left unapproved may still be paid, so a person has to say what became of it.
  await visit("New transfer");
  await fill({ "Payee’s name": OTTO.name, IBAN: OTTO.iban, "Amount in EUR": "5" });
  await button("Check the order").click();
  await button("Confirm and pay €5.00").click();
  await page.getByRole("dialog").getByRole("button", { name: "Cancel" }).click();
  await button("It was not sent").waitFor();
  await visit("Overview");
  await link("Say what happened").click();
  await button("It was not sent").click();
  await inspect("resolve");
  await button("It was not sent").last().click();
  await button("Try again").waitFor();
  await page.keyboard.press("Escape");
  expect(await payments.list({ status: ["waiting", "pending", "unknown"] })).toEqual([]);

  // A name that the bank doubts is declined, then paid knowingly. The declined order is a repeat from then on.
  bank.configure({ fints: { approval: 0, payees: { [OTTO.iban]: "Somebody Else" } } });
  const answerDoubt = async (choice) => {
    await field("Your choice").selectOption(choice);
    await button("Continue").click();
  };
  for (const choice of ["no", "yes"]) {
    await visit("Payments", "New transfer");
    await fill({ "Payee’s name": OTTO.name, IBAN: OTTO.iban, "Amount in EUR": "7" });
    await button("Check the order").click();
    await button("Confirm and pay €7.00").click();
    await answerDoubt(choice);
    await sees(choice === "no" ? "tell the bank to pay all the same" : "The bank has taken the order");
    expect(await page.getByRole("main").innerText()).not.toContain("--accept");
  }
  const sevens = () => bank.payments().filter(({ amount }) => amount === "7.00").length;
  await visit("Overview");
  await link("See the payments").last().click();
  await button("Try again").click();
  const twice = field("I mean to pay this a second time");
  expect(await twice.count()).toBe(0);
  await button("Try again").last().click();
  await sees("An equal payment");
  await twice.check();
  expect(sevens()).toBe(1);
  await button("Try again").last().click();
  await answerDoubt("yes");
  await page.getByRole("table", { name: "Its payments" }).getByText("Paid", { exact: true }).waitFor();
  expect(sevens()).toBe(2);
  await page.keyboard.press("Escape");

  // A second login, whose bank shows a photoTAN.
  const photo = await startFintsBank({ password: PIN, fints: { tanMethods: ["photo"], tanFor: ["statements"] } });
  const other = photo.addLogin("second", PIN);
  await visit("Banks");
  await button("Add a login").click();
  await button(/^FinTS/).click();
  await fill({ Name: "photo", ...login, URL: photo.fintsUrl, Login: other.login, Password: PIN });
  await button("Connect").click();
  await page.waitForFunction(() => document.querySelector("canvas")?.hasAttribute("width"));
  await inspect("photo-tan");
  photo.configure({ fints: { tanFor: [] } });
  await field("Your answer").fill(photo.fints.tan);
  await page.keyboard.press("Enter");
  await sees(/\d\d+ new transactions/);

  // A third, by a consent.
  const european = await startFintsBank();
  const settings = enableBankingSettings(european, tool.folder);
  await button("Add a login").click();
  await button(/^Enable Banking/).click();
  await page.getByText("More settings").click();
  await field("Name").fill("consent");
  for (const [name, value] of Object.entries(settings)) await page.locator(`[name="setting.${name}"]`).fill(value);
  await button("Connect").click();
  const address = await link("Open the bank’s page").getAttribute("href");
  await field("The address at which you ended").fill(european.enableBanking.approve(address));
  await button("Continue").click();
  await button("Renew consent").waitFor();

  // A club collects its dues through an outbox, into an account that no bank has listed.
  const [inbox, outbox] = ["in", "out"].map((name) => join(tool.folder, name));
  for (const folder of [inbox, outbox]) mkdirSync(folder);
  await button("Add a login").click();
  await button(/^Folders/).click();
  await fill({ Name: "folders", Inbox: inbox, Outbox: outbox });
  await button("Connect").click();
  await page.getByRole("heading", { name: "folders", exact: true }).waitFor();
  await visit("Accounts");
  await button("Add an account").click();
  await field("Login").selectOption("folders");
  await fill({ Name: "Club", Currency: "EUR", IBAN: CLUB_IBAN, Owner: "Chess Club", "Creditor id": CREDITOR });
  await button("Save").click();
  await sees("The account is added");
  await visit("Payments", "Batch from a file");
  await field("Kind").selectOption("debitnote");
  await field("Into account").selectOption((await accounts.one({ name: "Club" })).id);
  await drop({ "members.csv": MEMBERS });
  await button("Check the order").click();
  await sees("name it under “Columns to leave out”");
  await fill({ Purpose: "Yearly dues", "Columns to leave out": "Member until" });
  await button("Check the order").click();
  await button("Confirm and collect €45.00").click();
  await page.getByRole("table", { name: "Its payments" }).getByText("Pending").waitFor();
  const [written] = readdirSync(outbox).map((name) => readFileSync(join(outbox, name), "utf8"));
  for (const text of [CLUB_IBAN, "Chess Club", CREDITOR, "Yearly dues"]) expect(written).toContain(text);

  expect(replies.length).toBeGreaterThan(20);
  expect(replies.filter((reply) => reply.includes(PIN) || reply.includes("PRIVATE KEY"))).toEqual([]);
  expect(errors).toEqual([]);
});
