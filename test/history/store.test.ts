import { describe, expect, it } from "vitest";
import { deleteHistory, hasHistory, mergeHistories } from "../../packages/core/src/history/index.ts";
import { rematch } from "../../packages/core/src/history/rematch.ts";
import { openHistory, permutations } from "../support/history.ts";
import { statement } from "../support/statement-lines.ts";

const ofx = (days, rows, more) => statement("ofx", days, rows, more);
const csv = (rows, more) => statement("csv", "", rows, more);

const RENT = "01-02 -900.00 Landlord #R";
const GROCER = "01-12 -41.20 Corner Grocer #G";
const BOOKS = "01-18 -15.00 Harbor Books #B";
const HOLD = "01-14 -40.00 Luigis Trattoria #H";
const BOOKING = "01-17 -46.00 Luigis Trattoria #F";

const idsOf = async (history, filter?) => (await history.transactions(filter)).map(({ id }) => id);

describe("a delivery", () => {
  it("counts its rows, and its plan names each with its id and rule", async () => {
    const { deliver, history } = await openHistory();
    await deliver(ofx("01-01..01-15", [RENT, GROCER]));
    const delivery = await deliver(ofx("01-10..01-31", [GROCER, BOOKS, "01-30 -1.00 Shop pending"]));
    expect(delivery).toMatchObject({ id: "2", added: 1, known: 1, review: 0, pending: 1, warnings: [] });
    const [, grocer, books] = await idsOf(history);
    expect([...delivery.plan()].map(({ outcome, rule, transaction }) => [outcome, rule, transaction.id])).toEqual([
      ["known", "bank-id", grocer],
      ["added", undefined, books],
      ["pending", undefined, undefined],
    ]);
  });

  it("reports a replaced hold and a correction, once", async () => {
    const { deliver } = await openHistory();
    await deliver(ofx("01-01..01-15", [RENT, GROCER, HOLD]));
    const rows = [GROCER, BOOKING, "01-20 -900.00 Landlord #D deletes:R"];
    const delivery = await deliver(ofx("01-10..01-31", rows));
    expect(delivery).toMatchObject({ added: 0, known: 3, replaced: 1, corrected: 1 });
    expect(delivery.warnings).toEqual([
      'The hold 2024-01-14 -40.00 EUR "Luigis Trattoria" was replaced by its booking 2024-01-17 -46.00 EUR "Luigis Trattoria".',
      'The bank deleted 2024-01-02 -900.00 EUR "Landlord".',
    ]);
    expect(await deliver(ofx("01-10..02-05", rows))).toMatchObject({ replaced: 0, corrected: 0, warnings: [] });
  });

  it("asks about a known row under a new id on the one day that two files share", async () => {
    const { deliver } = await openHistory();
    await deliver(ofx("01-01..01-12", [RENT, GROCER]));
    const delivery = await deliver(ofx("01-12..01-31", [`${GROCER}2`, BOOKS]));
    expect(delivery).toMatchObject({ added: 1, known: 0, review: 1 });
  });

  it("replaces the earlier reading of its file, whose rows keep their ids and edits", async () => {
    const { deliver, history } = await openHistory();
    await deliver(csv([RENT, GROCER.replace("-41", "41")]), { hash: "same" });
    expect(await deliver(csv([RENT, GROCER.replace("-41", "41")]), { hash: "same" })).toMatchObject({ warnings: [] });
    const ids = await idsOf(history);
    await history.edit(ids[1], { note: "mine" });
    const again = await deliver(statement("csv:other", "", [RENT, GROCER]), { hash: "same" });
    expect(again.warnings).toEqual([expect.stringContaining("replaces import 1 and 2")]);
    expect(await history.transactions()).toMatchObject([
      { id: ids[0], amount: "-900.00" },
      { id: ids[1], amount: "-41.20", edit: { note: "mine" } },
    ]);
    expect((await history.imports()).map(({ id }) => id)).toEqual([again.id]);
  });

  it.each([
    ["other signs", (line) => line.replace(" -", " ")],
    ["another decimal mark", (line) => line.replace(/\.(\d\d)/, "$1.00")],
  ])("is refused when an earlier file has its rows with %s", async (_, misread) => {
    const { deliver, lines } = await openHistory();
    await deliver(csv([RENT, GROCER].map(misread)), { hash: "one" });
    await expect(deliver(csv([RENT, GROCER, BOOKS]), { hash: "other" })).rejects.toMatchObject({
      code: "other-reading",
      remedy: { action: "reread-import", importId: "1" },
    });
    expect(await lines()).toHaveLength(2);
  });

  it("is not trusted with ids, edits or the mark of a manual row", async () => {
    const { deliver, history } = await openHistory();
    const given = ofx("01-01..01-31", [RENT]);
    Object.assign(given.transactions[0], { id: "mine", edit: { payee: "x" }, formerIds: ["old"], manual: true });
    await deliver(given);
    const [row] = await history.transactions();
    expect(row.id).toMatch(/^[\da-z]{10}-1$/);
    expect([row.edit, row.formerIds, row.manual]).toEqual([undefined, undefined, undefined]);
  });

  it("keeps the first source's text and the order of its rows, and adds the id that another knows", async () => {
    const { deliver, history } = await openHistory();
    await deliver(csv(["01-12 -9.00 Zoo", "01-12 -41.20 Grocer"]));
    await deliver(ofx("01-01..01-31", [GROCER, "01-12 -9.00 ZOO LTD #Z"]));
    expect(await history.transactions()).toMatchObject([
      { payee: "Zoo", externalId: "Z" },
      { payee: "Grocer", externalId: "G" },
    ]);
  });

  it.each([
    ["a report with its details", ["01-15 25.00 Fees"], true],
    ["a report of the single payments", ["01-15 10.00 Ann", "01-15 15.00 Bob"], false],
  ])("keeps the items of a batch that %s brings, in either order", async (_, rows, hasItems) => {
    const items = [
      { amount: "10.00", payee: "Ann" },
      { amount: "15.00", payee: "Bob" },
    ];
    const details = statement("camt", "", rows, { incremental: true });
    if (hasItems) details.transactions[0].items = items;
    for (const order of permutations([statement("camt", "01-15..01-15", ["01-15 25.00 Fees"]), details])) {
      const { deliver, history } = await openHistory();
      for (const given of order) await deliver(given);
      expect(await history.transactions()).toMatchObject([{ amount: "25.00", items }]);
    }
  });

  it("pairs a row with its namesake a day later rather than with a stranger on its own day", async () => {
    const { deliver, history } = await openHistory();
    await deliver(csv([RENT, "01-10 -20.00 Metro Fuel", "01-11 -20.00 River Cinema", BOOKS]));
    await deliver(ofx("01-01..01-31", [RENT, "01-11 -20.00 METRO FUEL #F", "01-12 -20.00 RIVER CINEMA #C", BOOKS]));
    expect((await history.transactions()).slice(1, -1)).toMatchObject([
      { date: "2024-01-11", payee: "Metro Fuel", externalId: "F" },
      { date: "2024-01-12", payee: "River Cinema", externalId: "C" },
    ]);
  });

  it("gives each balance once, and the newest holdings, in any order", async () => {
    const { deliver, history } = await openHistory();
    const withUnits = (days, closing, units) => ({ ...ofx(days, [], { closing }), holdings: [{ ticker: "X", units }] });
    const [old, recent] = [withUnits("01-01..01-31", "1.00", "5.00"), withUnits("02-01..02-29", "2.00", "7.00")];
    for (const given of [recent, old, old])
      await deliver(given, { securities: [{ id: "X", name: given.holdings[0].units }] });
    const { accounts, securities } = await history.context();
    expect(accounts).toMatchObject([
      { id: "1", balances: [{ amount: "1.00" }, { amount: "2.00" }], holdings: [{ units: "7.00" }] },
    ]);
    expect(securities).toEqual([{ id: "X", name: "7.00" }]);
    expect((await history.balances()).accounts[0].balances).toMatchObject([{ type: "booked", amount: "2.00" }]);
  });

  it("made by download replaces the pending rows of the one before, even when its content is an older one's", async () => {
    const { deliver, lines } = await openHistory();
    const seen = [];
    for (const [hour, rows] of [[], [`${HOLD} pending`], [], [`${HOLD} pending`]].entries()) {
      const origin = { file: undefined, user: "me", at: new Date(Date.UTC(2024, 0, 15, hour)) };
      await deliver(ofx("01-01..01-15", [RENT, ...rows], { listsPending: true }), origin);
      seen.push((await lines("1", { pending: true })).length);
    }
    expect(seen).toEqual([1, 2, 1, 2]);
    expect(await lines()).toEqual(["01-02 -900.00"]);
  });
});

