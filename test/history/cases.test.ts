import { describe, expect, it } from "vitest";
import { openHistory, permutations, through } from "../support/history.ts";
import { statement } from "../support/statement-lines.ts";

const ofx = (days, rows, more) => statement("ofx", days, rows, more);
const csv = (rows, more) => statement("csv", "", rows, more);
const report = (asOf, rows) => statement("swift", "", rows, { incremental: true, asOf: `2024-${asOf}` });
const snapshot = (days, rows) => ofx(days, rows, { listsPending: true });

const RENT = "01-02 -900.00 Landlord #R";
const GROCER = "01-12 -41.20 Corner Grocer #G";
const BOOKS = "01-18 -15.00 Harbor Books #B";

/** In every order of arrival, and with each delivered twice, exactly these rows result. */
async function expectHistory(deliveries, expected, { review = [], formats = [undefined] } = {}) {
  const { history, deliver, lines } = await openHistory();
  const wanted = expected.map((line) => line.replace(/^(\S+ \S+).*?( pending)?$/, "$1$2")).sort();
  for (const format of formats) {
    const files = format ? await Promise.all(deliveries.map((given) => through(format, given))) : deliveries;
    for (const order of permutations([...files.keys()])) {
      const accountId = `${format ?? "as given"} in the order ${order}`;
      for (const index of order) await deliver(files[index], { accountId });
      expect(await lines(accountId, { pending: true }), accountId).toEqual(wanted);
      for (const index of order)
        expect(await deliver(files[index], { accountId })).toMatchObject({ added: 0, review: 0 });
      expect(await lines(accountId, { pending: true }), accountId).toEqual(wanted);
      const listed = await history.review({ accounts: { id: accountId } });
      expect(
        listed.map(({ kind, date, amount }) => `${kind} ${date.slice(5)} ${amount}`),
        accountId,
      ).toEqual(review);
    }
  }
}

/** In either order of arrival, the row that came first counts, and its like is held. */
async function expectQuestion(deliveries, amount, days) {
  for (const order of permutations([0, 1])) {
    const { history, deliver, lines } = await openHistory();
    await deliver(deliveries[order[0]]);
    const before = await lines();
    expect(await deliver(deliveries[order[1]])).toMatchObject({ review: 1 });
    expect(await lines()).toEqual(expect.arrayContaining(before));
    expect(await history.review()).toMatchObject([
      { kind: "doubtful", amount, date: `2024-${days[order[1]]}`, candidate: { date: `2024-${days[order[0]]}` } },
    ]);
  }
}

const inEveryFormat = { formats: [undefined, "ofx", "csv", "qif", "mt940", "camt"] };

describe("repeats", () => {
  it("the same file twice", () =>
    expectHistory(
      [ofx("01-01..01-31", [RENT, GROCER]), ofx("01-01..01-31", [RENT, GROCER])],
      [RENT, GROCER],
      inEveryFormat,
    ));

  it("overlapping windows, and an older file after a newer", () =>
    expectHistory(
      [ofx("01-01..01-15", [RENT, GROCER]), ofx("01-10..01-31", [GROCER, BOOKS])],
      [RENT, GROCER, BOOKS],
      inEveryFormat,
    ));

  it("two overlapping statements in one delivery", () =>
    expectHistory(
      [[ofx("01-01..01-15", [RENT, GROCER]), ofx("01-10..01-31", [GROCER, BOOKS])]],
      [RENT, GROCER, BOOKS],
    ));

  it("a text that the bank tidied", () =>
    expectHistory(
      [csv([RENT, "01-12 -41.20 POS CORNER GROCER"]), csv(["01-12 -41.20 Corner Grocer Ltd", BOOKS])],
      [RENT, GROCER, BOOKS],
    ));

  it("a text that the bank replaced, among rows that stayed", () =>
    expectHistory(
      [csv([GROCER, "01-13 -5.00 Card 4411"]), csv([GROCER, "01-13 -5.00 Blue Cafe", BOOKS])],
      [GROCER, "01-13 -5.00", BOOKS],
    ));
});

