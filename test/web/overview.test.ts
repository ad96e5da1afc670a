import { expect, vi } from "vitest";
import { itWith } from "../support/outside.ts";
import { openFor } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";
import { openPage, startPage } from "../support/web.ts";

vi.setConfig({ testTimeout: 400_000 });

const CARD = `Date,Payee,Amount,Status
2025-03-03,Elm Pharmacy,-20.10,booked
2025-03-04,Harbour Hotel,-90.00,pending
`;

const TORN = Buffer.from(
  "Date,Payee,Amount\n2025-04-01,\xa3aka,-1.00\n2025-04-02,Inn,oops\n2025-04-03,Zoo,-3.00\n2025-04-04,Bus,-4.00\n",
  "latin1",
);

const MASKED = `OFXHEADER:100

<OFX><CREDITCARDMSGSRSV1><CCSTMTTRNRS><CCSTMTRS><CURDEF>EUR<CCACCTFROM><ACCTID>XXXX4444</CCACCTFROM><BANKTRANLIST>
<STMTTRN><TRNTYPE>DEBIT<DTPOSTED>20250505<TRNAMT>-9.00<FITID>1<NAME>Ferry</STMTTRN>
</BANKTRANLIST></CCSTMTRS></CCSTMTTRNRS></CREDITCARDMSGSRSV1></OFX>`;

itWith("chromium")(
  "cards with no balance: pending rows, awkward files, and putting the accounts in order",
  async () => {
    const tool = createTool();
    const { url } = await startPage(tool);
    const { accounts, history } = await openFor(tool);
    await history.import({ name: "card.csv", bytes: Buffer.from(CARD) }, { account: "card", currency: "EUR" });
    expect(await history.pending()).toMatchObject([{ payee: "Harbour Hotel", status: "pending", currency: "EUR" }]);

    const { page, errors, link, button, field, sees, inspect, visit, fill, drop } = await openPage(url);
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route("**/api/balances", (route) => released.then(() => route.continue()));
    await page.reload();
    await link("card").waitFor();
    expect(await page.locator(".headline").count()).toBe(0);
    release();
    await sees(/Updated/);
    expect(await page.locator(".headline").innerText()).toBe("Unknown");

    await visit("Transactions");
    const table = (name) => page.getByRole("table", { name, exact: true }).innerText();
    expect(await table("Pending transactions")).toMatch(/Harbour Hotel.*-€90\.00/s);
    expect(await table("Transactions")).not.toContain("Harbour Hotel");
    await inspect("pending");
    await field("Of amount").fill("ninety");
    await sees("“ninety” is not an amount");
    await field("Of amount").fill("90");
    await sees("Nothing fits this search");
    await sees("Harbour Hotel");
    await field("Of amount").fill("20.1");
    await sees("Elm Pharmacy");
    expect(await page.getByText("Harbour Hotel").count()).toBe(0);

    // A file that is refused as it stands, and one whose account is only like a known one.
    await visit("Import");
    await drop({ "torn.csv": TORN });
    await sees('"oops" is not an amount');
    await field("Format").selectOption("qif");
    await button("Read again").click();
    await page.getByText('"oops" is not an amount').waitFor({ state: "detached" });
    await field("Format").selectOption("csv");
    await fill({ Account: "4111222233334444", Currency: "EUR", "Character set": "windows-1250" });
    await field("Skip the rows that cannot be read").check();
    await button("Read again").click();
    await sees("Łaka");
    await sees(/line 3/);
    await button("Confirm import").click();
    await sees("Imported 3 new transactions");
    await drop({ "masked.ofx": MASKED });
    await sees("Is account XXXX4444");
    await button("No").click();
    await button("Confirm import").click();
    await sees("Imported 1 new transaction");

    await visit("Banks", "Accounts");
    await button("Add an account").click();
    await fill({ Name: "card", Currency: "USD" });
    await button("Save").click();
    await sees('There is an account "card" already');
    await button("Cancel").click();
    await button("XXXX4444").click();
    await page.getByText("Merge or remove it").click();
    await field("It is the same account as").selectOption({ label: "4111222233334444" });
    await inspect("account");
    await button("Merge them").click();
    await button("Merge").click();
    await button("4111222233334444").click();
    await field("Name").fill("Visa");
    await button("Save").click();
    await sees("The account is saved");
    await button("card").click();
    await page.getByText("Merge or remove it").click();
    await button("Remove").click();
    await button("Remove the account").click();
    await sees("has a history");
    expect(await accounts.find()).toHaveLength(2);
    await field("Delete its transactions too, and forget which payments it has made").check();
    await button("Remove the account").click();
    await button("card").waitFor({ state: "detached" });
    expect(await accounts.find()).toMatchObject([{ name: "Visa", accountNumber: "4111222233334444", currency: "EUR" }]);
    expect(await history.transactions()).toHaveLength(4);
    expect(errors).toEqual([]);
  },
);