it("daily year-to-date files give what a fresh matching gives, and survive the undoing of the earlier ones", async () => {
  const { db, deliver, history } = await openHistory();
  const dayOf = (number) => new Date(Date.UTC(2024, 0, number)).toISOString().slice(5, 10);
  const rows = Array.from({ length: 60 }, (_, day) => `${dayOf(day + 1)} -${(day % 7) + 1}.00 Shop ${day % 3}`);
  for (let end = 50; end <= 60; end++) {
    const hold = `${dayOf(end)} -${end}.00 Luigis`;
    const booked = Array.from({ length: end - 50 }, (_, day) => `${dayOf(51 + day)} -${50 + day}.50 Luigis`);
    const all = [...rows.slice(0, end), ...booked, hold].sort((a, b) => a.slice(0, 5).localeCompare(b.slice(0, 5)));
    expect(await deliver(ofx(`01-01..${dayOf(end)}`, all))).toMatchObject(end > 50 ? { added: 2, review: 0 } : {});
  }
  const stored = () => db.query("SELECT * FROM transactions ORDER BY id");
  const [before, listed] = [await stored(), await history.transactions()];
  expect(listed).toHaveLength(71);
  await db.transaction((tx) => rematch(tx, "1", [{ from: "2024-01-01", to: "2024-03-01" }]));
  const essence = (records) =>
    records.map(({ id, state, day, shown, sightings }) => [
      id,
      state,
      day,
      shown,
      JSON.parse(sightings ?? "[]").sort(),
    ]);
  expect(essence(await stored())).toEqual(essence(before));
  for (let id = 1; id <= 10; id++) await history.undo(String(id));
  expect((await history.transactions()).map(({ id }) => id)).toEqual(listed.map(({ id }) => id));
});