describe("equal purchases", () => {
  const [first, second] = ["01-15 -3.50 Blue Cafe #C1", "01-15 -3.50 Blue Cafe #C2"];
  const nextDay = "01-16 -3.50 Blue Cafe #C3";

  it("two on one day, together", () =>
    expectHistory(
      [ofx("01-01..01-15", [RENT, first, second]), ofx("01-10..01-31", [first, second, BOOKS])],
      [RENT, first, second, BOOKS],
      inEveryFormat,
    ));

  it("two on one day, the second arriving later", () =>
    expectHistory(
      [ofx("01-01..01-15", [RENT, first]), ofx("01-15..01-31", [first, second, BOOKS])],
      [RENT, first, second, BOOKS],
      inEveryFormat,
    ));

  it("two on one day, in statements whose balances follow on each other", () => {
    const parts = ["100.00", "96.50", "93.00"].map((opening, index) =>
      statement("swift", "01-15..01-15", ["01-15 -3.50 Blue Cafe"], {
        opening,
        closing: ["96.50", "93.00", "89.50"][index],
      }),
    );
    return expectHistory(parts, [first, first, first], { formats: [undefined, "mt940", "camt"] });
  });

  it("two on one day, the second in a download that starts in the middle of it", () =>
    expectHistory(
      [ofx("01-01..01-15", ["01-15 -8.00 City Transit #T", first]), ofx("01-15..01-31", [second, BOOKS])],
      ["01-15 -8.00", first, second, BOOKS],
    ));

  it("two on one day, the second posted late", () =>
    expectHistory([ofx("01-01..01-15", [first]), ofx("01-16..01-31", [second, BOOKS])], [first, second, BOOKS]));

  it("two on one day, the second posted late in a file that names no days", () =>
    expectHistory(
      [csv([first, "01-17 -8.00 City Transit #T"]), csv([second, BOOKS])],
      [first, second, "01-17 -8.00", BOOKS],
    ));

  it("of two members on one day, in files that have nothing else in common", () => {
    const fees = (...names) => csv(names.map((name) => `01-15 10.00 ${name} Miller`));
    return expectHistory([fees("Ann", "Bob"), fees("Cyd", "Dan")], Array(4).fill("01-15 10.00"));
  });

  it("on consecutive days, in an export that cuts off its first day", () => {
    const [one, two, three] = [
      "01-15 -3.50 Blue Cafe =96.50",
      "01-15 -9.00 Zoo =87.50",
      "01-16 -3.50 Blue Cafe =84.00",
    ];
    return expectHistory([csv([one, two]), csv([two, three])], [one, two, three]);
  });

  it("on consecutive days, in separate files", () =>
    expectHistory(
      [ofx("01-01..01-15", [RENT, first]), ofx("01-16..01-31", [nextDay, BOOKS])],
      [RENT, first, nextDay, BOOKS],
      inEveryFormat,
    ));

  it("on consecutive days, in files that both name the day between them", () =>
    expectHistory([ofx("01-01..01-15", [first]), ofx("01-15..01-31", [nextDay])], [first, nextDay], inEveryFormat));

  it("on consecutive days, each the first row of a file that numbers its rows", () =>
    expectHistory(
      [ofx("01-15..01-15", ["01-15 -3.50 Blue Cafe #1"]), ofx("01-16..01-16", ["01-16 -3.50 Blue Cafe #1"])],
      [first, nextDay],
      inEveryFormat,
    ));
});

describe("a row posted late", () => {
  const late = "01-08 -60.00 Oak Dental #L";

  it("within the next download's days", () =>
    expectHistory(
      [ofx("01-01..01-15", [RENT, GROCER]), ofx("01-05..01-31", [late, GROCER, BOOKS])],
      [RENT, late, GROCER, BOOKS],
      inEveryFormat,
    ));

  it("is asked about when it has no id and equals a row of an earlier file", () => {
    const coffee = "01-08 -3.50 Blue Cafe";
    const files = [statement("swift", "01-01..01-10", [coffee]), statement("swift", "01-15..01-31", [coffee, BOOKS])];
    return expectHistory(files, [coffee, BOOKS], { review: ["doubtful 01-08 -3.50"] });
  });

  it("in a download of only what is new", () => {
    const again = "01-17 -41.20 Corner Grocer #G2";
    return expectHistory(
      [ofx("01-01..01-15", [RENT, GROCER]), ofx("01-16..01-31", [late, again])],
      [RENT, late, GROCER, again],
      inEveryFormat,
    );
  });
});

