import { describe, expect, it } from "vitest";
import { lines, read } from "../test/support.ts";

const PLAIN = "Date,Description,Amount";

describe("a figure that is split by unquoted commas", () => {
  const ROWS = ["2025-04-13,Ab,-12.50", "2025-04-14,Cd,-2.50"];

  it.each([
    ["in the footer", PLAIN, ...ROWS, "Opening balance,,1,249.56", "Closing balance,,1,234.56"],
    ["as wide as the table", PLAIN, ...ROWS, "Opening balance,1,249.56", "Closing balance,$1,234.56"],
    ["in a title's cell", "Opening balance: 1,249.56", "Closing balance: 1,234.56 USD", PLAIN, ...ROWS],
    ["at its decimal comma", PLAIN, ...ROWS, "Opening balance,1249,56", "Closing balance,1.234,56"],
    ["in dated rows", PLAIN, "2025-04-01,Opening balance,1,249.56", ...ROWS, "2025-04-30,Closing balance,1,234.56"],
  ])("is read whole %s", async (_, ...file) => {
    expect(await read(lines(...file))).toMatchObject({
      warnings: [],
      accounts: [{ proof: "balances", balances: [{ amount: "1249.56" }, { amount: "1234.56" }] }],
    });
  });

  it("is not seen in the totals of two columns", async () => {
    const file = lines("Date,Text,Debit,Credit", "2025-04-13,Ab,500,", "2025-04-14,Cd,,300.25", "Total,,500,300.25");
    expect(await read(file)).toMatchObject({ warnings: [], accounts: [{ proof: "totals" }] });
  });
});

describe("a row whose status says that no money moved", () => {
  const file = (...rows) => read(lines(`${PLAIN},Status,Balance`, ...rows));

  it("counts if the balance leads through it", async () => {
    const rows = ["13,Hold,-11.00,Completed,89.00", "14,Hold,11.00,Removed,100.00", "15,Ab,-5.00,Completed,95.00"];
    const dated = rows.map((row) => `2025-02-${row}`);
    for (const order of [dated, dated.toReversed()]) {
      expect(await file(...order)).toMatchObject({ rows: { length: 3 }, accounts: [{ proof: "balances" }] });
    }
  });

  it("is left out beside its second try", async () => {
    const rows = ["15,Ab,-5.00,Completed,95.00", "14,Ab,-5.00,Declined,100.00", "13,Cd,-5.00,Completed,100.00"];
    expect((await file(...rows.map((row) => `2025-02-${row}`))).rows).toEqual(["2025-02-13 -5.00", "2025-02-15 -5.00"]);
  });
});

it("adds a dated row with no figure to the booking whose id it has", async () => {
  const file = (id) =>
    lines(`${PLAIN},Transaction ID`, "2025-02-13,Ab,-4.10,T1", `2025-02-13,Rate,,${id}`, "2025-02-14,Cd,-7.00,T2");
  expect((await read(file("T1"))).transactions).toMatchObject([{ purpose: "Rate" }, { amount: "-7.00" }]);
  await expect(read(file("T9"))).rejects.toMatchObject({ code: "missing-amount" });
});

it.each([
  [
    "the account's currency under the name of a foreign one",
    [{ currency: "EUR" }, { currency: "EUR" }],
    `${PLAIN},Foreign currency`,
    "2025-02-13,Ab,-4.10,EUR",
    "2025-02-14,Cd,-7.00,EUR",
  ],
  [
    "a Canadian broker's rows that have only a day of settlement",
    [{ date: "2025-02-14", amount: "-5.00", currency: "CAD" }],
    "Date de transaction;Date de règlement;Description;Montant;Devise du compte",
    "-;2025-02-14;Frais;-5,00;CAN",
  ],
  [
    "a dividend of some kind",
    [{ amount: "-40.00" }, { amount: "0.30" }],
    "Action,Time,Total",
    "Market buy,2025-02-13,40.00",
    "Dividend (Bonus),2025-02-14,0.30",
  ],
  ["thousands whose mark was lost in saving", [{ amount: "-3456.50" }], PLAIN, "2025-02-13,Ab,-3\uFFFD456.50"],
])("reads %s", async (_, transactions, ...file) => {
  expect(await read(lines(...file))).toMatchObject({ transactions });
});