describe("ids and edits", () => {
  it.each(["", " pending"])("pass from a%s hold to its booking", async (mark) => {
    const { deliver, history } = await openHistory();
    await deliver(ofx("01-01..01-15", [GROCER, HOLD + mark]));
    const [, id] = await idsOf(history, { pending: true });
    await history.edit(id, {
      category: "Meals",
      splits: ["-10.00", "-30.00"].map((amount) => ({ amount, category: "x" })),
    });
    await deliver(ofx("01-10..01-31", [GROCER, BOOKING]));
    const edit = { category: "Meals", splits: [{ amount: "-10.00" }, { amount: "-36.00" }] };
    expect(await history.get(id)).toMatchObject({ id, status: "booked", amount: "-46.00", edit });
  });

  it("stay when an older file arrives", async () => {
    const { deliver, history } = await openHistory();
    await deliver(ofx("01-10..01-31", [GROCER, BOOKING]));
    const ids = await idsOf(history);
    await deliver(ofx("01-01..01-15", [GROCER, HOLD]));
    expect(await idsOf(history)).toEqual(ids);
  });

  it("stay, for twins that change partners", async () => {
    const { deliver, history } = await openHistory();
    await deliver(statement("qif", "01-01..01-31", ["01-15 -3.50 Card"]));
    await deliver(ofx("01-01..01-31", ["01-15 -3.50 Blue Cafe #1", "01-15 -3.50 Park Bakery #2"]));
    const ids = await idsOf(history);
    await deliver(csv(["01-15 -3.50 Park Bakery"]));
    expect((await idsOf(history)).sort()).toEqual(ids.sort());
  });

  it("are the same in a rebuilt history, and other rows never get them", async () => {
    const [one, rebuilt, other] = [await openHistory(), await openHistory(), await openHistory()];
    for (const store of [one, rebuilt]) await store.deliver(ofx("01-01..01-31", [RENT]));
    await other.deliver(ofx("01-01..01-31", [GROCER]));
    expect(await idsOf(rebuilt.history)).toEqual(await idsOf(one.history));
    expect(await idsOf(other.history)).not.toEqual(await idsOf(one.history));
  });

  it("add up over several edits, and refuse splits that do not fit", async () => {
    const { deliver, history } = await openHistory();
    await deliver(ofx("01-01..01-31", [RENT]));
    const [id] = await idsOf(history);
    await history.edit(id, { payee: "Ann", note: "January" });
    expect(await history.edit(id, { payee: undefined, note: null })).toMatchObject({
      payee: "Landlord",
      edit: { payee: "Ann", note: null },
    });
    await expect(history.edit(id, { splits: [{ amount: "-1.00", category: "x" }] })).rejects.toMatchObject({
      code: "bad-split",
    });
    await expect(history.edit("%", {})).rejects.toMatchObject({ code: "no-such-transaction" });
  });
});

