import { encodeText } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { lines, read } from "../test/support.ts";

const PLAIN = "Date,Description,Amount";
const WITH_BALANCE = "Date,Description,Amount,Balance";
const SHOP = "2024-03-14,Shop,-12.50";
const PAY = "2024-03-15,Pay,1200.00";
const ROWS = ["2024-03-14 -12.50", "2024-03-15 1200.00"];

describe("finds the same two rows", () => {
  it.each([
    ["with the year after the time", PLAIN, "Thu Mar 14 10:00:00 UTC 2024,A,-12.50", "11:00 15-03-2024,B,1200"],
    ["with a second date", PLAIN, "03/14/2024 as of 03/13/2024,A,-12.50", "03/15/2024,B,1200"],
    ["with dots and the month first", PLAIN, "03.14.2024,A,-12.50", "03.15.2024,B,1200"],
    ["with marks in brackets", PLAIN, "2024-03-14,A,12.50(Dr)", "2024-03-15,B,1200.00 (Cr)"],
    ["with a plus on credits alone", PLAIN, "2024-03-14,A,£12.50", "2024-03-15,B,+ £1200.00"],
    ["in cents", "Date,Amount (cents)", "2024-03-14,-1250", "2024-03-15,120000"],
    ["as payment and deposit", "Date,Type,Amount", "2024-03-14,Payment,12.50", "2024-03-15,Deposit,1200"],
    ["as a broker's actions", "Action,Time,Total", "Market buy,2024-03-14,12.50", "Deposit,2024-03-15,1200"],
    ["beside a kind of card", "Date,Card type,Amount", "2024-03-14,Debit,-12.50", "2024-03-15,Debit,1200"],
    ["beside a kind of account", "Date,Account type,Amount", "2024-03-14,Credit,-12.50", "2024-03-15,Debit,1200"],
    ["beside a rate", "Date,Text,Rate,Sisa", "2024-03-14,A,1.08,-12.50", "2024-03-15,B,1.00,1200.00"],
    ["with one side unknown", "Date,Withdrawals,Additions", "2024-03-14,12.50,", "2024-03-15,,1200.00"],
    [
      "with words for nothing",
      "Date,Debit,Credit,Balance",
      "2024-03-14,12.50,N/A,12.50 OD",
      "2024-03-15,null,1200,Processing",
    ],
    ["after the balance before them", "2024-03-14,A,100.00,-12.50", "2024-03-15,B,87.50,1200.00"],
    ["as whole numbers that the balance proves", "2024-03-14,A,12.5,,87.5", "2024-03-15,B,,1200,1287.5"],
    ["above dated remarks", PLAIN, SHOP, PAY, "Printed 2024-03-20", "Balance 2024-03-20,,1287.50"],
    ["above sums of any name", PLAIN, SHOP, PAY, "Money in,,1200.00", "Money out,,-12.50", "Made by:,,4711"],
    ["by the texts of two unnamed sides", "2024-03-14,Shop,12.50,", "2024-03-15,Acme salary,,1200.00"],
    ["by the later of two unnamed dates", "2024-03-14,2024-03-13,Shop,-12.50", "2024-03-15,2024-03-15,Pay,1200.00"],
    ["among daily balances", WITH_BALANCE, `${SHOP},`, "2024-03-14,SALDO TOTAL DIA,,87.50", `${PAY},`],
  ])("%s", async (_, ...file) => {
    expect(await read(lines(...file))).toMatchObject({ rows: ROWS, warnings: [] });
  });

  it.each([
    ["above", "Current account;****1234;2024-03-20;1287,50", "2024-03-14;Shop;-12,50", "2024-03-15;Pay;1200,00"],
    ["below", "2024-03-14;-12,50;Shop;", "2024-03-15;1200,00;Pay;", "2024-03-20;1287,50"],
  ])("with no header and the balance %s", async (_, ...file) => {
    expect(await read(lines(...file))).toMatchObject({
      rows: ROWS,
      warnings: [expect.stringContaining("transaction")],
    });
  });
});

it("tells a last row that is the balance from a shop of that name", async () => {
  const file = (amount) => lines(PLAIN, ",Opening balance,100.00", SHOP, `2024-03-31,New Balance,${amount}`);
  expect((await read(file("87.50"))).accounts).toMatchObject([
    { transactions: [{}], balances: [{}, { amount: "87.50" }] },
  ]);
  expect((await read(file("-60.00"))).transactions).toHaveLength(2);
});

it.each(["Solde au 20/03/2024 1 287,50 €", "Ledger balance: 1287.50 as of 2024-03-20"])(
  "reads the title %s",
  async (title) => {
    const { accounts } = await read(lines(title, "Date;Amount", "14/03/2024;-12,50"));
    expect(accounts[0].balances).toMatchObject([{ type: "booked", amount: "1287.50", date: "2024-03-20" }]);
  },
);

