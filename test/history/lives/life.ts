import { addDays, parseAmount } from "@banking-tool/sdk";

export const START = "2024-03-01";
// Holds settle, and late rows appear, within this many days.
export const LONGEST_LAG = 4;
export const LONGEST_POSTING = 5;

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
const MEMBERS = ["Anna", "Bernd", "Cora", "Dirk", "Elke"].flatMap((first) =>
  ["Adler", "Brandt", "Cramer", "Dietz", "Engel", "Fuchs"].map((last) => `${first} ${last}`),
);
export const PAYEES = [
  ...SHOPS,
  ...RESTAURANTS,
  ...MEMBERS,
  "Employer",
  "Blue Cafe",
  "Tram Fare",
  "Foreign fee",
  "Hotel Roma",
  "Lake Hardware",
  "Shield Insurance",
];

/**
 * How the files come. `downloads` overlap. `statements` follow on each other. `card` statements are cut by
 * posting date and show the day of purchase. `pieces` start and end within a day. A `feed` is asked from
 * where the history ends.
 */
const WAYS = ["downloads", "downloads", "downloads", "statements", "statements", "card", "card", "pieces", "feed"];

export const dateOf = (day) => addDays(START, Math.floor(day));
export const money = (cents) =>
  parseAmount(`${cents < 0 ? "-" : ""}${String(Math.abs(cents)).padStart(3, "0").replace(/\d\d$/, ".$&")}`);

/**
 * An account's true life. Times are days with a fraction. The bank shows an entry from `since` until
 * `until`; those without an end are the truth.
 */
export function inventLife(random) {
  const way = random.pick(WAYS);
  const isLive = way === "downloads" || way === "feed";
  const formats =
    way === "feed" ? ["ofx"] : random.shuffle(FORMATS).slice(0, way === "card" ? 1 : random.between(1, 5));
  const bank = {
    way,
    formats,
    days: way === "card" ? 150 : 70,
    renumbers: random.chance(0.3),
    marksHolds: random.chance(0.5),
    statesOneTime: way !== "feed" && random.chance(0.25),
    statesOneBalance: random.chance(0.2),
    roundPrices: random.pick([0.15, 0.15, 0.8]),
    // The formats that show the day of purchase.
    datesEarlier: way === "card" ? formats : way !== "pieces" && random.chance(0.25) ? ["csv"] : [],
    longestPosting: way === "card" ? LONGEST_POSTING : random.between(2, LONGEST_POSTING),
    isClub: way !== "card" && random.chance(0.2),
    commutes: random.chance(0.2),
    // Where downloads overlap, the next may start within a day, or be cut by the posting date.
    cutsRaggedly: way === "downloads" && random.chance(0.3),
    namesAccounts: random.chance(0.6),
    showsScheduled: way === "downloads" && random.chance(0.2),
    // Its files leave out a row that its balances include.
    dropsRow: random.chance(0.1),
  };
  const entries = [];
  const book = (time, cents, payee, more = {}) => {
    const entry = { id: `F${700100 + entries.length}`, day: Math.floor(time), since: time, cents, payee, ...more };
    entries.push(entry);
    return entry;
  };
  for (let day = 0; day < bank.days; day++) {
    const now = () => day + random.next();
    const cents = () => (random.chance(bank.roundPrices) ? random.pick([-1000, -2000]) : -random.between(500, 15000));
    const byCard = () => ({ boughtEarlier: random.between(0, bank.longestPosting) });
    if (day % 28 === 0) book(now(), 250_000, "Employer");
    for (let cups = 0; cups < 3 && random.chance(0.3); cups++) book(now(), -350, "Blue Cafe", byCard());
    for (const _ of way === "card" ? [1, 2, 3] : [1])
      if (random.chance(0.6)) book(now(), cents(), random.pick(SHOPS), byCard());
    for (const _ of bank.commutes && day % 7 < 5 ? [1, 2] : []) book(now(), -290, "Tram Fare", byCard());
    for (const [member, name] of bank.isClub ? MEMBERS.entries() : []) {
      if ((day + 28 - (member % 4)) % 28 === 3) book(now(), 2400, name, { member, reference: `DUES-${member}-${day}` });
    }
    // The last days have no quirks, so that all of them are settled at the end.
    if (day >= bank.days - 3 * LONGEST_LAG || way === "card") continue;
    const soon = () => now() + random.between(1, LONGEST_LAG - 1);
    if (way !== "pieces" && random.chance(0.08)) book(now(), cents(), random.pick(SHOPS), { since: soon() });
    if (random.chance(0.05))
      book(now(), -random.between(50, 300), "Foreign fee", { id: book(now(), cents(), "Hotel Roma").id });
    if (random.chance(0.15)) {
      const until = soon();
      const hold = book(now(), cents(), random.pick(RESTAURANTS), { until, pending: bank.marksHolds || !isLive });
      const vanishes = bank.marksHolds && random.chance(0.2);
      if (!vanishes) book(until, hold.cents - random.pick([0, random.between(1, 100)]), hold.payee);
    }
    if (way !== "pieces" && formats.includes("ofx") && !bank.renumbers && random.chance(0.03)) {
      const until = soon();
      const wrong = book(now(), cents(), "Lake Hardware", { until });
      book(until, wrong.cents - 900, wrong.payee, { day, replaces: wrong.id });
    }
  }
  if (bank.showsScheduled) book(random.between(30, bank.days - 2), -8731, "Shield Insurance", { isScheduled: true });
  if (bank.dropsRow) random.pick(entries.filter(({ until, replaces }) => !until && !replaces)).isDropped = true;
  entries.sort((a, b) => a.day - b.day || a.since - b.since);
  return { bank, entries };
}