describe("undo", () => {
  it("removes only what no other delivery has seen, and ids and edits come back with the file", async () => {
    const { deliver, history, lines } = await openHistory();
    const first = ofx("01-01..01-15", [RENT, GROCER]);
    await deliver(first);
    await deliver(ofx("01-10..01-31", [GROCER, BOOKS]));
    const ids = await idsOf(history);
    await history.edit(ids[0], { note: "mine" });
    expect(await history.undo("1")).toMatchObject({ removed: 1 });
    expect(await idsOf(history)).toEqual(ids.slice(1));
    expect((await history.imports()).map(({ id }) => id)).toEqual(["2"]);
    await deliver(first);
    expect(await idsOf(history)).toEqual(ids);
    expect(await history.get(ids[0])).toMatchObject({ edit: { note: "mine" } });
    await expect(history.undo("1")).rejects.toMatchObject({ code: "no-such-import" });
    for (const id of ["2", "3"]) await history.undo(id);
    expect(await lines()).toEqual([]);
  });

  it("of one of two equal files changes nothing", async () => {
    const { deliver, history, lines } = await openHistory();
    for (const _ of [1, 2]) await deliver(ofx("01-01..01-15", [RENT], { closing: "1.00" }));
    await history.undo("1");
    expect(await lines()).toEqual(["01-02 -900.00"]);
    await history.undo("2");
    expect((await history.context()).accounts).toMatchObject([{ transactions: [], balances: [] }]);
  });

  it("brings back a replaced hold, a deleted row and a pending row that vanished", async () => {
    const { deliver, history } = await openHistory();
    await deliver(ofx("01-01..01-15", [RENT, GROCER, HOLD, "01-15 -5.00 Shop pending"]));
    const before = await history.transactions({ pending: true });
    await deliver(ofx("01-10..01-31", [GROCER, BOOKING]));
    await deliver(ofx("06-01..06-30", ["06-20 -900.00 Landlord #D deletes:R"], { listsPending: true }));
    expect(await history.transactions({ pending: true })).toHaveLength(2);
    for (const id of ["2", "3"]) await history.undo(id);
    expect(await history.transactions({ pending: true })).toEqual(before);
  });
});

