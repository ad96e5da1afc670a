import { addDays, createContext, oneLine, parseAmount } from "@banking-tool/sdk";
import { listProfiles } from "@banking-tool/table";
import fc from "fast-check";
import { expect, it } from "vitest";
import { read, SHIPPED, write } from "../../test/support.ts";

function contextOf(...transactions) {
  return { ...createContext(), accounts: [{ accountNumber: "0012", currency: "EUR", balances: [], transactions }] };
}

const row = (fields) => ({ status: "booked", date: "2024-03-04", amount: "-12.50", ...fields });

const awkward = fc.constantFrom(
  '"',
  ";",
  ",",
  "'",
  "=",
  "-",
  "@",
  " ",
  "\t",
  "\u001b",
  "é",
  "€",
  "Total",
  "Closing balance",
  "1,234",
  "01/02/2024",
);
const text = fc.array(fc.oneof(awkward, fc.string({ maxLength: 4 })), { maxLength: 5 }).map((parts) => parts.join(""));
const amount = fc
  .tuple(fc.constantFrom("", "-"), fc.bigInt({ min: 0n, max: 10n ** 20n }), fc.stringMatching(/^\d{0,4}$/))
  .map(([sign, whole, fraction]) => parseAmount(`${sign}${whole}.${fraction}`));
const transaction = fc.record({
  status: fc.constantFrom("booked", "pending"),
  date: fc.nat(20_000).map((days) => addDays("1990-01-01", days)),
  amount,
  payee: text,
  purpose: text,
  category: text,
});

it.each([undefined, "spreadsheet"])("reads back what it writes with the profile %s", async (profile) => {
  const shown = (value) => oneLine(value).trim() || undefined;
  const property = fc.asyncProperty(fc.array(transaction, { minLength: 1, maxLength: 6 }), async (unsorted) => {
    const rows = unsorted.toSorted((a, b) => a.date.localeCompare(b.date));
    const back = await read((await write(contextOf(...rows), { profile })).text);
    expect(back).toMatchObject({ accounts: [{ accountNumber: "0012" }], warnings: [] });
    expect(back.transactions).toEqual(
      rows.map((sent) => ({
        ...sent,
        currency: "EUR",
        payee: shown(sent.payee),
        purpose: shown(sent.purpose),
        category: shown(sent.category),
      })),
    );
  });
  await fc.assert(property, { seed: 20_240_304, numRuns: 150 });
});

it("keeps formulas as text, and amounts as numbers", async () => {
  const { text: csv } = await write(contextOf(row({ payee: '=HYPERLINK("x")', purpose: "-2+3\n\t@A1\u001b" })));
  expect(csv).toContain(`"-12.50";"EUR";"";"'=HYPERLINK(""x"")";"";"'-2+3";"'@A1"`);
});

it("loses no line of a long purpose", async () => {
  const purpose = Array.from({ length: 14 }, (_, index) => `L${index}`).join("\n");
  expect((await write(contextOf(row({ purpose })))).text).toContain('"L10";"L11 L12 L13"');
});

it("leaves out pending rows that a layout cannot mark, and says so", async () => {
  const { text: csv, warnings } = await write(contextOf(row({ payee: "A" }), row({ status: "pending" })), {
    profile: "discover",
  });
  expect(csv).toBe("Trans. Date,Post Date,Description,Amount,Category\n03/04/2024,03/04/2024,A,12.50,\n");
  expect(warnings).toEqual([expect.stringContaining("pending")]);
});

it("keeps dates and amounts through every shipped profile", async () => {
  const context = contextOf(row({ payee: "A" }), row({ date: "2024-03-05", amount: "1200.00", payee: "B" }));
  for (const { name } of (await listProfiles([SHIPPED])).filter(({ file }) => file?.startsWith(SHIPPED))) {
    const { rows } = await read((await write(context, { profile: name })).text, { profile: name });
    expect(rows, name).toEqual(["2024-03-04 -12.50", "2024-03-05 1200.00"]);
  }
});
