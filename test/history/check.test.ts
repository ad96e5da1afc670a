import { describe, expect, it } from "vitest";
import { openHistory, permutations } from "../support/history.ts";
import { statement } from "../support/statement-lines.ts";

const ofx = (days, rows, closing, more) => statement("ofx", days, rows, { closing, ...more });
const JANUARY = ofx("01-01..01-31", ["01-02 -900.00 Landlord #1"], "100.00");
const FEBRUARY = ofx("02-01..02-29", ["02-10 -30.00 Grocer #2"], "70.00");
const MARCH = ofx("03-01..03-31", ["03-10 -20.00 Books #3"], "50.00");

async function historyOf(...deliveries) {
  const store = await openHistory();
  for (const given of deliveries) await store.deliver(given);
  return store.history;
}

/** The result, which must be the same in every order of arrival. */
async function check(...deliveries) {
  const { deliver, history } = await openHistory();
  for (const [index, order] of permutations(deliveries).entries()) {
    for (const given of order) await deliver(given, { accountId: `${index}` });
  }
  const [first, ...others] = (await history.check()).map((result) => ({ ...result, accountId: undefined }));
  for (const other of others) expect(other).toEqual(first);
  return first;
}

const confirmedOf = ({ confirmed }) => confirmed.map(({ date, amount }) => `${date.slice(5)} ${amount}`);