describe("signs", () => {
  it("follow a lone mark beside the amounts", async () => {
    expect((await read(lines("Datum;Umsatz;", "14.03.2024;12,50;S"))).rows).toEqual([ROWS[0]]);
  });

  it("are not guessed from unknown letters, nor an amount from a word", async () => {
    const letters = lines("Date,Amount,", "2024-03-14,12.50,T", "2024-03-15,1200,J");
    await expect(read(letters)).rejects.toMatchObject({ code: "bad-direction" });
    await expect(read(lines("Date,Debit,Credit", "2024-03-14,N/A,0.00"))).rejects.toMatchObject({ code: "bad-amount" });
  });

  it("of a card with no header are not turned round by its debt", async () => {
    const file = lines("2024-03-14,Ann,12.50,,112.50", "2024-03-15,Bo,7.50,,120.00", "2024-03-16,Cy,,20.00,100.00");
    await expect(read(file)).rejects.toMatchObject({ code: "ambiguous-signs" });
    expect(await read(file.replace(",Cy,", ",PAYMENT - THANK YOU,"))).toMatchObject({
      transactions: [{ amount: "-12.50" }, { amount: "-7.50" }, { amount: "20.00", runningBalance: "-100.00" }],
      warnings: [],
    });
  });

  it("are turned where purchases are positive", async () => {
    const { rows } = await read(lines("Date,Type,Amount", "2024-03-14,Purchase,12.50", "2024-03-15,Payment,-80"));
    expect(rows).toEqual(["2024-03-14 -12.50", "2024-03-15 80.00"]);
  });

  it.each([
    ["a start at zero", "A,87.50,87.50", "87.50"],
    ["a row with the same text", "Cafe 1,12.50,87.50", "-12.50"],
    ["its words", "Acme salary,50.00,87.50", "50.00"],
  ])("of the row before the first balance come from %s", async (_, first, amount) => {
    const { transactions, warnings } = await read(
      lines(WITH_BALANCE, `2024-03-14,${first}`, "2024-03-15,Cafe 2,7.50,80.00"),
    );
    expect(transactions).toMatchObject([{ amount }, { amount: "-7.50" }]);
    expect(warnings).toEqual([]);
  });
});

describe("rows that are no plain bookings", () => {
  it.each([
    ["no date", [PLAIN, "Pending,Cafe,-3.00", SHOP], 1],
    ["a marked date", [PLAIN, "PENDING - 2024-03-14,Cafe,-3.00", SHOP], 0],
    ["a flag", [`${PLAIN},Pending`, "2024-03-14,Cafe,-3.00,true", `${SHOP},false`], 0],
  ])("are pending with %s", async (_, file, warned) => {
    const { transactions, warnings } = await read(lines(...file));
    expect(transactions).toMatchObject([{ status: "pending", date: "2024-03-14" }, { status: "booked" }]);
    expect(warnings).toHaveLength(warned);
  });

  it.each([
    ["no amount yet", `${PLAIN},Status`, `${SHOP},Posted`, "2024-03-15,Hotel,,Pending"],
    ["moved no money", `${PLAIN},Impact sur le solde`, `${SHOP},Débit`, `${SHOP},Mémo`],
  ])("are left out if they have %s", async (text, ...file) => {
    expect(await read(lines(...file))).toMatchObject({ rows: [ROWS[0]], warnings: [expect.stringContaining(text)] });
  });

  it("move securities alone", async () => {
    const { rows, warnings } = await read(lines("Date,Action,Quantity,Amount", "2024-03-14,Stock split,90,"));
    expect([rows, warnings]).toEqual([["2024-03-14 0.00"], [expect.stringContaining("securities")]]);
  });

  it("are the items of a collective booking", async () => {
    const file = lines(
      "Datum;Text;Belastung;Einzelbetrag",
      "14.03.2024;Sammelauftrag;12.50;",
      ";Ann;;10.00",
      "14.03.2024;Bo;;2.50",
    );
    const items = [
      { amount: "-10.00", payee: "Ann" },
      { amount: "-2.50", payee: "Bo" },
    ];
    expect(await read(file)).toMatchObject({ transactions: [{ amount: "-12.50", items }], warnings: [] });
  });
});

it.each([
  [`${PLAIN},Memo\n${SHOP},x\n${PAY}`, 1],
  [`${PLAIN}\n${SHOP}\n2024-03-15,Pay,1200`, 1],
  [`${PLAIN}\n${SHOP}\n${PAY}\n2 transactions`, 0],
])("reads a file that may be whole without its last line end: %j", async (file, warned) => {
  const { rows, warnings } = await read(file);
  expect([rows, warnings.length]).toEqual([ROWS, warned]);
});

it.each([
  ["in capitals with no header", "2024-03-14,-12.50,BLUE CAFE CARD 1234"],
  ["in a second description", "Date,Description,Merchant description,Amount", "2024-03-14,Card,BLUE CAFE,-12.50"],
  ["in the only column for a party", "Datum;Auftraggeber;Betrag", "14.03.2024;BLUE CAFE;-12,50"],
  ["in the booking text", "Datum;Buchungstext;Zahlungszweck;Betrag", "14.03.2024;BLUE CAFE;;-12,50"],
])("keeps a text %s", async (_, ...file) => {
  const [{ payee, purpose }] = (await read(lines(...file))).transactions;
  expect(`${payee} ${purpose}`).toContain("BLUE CAFE");
});

it("does not split a statement by accounts that stand beside their banks", async () => {
  const file = lines(
    "Datum;Name;Zweck;Konto;Bank;Betrag",
    "14.03.2024;A;x;111111;100;-1,00",
    "15.03.2024;B;y;222222;200;-2,00",
  );
  expect((await read(file)).accounts).toHaveLength(1);
});

it("takes a mark for thousands where other amounts are whole", async () => {
  expect((await read(lines("Date;Amount", "2024-03-14;-1.250", "2024-03-15;950"))).rows[0]).toBe("2024-03-14 -1250.00");
});

it("reads Japanese in Shift JIS", async () => {
  const { bytes } = encodeText(lines("日付,摘要,お支払金額,お預り金額", '2024/3/14,カフェ,"1,250",'), "shift_jis");
  expect((await read(bytes)).transactions).toMatchObject([{ payee: "カフェ", amount: "-1250.00" }]);
});
