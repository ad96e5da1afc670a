import { diceFor } from "./dice.mjs";

/** Each account's name in journals, its type, currency and balance in cents before the first day. */
export const ACCOUNTS = {
  checking: ["Assets:Checking", "checking", "USD", 900_000],
  savings: ["Assets:Savings", "savings", "USD", 2_500_000],
  card: ["Liabilities:Card", "creditcard", "USD", -41_250],
  mortgage: ["Liabilities:Mortgage", "loan", "USD", -24_000_000],
  wallet: ["Assets:Wallet", "checking", "USD", 0],
  dollars: ["Assets:Travel:Dollars", "checking", "USD", 300_000],
  euros: ["Assets:Travel:Euros", "checking", "EUR", 5_000],
  depot: ["Assets:Depot", "investment", "USD", 2_000_000],
};

export const money = (cents) => (cents / 100).toFixed(2);

const NAMES = Object.entries(ACCOUNTS).map(([key, [name]]) => `  ${key}: ${name}\n`);
const rule = (text, category) => `  - { match: { text: ${text} }, set: { category: "${category}" } }\n`;

/** The household starts with few rules, one of them wrong, and writes the rest after a year. */
export const FIRST_RULES = `accounts:\n${NAMES.join("")}rules:\n${rule("payroll", "Income:Salary")}${rule("orchard", "Expenses:Garden")}`;
export const RULES = `accounts:\n${NAMES.join("")}rules:\n${[
  rule("payroll", "Income:Salary"),
  rule("orchard", "Expenses:Food"),
  rule("bootmaker", "Expenses:Clothes"),
  rule("trattoria", "Expenses:Travel"),
  rule("vinyl", "Expenses:Music"),
  rule("interest earned", "Income:Interest"),
  '  - { match: { text: lakeside power }, split: [{ category: "Assets:Owed:Robin", amount: 20 }, { category: "Expenses:Power" }] }\n',
].join("")}`;