describe("check", () => {
  it("agrees, and confirms the balances", async () => {
    const result = await check(JANUARY, FEBRUARY, MARCH);
    expect(result).toMatchObject({ status: "agrees", differences: [], gaps: [], notes: [] });
    expect(confirmedOf(result)).toEqual(["01-31 100.00", "02-29 70.00", "03-31 50.00"]);
  });

  it("names the amount and the days of a difference", async () => {
    expect(await check(JANUARY, ofx("02-01..02-29", [], "70.00"), MARCH)).toMatchObject({
      status: "differs",
      differences: [{ from: "2024-02-01", to: "2024-02-29", amount: "-30.00", currency: "EUR" }],
    });
  });

  it("does not call a purchase missing that another source dates before a balance, and that was posted after it", async () => {
    const purchases = statement("csv", "", ["02-01 -30.00 Grocer", "02-26 -12.30 Zoo", "02-27 -7.70 Bakery"]);
    const day = statement("swift", "02-28..02-28", ["02-28 -5.00 Fee"], { opening: "57.70", closing: "52.70" });
    expect(await check(JANUARY, purchases, day)).toMatchObject({
      status: "unverifiable",
      differences: [],
      unproved: [{ from: "2024-02-01", to: "2024-02-27", amount: "7.70" }],
    });
  });

  it("does not differ by a purchase too many while one of that amount is in review", async () => {
    const coffees = (...days) => days.map((day) => `02-${day} -3.50 Blue Cafe`);
    const files = [statement("csv", "", coffees("05", 12)), statement("csv", "", coffees(12, 20, 29))];
    const history = await historyOf(JANUARY, ...files, ofx("03-01..03-31", [], "89.50"));
    expect(await history.check()).toMatchObject([{ status: "unverifiable", unproved: [{ amount: "3.50" }] }]);
  });

  it("agrees with card statements that follow on each other and reach into each other's days", async () => {
    const card = (days, rows, opening, closing) => statement("swift", days, rows, { opening, closing });
    const january = card("01-01..01-31", ["01-02 -900.00 Landlord", "01-30 -12.30 Zoo"], "1000.00", "87.70");
    const february = card("01-28..02-29", ["01-28 -7.70 Bakery", "02-10 -30.00 Grocer"], "87.70", "50.00");
    expect(await check(january, february)).toMatchObject({ status: "agrees", notes: [] });
  });

  it("takes balances that are always zero for placeholders, unless a statement's rows bear one out", async () => {
    const february = ofx("02-01..02-29", ["02-10 -30.00 Grocer #2"], "0.00");
    const january = (...rows) => ofx("01-01..01-31", ["01-02 -900.00 Landlord #1", ...rows], "0.00");
    expect(await check(january(), february)).toMatchObject({ status: "unverifiable", confirmed: [] });
    expect(await check(january("01-02 900.00 Sweep #S"), february)).toMatchObject({ status: "differs" });
  });

  it("checks a statement against its own opening balance", async () => {
    const withOpening = (opening) => ofx("02-01..02-29", ["02-01 -30.00 Grocer"], "70.00", { opening });
    expect(await check(withOpening("100.00"))).toMatchObject({ status: "agrees" });
    expect(await check(withOpening("105.00"))).toMatchObject({ status: "differs", differences: [{ amount: "-5.00" }] });
  });

  it("cannot verify one balance, or two across a gap, which it names", async () => {
    expect(await check(JANUARY)).toMatchObject({ status: "unverifiable", confirmed: [] });
    expect(await check(JANUARY, MARCH)).toMatchObject({
      status: "unverifiable",
      gaps: [{ from: "2024-02-01", to: "2024-02-29" }],
    });
  });

  it("does not take today's balance for that of the days asked for", async () => {
    const past = (given) => ({ ...given, balances: [{ ...given.balances[0], amount: "5.00", date: "2024-06-01" }] });
    expect(await check(past(JANUARY), past(FEBRUARY))).toMatchObject({ status: "unverifiable" });
    expect(await check(JANUARY, FEBRUARY, past(MARCH))).toMatchObject({
      status: "agrees",
      notes: [expect.stringContaining("2024-06-01")],
    });
  });

  it("names a difference that a later balance cancels, and does not say that it agrees", async () => {
    const result = await check(JANUARY, ofx("02-01..02-29", ["02-10 -30.00 Grocer #2"], "100.00"), MARCH);
    expect(result).toMatchObject({
      status: "unverifiable",
      unproved: [{ from: "2024-02-01", to: "2024-02-29", amount: "30.00" }],
      notes: [expect.stringMatching(/30.00 EUR from 2024-02-01 to 2024-02-29/)],
    });
    expect(confirmedOf(result)).toEqual(["01-31 100.00", "03-31 50.00"]);
  });

  it("allows for a first balance that lacked a late row, or the rest of its day", async () => {
    for (const day of ["01-28", "01-31"]) {
      const next = ofx("01-20..02-29", [`${day} -7.00 Late #9`, "02-10 -30.00 Grocer #2"], "63.00");
      expect(await check(JANUARY, next)).toMatchObject({ status: "agrees", confirmed: [{ amount: "63.00" }] });
    }
  });

  it("does not differ by an equal purchase that may have been posted after a balance", async () => {
    const cafe = (...days) => days.map((day) => `${day} -4.50 Cafe`);
    const bought = statement("csv", "", [
      "01-02 -1.00 Fee",
      ...cafe("01-20", "01-24", "01-28", "01-30"),
      "02-27 -1.00 Fee",
    ]);
    const january = ofx("01-24..01-31", cafe("01-24", "01-28", "01-30"), "100.00");
    expect(await check(bought, january, ofx("02-27..02-29", ["02-27 -1.00 Fee"], "94.50"))).toMatchObject({
      status: "unverifiable",
      unproved: [{ amount: "-4.50" }],
    });
  });

  it.each([
    ["name their days", (days) => days],
    ["name none", () => undefined],
  ])("agrees with card bills that list each instalment under the day of the purchase, and %s", async (_, named) => {
    const bill = (month, closing, ...rows) => {
      const given = ofx(
        `${month}-01..${month}-${month === "02" ? 29 : 31}`,
        [`01-05 -99.90 Sofa ${month} of 10`, ...rows],
        closing,
      );
      return { ...given, coverage: { days: named(given.coverage.days) } };
    };
    const bills = [
      bill("01", "-109.90", "01-31 -10.00 Zoo"),
      bill("02", "-229.80", "02-29 -20.00 Mill"),
      bill("03", "-359.70", "03-31 -30.00 Pool"),
    ];
    // By their dates, the books have all three instalments in January.
    expect(await check(...bills)).toMatchObject({ status: "agrees", confirmed: [{ date: "2024-03-31" }] });
    expect(await check(...bills.with(2, bill("03", "-366.70", "03-31 -30.00 Pool")))).toMatchObject({
      status: "differs",
    });
  });

  describe("with typed balances", () => {
    const FIRST = statement("csv", "", ["01-16 -10.00 Zoo", "01-25 -100.00 Sofa 1/9", "02-14 -32.00 Mill"]);
    const SECOND = statement("csv", "", ["01-25 -100.00 Sofa 2/9", "02-16 -13.00 Pool", "03-14 -35.00 Deli"]);
    async function statusWith(files, balances) {
      const history = await historyOf(...files);
      for (const [day, amount] of Object.entries(balances))
        await history.reconcile({ accountId: "1", date: `2024-${day}`, amount });
      return (await history.check())[0].status;
    }

    it.each([
      ["agrees", "-290.00"],
      ["differs", "-297.00"],
    ])("holds each against its bill, and %s at %s", async (status, last) => {
      expect(await statusWith([FIRST, SECOND], { "01-17": "0.00", "02-17": "-142.00", "03-17": last })).toBe(status);
    });

    it("differs where two equal ones lie within a file whose rows do not cancel out", async () => {
      expect(await statusWith([FIRST], { "01-20": "0.00", "01-30": "0.00" })).toBe("differs");
    });
  });

  it("does not let a fare after the last balance stand in for one that the files leave out", async () => {
    const fares = (...days) => days.map((day) => `02-${day} -2.90 Tram`);
    const february = ofx("02-01..02-20", fares(13, 15, 16, 19), "85.50", { asOf: "2024-02-20T08:00:00Z" });
    expect(await check(JANUARY, february, statement("csv", "", fares(13, 15, 16, 19, 20, 22)))).toMatchObject({
      status: "unverifiable",
      unproved: [{ amount: "-2.90" }],
    });
  });

  it("does not differ by a card hold from before a statement of three days", async () => {
    const rows = statement("csv", "", ["01-10 -5.00 Fee", "01-12 -74.30 Grill", "01-20 -6.00 Zoo", "01-31 -7.00 Mill"]);
    const short = ofx("01-09..01-11", ["01-10 -5.00 Fee"], "117.30", { asOf: "2024-01-11T20:00:00Z" });
    const february = statement("ofx", "02-01..02-29", ["02-10 -30.00 Grocer"], { opening: "100.00", closing: "70.00" });
    expect(await check(rows, short, february)).toMatchObject({
      status: "unverifiable",
      unproved: [{ amount: "70.00" }],
      notes: [expect.stringContaining("card hold")],
    });
  });

  it("finds a row that two sources doubled", async () => {
    const shifted = statement("csv", "", ["02-10 -30.00 Grocer", "02-27 -30.00 Other", "03-10 -20.00 Books"]);
    expect(await check(JANUARY, FEBRUARY, MARCH, shifted)).toMatchObject({
      status: "differs",
      differences: [{ amount: "30.00" }],
    });
  });

  it("takes the balances beside a CSV's rows as evidence", async () => {
    const rows = ["01-02 -10.00 A =90.00", "01-05 -5.00 C =65.00", "01-05 -20.00 B =70.00", "01-09 -1.00 D =64.00"];
    expect(confirmedOf(await check(statement("csv", "", rows)))).toEqual([
      "01-01 100.00",
      "01-02 90.00",
      "01-05 65.00",
      "01-09 64.00",
    ]);
    expect(await check(statement("csv", "", rows.toSpliced(2, 1)))).toMatchObject({
      status: "differs",
      differences: [{ from: "2024-01-03", to: "2024-01-05", amount: "-20.00" }],
    });
  });

  it("waits for the rows that a balance fetched alone may include", async () => {
    const morning = ofx("02-01..02-29", ["02-10 -30.00 Grocer #2"], "70.00", { asOf: "2024-02-29T08:00:00Z" });
    const evening = { ...ofx("02-29..02-29", [], "61.00"), coverage: { days: [], asOf: "2024-02-29T20:00:00Z" } };
    expect(await check(JANUARY, morning, evening)).toMatchObject({ status: "agrees", differences: [] });
  });

  it("lets the user accept a difference, but not the next", async () => {
    const { deliver, history } = await openHistory();
    for (const given of [JANUARY, ofx("02-01..02-29", [], "70.00")]) await deliver(given);
    expect(await history.accept()).toMatchObject([{ amount: "-30.00" }]);
    expect(await history.check()).toMatchObject([{ status: "agrees", notes: [expect.stringContaining("accepted")] }]);
    await deliver(ofx("03-01..03-31", [], "40.00"));
    expect(await history.check()).toMatchObject([{ status: "differs", differences: [{ from: "2024-03-01" }] }]);
  });

  it("differs by a row entered by hand that the bank has not booked for weeks", async () => {
    const history = await historyOf(JANUARY, FEBRUARY, MARCH);
    await history.add({ accountId: "1", date: "2024-02-20", amount: "-12.00", payee: "Me" });
    expect(await history.check()).toMatchObject([{ status: "differs", differences: [{ amount: "12.00" }] }]);
  });

  it("counts a row entered by hand only where it makes up a difference", async () => {
    const entry = { accountId: "1", date: "2024-02-20", amount: "-30.00", payee: "Me" };
    const [lacking, whole] = [
      await historyOf(JANUARY, ofx("02-01..02-29", [], "70.00")),
      await historyOf(JANUARY, FEBRUARY),
    ];
    for (const history of [lacking, whole]) await history.add(entry);
    expect(await lacking.check()).toMatchObject([{ status: "agrees" }]);
    expect(await whole.check()).toMatchObject([
      { status: "unverifiable", unproved: [{ amount: "30.00" }], confirmed: [{ date: "2024-01-31" }] },
    ]);
  });
});

