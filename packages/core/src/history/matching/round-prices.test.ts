import { describe, expect, it } from "vitest";
import {
  BOOKS,
  clustersOf,
  coffees,
  csv,
  GROCER,
  mt940,
  ofx,
  outcome,
  qif,
  RENT,
  report,
} from "../../../../../test/support/matching.ts";

const grill = (day, amount = "-20.00", id = "") => `01-${day} ${amount} River Grill ${id}`.trim();
/** The same price at other shops. */
const twenties = (...days) =>
  days.map((day, index) => `01-${day} -20.00 ${["Cinema", "Florist", "Garage", "Museum"][index]}`);
const odd = (...days) => days.map((day) => `01-${day} -${Number(day)}.17 Shop${"abcdefghij"[day % 10]}`);
const on = (day, rows) => rows.filter((line) => line.startsWith(`01-${day}`));
const inReview = (rows) => rows.filter((line) => line.length > 5);

describe("a card hold at a round price", () => {
  it("is asked about on the first day of two downloads that start together", async () => {
    const start = [grill("01"), ...twenties("02", "03")];
    const files = [csv(start), csv([...start.slice(1), "01-01 -7.70 Bakery", grill("04"), BOOKS])];
    expect(inReview(await outcome("-20.00", ...files))).toEqual(["01-01 hold"]);
  });

  it("is asked about beside a booking of another amount, near the next file's start", async () => {
    const files = [
      ofx("01-01..01-03", ["01-01 -7.70 Bakery", grill("02"), ...twenties("03")]),
      qif(["01-01 -7.70 Bakery", grill("02", "-29.00"), ...twenties("03", "05", "09"), BOOKS]),
    ];
    expect(on("02", await outcome("-20.00 -29.00", ...files))).toEqual(["01-02", "01-02 hold"]);
  });

  it("does not take another source's row from an equal booking of its day", async () => {
    const before = odd("05", "07", "08", "09", 10, 11, 12);
    const files = [
      mt940("01-01..01-15", [...before, grill(14, "-20.00", "#H0000001"), grill(14, "-20.00", "#B0000002")]),
      mt940("01-05..01-31", [...before, grill(14, "-20.00", "#B0000002"), grill(17, "-23.00")]),
      qif([...before, grill(14), grill(17, "-23.00"), "01-30 -1.00 Fee"]),
    ];
    expect(await outcome("-20.00 -23.00", ...files)).toEqual(["01-14", "01-17"]);
  });

  it("is not the stranger that a later statement has at that price", async () => {
    const shared = [...twenties("04", "06", "08"), GROCER];
    const files = [
      qif([...shared, grill(13), "01-14 -9.10 Zoo"]),
      mt940("01-01..01-31", [...shared, "01-13 -20.00 Oak Dental", "01-14 -9.10 Zoo"], {
        opening: "200.00",
        closing: "69.70",
      }),
    ];
    expect(on(13, await outcome("-20.00", ...files))).toHaveLength(2);
  });

  it("is no row that a file still listed two weeks later, and that the next lacks on its first day", async () => {
    const later = [GROCER, grill(13), BOOKS];
    const files = [
      ofx("01-01..01-19", [RENT, grill("06"), ...later], { closing: "100.00" }),
      ofx("01-06..01-31", [...later, "01-25 -20.00 Cinema"], { closing: "60.00" }),
    ];
    expect(on("06", await outcome("-20.00", ...files))).toHaveLength(1);
  });
});

describe("balances that fit by chance", () => {
  it("do not double a row that a third file has once", async () => {
    const files = [
      mt940("01-01..01-12", [RENT, grill(12)], { opening: "1000.00", closing: "80.00" }),
      ofx("01-11..01-31", ["01-11 -20.00 Cinema", grill(12), BOOKS], { closing: "25.00" }),
      mt940("01-05..01-20", ["01-11 -20.00 Cinema", grill(12), BOOKS], { opening: "100.00", closing: "45.00" }),
    ];
    expect(on(12, await outcome("-20.00", ...files))).toEqual(["01-12"]);
  });

  it("do not make two of a price that a missing row may have too", async () => {
    const files = [
      ofx("01-01..01-02", [RENT], { closing: "200.00" }),
      csv([...twenties("04", "06", "08"), grill(11)]),
      mt940("01-12..01-31", [grill(13)], { opening: "120.00", closing: "100.00" }),
    ];
    expect(inReview(await outcome("-20.00", ...files))).toHaveLength(1);
  });

  it("do not merge the dues of two members who share a name", async () => {
    const dues = (...names) => names.map((name) => `01-15 24.00 ${name}`);
    const files = [
      ofx("01-01..01-15", ["01-12 24.00 Cora Dietz", GROCER, ...dues("Cora Engel")], { closing: "100.00" }),
      ofx("01-10..01-31", ["01-12 24.00 Cora Dietz", GROCER, ...dues("Cora Adler")], { closing: "100.00" }),
      qif([RENT, "01-12 24.00 Cora Dietz", GROCER, ...dues("Cora Adler", "Cora Engel"), BOOKS]),
    ];
    expect(on(15, await outcome("24.00", ...files)).length).toBeGreaterThan(1);
  });
});

