import { diceFor } from "./dice.mjs";

// Known rows, printed in a generated layout. Amounts are whole cents.

const LANGUAGES = {
  english: {
    date: "Date",
    text: "Description",
    amount: "Amount",
    out: "Withdrawals",
    in: "Deposits",
    balance: "Balance",
    opening: "Opening balance",
    closing: "Closing balance",
    total: "Total",
    carried: "Balance carried forward",
    brought: "Balance brought forward",
    to: "to",
    account: "Account number",
    page: "Page",
    title: "Checking statement",
    card: "Minimum payment due",
    outs: "Purchases and fees",
    ins: "Deposits and other credits",
    daily: "Daily balances",
  },
  german: {
    date: "Buchungstag",
    text: "Verwendungszweck",
    amount: "Betrag",
    out: "Soll",
    in: "Haben",
    balance: "Saldo",
    opening: "Alter Kontostand",
    closing: "Neuer Kontostand",
    total: "Summe",
    carried: "Übertrag",
    brought: "Übertrag",
    to: "bis",
    account: "Kontonummer",
    page: "Seite",
    title: "Kontoauszug",
    card: "Mindestbetrag",
    outs: "Belastungen",
    ins: "Gutschriften",
    daily: "Tagessalden",
  },
  invented: {
    date: "Zolm",
    text: "Quivrath",
    amount: "Brixu",
    out: "Vennol",
    in: "Kaspu",
    balance: "Ulmeth",
    opening: "Ulmeth prax",
    closing: "Ulmeth wuzo",
    total: "Glimmu",
    carried: "Ulmeth hox",
    brought: "Ulmeth hix",
    to: "ku",
    account: "Yarnip",
    page: "Frub",
    title: "Wexlo",
    card: "Plonkit",
    outs: "Vennolix",
    ins: "Kaspulix",
    daily: "Ulmethix",
  },
};
const NAMES = [
  "Harbor Books",
  "Nordlicht GmbH",
  "Pike 24 Garage",
  "Total Fitness",
  "Ada Quill",
  "Balance Yoga",
  "Mill Lane 7",
];
const NOTES = ["Invoice 2041 of 12.03.2023", "Ref 889 USD 14.20 at 1.0831", "Seat 12 row 4"];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const DATES = {
  iso: (y, m, d) => `${y}-${m}-${d}`,
  dotted: (y, m, d) => `${d}.${m}.${y}`,
  american: (y, m, d) => `${m}/${d}/${y}`,
  british: (y, m, d) => `${d}/${m}/${y.slice(2)}`,
  named: (y, m, d) => `${d} ${MONTHS[m - 1]} ${y}`,
};
const WITHOUT_YEAR = {
  dotted: (_, m, d) => `${d}.${m}.`,
  american: (_, m, d) => `${m}/${d}`,
  named: (_, m, d) => `${d} ${MONTHS[m - 1]}`,
};
const SIGNS = {
  minus: (text, negative) => (negative ? `-${text}` : text),
  trailing: (text, negative) => (negative ? `${text}-` : text),
  brackets: (text, negative) => (negative ? `(${text})` : text),
};

export function layoutFor(seed) {
  const { below, oneIn, pick } = diceFor(seed);
  const language = pick(["english", "english", "german", "invented"]);
  const money = pick(["signed", "signed", "marked", "out-in", "in-out", "sections", "unsigned"]);
  const card = ["signed", "sections"].includes(money) && oneIn(3);
  const balances = money === "unsigned" ? "row" : money === "sections" || card ? "none" : pick(["row", "day", "none"]);
  return {
    ...{ language, money, card, balances },
    sign: pick(Object.keys(SIGNS)),
    dates: pick(Object.keys(DATES)),
    yearless: oneIn(3),
    dateOnce: oneIn(4),
    marks: pick([",.", ".,", " ,", "'."]),
    zeros: oneIn(4),
    newestFirst: balances !== "day" && money !== "sections" && oneIn(5),
    wrapped: oneIn(2),
    carried: oneIn(3),
    decoy: oneIn(3),
    count: 2 + below(oneIn(3) ? 90 : 14),
    perPage: 12 + below(14),
  };
}

export const PLAIN_LAYOUT = {
  language: "english",
  money: "out-in",
  balances: "row",
  sign: "minus",
  dates: "named",
  marks: ",.",
  count: 12,
  perPage: 45,
};

export const decimal = (cents) =>
  `${cents < 0 ? "-" : ""}${Math.floor(Math.abs(cents) / 100)}.${String(Math.abs(cents) % 100).padStart(2, "0")}`;

