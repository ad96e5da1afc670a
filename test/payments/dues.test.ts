import { expect, it } from "vitest";
import { camt, ibanOf, MEMBERS, openClub, pain002 } from "../support/club.ts";
import { put } from "../support/scratch.ts";

const member = (name, more = {}) => ({ amount: "45", ...more, party: { name, iban: more.iban } });
const brief = (dues) => dues.map(({ status, received }) => `${status} ${received}`);

it.each([
  [
    "a reference, before the account that it came from",
    [member("Ida Imhof", { iban: ibanOf(0) }), member("Jan Jung", { creditorReference: "RF18539007547034" })],
    [{ amount: "45.00", iban: ibanOf(0), name: "Ida Imhof", purpose: "rf18 5390 0754 7034" }],
    ["missing 0.00", "paid 45.00"],
  ],
  [
    "a number in the purpose, but not by a longer one or the year",
    [member("Ida Imhof", { purpose: "Dues 2031 K-1" }), member("Jan Jung", { purpose: "Dues K-10" })],
    [
      { amount: "40.00", name: "Uwe", purpose: "k 10 dues" },
      { amount: "45.00", name: "Uta", purpose: "Dues 2031" },
    ],
    ["missing 0.00", "short 40.00"],
  ],
  [
    "a mandate, also when it comes back with a fee",
    MEMBERS.slice(0, 2),
    [
      { amount: "90.00", items: ["K-1", "K-2"].map((mandate) => ({ amount: "45.00", mandate })) },
      { amount: "-48.00", mandate: "K-2", reason: "MD06" },
    ],
    ["paid 45.00", "returned 0.00"],
  ],
  [
    "an IBAN, in parts, and whatever else is paid to it",
    [member("Ida Imhof", { iban: ibanOf(0) })],
    ["20.00", "30.00", "-12.00"].map((amount) => ({ amount, iban: ibanOf(0) })),
    ["over 50.00"],
  ],
  [
    "a family's IBAN, for all of them or for the one named",
    ["Ida Imhof", "Ivo Imhof", "Jan Jung", "Jil Jung"].map((name, at) => member(name, { iban: ibanOf(at >> 1) })),
    [
      { amount: "90.00", iban: ibanOf(0) },
      { amount: "45.00", iban: ibanOf(1), purpose: "for Jil Jung" },
    ],
    ["paid 45.00", "paid 45.00", "missing 0.00", "paid 45.00"],
  ],
  [
    "a name in any spelling, but not by a part of it or one that two have",
    ["Jörg Müßig", "Anna Berg", "Anna Maria Berg", "Kim Kern", "Kim Kern"].map((name) => member(name)),
    ["MUESSIG, DR. JOERG", "Anna Maria Berg", "Otto Berg", "Kim Kern"].map((name) => ({ amount: "45.00", name })),
    ["paid 45.00", "missing 0.00", "paid 45.00", "missing 0.00", "missing 0.00"],
  ],
  [
    "given names that share a surname",
    ["Ida Imhof", "Ivo Imhof", "Ina Imhof", "Jan Jung", "Jil Jung"].map((name) => member(name)),
    [
      { amount: "135.00", name: "IDA IMHOF", purpose: "Beitrag Ida, Ina und Ivo Imhof" },
      { amount: "45.00", name: "JAN JUNG", purpose: "von Jan für Jil Jung" },
    ],
    ["paid 45.00", "paid 45.00", "paid 45.00", "missing 0.00", "paid 45.00"],
  ],
  [
    "name, but not for a donation alone",
    ["Ida Imhof", "Jan Jung"].map((name) => member(name)),
    [
      { amount: "100.00", name: "Ida Imhof", purpose: "Spende Jugend" },
      { amount: "50.00", name: "Jan Jung", purpose: "Beitrag und Spende" },
    ],
    ["missing 0.00", "over 50.00"],
  ],
])("a payer is known by %s", async (_, expected, rows, result) => {
  const { banking, receive, day } = await openClub();
  await receive(camt(day(), rows));
  expect(brief(await banking.payments.dues({ expected }))).toEqual(result);
});

it("our own batch counts payer by payer, though the bank books it as one row", async () => {
  const { banking, tool, send, receive, day } = await openClub();
  const { reference, payments } = (await send()).order;
  const dues = async (range) => brief(await banking.payments.dues({ expected: MEMBERS, ...range }));
  expect(await dues()).toEqual(Array(3).fill("missing 0.00"));
  await receive(pain002(reference, "", [[payments[2].endToEndId, "RJCT", "AC04"]]));
  await receive(camt(day(-3), [{ amount: "90.00", batch: reference }]));
  await receive(camt(day(-2), [{ amount: "-48.00", id: payments[1].endToEndId, mandate: "K-2", reason: "AM04" }]));
  expect(await dues()).toEqual(["paid 45.00", "returned 0.00", "missing 0.00"]);
  await receive(camt(day(-1), [{ amount: "45.00", name: "JUNG, JAN" }]));
  expect(await dues({ from: day(-2) })).toEqual(["missing 0.00", "paid 45.00", "missing 0.00"]);
  put(tool.folder, "members.csv", "Name;Beitrag\nIda Imhof;45,00\nJan Jung;45,00\nKim Kern;45,00\nOle Ohm;0\n");
  expect(await tool.json("dues --from members.csv")).toMatchObject([
    { name: "Ida Imhof", expected: "45.00", received: "45.00", status: "paid" },
    { status: "paid", reason: null },
    { status: "missing", reason: "AC04: account closed" },
    { status: "paid", expected: "0.00" },
  ]);
});

it("a list with a bad amount is refused with its line", async () => {
  const { banking } = await openClub();
  await expect(banking.payments.dues({ expected: [member("Ida", { amount: "1.234", line: 7 })] })).rejects.toThrow(
    /line 7.*ambiguous/,
  );
});