describe("the bank's ids", () => {
  const [purchase, fee] = ["01-15 -80.00 Hotel Roma #X", "01-15 -2.40 Hotel Roma foreign fee #X"];

  it("one on a purchase and its fee, together", () =>
    expectHistory(
      [ofx("01-01..01-15", [purchase, fee]), ofx("01-10..01-31", [purchase, fee])],
      [purchase, fee],
      inEveryFormat,
    ));

  it("one on a purchase and its fee, apart", async () => {
    await expectHistory([ofx("01-01..01-15", [purchase]), ofx("01-10..01-31", [purchase, fee])], [purchase, fee]);
    await expectHistory([ofx("01-01..01-15", [purchase]), ofx("01-15..01-31", [fee])], [purchase, fee]);
  });

  it("renumbered between downloads", () =>
    expectHistory(
      [ofx("01-01..01-15", [RENT, GROCER]), ofx("01-10..01-31", ["01-12 -41.20 Corner Grocer #N1", BOOKS])],
      [RENT, GROCER, BOOKS],
      inEveryFormat,
    ));

  it("renumbered so that they collide with old ones", () => {
    const coffees = (days) => days.map((day, index) => `01-${day} -3.50 Blue Cafe #${index + 1}`);
    return expectHistory(
      [ofx("01-10..01-13", coffees([10, 11, 12, 13])), ofx("01-12..01-15", coffees([12, 13, 14, 15]))],
      coffees([10, 11, 12, 13, 14, 15]),
      { formats: [undefined, "ofx"] },
    );
  });

  it("used again a month later", () =>
    expectHistory(
      [ofx("01-01..01-31", [RENT]), ofx("02-01..02-29", ["02-02 -900.00 Landlord #R"])],
      [RENT, "02-02 -900.00"],
    ));

  it("kept while the date moves", async () => {
    await expectHistory(
      [ofx("01-01..01-15", [RENT, GROCER]), ofx("01-01..01-31", [RENT, "01-11 -41.20 Grocer #G"])],
      [RENT, "01-11 -41.20"],
    );
    const moved = (day) => `01-${day} -9.00 Metro Fuel #20240988172`;
    await expectHistory([ofx("01-01..01-15", [RENT, moved(15)]), ofx("01-16..01-31", [moved(16)])], [RENT, moved(16)]);
  });

  it("one in two accounts", async () => {
    const { deliver, history } = await openHistory();
    for (const accountId of ["1", "2"]) await deliver(ofx("01-01..01-31", [RENT]), { accountId });
    expect(new Set((await history.transactions()).map(({ id }) => id)).size).toBe(2);
  });
});