/** Two years of a household, as its banks' quarterly files, with the truth that was kept beside them in cents. */
export function twoYears(seed) {
  const dice = diceFor(seed);
  const between = (low, high) => low + dice.below(high - low + 1);
  const rows = [];
  const flows = [];
  const book = (account, date, cents, text, more) => rows.push({ account, date, cents, text, ...more });
  const flow = (date, category, cents, currency = "USD") => flows.push({ date, category, cents, currency });
  const pay = (account, date, cents, text, category, more) => {
    book(account, date, cents, text, more);
    flow(date, category, cents, ACCOUNTS[account][2]);
  };
  const depot = depotOf(book, flow);
  let [cardDebt, loan] = [-ACCOUNTS.card[3], -ACCOUNTS.mortgage[3]];

  for (let month = 0; month < 24; month++) {
    const on = (day) => new Date(Date.UTC(2023, month, day)).toISOString().slice(0, 10);
    pay("checking", on(1), between(520_000, 560_000), "BIRCH WORKS PAYROLL", "Income:Salary");

    const [interest, escrow] = [Math.round(loan * 0.004), 31_000];
    const principal = 171_000 - interest - escrow;
    loan -= principal;
    book("checking", on(2), -171_000, "HOMESTEAD MORTGAGE PAYMENT");
    book("mortgage", on(3), principal, "Payment", { interest, escrow });
    flow(on(3), "Expenses:Interest", -interest);
    flow(on(3), "Expenses:Escrow", -escrow);

    book("checking", on(4), -cardDebt, "CREDIT CARD AUTOPAY");
    book("card", on(5), cardDebt, "AUTOMATIC PAYMENT - THANK YOU");
    cardDebt = 0;
    for (const day of [6, 11, 17, 23, 27]) {
      const isBoots = day === 17;
      const cents = isBoots && dice.oneIn(4) ? between(1_000, 3_000) : -between(1_500, 14_000);
      const shop = isBoots ? "BOOTMAKER" : "ORCHARD MARKET";
      pay(
        "card",
        on(day),
        cents,
        `${shop} #${between(100, 999)} SALEM OR`,
        isBoots ? "Expenses:Clothes" : "Expenses:Food",
      );
      cardDebt -= cents;
    }

    const power = between(8_000, 15_000);
    book("checking", on(9), -power, "LAKESIDE POWER");
    flow(on(9), "Expenses:Power", 2_000 - power);
    flow(on(9), "Assets:Owed:Robin", -2_000);

    const record = between(1_200, 6_000);
    pay("wallet", on(12), -record, "Vinyl Attic", "Expenses:Music", { type: "Express Checkout Payment" });
    book("wallet", on(12), record, "", { type: "Bank Deposit to PP Account" });
    book("checking", on(14), -record, "PAYPAL INST XFER");

    pay("savings", on(20), between(3_000, 6_000), "INTEREST EARNED", "Income:Interest");
    // At some quarters' ends, the money is still on its way.
    const saved = between(20, 90) * 1_000;
    if (month < 23) {
      book("checking", on(28), -saved, "ONLINE TRANSFER TO SAVINGS");
      book("savings", on(32), saved, "ONLINE TRANSFER FROM CHECKING");
    }

    if (month % 3 === 1) {
      const [paid, fee] = [between(20_000, 30_000), between(100, 200)];
      const got = Math.round(((paid - fee) * between(88, 95)) / 100);
      const text = `Converted ${money(paid)} USD to ${money(got)} EUR`;
      book("dollars", on(15), -paid, text, { id: `BALANCE-${month}`, fee, got });
      book("euros", on(15), got, text, { id: `BALANCE-${month}`, fee: 0, got });
      flow(on(15), "Expenses:Fees", -fee);
      pay("euros", on(19), -between(5_000, 15_000), "Trattoria Sole", "Expenses:Travel", { id: `CARD-${month}` });
    }

    depot.price += between(-300, 500);
    depot.buy(on(10), between(2, 9), 495);
    if (month % 3 === 2) depot.dividend(on(16), between(2_000, 4_000));
    if (month === 13) depot.split(on(18));
    if (month % 4 === 3) depot.sell(on(21), between(5, 12), 495);
    if (month % 3 === 2) depot.report(on(28), new Date(Date.UTC(2023, month + 1, 0)).toISOString().slice(0, 10));
  }

  rows.sort((a, b) => a.date.localeCompare(b.date));
  const balances = Object.fromEntries(Object.entries(ACCOUNTS).map(([key, details]) => [key, details[3]]));
  for (const row of rows) row.balance = balances[row.account] += row.cents;
  const cashOn = (account, day) =>
    rows.findLast((row) => row.account === account && row.date <= day)?.balance ?? ACCOUNTS[account][3];
  const quarters = depot.reports.map((report, index) => {
    const own = rows.filter(({ date }) => date > (depot.reports[index - 1]?.end ?? "") && date <= report.end);
    return Object.keys(ACCOUNTS).map((account) => {
      const write = WRITERS[account] ?? plainCsv;
      return [
        account,
        write(
          own.filter((row) => row.account === account),
          { ...report, cash: cashOn("depot", report.end) },
        ),
      ];
    });
  });
  return { quarters, flows, cashOn, reports: depot.reports };
}

/** One fund, of which ten units were bought before the first statement. */
function depotOf(book, flow) {
  const lots = [{ units: 10 }];
  const held = () => lots.reduce((sum, lot) => sum + lot.units, 0);
  const trade = (date, cents, kind, fields) => book("depot", date, cents, kind, { fields });
  const self = {
    price: 10_000,
    reports: [],
    buy(date, units, fee) {
      lots.push({ units, cost: self.price });
      trade(date, -units * self.price - fee, "BUY", {
        UNITS: units,
        UNITPRICE: money(self.price),
        COMMISSION: money(fee),
      });
      flow(date, "Expenses:Fees", -fee);
    },
    sell(date, units, fee) {
      let gain = 0;
      for (let left = units; left > 0; left--) {
        const lot = lots.find((each) => each.units > 0);
        lot.units--;
        if (lot.cost) gain += self.price - lot.cost;
      }
      trade(date, units * self.price - fee, "SELL", {
        UNITS: -units,
        UNITPRICE: money(self.price),
        COMMISSION: money(fee),
      });
      flow(date, "Expenses:Fees", -fee);
      // After the split, a lot's cost may end in half a cent, which goes to the even one.
      flow(date, "Income:Capital-Gains", gain % 1 === 0 ? gain : 2 * Math.round(gain / 2));
    },
    dividend(date, cents) {
      const tax = Math.round(cents * 0.15);
      trade(date, cents - tax, "INCOME", { INCOMETYPE: "DIV", WITHHOLDING: money(tax) });
      flow(date, "Income:Dividends", cents);
      flow(date, "Expenses:Taxes", -tax);
    },
    split(date) {
      trade(date, 0, "SPLIT", { OLDUNITS: held(), NEWUNITS: 2 * held(), NUMERATOR: 2, DENOMINATOR: 1 });
      for (const lot of lots) Object.assign(lot, { units: 2 * lot.units, cost: lot.cost && lot.cost / 2 });
      self.price = Math.round(self.price / 2);
    },
    report: (priced, end) => self.reports.push({ priced, end, units: held(), price: self.price + 37 }),
  };
  return self;
}

