import { diceFor } from "./dice.mjs";

const SYLLABLES = ["zor", "vek", "plu", "mig", "thra", "wub", "kli", "nox", "yep", "gru", "fsa", "jom"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const DATES = {
  iso: ([y, m, d]) => `${y}-${m}-${d}`,
  dotted: ([y, m, d]) => `${d}.${m}.${y}`,
  dmy: ([y, m, d]) => `${d}/${m}/${y}`,
  mdy: ([y, m, d]) => `${m}/${d}/${y}`,
  named: ([y, m, d]) => `${Number(d)} ${MONTHS[m - 1]} ${y}`,
};

/**
 * A statement in an invented language, laid out by chance. Nothing in it has a meaning that a word list could know.
 * `header`, `above` and `body` are cells, ready to be written as CSV or set on a page; `figures` are the columns
 * that hold amounts. `truth` has each transaction as "DATE AMOUNT", oldest first, and `traits` says what was chosen.
 */
export function inventStatement(seed) {
  const dice = diceFor(seed);
  const used = new Set();
  const word = () => {
    const text = Array.from({ length: 2 + dice.below(2) }, () => dice.pick(SYLLABLES)).join("");
    if (used.has(text)) return word();
    used.add(text);
    return text[0].toUpperCase() + text.slice(1);
  };
  const traits = {
    dates: dice.pick(Object.keys(DATES)),
    comma: dice.oneIn(2),
    thousands: dice.oneIn(2),
    money: dice.pick(["signed", "signed", "trailing", "brackets", "sides", "sidesSwapped", "marked", "unsigned"]),
    balance: !dice.oneIn(4),
    fee: dice.oneIn(6),
    ends: dice.pick(["none", "none", "dated", "undated", "titles", "total", "turnovers"]),
    newestFirst: dice.oneIn(3),
    reference: dice.oneIn(3),
    counter: dice.oneIn(4),
  };
  // With neither a balance nor signs, no reader could know the way; with no balance, nor could it know a fee.
  if (traits.money === "unsigned") traits.balance = true;
  if (!traits.balance || !["signed", "trailing", "brackets"].includes(traits.money)) traits.fee = false;

  const opening = 50_000 + dice.below(900_000);
  const rows = inventRows(dice, word, opening, traits.fee);
  const columns = chooseColumns(dice, traits);
  const cellsOf = cellWriter(traits, columns, { in: word(), out: word() });
  const ends = endRows(traits, rows, opening, word);
  const lines = [...ends.first, ...rows, ...ends.last];
  return {
    traits,
    above: ends.titles.map(([label, cents]) => [label, figure(cents, traits)]),
    header: columns.map(word),
    body: (traits.newestFirst ? lines.toReversed() : lines).map(cellsOf),
    figures: columns.flatMap((name, index) => (/amount|out|in$|fee|balance/.test(name) ? index : [])),
    truth: rows.map(({ day, cents, fee }) => `${day} ${((cents - fee) / 100).toFixed(2)}`),
  };
}

/** Most rows are spending, as in most accounts. */
function inventRows(dice, word, opening, withFees) {
  const count = 4 + dice.below(20);
  const shops = Array.from({ length: 6 }, () => `${word()} ${word()}`);
  let [time, balance] = [Date.UTC(2020 + dice.below(6), dice.below(12), 1 + dice.below(28)), opening];
  return Array.from({ length: count }, (_, index) => {
    time += dice.below(4) * 86_400_000;
    const cents = index % 4 === 2 ? 10_000 + dice.below(300_000) : -(100 + dice.below(40_000));
    const fee = withFees && dice.oneIn(2) ? 10 + dice.below(400) : 0;
    balance += cents - fee;
    const day = new Date(time).toISOString().slice(0, 10);
    return { day, text: dice.pick(shops), cents, fee, balance, reference: 100_000 + dice.below(900_000) };
  });
}

function chooseColumns(dice, { money, balance, fee, reference, counter }) {
  const amounts = { sides: ["out", "in"], sidesSwapped: ["in", "out"], marked: ["amount", "mark"] }[money] ?? [
    "amount",
  ];
  const figures = [...amounts, ...(fee ? ["fee"] : [])];
  const withBalance = !balance ? figures : dice.oneIn(5) ? ["balance", ...figures] : [...figures, "balance"];
  const texts = reference ? ["reference", "text"] : ["text"];
  const rest = dice.oneIn(4) ? [...withBalance, ...texts] : [...texts, ...withBalance];
  return [...(counter ? ["counter"] : []), "date", ...rest];
}

function endRows({ ends, balance }, rows, opening, word) {
  const closing = rows.at(-1).balance;
  const [first, last] = ends === "undated" ? [] : [rows[0].day, rows.at(-1).day];
  const balanceRow = (day, cents) => ({ day, text: word(), ...(balance ? { balance: cents } : { cents }) });
  const sum = (wanted) =>
    rows.map(({ cents, fee }) => cents - fee).reduce((all, one) => (wanted(one) ? all + one : all), 0);
  const turnovers = [sum((cents) => cents < 0), sum((cents) => cents > 0)].map((cents) => ({
    day: last,
    text: word(),
    cents,
  }));
  const none = { titles: [], first: [], last: [] };
  if (ends === "titles") return { ...none, titles: [opening, closing].map((cents) => [word(), cents]) };
  if (ends === "total") return { ...none, last: [{ text: word(), cents: closing - opening }] };
  if (ends === "none") return none;
  const tail = [...(ends === "turnovers" ? turnovers : []), balanceRow(last, closing)];
  return { ...none, first: [balanceRow(first, opening)], last: tail };
}

function cellWriter(traits, columns, marks) {
  const { money, dates } = traits;
  const isSigned = ["signed", "trailing", "brackets"].includes(money);
  return ({ day, text, cents, fee, balance, reference }, index) => {
    const size = cents === undefined ? "" : figure(Math.abs(cents), traits);
    const cells = {
      counter: reference ? String(index + 1) : "",
      date: day ? DATES[dates](day.split("-")) : "",
      text,
      reference: String(reference ?? ""),
      amount: isSigned && size ? figure(cents, traits) : size,
      mark: size && marks[cents < 0 ? "out" : "in"],
      out: cents < 0 ? size : "",
      in: cents >= 0 ? size : "",
      fee: fee ? figure(fee, traits) : "",
      balance: balance === undefined ? "" : figure(balance, traits),
    };
    return columns.map((name) => cells[name]);
  };
}

function figure(cents, { comma, thousands, money }) {
  const [whole, fraction] = (Math.abs(cents) / 100).toFixed(2).split(".");
  const grouped = thousands ? whole.replace(/\B(?=(\d{3})+$)/g, comma ? "." : ",") : whole;
  const digits = `${grouped}${comma ? "," : "."}${fraction}`;
  if (cents >= 0) return digits;
  return { trailing: `${digits}-`, brackets: `(${digits})` }[money] ?? `-${digits}`;
}