describe("several sources", () => {
  it("one period as CSV, OFX, QIF, MT940 and CAMT, with different texts", async () => {
    const formats = ["csv", "ofx", "qif", "mt940", "camt"];
    const rows = (text) =>
      ["01-02 -900.00", "01-15 -3.50", "01-15 -3.50", "01-16 -3.50"].map((line, index) => `${line} ${text}${index}`);
    const files = await Promise.all(
      formats.map((format) => through(format, ofx("01-01..01-31", rows(format.repeat(2))))),
    );
    await expectHistory(files.slice(0, 3), rows(""));
    await expectHistory(files.slice(2), rows(""));
  });

  it("a CSV that ends on the 15th and an OFX that starts on the 16th, each with the same coffee, are asked about", () =>
    expectQuestion([csv([RENT, "01-15 -3.50 Blue Cafe"]), ofx("01-16..01-31", ["01-16 -3.50 Blue Cafe #1"])], "-3.50", [
      "01-15",
      "01-16",
    ]));

  it("one source dates a purchase two days earlier", () =>
    expectHistory(
      [csv([RENT, "01-10 -41.20 POS 7731", BOOKS]), ofx("01-01..01-31", [RENT, GROCER, BOOKS])],
      [RENT, GROCER, BOOKS],
    ));

  it("one source dates its last purchase earlier", () =>
    expectHistory([csv([RENT, "01-10 -41.20 CORNER GROCER 12"]), ofx("01-01..01-31", [RENT, GROCER])], [RENT, GROCER]));

  it("one source dates a week of daily coffees a day earlier", () => {
    const week = (start) => [0, 1, 2, 3, 4].map((offset) => `01-${start + offset} -3.50 Blue Cafe`);
    return expectHistory(
      [csv([RENT, ...week(10), BOOKS]), ofx("01-01..01-31", [RENT, ...week(11), BOOKS], { closing: "0.00" })],
      [RENT, ...week(11), BOOKS],
    );
  });

  it("asks about a namesake a day later, where two sources share just that day", () =>
    expectQuestion(
      [csv([RENT, "01-17 -41.20 Corner Grocer", BOOKS]), ofx("01-18..01-31", ["01-18 -41.20 GROCER #G"])],
      "-41.20",
      ["01-17", "01-18"],
    ));

  it("two holds ten days apart, with other payees' equal amounts between them", () => {
    const between = [13, 15, 18].map((day) => `01-${day} -10.00 Metro Fuel`);
    const [first, second] = ["01-12 -10.50 Luigis", "01-22 -11.00 Luigis"];
    return expectHistory(
      [
        ofx("01-01..01-11", [RENT, "01-10 -10.00 Luigis #H"]),
        csv([RENT, first, ...between, "01-20 -10.00 Luigis"]),
        ofx("01-11..01-31", [first, ...between, second]),
      ],
      [RENT, first, ...between, second],
    );
  });

  it("asks about a run of equal purchases that one source may date earlier, from before the other's days", () => {
    const [first, second] = ["01-14 -10.00 North Power", "01-16 -10.00 North Power"];
    const files = [
      csv([RENT, "01-12 -10.00 North Power", first, BOOKS]),
      ofx("01-13..01-16", [`${first} #A`, `${second} #C`]),
    ];
    return expectQuestion(files, "-10.00", ["01-12", "01-16"]);
  });

  it("a row with one long id in two sources whose balances meet by chance", () => {
    const [lunch, power] = ["01-15 -20.00 Golden Dragon #F700136", "01-15 -30.00 North Power #F700137"];
    const later = statement("camt", "01-15..01-31", [lunch.replace("Dragon", "Dragon GmbH"), power], {
      closing: "50.00",
    });
    return expectHistory([ofx("01-01..01-15", [RENT, lunch], { closing: "100.00" }), later], [RENT, lunch, power]);
  });

  it("the text tells which of two nearby equal amounts is meant", () => {
    const rows = ["01-11 -20.00 Metro Fuel #1", "01-12 -20.00 River Cinema #2"];
    return expectHistory(
      [
        csv([RENT, "01-09 -20.00 CINEMA RIVER", "01-10 -20.00 METRO FUEL 88", BOOKS]),
        ofx("01-01..01-31", [RENT, ...rows, BOOKS]),
      ],
      [RENT, ...rows, BOOKS],
    );
  });

  it("a club's equal fees, which two sources date a day apart, or on one day", async () => {
    const fees = (day) => Array.from({ length: 300 }, (_, member) => `01-${day} 10.00 Member ${member}`);
    for (const day of [14, 15]) {
      const deliveries = [csv([RENT, ...fees(day).reverse(), BOOKS]), ofx("01-01..01-31", [RENT, ...fees(15), BOOKS])];
      await expectHistory(deliveries, [RENT, ...fees(15), BOOKS]);
    }
  });

  it("one source books a batch whose items another lists singly", () => {
    const batch = statement("camt", "01-01..01-31", ["01-15 25.00 Fees"]);
    batch.transactions[0].items = [{ amount: "10.00" }, { amount: "15.00" }];
    return expectHistory([batch, csv(["01-15 10.00 Ann", "01-15 15.00 Bob"])], ["01-15 25.00"]);
  });

  it("a row with two candidates is held, outside the sums", () => {
    const rows = ["01-09 -3.50 Blue Cafe #1", "01-11 -3.50 Blue Cafe #2"];
    return expectHistory(
      [csv([RENT, "01-10 -3.50 BLUE CAFE", BOOKS]), ofx("01-01..01-31", [RENT, ...rows, BOOKS])],
      [RENT, ...rows, BOOKS],
      { review: ["doubtful 01-10 -3.50"] },
    );
  });

  it("a file without a currency matches one that names it, but two currencies never match", () => {
    const inCurrency = (source, currency) => {
      const given = statement(source, "01-01..01-31", [GROCER]);
      return { ...given, transactions: given.transactions.map((row) => ({ ...row, currency })) };
    };
    return expectHistory(
      [inCurrency("qif", undefined), inCurrency("ofx", "EUR"), inCurrency("camt", "USD")],
      [GROCER, GROCER],
    );
  });
});

