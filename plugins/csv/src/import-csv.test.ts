import { encodeText } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { lines, read } from "../test/support.ts";

const PLAIN = "Date,Description,Amount";
const WITH_BALANCE = "Date,Description,Amount,Balance";
const ROWS = ["2024-03-14 -12.50", "2024-03-15 1200.00"];

describe("finds the same two rows", () => {
  it.each([
    ["newest first", PLAIN, "2024-03-15,Pay,1200", "2024-03-14,Shop,-12.5"],
    ["after a sep= line", "sep=|", "Date|Text|Amount", '="2024-03-14"|Shop|="-12,50"', "2024-03-15|Pay|1.200,00"],
    [
      "among titles and totals",
      "Statement",
      "",
      PLAIN,
      "3/14/24,Total,($12.50)",
      '3/15/24,Pay,"$1,200.00"',
      "Total,,1187.50",
    ],
    [
      "above a table of sums",
      PLAIN,
      "2024-03-14,A,-12.50",
      "2024-03-15,B,1200",
      "***,***,***",
      "Opening Balance,Count,Closing Balance",
      "0.00,2,1187.50",
    ],
    ["above a bare sum", PLAIN, "2024-03-14,Shop,-12.50", "2024-03-15,Pay,1200.00", ",,1187.50"],
    ["under a repeated header", PLAIN, "2024-03-14,Shop,-12.50", PLAIN, "2024-03-15,Pay,1200.00"],
    ["in lines saved as one cell", `"${PLAIN}";;`, '"2024-03-14,""A, B"",-12.50";;', "2024-03-15,Pay,1200.00;;"],
    ["with bare quotes", PLAIN, '2024-03-14,"The "Blue" Cafe",-12.50', '2024-03-15,"Pay" day,1200.00'],
    ["in French", "Date;Libellé;Débit euros;Crédit euros", "14/03/2024;A;12,50;", "15/03/2024;B;;1 200,00"],
    ["in Spanish", "F. Operación;F. Valor;Concepto;Importe", "14/03/2024;13/03/2024;A;-12,50", "15/03/2024;;B;1.200"],
    [
      "in Italian",
      "Data contabile;Valuta;Descrizione;Dare;Avere",
      "14/03/24;13/03/24;Saldo;12,50;",
      "15/03/24;;B;;1200",
    ],
    ["in Portuguese", "Data Mov.;Data Valor;Descrição;Valor", "14-03-2024;13-03-2024;A;-12,50", "15-03-2024;;B;1200"],
    ["in Norwegian", "Dato;Forklaring;Ut fra konto;Inn på konto", "14.03.2024;A;12,50;", "15.03.2024;B;;1200"],
    ["in Finnish", "Kirjauspäivä;Määrä EUROA;Saaja/Maksaja", "14.03.2024;-12,50;A", "15.03.2024;+1200,00;B"],
    [
      "in an unknown language",
      "Tanggal,Keterangan,Jumlah,Sisa",
      "14/03/2024,A,-12.50,87.50",
      "15/03/2024,B,1200.00,1287.50",
    ],
    ["by an unnamed indicator", "Buchungstag;Text;Umsatz;", "14.03.2024;A;12,50;S", "15.03.2024;B;1.200,00;H"],
    ["by the kind of booking", "Date,Type,Amount", "2024-03-14,Withdrawal,12.50", "2024-03-15,Deposit,1200.00"],
    ["by a mark on credits alone", PLAIN, "2024-03-14,A,12.50", "2024-03-15,B,1200.00 CR"],
    ["where credits have the minus", "Date,Type,Amount", "2024-03-14,Debit,12.50", "2024-03-15,Credit,-1200.00"],
    [
      "by the posting date",
      "Transaction Date,Posted Date,Amount",
      "2024-03-12,2024-03-14,-12.50",
      "2024-03-15,2024-03-15,1200",
    ],
    [
      "in the account's currency",
      "Date,Amount,Currency,Amount (EUR)",
      "2024-03-14,-14,USD,-12.50",
      "2024-03-15,1200,EUR,1200",
    ],
    ["with the date in three columns", "Year,Month,Day,Text,Amount", "2024,Mar,14,A,-12.50", "2024,3,15,B,1200.00"],
    ["by sides named after amounts", "Datum;Text;Sollbetrag;Habenbetrag", "14.03.2024;A;12,50;", "15.03.2024;B;;1200"],
    [
      "by a way within a type",
      "Date,Type,Amount",
      "2024-03-14,Transfer out,12.50",
      "2024-03-15,Incoming transfer,1200",
    ],
    [
      "by the amount's mark and not the balance's",
      "Date,Balance,Dr/Cr,Amount,Dr/Cr",
      "2024-03-14,87.50,CR,12.50,DR",
      "2024-03-15,1287.50,CR,1200.00,CR",
    ],
    ["with no header", "2024-03-14\t77\tShop\t-12.50", "2024-03-15\t78\tPay\t1200.00"],
    ["with no header, by the balance", "03/14/2024,Shop,12.50,,87.50", "03/15/2024,Pay,,1200.00,1287.50"],
  ])("%s", async (_, ...file) => {
    expect(await read(lines(...file))).toMatchObject({ rows: ROWS, warnings: [] });
  });
});