describe("a broker's purchase without a minus", () => {
  const HEADER = "Date,Transaction type,Investments,Amount,Quantity,Price per unit,Reference Number";
  const amountsOf = async (...rows) =>
    (await read(lines(HEADER, ...rows))).transactions.map(({ amount }) => amount).join(" ");
  const DEPOSIT = "2025-02-13,Cash In Deposit,Cash,900.00,900,1,1";

  it("moves no money if its cash has a row of its own", async () => {
    const bought = ["2025-02-14,Cash Out For Buy,Cash,-500.00,500,1,2", "2025-02-14,Buy,Fund,507.50,5,100,2"];
    const sold = ["2025-02-17,Sell,Fund,-110.00,1,110,", "2025-02-17,Cash In From Sell,Cash,110.00,110,1,"];
    expect(await amountsOf(DEPOSIT, ...bought, ...sold)).toBe("900.00 -500.00 0.00 0.00 110.00");
  });

  it("is money out otherwise", async () => {
    const rows = ["2025-02-14,Buy,Fund,500.00,5,100,2", "2025-02-15,Service Fee,Cash,-2.00,2,1,3"];
    expect(await amountsOf(DEPOSIT, ...rows)).toBe("900.00 -500.00 -2.00");
  });
});

it("joins a running balance that an unquoted comma has split, but not an amount", async () => {
  const file = (row) =>
    lines(`${PLAIN},Balance,Category`, "2025-02-13,Ab,-4.10,995.90,Food", row, "2025-02-15,Ef,-99.00,946.90,Food");
  expect(await read(file("2025-02-14,Cd,50.00,1,045.90,Gift"))).toMatchObject({ accounts: [{ proof: "balances" }] });
  await expect(read(file("2025-02-14,Cd,1,050.00,945.90,Gift"))).rejects.toMatchObject({ code: "bad-row" });
});

describe("a broker's amounts", () => {
  const amountsOf = async (...file) => (await read(lines(...file))).transactions.map(({ amount }) => amount).join(" ");
  const HEADER = "Date,Action,Symbol,Quantity,Amount";

  it("are turned round where they have the sign of the shares", async () => {
    const rows = ["2025-02-13,Deposit,,,900.00", "2025-02-14,Buy,AB,5,500.00", "2025-02-17,Sell,AB,-1,-110.00"];
    expect(await amountsOf(HEADER, ...rows)).toBe("900.00 -500.00 110.00");
  });

  it("are no cash where shares are split or moved", async () => {
    const rows = [
      "13,Buy,AB,5,-500.00",
      "14,Stock split,AB,5,510.00",
      "17,Transfer out,AB,-2,-99.00",
      "18,Transfer,,,-7.00",
    ];
    expect(await amountsOf(HEADER, ...rows.map((row) => `2025-02-${row}`))).toBe("-500.00 0.00 0.00 -7.00");
  });

  it("are no cash for a free share", async () => {
    const rows = ["2025-02-13,ORDER,AB,5,500.00,BUY", "2025-02-14,FREESHARE_ORDER,CD,1,9.10,BUY"];
    expect(await amountsOf(`${HEADER},Buy / Sell`, ...rows)).toBe("-500.00 0.00");
  });

  it("go out for a position that is opened", async () => {
    const rows = ["13,Fee,-1.00,,99.00", "14,Open Position,40.00,2,59.00", "17,Position closed,45.00,2,104.00"];
    const header = "Date,Type,Amount,Units,Balance,Asset type";
    expect(await amountsOf(header, ...rows.map((row) => `2025-02-${row},Stocks`))).toBe("-1.00 -40.00 45.00");
  });

  it("are asked about beside small debits that have no name", async () => {
    const rows = ["2025-02-13,BUY,-500.10,Ab,-1.25", "2025-02-14,Deposit,900.00,,", "2025-02-17,BUY,-80.30,Cd,-1.00"];
    await expect(amountsOf(...rows)).rejects.toMatchObject({ code: "ambiguous-fee" });
  });

  it("are missing only from the notice of a document", async () => {
    const file = (type) => ["Date,Type,Amount", "2025-02-13,Fee,-1.00", `2025-02-14,${type},`];
    expect(await amountsOf(...file("MONTHLY_STATEMENT"))).toBe("-1.00");
    await expect(amountsOf(...file("ORDER"))).rejects.toMatchObject({ code: "missing-amount" });
  });
});