describe("holds", () => {
  const [hold, booking] = ["01-14 -40.00 LUIGIS TRATTORIA #H", "01-17 -46.00 Luigi's Trattoria Rome #F"];

  it("a pending one that books under another id, day and amount", () =>
    expectHistory(
      [snapshot("01-01..01-15", [RENT, `${hold} pending`]), snapshot("01-10..01-31", [booking])],
      [RENT, booking],
    ));

  it("a pending one whose booking comes from a source without pending rows", () =>
    expectHistory([snapshot("01-01..01-15", [RENT, `${hold} pending`]), csv([booking])], [RENT, booking]));

  it("an unmarked one that books under another id, day and amount", () =>
    expectHistory(
      [ofx("01-01..01-15", [RENT, hold]), ofx("01-01..01-31", [RENT, booking])],
      [RENT, booking],
      inEveryFormat,
    ));

  it("an unmarked one that is the only row of the overlap", async () => {
    await expectHistory([ofx("01-01..01-15", [RENT, hold]), ofx("01-10..01-31", [booking])], [RENT, booking]);
    await expectHistory([ofx("01-01..01-15", [RENT, hold]), ofx("01-14..01-31", [booking])], [RENT, booking]);
  });

  it("an unmarked one on the first day of the overlap, booked with the same amount", () => {
    const [other, same] = ["01-15 -8.00 City Transit #T", "01-17 -40.00 Luigis Trattoria #F"];
    return expectHistory([ofx("01-01..01-15", [hold, other]), ofx("01-14..01-31", [other, same])], [other, same]);
  });

  it("an unmarked one in files that all state the same days and time", () => {
    const month = (rows) => ofx("01-01..01-31", [RENT, ...rows], { asOf: "2024-06-01T00:00:00Z" });
    return expectHistory(
      [month(["01-14 -1.00 Metro Fuel #H"]), month(["01-17 -55.00 Metro Fuel #F"])],
      [RENT, "01-17 -55.00"],
    );
  });

  it.each(["-1.00", "-40.00", "-100.00"])("one of %s whose booking bears another number", async (amount) => {
    const [reserved, fuel] = [`01-14 ${amount} SHELL 1234 #H`, "01-16 -58.00 SHELL OIL 5744 #F"];
    await expectHistory([ofx("01-01..01-15", [RENT, reserved]), ofx("01-01..01-31", [RENT, fuel])], [RENT, fuel]);
  });

  it("an unmarked one whose day, amount and row number pass to another's booking", () => {
    const holds = ["01-12 -20.00 River Grill #2", "01-14 -20.00 Golden Dragon #3"];
    const booked = ["01-14 -20.00 River Grill #3", "01-16 -20.00 Golden Dragon #4"];
    const others = ["01-10 -8.00 City Transit #1", "01-11 -9.00 Zoo #0"];
    return expectHistory(
      [ofx("01-01..01-14", [...others, ...holds]), ofx("01-01..01-31", [...others, ...booked])],
      [...others, ...booked],
    );
  });

  it("an unmarked one next to another source's late row of the same amount", () => {
    const settled = [RENT, GROCER, "01-13 -40.00 Oak Dental", booking, BOOKS];
    return expectHistory([ofx("01-01..01-15", [RENT, GROCER, hold]), csv(settled)], settled);
  });

  it("an unmarked one whose booking comes in another format", () =>
    expectHistory([ofx("01-01..01-15", [RENT, GROCER, hold]), csv([RENT, GROCER, booking])], [RENT, GROCER, booking]));

  it("an unmarked one that two sources showed", () =>
    expectHistory(
      [ofx("01-01..01-15", [RENT, hold]), csv([RENT, hold]), ofx("01-01..01-31", [RENT, booking])],
      [RENT, booking],
    ));

  it("an unmarked one that is gone before its booking comes", () =>
    expectHistory(
      [ofx("01-01..01-14", [GROCER, hold]), ofx("01-10..01-16", [GROCER]), ofx("01-17..01-31", [booking])],
      [GROCER, booking],
    ));

  it("a pending one that vanishes, and that an old file does not bring back", () =>
    expectHistory([snapshot("01-01..01-15", [RENT, `${hold} pending`]), snapshot("03-01..03-31", [])], [RENT]));

  it("a pending one stays when a later file says nothing of pending rows", () =>
    expectHistory(
      [snapshot("01-01..01-15", [RENT, `${hold} pending`]), ofx("01-01..01-31", [RENT, BOOKS])],
      [RENT, `${hold} pending`, BOOKS],
    ));

  it("a pending one beside an equal booked purchase", () => {
    const rows = ["01-14 -3.50 Blue Cafe #1", "01-14 -3.50 Blue Cafe pending"];
    return expectHistory([snapshot("01-01..01-14", rows), snapshot("01-01..01-15", rows)], rows);
  });

  it("an unmarked one that vanishes stays, and is listed for review", () =>
    expectHistory([ofx("01-01..01-15", [GROCER, hold]), ofx("01-10..01-31", [GROCER, BOOKS])], [GROCER, hold, BOOKS], {
      review: ["missing 01-14 -40.00"],
    }));
});

