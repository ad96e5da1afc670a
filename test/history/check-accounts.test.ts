import { describe, expect, it } from "vitest";
import { openBooks } from "../support/books.ts";
import { booksOf, DIALECTS, PROGRAMS } from "../support/journals.ts";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";

const about = (id, day) =>
  `<INVTRAN><FITID>${id}</FITID><DTTRADE>2024${day}</DTTRADE></INVTRAN><SECID><UNIQUEID>OAK</UNIQUEID><UNIQUEIDTYPE>CUSIP</UNIQUEIDTYPE></SECID>`;
const buy = (day) =>
  `<BUYMF><INVBUY>${about(`B${day}`, day)}<UNITS>10</UNITS><UNITPRICE>10</UNITPRICE><TOTAL>-100</TOTAL></INVBUY><BUYTYPE>BUY</BUYTYPE></BUYMF>`;
const REINVEST = `<REINVEST>${about("R", "0215")}<INCOMETYPE>DIV</INCOMETYPE><TOTAL>-8</TOTAL><UNITS>0.8</UNITS><UNITPRICE>10</UNITPRICE></REINVEST>`;
const INCOME = `<INCOME>${about("I", "0215")}<INCOMETYPE>DIV</INCOMETYPE><TOTAL>8</TOTAL></INCOME>`;

const ofx = (from, to, rows, cash) => `<?xml version="1.0"?><?OFX OFXHEADER="200" VERSION="211"?>
<OFX><INVSTMTMSGSRSV1><INVSTMTTRNRS><INVSTMTRS><DTASOF>2024${to}</DTASOF><CURDEF>USD</CURDEF>
<INVACCTFROM><BROKERID>oak.example</BROKERID><ACCTID>5</ACCTID></INVACCTFROM>
<INVTRANLIST><DTSTART>2024${from}</DTSTART><DTEND>2024${to}</DTEND>${rows}</INVTRANLIST>
<INVBAL><AVAILCASH>${cash}</AVAILCASH></INVBAL></INVSTMTRS></INVSTMTTRNRS></INVSTMTMSGSRSV1></OFX>`;

async function depot(february, [first, second]) {
  const opened = await openBooks();
  await opened.importText("jan.ofx", ofx("0101", "0131", buy("0110"), first));
  await opened.importText("feb.ofx", ofx("0201", "0229", february, second));
  return opened;
}

describe("a broker's cash", () => {
  it.each([
    ["a purchase", buy("0210"), ["500", "400"], "agrees"],
    ["a reinvestment", REINVEST, ["500", "500"], "agrees"],
    ["a reinvestment beside its income", INCOME + REINVEST, ["500", "500"], "agrees"],
    ["no row", "", ["500", "400"], "differs"],
    ["a reinvestment", REINVEST, ["500", "492"], "differs"],
    ["a purchase out of a sweep fund", buy("0210"), ["0", "0"], "unverifiable"],
  ])("with %s", async (_, february, cash, status) => {
    const { banking } = await depot(february, cash);
    expect(await banking.history.check()).toMatchObject([{ status }]);
  });

  itWith(...Object.values(PROGRAMS))("is asserted in journals", async () => {
    const { books, home } = await depot(buy("0210") + REINVEST, ["500", "400"]);
    for (const format of DIALECTS) {
      const text = [...(await books.export({ format, assertions: true, warn() {} })).text].join("");
      expect(text).toMatch(/(= |balance \S+ +)400\.00/);
      expect(booksOf(format, put(home, format, text)).balance("Income:Dividends")).toBe("-8.00");
    }
  });

  it("is not what a feed without trades gives as the balance", async () => {
    const { banking, deliver } = await openBooks();
    const account = { accountNumber: "5", type: "investment" };
    for (const [from, to, amount] of [
      ["01-01", "01-31", "900.00"],
      ["02-01", "02-29", "950.00"],
    ]) {
      const coverage = { from: `2024-${from}`, to: `2024-${to}` };
      await deliver(account, [`${from} 10.00 Deposit`], { balances: { [to]: amount }, source: "feed", coverage });
    }
    await deliver(account, [["02-10 -100.00 Oak", { trade: { action: "buy", ticker: "OAK", units: "10.00" } }]]);
    expect(await banking.history.check()).toMatchObject([{ status: "unverifiable", differences: [] }]);
  });
});

it.each([
  ["103.00", { status: "agrees", notes: [] }],
  ["100.00", { status: "differs", differences: [{ amount: "-3.00" }] }],
  ["40.00", { status: "differs", differences: [{ amount: "-63.00" }] }],
])("a cash box that is counted at %s is checked against the rows entered by hand", async (amount, result) => {
  const { banking } = await openBooks();
  const { id } = await banking.accounts.add({ accountNumber: "box", type: "cash", currency: "EUR" });
  await banking.history.reconcile({ accountId: id, date: "2023-12-31", amount: "40.00" });
  await banking.history.add({ accountId: id, date: "2024-07-06", amount: "63.00", payee: "Party" });
  await banking.history.reconcile({ accountId: id, date: "2024-11-30", amount });
  expect(await banking.history.check()).toMatchObject([result]);
});
