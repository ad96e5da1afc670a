import { History } from "@banking-tool/core";
import { createContext, daysBetween } from "@banking-tool/sdk";
import { storeDelivery } from "../../../packages/core/src/deliveries/store-delivery.ts";
import { migrate } from "../../../packages/core/src/store/migrate.ts";
import { openSqlite } from "../../../packages/core/src/store/sqlite.ts";
import { through } from "../../support/history.ts";
import { dice } from "./dice.ts";
import { cutIntoFiles, instant, view } from "./files.ts";
import { dateOf, inventLife, LONGEST_POSTING, money, PAYEES, START } from "./life.ts";

export async function openStore(file) {
  const db = await openSqlite(file);
  await db.query("PRAGMA synchronous = OFF");
  await migrate(db, async () => {});
  const at = (now) => new History({ db, now: () => now });
  return { db, at, history: at(new Date("2024-12-01")) };
}

/** Sends a file through its format, as a user's would come. */
async function asRead({ format, statement, at, opening }) {
  // CSV and QIF cannot say that a statement is empty.
  if (format && statement.transactions.length === 0) return [];
  const statements = format ? await through(format, statement, at) : [statement];
  // Our exporters work the opening balance out from the rows, where a bank's includes a row that it left out.
  for (const balance of statements[0].balances) if (balance.type === "opening") balance.amount = opening;
  return statements.map(({ iban: _iban, bankCode: _bankCode, accountNumber: _number, name: _name, ...rest }) => rest);
}

/** Stores statements for one person. Those of a couple have the same two parts, as the files of one app do. */
function deliverer({ db }, person, isCouple) {
  const savings = { name: "Savings", source: "app", balances: [], transactions: [] };
  return async (statements, at, origin = { file: "file" }) => {
    const accounts = structuredClone(
      isCouple ? [...statements.map((one) => ({ ...one, name: "Current" })), savings] : statements,
    );
    const incoming = {
      context: { ...createContext(), accounts },
      format: "test",
      choice: { account: person },
      ...origin,
    };
    return (await db.transaction((tx) => storeDelivery(tx, incoming, at))).delivery;
  };
}

/** Imports in random order, with repeats and undos. Returns the files that stay. */
async function importAtRandom({ history }, deliver, { needed, extra }, random) {
  const [undone, kept] = [[], []];
  for (const file of random.shuffle([...needed, ...extra, random.pick(needed), random.pick(needed)])) {
    const statements = await asRead(file);
    if (statements.length === 0) continue;
    if (random.chance(0.15)) await history.undo((await deliver(statements, file.delivered)).id);
    const { id } = await deliver(statements, file.delivered);
    if (extra.includes(file) && random.chance(0.4)) undone.push(id);
    else kept.push({ ...file, statements });
  }
  for (const id of undone) await history.undo(id);
  return kept;
}

/** Asks from where the history ends. At times the feed is stale, the clock wrong, or a file has a row of the future. */
async function fetchInTurn(store, deliver, life, selector, random) {
  const staleFrom = random.chance(0.5) ? random.between(10, 35) : Number.POSITIVE_INFINITY;
  const staleTo = staleFrom + random.between(5, 30);
  const user = { user: { id: "1", name: "bank" } };
  for (let time = 1; time < life.bank.days + 10; time += random.between(1, 9) + random.next()) {
    const at = instant(time + (random.chance(0.05) ? 365 : 0));
    const [{ resumeFrom } = {}] = await store.at(instant(time)).coverage(selector);
    const from = resumeFrom ? Math.max(0, daysBetween(START, resumeFrom)) : 0;
    const known = time > staleFrom && time < staleTo ? staleFrom : time;
    const { statement } = view(life, "ofx", from, Math.floor(known), known);
    const days = [{ from: dateOf(from), to: at.toISOString().slice(0, 10) }];
    await deliver([{ ...statement, source: "ofx", coverage: { ...statement.coverage, days } }], at, user);
  }
  return [{ listed: life.entries.filter(({ isDropped }) => !isDropped) }];
}

function payeeOf({ payee, purpose }) {
  const text = `${payee}${purpose}`.toLowerCase().replace(/\s/g, "");
  return PAYEES.find((name) => text.includes(name.toLowerCase().replace(/\s/g, "")));
}

/** Takes from `rows` one of the entry's payee and amount, and where dates can be told, of its date. */
function take(rows, entry, hasOneDate) {
  const index = rows.findIndex(
    (row) =>
      row.amount === money(entry.cents) &&
      payeeOf(row) === entry.payee &&
      (!hasOneDate || row.date === dateOf(entry.day)),
  );
  return index >= 0 && rows.splice(index, 1).length > 0;
}