describe("coverage", () => {
  it("resumes before the end of unbroken coverage, until the gap is accepted", async () => {
    const history = await historyOf(JANUARY, MARCH);
    const gaps = [{ from: "2024-02-01", to: "2024-02-29" }];
    expect(await history.coverage()).toMatchObject([
      { gaps, resumeFrom: "2024-01-17", lastDelivery: "2024-12-01T12:00:00.000Z" },
    ]);
    await history.accept();
    expect(await history.coverage()).toMatchObject([{ gaps: [], resumeFrom: "2024-03-17" }]);
  });

  it("has no gap where one statement opens with the other's closing balance", async () => {
    const history = await historyOf(JANUARY, ofx("02-05..02-29", ["02-10 -30.00 Grocer #2"], "70.00"));
    expect(await history.coverage()).toMatchObject([{ gaps: [], covered: [{ from: "2024-01-01", to: "2024-02-29" }] }]);
  });

  it("takes a few days between files that name no days for quiet ones", async () => {
    const files = [["01-03", "01-29"], ["02-02", "02-27"], ["04-01"]].map((days) =>
      statement(
        "csv",
        "",
        days.map((day) => `${day} -1.00 Shop`),
      ),
    );
    expect(await (await historyOf(...files)).coverage()).toMatchObject([
      { gaps: [{ from: "2024-02-28", to: "2024-03-31" }] },
    ]);
  });

  it("claims no day after the statement was made, and none for an intraday report", async () => {
    const early = await historyOf(
      ofx("01-01..12-31", ["01-02 -1.00 A"], undefined, { asOf: "2024-01-20T09:00:00-05:00" }),
    );
    expect(await early.coverage()).toMatchObject([{ covered: [{ to: "2024-01-20" }] }]);
    const intraday = await historyOf(ofx("", ["01-02 -1.00 A"], undefined, { incremental: true }));
    expect(await intraday.coverage()).toMatchObject([{ covered: [], resumeFrom: undefined }]);
  });
});