const csv = (header, rows, cellsOf) => `${[header, ...rows.map((row) => cellsOf(row).join())].join("\n")}\n`;

function plainCsv(rows) {
  return csv("Date,Description,Amount,Balance", rows, (row) => [
    row.date,
    row.text,
    money(row.cents),
    money(row.balance),
  ]);
}

const travelCsv = (currency) => (rows) =>
  csv(
    "TransferWise ID,Date,Amount,Currency,Description,Running Balance,Exchange From,Exchange To,Total fees,Exchange To Amount",
    rows,
    ({ id, date, cents, text, balance, fee = 0, got }) => {
      const pair = got ? ["USD", "EUR"] : ["", ""];
      return [id, date, money(cents), currency, text, money(balance), ...pair, money(fee), got ? money(got) : ""];
    },
  );

function depotOfx(rows, { priced, end, units, price, cash }) {
  const day = (date) => date.replaceAll("-", "");
  const security = "<SECID><UNIQUEID>555000111<UNIQUEIDTYPE>CUSIP</SECID>";
  const trades = rows.map(({ date, cents, text, fields }) => {
    const leaves = Object.entries({ ...fields, ...(cents && { TOTAL: money(cents) }) }).map(
      ([name, value]) => `<${name}>${value}`,
    );
    const body = `<INVTRAN><FITID>${text}${day(date)}<DTTRADE>${day(date)}</INVTRAN>${security}${leaves.join("")}`;
    return /BUY|SELL/.test(text)
      ? `<${text}MF><INV${text}>${body}</INV${text}></${text}MF>`
      : `<${text}>${body}</${text}>`;
  });
  const start = `${end.slice(0, 5)}${String(Number(end.slice(5, 7)) - 2).padStart(2, "0")}-01`;
  return `<OFX><INVSTMTMSGSRSV1><INVSTMTTRNRS><INVSTMTRS><DTASOF>${day(end)}<CURDEF>USD<INVACCTFROM><ACCTID>depot</INVACCTFROM>
<INVTRANLIST><DTSTART>${day(start)}<DTEND>${day(end)}\n${trades.join("\n")}</INVTRANLIST>
<INVPOSLIST><POSMF><INVPOS>${security}<UNITS>${units}<UNITPRICE>${money(price)}<MKTVAL>${money(units * price)}<DTPRICEASOF>${day(priced)}</INVPOS></POSMF></INVPOSLIST>
<INVBAL><AVAILCASH>${money(cash)}</INVBAL></INVSTMTRS></INVSTMTTRNRS></INVSTMTMSGSRSV1>
<SECLISTMSGSRSV1><SECLIST><MFINFO><SECINFO>${security}<SECNAME>Maple Fund<TICKER>MAPL</SECINFO></MFINFO></SECLIST></SECLISTMSGSRSV1></OFX>`;
}

const WRITERS = {
  dollars: travelCsv("USD"),
  euros: travelCsv("EUR"),
  depot: depotOfx,
  mortgage: (rows) =>
    csv("Date,Description,Amount,Principal,Interest,Escrow,Principal Balance", rows, (row) => [
      row.date,
      row.text,
      ...[row.cents + row.interest + row.escrow, row.cents, row.interest, row.escrow, -row.balance].map(money),
    ]),
  wallet: (rows) =>
    csv("Date,Name,Type,Status,Currency,Gross,Fee,Net,Transaction ID,Balance", rows, (row) => {
      const { date, text, type, cents, balance } = row;
      return [
        date,
        text,
        type,
        "Completed",
        "USD",
        money(cents),
        "0.00",
        money(cents),
        `T${date}${cents}`,
        money(balance),
      ];
    }),
};