describe("refuses what a file leaves open", () => {
  it.each([
    ["ambiguous-date-order", "--date-order", PLAIN, "03/04/2024,A,-1.00", "03/05/2024,A,-1.00"],
    ["ambiguous-date-order", "has the day first", PLAIN, "25/02/2024,A,-1.00", "02/26/2024,A,-1.00"],
    ["ambiguous-date-order", "--date-order ymd", PLAIN, "24-03-15,A,-1.00", "24-03-28,A,-1.00"],
    ["ambiguous-date-order", "--date-order ymd", PLAIN, "24.03.15,A,-1.00", "24.03.28,A,-1.00"],
    ["missing-year", "--year", PLAIN, "14 Mar,A,-1.00", "15 Mar,A,-1.00"],
    ["ambiguous-columns", "amount", "Date,Amount sent,Amount received", "2024-03-14,10.00,9.20"],
    ["ambiguous-decimal-mark", "--decimal point", PLAIN, "2024-03-14,A,-1.234"],
    ["ambiguous-columns", "--column amount=2", "Date,Amount,Amount", "2024-03-14,-1.23,-4.00"],
    ["ambiguous-signs", "--column debit=3 --column credit=4", "2024-03-14,A,1.23,", "2024-03-15,B,,4.00"],
    [
      "bad-direction",
      "--word Transfer=out",
      "Date,Type,Amount",
      "2024-03-14,Purchase,1.00",
      "2024-03-15,Transfer,5.00",
    ],
    ["bad-direction", "--word A=out", WITH_BALANCE, "2024-03-14,A,12.50,87.50", "2024-03-15,B,7.50,80.00"],
    ["ambiguous-signs", "--invert", "Date,Merchant,Amount", "2024-03-14,A,12.50"],
    ["bad-row", "above the table", "2024-03-13,A,-1.00", PLAIN, "2024-03-14,A,-12.50"],
    ["missing-amount", "--column amount=", "Date,Description,Balance", "2024-03-14,A,5.00"],
    ["missing-amount", "--column amount=", "date,temperature", "2024-03-14,-1.5"],
  ])("%s, naming %s", async (code, fix, ...file) => {
    await expect(read(lines(...file))).rejects.toMatchObject({ code, message: expect.stringContaining(fix) });
  });

  it("takes the date order from the flag, a later row or a title", async () => {
    const row = "03/04/2024,A,-1.00";
    expect((await read(lines(PLAIN, row), { dateOrder: "mdy" })).rows).toEqual(["2024-03-04 -1.00"]);
    expect((await read(lines(PLAIN, row, "13/04/2024,A,-1.00"))).rows[0]).toBe("2024-04-03 -1.00");
    expect((await read(lines("Period: 03/01/2024 - 03/31/2024", PLAIN, row))).rows).toEqual(["2024-03-04 -1.00"]);
  });

  it("takes the decimal mark from another column or the currency", async () => {
    expect((await read(lines("Datum;Betrag;Saldo", "14.03.2024;-1.234;5,50"))).rows).toEqual(["2024-03-14 -1234.00"]);
    expect((await read(lines("Date;Amount (JPY)", "2024-03-14;-1,234"))).rows).toEqual(["2024-03-14 -1234.00"]);
    expect((await read(lines("Date;Amount (KWD)", "2024-03-14;-1.234"))).rows).toEqual(["2024-03-14 -1.234"]);
  });
});

