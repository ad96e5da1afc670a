import { addDays, parseAmount, sumAmounts } from "@banking-tool/sdk";

const DAYS = 70;
const START = "2024-03-01";
// Holds settle, and late rows appear, within this many days; downloads overlap by more.
const LONGEST_LAG = 4;
const FORMATS = ["ofx", "csv", "qif", "mt940", "camt"];
const SHOPS = [
  "Corner Grocer",
  "City Transit",
  "Harbor Books",
  "North Power",
  "Hill Pharmacy",
  "Metro Fuel",
  "Oak Dental",
];
const RESTAURANTS = ["Luigis Trattoria", "Golden Dragon", "River Grill"];
const WORDINGS = {
  ofx: ({ payee }) => ({ payee: payee.toUpperCase() }),
  csv: ({ payee }) => ({ payee, purpose: "Card payment" }),
  qif: ({ payee }) => ({ payee: `POS ${payee.toUpperCase()} 0417` }),
  mt940: ({ payee }) => ({ purpose: `KARTENZAHLUNG ${payee}` }),
  camt: ({ payee }) => ({ payee: `${payee} GmbH`, purpose: "Debitk. 5" }),
};

/** A seeded generator (mulberry32) with the few draws that a life needs. */
export function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  function next() {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  const between = (least, most) => least + Math.floor(next() * (most - least + 1));
  const shuffle = (items) =>
    items
      .map((item) => [next(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return {
    next,
    between,
    shuffle,
    chance: (odds) => next() < odds,
    pick: (items) => items[between(0, items.length - 1)],
  };
}

const dateOf = (day) => addDays(START, Math.floor(day));
const money = (cents) =>
  parseAmount(`${cents < 0 ? "-" : ""}${String(Math.abs(cents)).padStart(3, "0").replace(/\d\d$/, ".$&")}`);

/**
 * An account's true life. Times are days with a fraction. The bank shows an entry from `since` until
 * `until`; those without an end are the truth.
 */
export function inventLife(random) {
  const sendsStatements = random.chance(0.25);
  const bank = {
    renumbers: random.chance(0.3),
    marksHolds: random.chance(0.5),
    sendsStatements,
    statesOneTime: random.chance(0.25),
    statesOneBalance: random.chance(0.25),
    roundPrices: random.pick([0.15, 0.15, 0.8]),
    // Between files that do not overlap, a shifted date would lose or double a row beyond anybody's telling.
    datesCsvEarlier: !sendsStatements && random.chance(0.25),
    formats: random.shuffle(FORMATS).slice(0, random.between(1, 5)),
  };
  const entries = [];
  const book = (time, cents, payee, more) => {
    const entry = { id: `F${700100 + entries.length}`, day: Math.floor(time), since: time, cents, payee, ...more };
    entries.push(entry);
    return entry;
  };
  for (let day = 0; day < DAYS; day++) {
    const now = () => day + random.next();
    const cents = () => (random.chance(bank.roundPrices) ? random.pick([-1000, -2000]) : -random.between(500, 15000));
    if (day % 28 === 0) book(now(), 250_000, "Employer");
    for (let cups = 0; cups < 3 && random.chance(0.3); cups++) book(now(), -350, "Blue Cafe");
    if (random.chance(0.6)) book(now(), cents(), random.pick(SHOPS), { boughtEarlier: random.between(0, 2) });
    // The last days have no quirks, so that all of them are settled at the end.
    if (day >= DAYS - 3 * LONGEST_LAG) continue;
    if (random.chance(0.08))
      book(now(), cents(), random.pick(SHOPS), { since: now() + random.between(1, LONGEST_LAG - 1) });
    if (random.chance(0.05))
      book(now(), -random.between(50, 300), "Foreign fee", { id: book(now(), cents(), "Hotel Roma").id });
    if (random.chance(0.15)) {
      const until = now() + random.between(1, LONGEST_LAG - 1);
      const hold = book(now(), cents(), random.pick(RESTAURANTS), { until, pending: bank.marksHolds });
      const vanishes = bank.marksHolds && random.chance(0.2);
      if (!vanishes) book(until, hold.cents - random.pick([0, random.between(1, 100)]), hold.payee);
    }
    if (bank.formats.includes("ofx") && !bank.renumbers && random.chance(0.03)) {
      const until = now() + random.between(1, LONGEST_LAG - 1);
      const wrong = book(now(), cents(), "Lake Hardware", { until });
      book(until, wrong.cents - 900, wrong.payee, { day, replaces: wrong.id });
    }
  }
  entries.sort((a, b) => a.day - b.day || a.since - b.since);
  return {
    bank,
    entries,
    truth: entries.filter(({ until }) => !until).map(({ day, cents }) => [dateOf(day), money(cents)]),
  };
}

function view({ bank, entries }, format, from, to, time) {
  const shown = entries.filter(({ since, until = Number.POSITIVE_INFINITY }) => since <= time && time < until);
  const dayOf = (entry) =>
    Math.max(0, entry.day - (format === "csv" && bank.datesCsvEarlier ? (entry.boughtEarlier ?? 0) : 0));
  const listsPending = format === "ofx" && bank.marksHolds;
  const listed = shown.filter((entry) => (entry.pending ? listsPending : dayOf(entry) >= from && dayOf(entry) <= to));
  const transactions = listed.map((entry, index) => ({
    status: entry.pending ? "pending" : "booked",
    date: dateOf(dayOf(entry)),
    amount: money(entry.cents),
    currency: "EUR",
    externalId: format === "csv" || entry.pending ? undefined : bank.renumbers ? String(index + 1) : entry.id,
    corrects: format === "ofx" && entry.replaces ? { externalId: entry.replaces, action: "replace" } : undefined,
    ...WORDINGS[format](entry),
  }));
  const closing = sumAmounts(
    shown.filter(({ day, pending }) => !pending && day <= to).map(({ cents }) => money(cents)),
  );
  const at = bank.statesOneTime ? new Date("2024-11-01") : new Date(Date.parse(START) + time * 86_400_000);
  const statement = {
    transactions,
    balances: [
      { type: "booked", amount: bank.statesOneBalance ? "1000.00" : closing, currency: "EUR", date: dateOf(to) },
    ],
    coverage: { days: [{ from: dateOf(from), to: dateOf(to) }], asOf: at.toISOString(), listsPending },
  };
  return { format, statement, at };
}

function intradayReport(life, time) {
  const day = Math.floor(time);
  const { statement, at } = view(
    { ...life, entries: life.entries.filter(({ until }) => !until) },
    "camt",
    day,
    day,
    time,
  );
  const coverage = { incremental: true, asOf: new Date(Date.parse(START) + time * 86_400_000).toISOString() };
  return { statement: { ...statement, source: "camt", balances: [], coverage }, at };
}

/** Downloads that overlap enough to tell the whole truth, and extra ones that add nothing to it. */
export function cutIntoDeliveries(life, random) {
  const format = () => random.pick(life.bank.formats);
  const needed = [];
  for (let last = 0; last < DAYS; ) {
    const time = last + random.between(2, 16) + random.next();
    const from = Math.max(0, Math.floor(last) - LONGEST_LAG - random.between(3, 10));
    // Statements follow on each other, and are made once their days have settled.
    if (life.bank.sendsStatements)
      needed.push(view(life, format(), Math.ceil(last), Math.floor(time), time + LONGEST_LAG + 1));
    else needed.push(view(life, format(), from, Math.floor(time), time));
    last = time;
  }
  const extra = Array.from({ length: random.between(1, 4) }, () => {
    const time = random.between(5, DAYS) + random.next();
    if (random.chance(0.3)) return intradayReport(life, time);
    // Without an overlap, no later file would show that a row of an unsettled day was a hold.
    const to = Math.floor(time) - (life.bank.sendsStatements ? LONGEST_LAG + 1 : random.pick([0, 0, 5]));
    return view(life, format(), Math.max(0, to - random.between(0, 30)), to, time);
  });
  return { needed, extra };
}