describe("an equal purchase at a file's edge", () => {
  it("is asked about where two card statements share nothing else", async () => {
    const files = [csv([RENT, grill(22), "01-23 -9.10 Zoo"]), csv([grill(22), "01-26 -8.00 Transit"])];
    expect(await outcome("-20.00", ...files)).toHaveLength(2);
  });

  it("is asked about where the next card statement has other rows before it", async () => {
    const files = [csv([RENT, grill(22)]), csv(["01-19 -9.10 Zoo", grill(22), "01-26 -8.00 Transit"])];
    expect(await outcome("-20.00", ...files)).toHaveLength(2);
  });

  it("is asked about where the next source may have bought that day's other rows before its start", async () => {
    const posted = mt940("01-01..01-14", [RENT, ...twenties("05", "08"), "01-14 -9.10 Zoo", grill(14)]);
    expect(on(14, await outcome("-20.00", posted, csv([grill(14), BOOKS])))).toEqual(["01-14", "01-14 doubtful"]);
  });

  it("is asked about where two files share one day, and only round prices on it", async () => {
    const day = [grill(12), "01-12 -10.00 Cinema", "01-12 -2.90 Tram"];
    const files = [csv([RENT, "01-11 -2.90 Tram", ...day]), qif([...day, "01-13 -2.90 Tram", BOOKS])];
    expect(on(12, await outcome("-2.90", ...files))).toEqual(["01-12", "01-12 doubtful"]);
  });

  it("is asked about where a download reaches into the next card statement", async () => {
    const statement = [RENT, ...coffees("09"), "01-11 -46.71 Drugstore"];
    const files = [
      csv([...statement, ...coffees(13)]),
      csv([...coffees(12, 15, 16), "01-20 -94.44 Garage"]),
      csv([...statement, ...coffees(12, 13, 15)]),
    ];
    const counting = (await outcome("-3.50", ...files)).filter((line) => line.length === 5);
    expect(counting).toEqual(["01-09", "01-12", "01-13", "01-15", "01-16"]);
  });

  it("is asked about where an intraday report follows a file that may show the day of purchase", async () => {
    const files = [csv([RENT, ...coffees("08", 12, 13)]), report("01-15T10:00", coffees(15))];
    expect(inReview(await outcome("-3.50", ...files))).toHaveLength(1);
  });
});

it("a card's download that starts within a statement takes no purchase for a hold", async () => {
  const [fuel, more] = ["01-12 -40.00 Metro Fuel", "01-15 -46.00 Metro Fuel"];
  const files = [
    csv([RENT, "01-10 -9.10 Zoo", "01-11 -7.70 Bakery", fuel, "01-13 -6.00 Kiosk"]),
    csv(["01-11 -12.30 Taxi", more, BOOKS, "01-31 -1.00 Fee"]),
    csv(["01-10 -9.10 Zoo", "01-11 -7.70 Bakery", "01-11 -12.30 Taxi", "01-13 -6.00 Kiosk", more, BOOKS]),
  ];
  expect(await outcome("-40.00 -46.00", ...files)).toHaveLength(2);
});

it.each([15, 16])(
  "pairs the dues of 250 members whom a second source words otherwise and dates on the %ith",
  async (day) => {
    const word = (number) =>
      [...number.toString(20)].map((digit) => "bcdfghjklmnpqrstvwxz"[Number.parseInt(digit, 20)]).join("i");
    const members = Array.from({ length: 250 }, (_, index) => `${word(9000 + index * 7)} ${word(90_000 + index * 11)}`);
    const files = [
      csv([RENT, ...members.map((name) => `01-15 24.00 ${name}`), BOOKS]),
      ofx("01-01..01-31", [RENT, ...members.toReversed().map((name) => `01-${day} 24.00 Dues ${name}`), BOOKS]),
    ];
    const dues = (await clustersOf(files)).filter(({ amount }) => amount === "24.00");
    const names = dues.map(({ members }) =>
      members.map(({ observation }) => observation.row.payee.replace("Dues ", "")),
    );
    expect(names.sort()).toEqual(members.sort().map((name) => [name, name]));
  },
);