describe("a row that cannot be read", () => {
  const good = ["2024-03-14,Shop,-12.50", "2024-03-15,Pay,1200.00"];

  it.each([
    ["bad-date", "2024-02-30,A,-1.00"],
    ["bad-date", "soon,A,-1.00"],
    ["bad-date", "never,A,much"],
    ["bad-date", "2024-03-14;A;-1.00"],
    ["missing-date", ",Total Wine,-1.00"],
    ["bad-date", "Thu Mar 14 10:00,A,-1.00"],
    ["missing-date", ",,-7.00"],
    ["missing-amount", "2024-03-14,A,"],
    ["missing-amount", "2024-03-14,A"],
    ["bad-amount", "2024-03-14,A,#DIV/0!"],
    ["bad-amount", '2024-03-14,A,"1,50"'],
    ["bad-row", "2024-03-14,A,-1,234.56"],
    ["bad-row", '2024-03-14,"Nail 5,-5.00\n2024-03-14,Pipe 6",-6.00'],
  ])("fails its file as %s, or is skipped and listed: %s", async (code, row) => {
    await expect(read(lines(PLAIN, ...good, row))).rejects.toMatchObject({ code, file: "bank.csv", line: 4 });
    const rest = await read(lines(PLAIN, good[0], row, good[1]), { skipBadRows: true });
    expect(rest).toMatchObject({ rows: ROWS, skipped: 1, warnings: [expect.stringContaining("line 3")] });
  });

  it.each(["2024-0", "2024-03-16,A", "2024-03-16,A,-", "2024-03-16,A,-12.", '2024-03-16,"A'])(
    "is refused even so if the file is cut off at %s",
    async (end) => {
      await expect(read(lines(PLAIN, ...good) + end, { skipBadRows: true })).rejects.toMatchObject({
        code: "truncated",
        line: 4,
      });
    },
  );

  it.each([
    ["cell", `2024-03-16,${"x".repeat(70_000)},1.00`],
    ["line", `2024-03-16,${"x".repeat(1_100_000)},1.00`],
    ["row", `2024-03-16,A,1.00${",".repeat(2000)}`],
    ["amount", `2024-03-16,A,${"9".repeat(50)}`],
  ])("stops the reading if its %s is past the limit", async (_, row) => {
    await expect(read(lines(PLAIN, ...good, row), { skipBadRows: true })).rejects.toMatchObject({
      code: "limit-exceeded",
      line: 4,
    });
  });
});

describe("a running balance", () => {
  it("orders the rows of one day, and is no booked balance", async () => {
    const { accounts } = await read(lines(WITH_BALANCE, "2024-03-14,B,-5.00,82.50", "2024-03-14,A,-12.50,87.50"));
    expect(accounts).toMatchObject([{ balances: [], transactions: [{ runningBalance: "87.50" }, { payee: "B" }] }]);
  });

  it("shows that rows are missing", async () => {
    const { warnings } = await read(lines(WITH_BALANCE, "2024-03-14,A,-12.50,87.50", "2024-03-16,C,-7.50,60.00"));
    expect(warnings).toEqual([expect.stringMatching(/line 3: .* differs by -20\.00/)]);
  });

  it("gives signs to amounts that have none", async () => {
    const file = lines(
      WITH_BALANCE,
      ",Opening balance,,100.00",
      "2024-03-14,A,12.50,87.50",
      "2024-03-15,B,1200,1287.50",
    );
    expect(await read(file)).toMatchObject({ rows: ROWS, warnings: [] });
  });

  it("flips signs that go against it, once, with or without --invert", async () => {
    const file = lines(WITH_BALANCE, "2024-03-14,A,12.50,87.50", "2024-03-15,B,-1200.00,1287.50");
    expect(await read(file)).toMatchObject({ rows: ROWS, warnings: [], accounts: [{ proof: "balances" }] });
    const inverted = await read(file, { invert: true });
    expect(inverted).toMatchObject({ rows: ROWS, warnings: [], transactions: [{ runningBalance: "87.50" }, {}] });
  });

  it("is a debt where debits raise it", async () => {
    const { transactions } = await read(
      lines("Date,Debit,Credit,Balance", "2024-03-14,5.00,,105.00", "2024-03-15,6.00,,111.00"),
    );
    expect(transactions[1]).toMatchObject({ amount: "-6.00", runningBalance: "-111.00" });
  });

  it("tells whether a fee comes on top", async () => {
    const file = (balance) =>
      lines("Date,Amount,Fee,Balance", "2024-03-14,100.00,0,100.00", `2024-03-15,-10.00,1.00,${balance}`);
    expect(await read(file("89.00"))).toMatchObject({ transactions: [{}, { amount: "-11.00" }], warnings: [] });
    expect(await read(file("90.00"))).toMatchObject({ transactions: [{}, { amount: "-10.00" }], warnings: [] });
    await expect(read(file(""))).rejects.toThrow("--column fee=Fee");
    expect((await read(file(""), { columns: { fee: "Fee" } })).transactions[1]).toMatchObject({
      amount: "-11.00",
      fee: "1.00",
    });
    expect((await read(file(""), { columns: { includedFee: "Fee" } })).rows[1]).toBe("2024-03-15 -10.00");
  });
});