/** Lives one invented life, or two side by side, and holds the history against the truth. */
export async function live(store, seed) {
  const random = dice(seed);
  const isCouple = random.chance(0.1);
  const results = [];
  for (const person of isCouple ? ["sam", "alex"] : ["one"]) {
    results.push(await liveOne(store, person, isCouple, random));
  }
  return results;
}

async function liveOne(store, person, isCouple, random) {
  const life = inventLife(random);
  const { bank } = life;
  const selectorOf = (name) => ({ accountNumber: isCouple ? `${name}/Current` : name });
  const [accounts, deliver] = [selectorOf(person), deliverer(store, person, isCouple)];
  const kept =
    bank.way === "feed"
      ? await fetchInTurn(store, deliver, life, accounts, random)
      : await importAtRandom(store, deliver, cutIntoFiles(life, random), random);
  const rows = await store.history.transactions({ accounts });
  const review = await store.history.review({ accounts });
  const [check] = await store.history.check(accounts);

  const delivered = new Set(kept.flatMap(({ listed }) => listed));
  const final = life.entries.filter(({ until }) => !until);
  const isListed = ({ id }) =>
    2 * Number(review.some((item) => item.id === id)) + Number(review.some((item) => item.candidate?.id === id));
  const [surplus, held] = [rows.toSorted((a, b) => isListed(a) - isListed(b)), review.filter((item) => item.held)];
  const hasOneDate = !bank.formats.some((format) => bank.datesEarlier.includes(format));
  const lacking = final.filter((entry) => delivered.has(entry) && !take(surplus, entry, hasOneDate));
  // A wrong row is excused only if it is itself in review, or stands in for the true row that is held beside it.
  const waiting = [...held];
  const lost = lacking.filter((entry) => !take(waiting, entry, true)).filter((entry) => !take(waiting, entry, false));
  // Balances may show that an equal purchase, which the files left out, is there.
  for (const entry of hasOneDate ? [] : final.filter((one) => !delivered.has(one)))
    if (take(surplus, entry, false)) delivered.add(entry);
  const doubled = surplus.filter(
    ({ id }) => !review.some((item) => item.id === id || (item.candidate?.id === id && !waiting.includes(item))),
  );
  const faults = [
    ...lost.map(({ day, cents, payee }) => `lost ${dateOf(day)} ${money(cents)} ${payee}`),
    ...doubled.map((row) => `doubled ${row.date} ${row.amount} ${payeeOf(row)}`),
  ];

  const absent = [...lacking, ...final.filter((entry) => !delivered.has(entry))];
  const wrongDays = [...absent.map(({ day }) => dateOf(day)), ...surplus.map(({ date }) => date)];
  // Where the day of a wrong row is not sure, neither is whether the balances reach it.
  const margin = hasOneDate ? LONGEST_POSTING : 3 * LONGEST_POSTING;
  const isChecked = (day) =>
    daysBetween(check.checked.from, day) >= margin && daysBetween(day, check.checked.to) >= margin;
  // Where sources date differently, an absent row may be any of its equals, so its day is not known.
  const hasKnownDay = ({ isDropped, cents }) => isDropped || final.filter((one) => one.cents === cents).length === 1;
  const knownDays = hasOneDate ? wrongDays : absent.filter(hasKnownDay).map(({ day }) => dateOf(day));
  if (check.status === "agrees" && knownDays.some(isChecked))
    faults.push(`check agrees despite ${knownDays.filter(isChecked)}`);
  // One wrong balance under just two files cannot be told from a missing row.
  const falseBalances = new Set(
    kept
      .filter(({ format, statements }) => format === "ofx" && statements[0].transactions.length > 0)
      .map(({ statement }) => JSON.stringify([statement.coverage.days, statement.transactions])),
  );
  const isMisled = bank.statesOneBalance && falseBalances.size > 0 && falseBalances.size < 3;
  if (check.status === "differs" && wrongDays.length === 0 && !isMisled)
    faults.push(`check differs: ${JSON.stringify(check.differences)}`);

  if (bank.way !== "feed" && random.chance(0.25)) {
    const atOnce = `${person}again`;
    for (const { statements, delivered: at } of random.shuffle(kept))
      await deliverer(store, atOnce, isCouple)(statements, at);
    const count = (list, amount) => list.filter((row) => row.amount === amount).length;
    const again = await store.history.transactions({ accounts: selectorOf(atOnce) });
    // Which row is asked about depends on which came first.
    const asked = [...review, ...(await store.history.review({ accounts: selectorOf(atOnce) }))];
    const odd = [...rows, ...again].filter(
      ({ amount }) => Math.abs(count(rows, amount) - count(again, amount)) > count(asked, amount),
    );
    if (odd.length > 0) faults.push(`depends on the order of imports: ${odd[0].amount}`);
  }
  return { bank, kept, review, rows: final.length, status: check.status, faults };
}
