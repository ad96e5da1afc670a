import { describe, expect, it } from "vitest";
import { PRODUCT_ID, startFintsBank } from "../support/fints-bank.ts";
import { openFor } from "../support/sandbox.ts";
import { ofxStatement } from "../support/statements.ts";
import { createTool } from "../support/tool.ts";

async function setUp() {
  const banking = await openFor(createTool());
  const take = (text, options) => banking.history.import({ name: "file", bytes: Buffer.from(text) }, options);
  const numbers = async () => (await banking.accounts.find()).map((account) => account.accountNumber);
  return { banking, take, numbers };
}

describe("an account with a known number but another currency", () => {
  const dollars = ofxStatement({ bank: "" });
  const euros = dollars.replace("USD", "EUR");

  it.each([
    ["another", { newAccount: true }, ["USD", "EUR"]],
    ["the same", { account: "1001" }, ["USD"]],
  ])("is asked about once, and may be %s", async (_, answer, currencies) => {
    const { take, banking } = await setUp();
    await take(dollars);
    await expect(take(euros)).rejects.toThrow(/may be the known account 1001 \(checking\) in USD/);
    expect(await take(euros, answer)).toMatchObject({ added: 1 });
    for (const file of [euros, dollars]) expect(await take(file)).toMatchObject({ added: 0, known: 1 });
    expect((await banking.accounts.find()).map(({ currency }) => currency)).toEqual(currencies);
  });

  it("is the same at the same bank, or within one file", async () => {
    const { take, numbers } = await setUp();
    const atBank = ofxStatement({ account: "2002" });
    for (const file of [atBank, atBank.replace("USD", "EUR")]) await take(file);
    const [second] = /<STMTTRNRS>.*<\/STMTTRNRS>/s.exec(euros);
    await take(dollars.replace("</BANKMSGSRSV1>", `${second}</BANKMSGSRSV1>`));
    expect(await numbers()).toEqual(["2002", "1001"]);
  });

  it("stays apart when two logins list it", async () => {
    const { banking } = await setUp();
    const bank = await startFintsBank();
    const add = (name, provider, settings) =>
      banking.users.add({
        name,
        provider,
        settings: { login: bank.login, ...settings },
        secrets: { password: bank.password },
      });
    await add("giro", "fints", { url: bank.fintsUrl, bankCode: bank.fintsBankCode, productId: PRODUCT_ID });
    const { warnings } = await add("us", "ofx", {
      url: bank.url,
      org: bank.org,
      fid: bank.fid,
      bankCode: bank.bankCode,
    });
    expect(warnings.join()).toMatch(/1003.* was added as another/);
    for (const user of ["giro", "us"]) await banking.users.refresh(user);
    await banking.sync();
    expect(await banking.accounts.find({ accountNumber: "1003" })).toMatchObject([
      { user: "giro", currency: "EUR" },
      { user: "us", currency: "USD" },
    ]);
  });

  it("is the same by a whole card number", async () => {
    const { take, numbers } = await setUp();
    for (const file of [dollars, euros]) await take(file.replace("1001", "4111222233334444"));
    expect(await numbers()).toHaveLength(1);
  });
});