/** `damage` changes the list of rows as they are printed, after the balances are worked out. */
export function printedStatement(seed, layout = layoutFor(seed), damage = (rows) => rows) {
  const { below, oneIn, pick } = diceFor(seed + 1);
  const start = Date.UTC(2023, pick([0, 5, 11, 11]), pick([1, 14, 20]));
  const dayAt = (offset) => new Date(start + offset * 86_400_000).toISOString().slice(0, 10);
  const opening = layout.card ? -below(200_000) - 1 : below(900_000) - 20_000;
  let balance = opening;
  const rows = Array.from({ length: layout.count }, () => below(30))
    .sort((a, b) => a - b)
    .map((offset) => {
      const cents = oneIn(5) ? 1 + below(layout.card ? 9000 : 300_000) : -1 - below(oneIn(8) ? 150_000 : 9000);
      balance += cents;
      return {
        date: dayAt(offset),
        cents,
        balance,
        payee: pick(NAMES),
        note: layout.wrapped && oneIn(2) ? pick(NOTES) : undefined,
      };
    });
  const truth = { rows, opening, closing: balance, from: dayAt(0), to: dayAt(29) };
  return { ...truth, pages: print({ ...truth, rows: damage(rows) }, layout) };
}

function print({ rows, opening, closing, from, to }, layout) {
  const words = LANGUAGES[layout.language];
  const { money, card, balances } = layout;
  const size = (cents) =>
    decimal(Math.abs(cents)).replace(
      /(\d+)\./,
      (_, whole) => whole.replace(/\B(?=(\d{3})+$)/g, layout.marks[0]) + layout.marks[1],
    );
  const signed = (cents) =>
    money === "marked"
      ? `${size(cents)} ${cents < 0 ? "DR" : "CR"}`
      : SIGNS[layout.sign](size(cents), card ? cents > 0 : cents < 0);
  const fullDate = (day) => DATES[layout.dates](...day.split("-"));
  const rowDate = (day) => ((layout.yearless && WITHOUT_YEAR[layout.dates]) || DATES[layout.dates])(...day.split("-"));
  const sided = (out, into) => (money === "out-in" ? [out, into] : [into, out]);
  const hasSides = money === "out-in" || money === "in-out";
  const unused = layout.zeros ? size(0) : "";
  const amountCells = ({ cents }) =>
    hasSides
      ? sided(cents < 0 ? size(cents) : unused, cents > 0 ? size(cents) : unused)
      : ["", money === "sections" || money === "unsigned" ? size(cents) : signed(cents)];

  const pages = [];
  let y = 0;
  const line = (...cells) => {
    y += 13;
    const places = [45, 120, 385, 465, 550];
    pages
      .at(-1)
      .push(...cells.flatMap((text, column) => (text ? { text, x: places[column], y, right: column > 1 } : [])));
  };
  const newPage = () => {
    pages.push([{ text: `${words.page} ${pages.length + 1}`, x: 550, y: 820, right: true }]);
    y = 30;
    line(words.title && !card ? words.title : "Lakeside");
    line(`${words.account}: 40021877`);
    line(`${fullDate(from)} ${words.to} ${fullDate(to)}`);
    y += 20;
  };
  const header = () =>
    line(
      words.date,
      words.text,
      ...(hasSides ? sided(words.out, words.in) : ["", words.amount]),
      balances === "none" ? "" : words.balance,
    );

  newPage();
  line(words.opening, "", signed(opening));
  line(words.closing, "", signed(closing));
  if (card) line(words.card, "", size(2500));
  const sections =
    money === "sections"
      ? [
          [words.ins, rows.filter(({ cents }) => cents > 0)],
          [words.outs, rows.filter(({ cents }) => cents < 0)],
        ]
      : [[undefined, layout.newestFirst ? rows.toReversed() : rows]];
  let onPage = 0;
  for (const [heading, own] of sections.filter(([, list]) => list.length > 0)) {
    y += 20;
    if (heading) line(heading);
    header();
    own.forEach((row, at) => {
      const turns = ++onPage > layout.perPage;
      if (turns) {
        const carried =
          layout.carried && balances !== "none" && !layout.newestFirst && at > 0 && signed(own[at - 1].balance);
        if (carried) line("", words.carried, "", "", carried);
        newPage();
        header();
        if (carried) line("", words.brought, "", "", carried);
        onPage = 1;
      }
      const showsDate = !layout.dateOnce || turns || own[at - 1]?.date !== row.date;
      const showsBalance = balances === "row" || (balances === "day" && own[at + 1]?.date !== row.date);
      line(showsDate ? rowDate(row.date) : "", row.payee, ...amountCells(row), showsBalance ? signed(row.balance) : "");
      if (row.note) line("", row.note);
    });
    if (heading) line("", words.total, "", size(own.reduce((sum, { cents }) => sum + cents, 0)));
  }
  if (layout.decoy) {
    newPage();
    line(words.daily);
    line(words.date, "", words.amount);
    for (const row of rows.filter((row, at) => rows[at + 1]?.date !== row.date))
      line(rowDate(row.date), "", signed(row.balance));
  }
  return pages;
}