describe("review", () => {
  const twoCoffees = ofx("01-01..01-31", [RENT, "01-09 -3.50 Blue Cafe #1", "01-12 -3.50 Blue Cafe #2", BOOKS]);
  const oneCoffee = (...more) => csv([RENT, "01-10 -3.50 Blue Cafe", BOOKS, ...more]);
  const LATER = "02-09 -1.00 Shop";

  async function withDoubt(order = [twoCoffees, oneCoffee(LATER)]) {
    const store = await openHistory();
    await store.deliver(order[0]);
    expect(await store.deliver(order[1])).toMatchObject({ review: 1, warnings: [expect.stringContaining("is held")] });
    const [item, ...others] = await store.history.review();
    expect(others).toEqual([]);
    expect(item).toMatchObject({ held: true, date: "2024-01-10", candidate: { date: "2024-01-09" } });
    return { ...store, item };
  }

  it.each(["merge", "keep", "drop"])(
    "%s can be taken back, and the row is up for review as it was",
    async (verdict) => {
      const { history, lines, item } = await withDoubt();
      const before = await lines();
      const answer = await history[verdict](item.id);
      expect(await history.review()).toEqual([]);
      await history.retract(answer);
      expect(await history.review()).toEqual([item]);
      expect(await lines()).toEqual(before);
      await expect(history.retract(answer)).rejects.toMatchObject({ code: "no-such-decision" });
    },
  );

  it.each(permutations([twoCoffees, oneCoffee(LATER)]))(
    "merge is remembered, and the id lives on (%#)",
    async (...order) => {
      const { deliver, history, lines, item } = await withDoubt(order);
      await history.merge(item.id);
      expect(await deliver(oneCoffee(LATER, "02-10 -2.00 Shop"))).toMatchObject({ review: 0, added: 1 });
      expect(await history.review()).toEqual([]);
      expect((await lines()).filter((line) => line.endsWith("-3.50"))).toEqual(["01-09 -3.50", "01-12 -3.50"]);
      expect(await history.get(item.id)).toMatchObject({ id: item.candidate.id, formerIds: [item.id] });
    },
  );

  it("keep is remembered", async () => {
    const { deliver, history, item } = await withDoubt();
    await history.keep(item.id);
    await deliver(oneCoffee(LATER, "02-10 -2.00 Shop"));
    expect(await history.review()).toEqual([]);
    expect(await idsOf(history)).toContain(item.id);
  });

  it("keep splits what was merged, and gives its id back", async () => {
    const { history, item } = await withDoubt();
    await history.merge(item.id, item.candidates[1].id);
    await history.keep(item.id);
    expect(await history.get(item.id)).toMatchObject({ id: item.id, date: "2024-01-10" });
    await expect(history.keep(item.id)).rejects.toMatchObject({ code: "not-under-review" });
  });

  it("keep splits a hold from what was taken for its booking", async () => {
    const { deliver, history, lines } = await openHistory();
    await deliver(ofx("01-01..01-15", [GROCER, HOLD]));
    await deliver(ofx("01-10..01-31", [GROCER, BOOKING]));
    await history.keep((await idsOf(history))[1]);
    expect(await lines()).toEqual(["01-12 -41.20", "01-14 -40.00", "01-17 -46.00"]);
  });

  it("a doubt ends with the delivery that raised it", async () => {
    const { history, item } = await withDoubt();
    await history.undo("1");
    expect(await history.review()).toEqual([]);
    expect(await idsOf(history)).toContain(item.id);
  });

  it("a row that the bank no longer lists can be dropped, and brought back", async () => {
    const { deliver, history, lines } = await openHistory();
    await deliver(ofx("01-01..01-15", [GROCER, HOLD]));
    await deliver(ofx("01-10..01-31", [GROCER]));
    const [{ id, held }] = await history.review();
    expect(held).toBe(false);
    await expect(history.merge(id)).rejects.toMatchObject({ code: "no-candidate" });
    await history.drop(id);
    expect([await lines(), await history.review()]).toEqual([["01-12 -41.20"], []]);
    await history.keep(id);
    expect([(await lines()).length, await history.review()]).toEqual([2, []]);
  });
});

