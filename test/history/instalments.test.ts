import { expect, it } from "vitest";
import { openHistory } from "../support/history.ts";
import { statement } from "../support/statement-lines.ts";

const PLANS = ["01-05 -99.90 Sofa", "01-09 -19.90 Lamp", "01-11 -29.91 Pot", "01-14 -49.35 Bike", "01-17 -39.31 Hat"];
const SHOPS = { "03": "Bakery", "09": "Garage", 15: "Florist", 19: "Cinema", 22: "Museum", 27: "Bakery" };

/** A card bill that names no days, and lists each instalment under the day of its purchase. */
function bill(month, plans, counter) {
  const purchases = Object.entries(SHOPS).map(([day, shop]) => `0${month}-${day} -${Number(day) + month}.37 ${shop}`);
  return statement("csv", "", [...plans.map((plan) => `${plan} ${counter(month)}`), ...purchases].sort());
}

async function historyOf(plans, counter, months) {
  const store = await openHistory();
  for (const month of months) await store.deliver(bill(month, plans, counter));
  // A small file has those days matched anew, without the bills' later days around them.
  await store.deliver(statement("csv", "", ["01-01 -1.11 Fee"]));
  return { rows: await store.lines(), review: await store.history.review() };
}

it.each([
  ["03/10", (month) => `0${month}/10`],
  ["3 of 6", (month) => `${month} of 6`],
  ["3. Taksit", (month) => `${month}. Taksit`],
])("keeps every instalment that is numbered like %s", async (_, counter) => {
  const { rows, review } = await historyOf(PLANS, counter, [1, 3, 2, 4]);
  expect(review).toEqual([]);
  expect(rows).toHaveLength(4 * 11 + 1);
});

it.each([1, 5])("asks about %i instalments a month that have no number", async (count) => {
  const { rows, review } = await historyOf(PLANS.slice(0, count), () => "", [1, 2, 3, 4]);
  expect(review.map(({ kind }) => kind)).toEqual(Array(3 * count).fill("doubtful"));
  expect(rows).toHaveLength(4 * 6 + count + 1);
});

it("keeps the instalments that a column numbers, on bills with little else", async () => {
  const { deliver, lines, history } = await openHistory();
  for (const month of [1, 2, 3]) {
    const given = statement("csv", "", ["01-25 -189.90 Sofa", `0${month}-27 -${month}.50 Fee`]);
    given.transactions[0].sourceFields = { "Instalment no": String(month) };
    await deliver(given);
  }
  expect(await lines()).toHaveLength(6);
  expect(await history.review()).toEqual([]);
});

it("takes a day and month in the text for no instalment's number", async () => {
  const { deliver, lines } = await openHistory();
  const rows = (day) => ["09-28 -7.70 Bakery", `10-03 -41.20 Grocer ${day}/10`, "10-06 -9.10 Zoo"];
  await deliver(statement("ofx", "09-25..10-08", rows("03")));
  await deliver(statement("csv", "", rows("04")));
  expect(await lines()).toHaveLength(3);
});