describe("warns", () => {
  it.each([
    ["add up to 87.50", "Opening balance,100.00", PLAIN, "2024-03-14,A,-12.50", "Closing balance,,80.00"],
    ["the total is -20.00", PLAIN, "2024-03-14,A,-12.50", "Total,,-20.00"],
    ["is not a transaction", PLAIN, "2024-03-14,A,-12.50", "see overleaf", "2024-03-15,A,-12.50"],
    ["taken as a balance", "Data;Histórico;Valor", "14/03/2024;SALDO ANTERIOR;100,00", "14/03/2024;A;-12,50"],
  ])("with %s", async (text, ...file) => {
    expect((await read(lines(...file))).warnings).toEqual([expect.stringContaining(text)]);
  });
});

describe("statements", () => {
  it("take their account, period and balances from the titles", async () => {
    const titles = [
      "Account:,12345678",
      "Sort code:,20-00-00",
      "Period: 2024-03-01 to 2024-03-31",
      "Opening balance,100.00 GBP",
    ];
    const { accounts } = await read(lines(...titles, PLAIN, "2024-03-14,A,-12.50", "Closing balance,,87.50"));
    expect(accounts).toMatchObject([
      {
        accountNumber: "12345678",
        bankCode: "20-00-00",
        currency: "GBP",
        coverage: { days: [{ from: "2024-03-01", to: "2024-03-31" }] },
        balances: [
          { type: "opening", amount: "100.00", date: "2024-03-01" },
          { type: "booked", amount: "87.50", date: "2024-03-31" },
        ],
      },
    ]);
  });

  it("have no booked balance from a title that is later than their rows", async () => {
    const { accounts } = await read(lines("Account balance:,187.50", WITH_BALANCE, "2024-03-14,A,-12.50,87.50"));
    expect(accounts[0].balances).toEqual([]);
  });

  it("are one for each account, whether in a column or in a table of its own", async () => {
    const column = lines(
      "Date,Account,Amount",
      "2024-03-14,1001,-1.00",
      "2024-03-14,1002,-2.00",
      "2024-03-15,1001,-3.00",
    );
    const tables = lines(
      "Account,1001",
      PLAIN,
      "2024-03-14,A,-1.00",
      "2024-03-15,A,-3.00",
      "",
      "Account,1002",
      PLAIN,
      "2024-03-14,B,-2.00",
    );
    for (const file of [column, tables]) {
      const { accounts } = await read(file);
      expect(accounts.map((account) => [account.accountNumber, account.transactions.length])).toEqual([
        ["1001", 2],
        ["1002", 1],
      ]);
    }
  });

  it("are not split by the other party's account", async () => {
    const { accounts } = await read(
      lines("Datum;Empfänger;Kontonummer;Betrag", "14.03.2024;A;111111;-1,00", "15.03.2024;B;222222;-2,00"),
    );
    expect(accounts).toMatchObject([{ transactions: [{ counterparty: { accountNumber: "111111" } }, {}] }]);
    expect(accounts[0].accountNumber).toBeUndefined();
  });

  it("mark pending rows, by a column or a heading, and leave declined ones out", async () => {
    const column = lines(
      "Date,Amount,Status",
      "2024-03-14,-1,Posted",
      "2024-03-14,-2,Declined",
      "2024-03-15,-3,PENDING",
    );
    const headings = lines(
      "Pending transactions",
      PLAIN,
      "2024-03-15,B,-3",
      "",
      "Posted transactions",
      PLAIN,
      "2024-03-14,A,-1",
    );
    for (const file of [column, headings]) {
      const transactions = [
        { status: "booked", amount: "-1.00" },
        { status: "pending", amount: "-3.00" },
      ];
      expect((await read(file)).accounts).toMatchObject([{ transactions, coverage: { listsPending: true } }]);
    }
    expect((await read(column)).warnings).toEqual([expect.stringContaining("line 3")]);
  });

  it.each([
    [
      ["7781", "7790"],
      ["7781", "7790"],
    ],
    [
      ["1", "2"],
      [undefined, undefined],
    ],
    [
      ["A7", "A7"],
      [undefined, undefined],
    ],
    [
      ["1.23457E+15", "NONREF"],
      [undefined, undefined],
    ],
  ])("have ids only where the column identifies rows: %j", async (cells, ids) => {
    const { transactions } = await read(lines("ID,Date,Amount", ...cells.map((id) => `${id},2024-03-14,-1.00`)));
    expect(transactions.map((row) => row.externalId)).toEqual(ids);
  });

  it("gather the lines that continue a row", async () => {
    const { transactions } = await read(lines(PLAIN, "2024-03-14,Card,-1.00", ",Blue Cafe,", "2024-03-15,Fee,-2.00"));
    expect(transactions).toMatchObject([{ payee: "Card", purpose: "Blue Cafe" }, { payee: "Fee" }]);
  });

  it("have one source for each layout", async () => {
    const sourceOf = async (...file) => (await read(lines(...file))).accounts[0].source;
    const source = await sourceOf(PLAIN, "2024-03-14,A,-1.00");
    expect(await sourceOf("DATE;AMOUNT;DESCRIPTION", "2024-04-01;-2,00;B")).toBe(source);
    expect(await sourceOf(`${PLAIN},Category`, "2024-04-01,B,-2.00,Food")).toBe(source);
    expect(await sourceOf("Date,Payee,Amount", "2024-03-14,A,-1.00")).not.toBe(source);
  });

  it("are empty under a header with no rows", async () => {
    expect((await read(lines(PLAIN))).accounts).toMatchObject([{ transactions: [] }]);
  });
});