describe("a row entered by hand", () => {
  const entry = { accountId: "1", date: "2024-01-10", amount: "-41.2", payee: "Grocer", category: "Food" };

  it("is taken over, with its id and edits, when the bank's arrives", async () => {
    const { account, deliver, history } = await openHistory();
    await account("1");
    const { id, manual } = await history.add(entry);
    expect(manual).toBe(true);
    expect(await deliver(ofx("01-01..01-31", [GROCER]))).toMatchObject({ added: 0, known: 1 });
    const [row, ...others] = await history.transactions();
    expect(row).toMatchObject({ id, date: "2024-01-12", externalId: "G", edit: { payee: "Grocer", category: "Food" } });
    expect([row.manual, others]).toEqual([undefined, []]);
    await expect(history.remove(id)).rejects.toMatchObject({ code: "not-manual" });
    await history.undo("1");
    expect(await history.transactions()).toMatchObject([{ id, manual: true, date: "2024-01-10" }]);
  });

  it("is none of the rows that were there before, and can be removed", async () => {
    const { deliver, history } = await openHistory();
    await deliver(ofx("01-01..01-15", [GROCER]));
    const added = [await history.add(entry), await history.add(entry)];
    await deliver(ofx("01-01..01-31", [GROCER]));
    expect(await idsOf(history)).toHaveLength(3);
    for (const { id } of added) await history.remove(id);
    expect(await idsOf(history)).toHaveLength(1);
  });
});

describe("accounts", () => {
  it("merged, their rows are matched and no id or edit is lost", async () => {
    const { db, deliver, history, lines } = await openHistory();
    await deliver(ofx("01-01..01-15", [RENT, GROCER]));
    await deliver(csv([GROCER, BOOKS]), { accountId: "2" });
    const [grocer] = await idsOf(history, { accounts: { id: "2" } });
    await history.edit(grocer, { note: "mine" });
    await db.transaction((tx) => mergeHistories(tx, "2", "1"));
    expect(await lines()).toEqual(["01-02 -900.00", "01-12 -41.20", "01-18 -15.00"]);
    expect(await history.get(grocer)).toMatchObject({ accountId: "1", formerIds: [grocer], edit: { note: "mine" } });
    expect(await hasHistory(db, "2")).toBe(false);
    expect(await deliver(csv([GROCER, BOOKS]))).toMatchObject({ added: 0, known: 2 });
    await history.undo("2");
    expect(await lines()).toHaveLength(3);
  });

  it("deleted, only their own deliveries go", async () => {
    const { db, deliver, history } = await openHistory();
    for (const accountId of ["1", "2"]) await deliver(ofx("01-01..01-15", [RENT]), { accountId });
    await db.transaction((tx) => deleteHistory(tx, "1"));
    expect(await history.imports()).toMatchObject([{ accountIds: ["2"] }]);
    expect(await history.transactions()).toMatchObject([{ accountId: "2" }]);
  });
});

it("explains which deliveries saw a transaction and by which rule", async () => {
  const { deliver, history } = await openHistory();
  await deliver(ofx("01-01..01-15", [GROCER, HOLD]), { file: "a.ofx" });
  for (const file of ["b.ofx", "copy.ofx"]) await deliver(ofx("01-10..01-31", [GROCER, BOOKING]), { file });
  await deliver(statement("qif", "", [BOOKING]), { file: "c.qif" });
  const { sightings } = await history.explain((await idsOf(history))[1]);
  expect(sightings.map(({ delivery, rule, row }) => `${delivery.file} ${rule} ${row.amount}`)).toEqual([
    "a.ofx hold -40.00",
    "b.ofx first -46.00",
    "copy.ofx count -46.00",
    "c.qif other-source -46.00",
  ]);
});
