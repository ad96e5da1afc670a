import { expect, it } from "vitest";
import { cluesOf, exactMatches, nearMatches } from "../../packages/core/src/accounts/identify.ts";

const IBAN = "DE02120300000000202051";
const NUMBERS = [
  ...["202051", "0000202051", "20.20.51", "20-20 51", "2051", "12030000/202051", "51", "051", "5.1", "1001"],
  ...["****2051", "XX051", "DE02…", "4111111111112051", "4111 11•• •••• 2051", "giro", "GIRO", IBAN],
];
const SPELLINGS = [undefined, ...NUMBERS].flatMap((accountNumber) =>
  [undefined, IBAN, "de02 1203 0000 0000 2020 51", "DE02****2051"].map((iban) => ({ accountNumber, iban })),
);

it("accounts that match exactly or nearly always share a clue", () => {
  const matching = SPELLINGS.flatMap((known) => {
    const accounts = [{ ...known, id: "1", aliases: [], knownAs: [] }];
    const matches = (given) => exactMatches(accounts, given).length + nearMatches(accounts, given).length > 0;
    return SPELLINGS.filter(matches).map((given) => [known, given]);
  });
  const missed = matching.filter(([known, given]) => {
    const [own, wanted] = [cluesOf(known), cluesOf(given)];
    return own && wanted && !own.some((clue) => wanted.includes(clue));
  });
  expect(matching.length).toBeGreaterThan(SPELLINGS.length);
  expect(missed).toEqual([]);
});