it.each([
  ["utf-16le", "Datum;Empfänger;Betrag", "Müller €"],
  ["windows-1252", "Datum;Empfänger;Betrag", "Müller €"],
  ["windows-1250", "Datum;Název protiúčtu;Částka", "Dvořák"],
  ["windows-1251", "Дата;Получатель;Сумма", "Иванов"],
])("reads %s", async (charset, header, payee) => {
  const { bytes } = encodeText(
    `${charset === "utf-16le" ? "\uFEFF" : ""}${header}\r\n14.03.2024;${payee};-1,00\r\n`,
    charset,
  );
  expect((await read(bytes)).transactions).toMatchObject([{ payee }]);
});

it.each([
  "<html><body>2024-03-14,Shop,-12.50</body></html>",
  '{"rows": "2024-03-14,Shop,-12.50"}',
  "Dear customer, on this date, we write.\nOn January 5, 2024, your balance was 12.50, thank you.",
  "name,email\nAnn,ann@example.org",
  `${"\u0001\u0002\u0003".repeat(20)}\n2024-03-14,Shop,-12.50`,
])("does not claim %j", async (text) => {
  await expect(read(text)).rejects.toMatchObject({ code: "unknown-format" });
});

it("explains each column", async () => {
  const { explanation } = await read(lines("Datum;Text;Betrag;Filiale", "14.03.2024;A;-1,00;7"));
  const expected = [
    'Column 3 "Betrag": amount',
    'Column 4 "Filiale": kept as it is',
    "Dates: day first",
    "Decimal mark: comma",
  ];
  expect(explanation).toEqual(expect.arrayContaining(expected));
});

describe("tells the history", () => {
  const coverageOf = async (...text) => (await read(lines(...text))).context.accounts[0].coverage;

  it("that nothing is pending when a status column calls every row booked", async () => {
    expect(await coverageOf(`${PLAIN},Status`, "2024-03-14,Shop,-12.50,Posted")).toEqual({ listsPending: true });
    expect(await coverageOf(PLAIN, "2024-03-14,Shop,-12.50")).toBeUndefined();
  });

  it("the stated period, also when a row was posted late", async () => {
    const coverage = await coverageOf(
      "Period:,2024-03-01 - 2024-03-31",
      PLAIN,
      "2024-02-27,Shop,-12.50",
      "2024-03-15,Pay,1200.00",
    );
    expect(coverage).toEqual({ days: [{ from: "2024-03-01", to: "2024-03-31" }] });
  });
});