describe("corrections", () => {
  const original = ofx("01-01..01-15", [RENT, GROCER]);

  it("a replacement", () =>
    expectHistory(
      [original, ofx("01-16..01-31", ["01-20 -14.20 Corner Grocer #G2 replaces:G"])],
      [RENT, "01-20 -14.20"],
    ));

  it("a replacement under the same id, of the text alone", () =>
    expectHistory([original, ofx("01-10..01-31", ["01-12 -41.20 Other Grocer #G replaces:G"])], [RENT, GROCER]));

  it("a deletion", () =>
    expectHistory([original, ofx("01-16..01-31", ["01-12 -41.20 Corner Grocer #D deletes:G"])], [RENT]));

  it("a deletion in the file of its target", () =>
    expectHistory([ofx("01-01..01-31", [RENT, GROCER, "01-12 -41.20 Corner Grocer #D deletes:G"])], [RENT]));

  it("a deletion months later", () =>
    expectHistory([original, ofx("06-01..06-30", ["06-20 -41.20 Reversed #D deletes:G"])], [RENT]));

  it("a deletion of a row that another source has too", () =>
    expectHistory([original, csv([RENT, GROCER]), ofx("01-16..01-31", ["01-20 -41.20 Grocer #D deletes:G"])], [RENT]));

  it("a deletion beside another payee's equal amount in another source", () => {
    const dentist = "01-12 -41.20 Oak Dental #L";
    const later = statement("camt", "01-01..01-31", [RENT, dentist]);
    return expectHistory([original, ofx("01-16..01-20", ["01-12 -41.20 Grocer #D deletes:G"]), later], [RENT, dentist]);
  });

  it("a deleted row that is booked again", () =>
    expectHistory(
      [original, ofx("01-10..01-31", ["01-12 -41.20 Corner Grocer #D deletes:G", "01-12 -41.20 Corner Grocer #G2"])],
      [RENT, GROCER],
    ));

  it("a deletion of the fee that shares its purchase's id", () =>
    expectHistory(
      [ofx("01-01..01-15", [GROCER, "01-12 -1.00 Fee #G"]), ofx("01-16..01-31", ["01-20 -1.00 Fee #D deletes:G"])],
      [GROCER],
    ));

  it("a replacement that a later statement shows under the old id", () =>
    expectHistory(
      [
        original,
        ofx("01-16..01-20", ["01-12 -412.00 Corner Grocer #G2 replaces:G"]),
        ofx("01-01..01-31", [RENT, "01-12 -412.00 Corner Grocer #G"]),
      ],
      [RENT, "01-12 -412.00"],
    ));

  it("a chain of corrections", () =>
    expectHistory(
      [
        original,
        ofx("01-16..01-20", ["01-12 -14.20 Grocer #G2 replaces:G"]),
        ofx("01-21..01-31", ["01-12 -14.30 Grocer #G3 replaces:G2"]),
      ],
      [RENT, "01-12 -14.30"],
    ));
});