it.each([
  ["is named as the security's", `${PLAIN},Instrument currency`, "2025-02-13,Ab,-4.10,USD", "2025-02-14,Cd,-7.00,USD"],
  [
    "changes under one balance",
    `${PLAIN},Currency,Balance`,
    "2025-02-13,Ab,-4.10,USD,95.90",
    "2025-02-14,Cd,-7.00,CHF,88.90",
  ],
])("does not give the amounts a currency that %s", async (_, ...file) => {
  const { transactions } = await read(lines(...file));
  expect(transactions.map(({ amount, currency }) => [amount, currency])).toEqual([
    ["-4.10", undefined],
    ["-7.00", undefined],
  ]);
});

it("takes what a card's bill begins with as owed, though it has the bill's day", async () => {
  const rows = ["2025-03-10;Saldo fra forrige faktura;;800,00", "2025-02-13;Kiosk;;45,00", "2025-02-20;Bok;;5,00"];
  expect((await read(lines("Dato;Tekst;Inn;Ut", ...rows))).rows).toEqual(["2025-02-13 -45.00", "2025-02-20 -5.00"]);
});

it("takes a card's totals, though one stands under the dates", async () => {
  const rows = ["Ab;4.10;;13.02.2025", "Cd;;9.00;14.02.2025", "Total card bookings;4.10;9.00;4.90"];
  expect(await read(lines("Text;Debit;Credit;Booked", ...rows))).toMatchObject({ accounts: [{ proof: "totals" }] });
});

it("knows a card by the payment of its bill, whatever was bought and refunded", async () => {
  const rows = ["13,Payment - thank you,-80.00", "14,Hotel Ab,61.30", "15,Hotel Ab,-61.30", "16,Cd,7.50", "17,Ef,2.10"];
  const { transactions } = await read(lines(PLAIN, ...rows.map((row) => `2025-02-${row}`)));
  expect(transactions.map(({ amount }) => amount)).toEqual(["80.00", "-61.30", "61.30", "-7.50", "-2.10"]);
});

it("takes three days of one month as day first beside the account number of a country that writes so", async () => {
  const file = (account) => lines(`${PLAIN},Account`, ...[3, 4, 5].map((day) => `0${day}/02/2025,Ab,-1.50,${account}`));
  for (const account of ["12-3456-7890123-00", "BE68 5390 0754 7034"]) {
    expect((await read(file(account))).rows[0]).toBe("2025-02-03 -1.50");
  }
  await expect(read(file("123456789"))).rejects.toMatchObject({ code: "ambiguous-date-order" });
});

it("joins a text that an unquoted comma has split, where the balance checks the row", async () => {
  const rows = ["2025-02-13,Ab,-4.10,95.90", "2025-02-14,Shop,Mumbai,-5.00,90.90", "2025-02-15,Ef,-1.00,89.90"];
  expect(await read(lines(`${PLAIN},Balance`, ...rows))).toMatchObject({
    transactions: [{}, { payee: "Shop,Mumbai", amount: "-5.00" }, {}],
    accounts: [{ proof: "balances" }],
  });
});

it("asks about a card's one purchase and one payment in unknown words", async () => {
  const file = lines(`${PLAIN},Card member`, "2025-02-13,Ab,14.10,Jo", "2025-02-14,Zorb,-400.00,Jo");
  await expect(read(file)).rejects.toMatchObject({ code: "ambiguous-signs" });
});

it.each(['"12,345,678"', "12345678.0"])("knows the account that a spreadsheet wrote as %s", async (number) => {
  const { accounts } = await read(lines(`${PLAIN},Account number`, `2025-02-13,Ab,-4.10,${number}`));
  expect(accounts).toMatchObject([{ accountNumber: "12345678" }]);
});

