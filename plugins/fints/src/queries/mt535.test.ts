import { expect, it } from "vitest";
import { readMt535 } from "./mt535.ts";

const statement = (...positions) =>
  [
    ":16R:GENL",
    ":98C::STAT//20260317180000",
    ":16S:GENL",
    ...positions.flatMap((lines) => [":16R:FIN", ...lines, ":16S:FIN"]),
    "-",
  ].join("\n");

const SHARE = [
  ":35B:ISIN DE000A0AAAA7",
  "/DE/A0AAAA",
  "NORDLICHT WERKE AG",
  "NAMENS-AKTIEN O.N.",
  ":90B::MRKT//ACTU/EUR41,305",
  ":98A::PRIC//20260316",
  ":93B::AGGR//UNIT/12,5",
  ":16R:SUBBAL",
  ":93B::AGGR//UNIT/99,",
  ":16S:SUBBAL",
  ":19A::HOLD//EUR516,31",
];

it("reads a share, with lines ended either way", () => {
  const name = "NORDLICHT WERKE AG NAMENS-AKTIEN O.N.";
  for (const text of [statement(SHARE), statement(SHARE).replaceAll("\n", "@@")]) {
    expect(readMt535(text)).toEqual({
      holdings: [
        {
          securityId: "DE000A0AAAA7",
          name,
          units: "12.50",
          unitPrice: "41.305",
          marketValue: "516.31",
          currency: "EUR",
          date: "2026-03-17",
        },
      ],
      securities: [
        { id: "DE000A0AAAA7", idType: "ISIN", name, unitPrice: "41.305", currency: "EUR", priceDate: "2026-03-16" },
      ],
    });
  }
});

it("prices a bond by its face amount", () => {
  const bond = [
    ":35B:/DE/110234",
    "ANLEIHE 24/34",
    ":90A::MRKT//PRCT/98,75",
    ":93B::AGGR//FAMT/5000,",
    ":19A::HOLD//EUR4937,5",
    ":19A::ACRU//EUR31,",
  ];
  expect(readMt535(statement(bond)).holdings).toMatchObject([
    { securityId: "110234", units: "5000.00", unitPrice: "0.9875", marketValue: "4937.50" },
  ]);
});

it("keeps a price in another currency away from the value, and reads signs", () => {
  const short = [
    ":35B:ISIN NO0000000013",
    "FJORD ASA",
    ":90B::MRKT//ACTU/NOK120,",
    ":93B::AGGR//UNIT/N10,",
    ":19A::HOLD//NEUR103,2",
  ];
  const { holdings, securities } = readMt535(statement(short));
  expect(holdings).toMatchObject([{ units: "-10.00", unitPrice: undefined, marketValue: "-103.20", currency: "EUR" }]);
  expect(securities).toMatchObject([{ unitPrice: "120.00", currency: "NOK" }]);
});

it("refuses what would leave a holding out", () => {
  expect(() => readMt535(statement(SHARE).replace(":16S:FIN", ""))).toThrow("no whole statement");
  expect(() => readMt535(statement(SHARE.slice(0, 5)))).toThrow("no quantity");
  expect(() => readMt535("Wartung")).toThrow("no whole statement");
});