describe("intraday reports", () => {
  const [coffee, sale] = ["01-15 -3.50 Blue Cafe", "01-15 120.00 Customer"];
  const ofDay = (rows) =>
    statement(
      "swift",
      "01-15..01-15",
      rows.map((line) => `${line} booked`),
    );

  it("followed by the day's statement", () =>
    expectHistory(
      [report("01-15T10:00", [coffee]), report("01-15T14:00", [sale]), ofDay([coffee, sale, "01-15 -9.00 Fee"])],
      [coffee, sale, "01-15 -9.00"],
    ));

  it("each with an equal purchase", async () => {
    const reports = [report("01-15T10:00", [`${coffee} #1`]), report("01-15T14:00", [`${coffee} #2`])];
    await expectHistory(reports, [coffee, coffee]);
    await expectHistory([...reports, ofDay([coffee, coffee])], [coffee, coffee]);
    await expectHistory([report("01-15T10:00", [coffee]), report("01-15T14:00", [coffee])], [coffee, coffee]);
  });

  it("that repeat the day so far", async () => {
    await expectHistory([report("01-15T10:00", [coffee]), report("01-15T14:00", [coffee, sale])], [coffee, sale]);
    await expectHistory([report("01-15T10:00", [coffee]), report("01-15T14:00", [coffee]), ofDay([coffee])], [coffee]);
  });

  it("whose rows are pending", () =>
    expectHistory([report("01-15T10:00", [`${coffee} pending`]), ofDay(["01-15 -3.50 Karte 1"])], [coffee]));

  it("whose row is booked the next day", () =>
    expectHistory(
      [report("01-15T22:00", [sale]), ofDay([coffee]), statement("swift", "01-16..01-16", ["01-16 120.00 Customer"])],
      [coffee, "01-16 120.00"],
    ));

  it("that list the items of a batch", () =>
    expectHistory(
      [report("01-15T10:00", ["01-15 10.00 Ann", "01-15 15.00 Bob"]), ofDay(["01-15 25.00 Fees"])],
      ["01-15 25.00"],
    ));
});

it("pairs a chain of equal purchases, of which two complete sources have as many", async () => {
  const { deliver, lines, history } = await openHistory();
  const purchases = (...days) => days.map((day) => `03-${day} -10.00 Harbor Books`);
  await deliver(statement("csv", "03-01..03-31", purchases(19, 22)));
  await deliver(statement("mt940", "03-01..03-31", purchases(21, 23)));
  expect(await lines()).toHaveLength(2);
  expect(await history.review()).toEqual([]);
});

it("does not pair strangers of one day when each has namesakes nearby", async () => {
  const { deliver, lines } = await openHistory();
  const rows = (fuel, books) => [
    ...fuel.map((day) => `04-${day} -20.00 Metro Fuel`),
    ...books.map((day) => `04-${day} -20.00 Harbor Books`),
  ];
  await deliver(statement("csv", "04-01..04-30", rows(["04", "08"], [10, 10])));
  await deliver(statement("mt940", "04-01..04-30", rows(["05", 10], [11, 12])));
  expect(await lines()).toHaveLength(4);
});