describe("a broker's fees and taxes", () => {
  const amountsOf = async (rows, options) => {
    const file = lines("Date,Type,Symbol,Shares,Price,Amount,Fee,Tax", ...rows.map((row) => `2025-02-${row}`));
    return (await read(file, options)).transactions.map(({ amount }) => amount).join(" ");
  };
  const OTHERS = ["14,Top-up,,,,50.50,-0.50,", "17,Dividend,AB,2,,4.00,,-1.00", "18,Dividend,AB,2,,-4.00,,1.00"];

  it("come on top of every row if they do of a trade", async () => {
    expect(await amountsOf(["13,Buy,AB,2,10.00,-20.00,-1.00,", ...OTHERS])).toBe("-21.00 50.00 3.00 -3.00");
  });

  it("are part of every row if they are of a trade", async () => {
    expect(await amountsOf(["13,Buy,AB,2,10.00,-21.00,-1.00,", ...OTHERS])).toBe("-21.00 50.50 4.00 -4.00");
  });

  it("are asked about where no trade tells", async () => {
    await expect(amountsOf(OTHERS)).rejects.toMatchObject({ code: "ambiguous-fee" });
    expect(await amountsOf(OTHERS, { columns: { fee: "Tax" } })).toBe("50.00 3.00 -3.00");
    expect(await amountsOf(OTHERS, { columns: { includedFee: "Tax" } })).toBe("50.50 4.00 -4.00");
  });
});

it("knows American Express in Sweden by its card members", async () => {
  const file = lines("Datum,Beskrivning,Kortmedlem,Belopp", '11/20/2024,Bokhandeln,Ann,"109,05"');
  expect((await read(file)).rows).toEqual(["2024-11-20 -109.05"]);
});

it("knows the payment of a German American Express bill", async () => {
  const rows = ["14.10.2025;Buchladen;23,40", "15.10.2025;ZAHLUNG/ÜBERWEISUNG ERHALTEN BESTEN DANK;-61,29"];
  expect((await read(lines("Datum;Beschreibung;Betrag", ...rows))).rows).toEqual([
    "2025-10-14 -23.40",
    "2025-10-15 61.29",
  ]);
});

it("passes over the statement's own date, which every row repeats", async () => {
  const rows = ["28.03.2025;13.03.2025;Ann;-5,10", "28.03.2025;14.03.2025;Bob;-6,10"];
  const file = lines("Data emitere extras;Data finalizarii tranzactiei;Detalii;Suma", ...rows);
  expect((await read(file)).rows).toEqual(["2025-03-13 -5.10", "2025-03-14 -6.10"]);
});

it("knows a card's purchases by their merchants' category", async () => {
  const rows = ["4.97", "62.94", "70.12"].map((amount) => `2025-03-13,Grocery Stores,Ann,${amount}`);
  const { transactions } = await read(lines("Date,Merchant Category,Merchant Name,Amount", ...rows));
  expect(transactions.map(({ amount }) => amount)).toEqual(["-4.97", "-62.94", "-70.12"]);
});

it("takes money carried forward for a balance", async () => {
  const rows = ["13 Mar 2025,Deposit,,20.00,20.00", "31 Mar 2025,Money carried forward,,,0.00"];
  expect((await read(lines("Date,Description,Money out,Money in,Balance", ...rows))).rows).toEqual([
    "2025-03-13 20.00",
  ]);
});

it("takes net credits and debits as they are, and a dated total of both for no transaction", async () => {
  const file = lines(
    "DATE,RECORD_TYPE,DESCRIPTION,NET_CREDIT_AMOUNT,NET_DEBIT_AMOUNT,FEE_AMOUNT",
    "2025-03-01,initial_available_balance,,500.00,0.00,0.00",
    "2025-03-02,release,payment,96.00,0.00,-4.00",
    "2025-03-05,release,refund,0.00,20.00,0.00",
    "2025-03-31,total,,596.00,20.00,",
  );
  expect((await read(file)).rows).toEqual(["2025-03-02 96.00", "2025-03-05 -20.00"]);
});

it("passes over a summary that begins with the day of the export, spelled unlike the rows' dates", async () => {
  const rows = ["14-03-2025,14-03-2025,Zed,-5.10,94.90", "15-03-2025,15-03-2025,Orla,-4.90,90.00"];
  const file = lines("2025-03-20,01-03-2025,Ann Lee,100.00,90.00", ...rows);
  expect((await read(file)).rows).toEqual(["2025-03-14 -5.10", "2025-03-15 -4.90"]);
});
