import { readStatements } from "@banking-tool/core";
import { expect, it } from "vitest";
import plugin from "../index.ts";

const HEAD = "<INVTRAN><FITID>1<DTTRADE>20240105</INVTRAN><SECID><UNIQUEID>B<UNIQUEIDTYPE>CUSIP</SECID>";
const bond = (side, total, interest) =>
  `<${side}DEBT><INV${side}>${HEAD}<UNITS>2000<UNITPRICE>98<TOTAL>${total}</INV${side}><ACCRDINT>${interest}</${side}DEBT>`;

async function read(text) {
  return (await readStatements(plugin.importers, { name: "f", bytes: Buffer.from(text) })).context;
}

const statementWith = (row) =>
  read(
    `<OFX><INVSTMTRS><CURDEF>USD<INVACCTFROM><ACCTID>5</INVACCTFROM><INVTRANLIST>${row}</INVTRANLIST></INVSTMTRS></OFX>`,
  );

const WITH_CHARGES = [
  ["interest paid on top", bond("BUY", "-1960", "31"), "-1991.00", { accruedInterest: "-31.00" }],
  ["interest that the total includes", bond("BUY", "-1991", "-31"), "-1991.00", { accruedInterest: "-31.00" }],
  ["interest received", bond("SELL", "1960", "31"), "1991.00", { accruedInterest: "31.00" }],
  [
    "tax kept from a sale",
    `<SELLMF><INVSELL>${HEAD}<UNITS>-5<UNITPRICE>20<WITHHOLDING>15<TOTAL>80<STATEWITHHOLDING>5</INVSELL></SELLMF>`,
    "80.00",
    { withholding: "20.00" },
  ],
  ["tax kept from income", `<INCOME>${HEAD}<TOTAL>17<WITHHOLDING>3</INCOME>`, "17.00", { withholding: "3.00" }],
];

it.each([
  ...WITH_CHARGES,
  ["a move between sub-accounts", `<JRNLFUND>${HEAD}<TOTAL>700</JRNLFUND>`, "0.00", {}],
  [
    "cash for a fraction",
    `<SPLIT>${HEAD}<OLDUNITS>9<NEWUNITS>2<NUMERATOR>1<DENOMINATOR>4<FRACCASH>6.10</SPLIT>`,
    "6.10",
    { units: "-7.00", fraction: "0.25" },
  ],
])("reads %s", async (_, row, amount, trade) => {
  expect((await statementWith(row)).accounts[0].transactions).toMatchObject([{ amount, trade }]);
});

it.each(WITH_CHARGES)("writes %s so that it is read back", async (_, row, amount, trade) => {
  const pieces = await plugin.exporters[0].export(await statementWith(row), { now: new Date(0), warn() {} });
  expect((await read([...pieces].join(""))).accounts[0].transactions).toMatchObject([{ amount, trade }]);
});
