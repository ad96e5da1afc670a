import { describe, expect, it } from "vitest";
import { checkOrder } from "./rules.ts";

const TUESDAY = "2025-03-04";
const account = { id: "a", iban: "DE89370400440532013000", owner: "Club", aliases: [], settings: {} };
const party = { name: "Shop", iban: "NL91ABNA0417164300" };
const mandate = { creditorId: "DE98ZZZ09999999999", id: "M1", date: "2024-01-01" };

function check(type, changes, order = {}, holder = account) {
  const payments = [changes].flat().map((change, index) => ({
    ...{ amount: "1.00", currency: "EUR", party, endToEndId: `E${index}`, mandate },
    ...change,
  }));
  return checkOrder({ type, account: holder, order: { reference: "REF", payments, ...order } }, TUESDAY);
}

const only = (pattern, payment) => [{ payment, message: expect.stringMatching(pattern) }];

describe("a transfer", () => {
  it.each([
    [{ currency: "CHF" }, /euro/],
    [{ amount: "0.00" }, /not between/],
    [{ amount: "1000000000.00" }, /not between/],
    [{ amount: "1.001" }, /two decimals/],
    [{ party: { ...party, iban: "NL92ABNA0417164300" } }, /check digits/],
    [{ party: { ...party, iban: "DE5137040044053201300" } }, /length for DE/],
    [{ party: { ...party, iban: "TR330006100519786457841326" } }, /outside the SEPA area/],
    [{ party: { name: "Shop", bankCode: "37040044", accountNumber: "532013000" } }, /IBAN is missing/],
    [{ party: { ...party, accountNumber: account.iban } }, /Two different IBANs/],
    [{ party: { ...party, bic: "ABNAXX2A" } }, /BIC/],
    [{ party: { ...party, name: " " } }, /name is missing/],
    [{ party: { ...party, name: `${"x".repeat(69)}ü` } }, /71 characters/],
    [{ purpose: "x".repeat(141) }, /141 characters/],
    [{ purpose: "寿司" }, /does not allow/],
    [{ creditorReference: "RF19539007547034" }, /check digits/],
    [{ creditorReference: "Invoice 7" }, /not a creditor reference/],
    [{ creditorReference: "RF18539007547034", purpose: "Rent" }, /not both/],
    [{ party: { ...party, address: { street: "Kade 1", country: "NL" } } }, /lacks its town/],
    [{ party: { ...party, address: { city: "Delft" } } }, /lacks its country/],
    [{ party: { ...party, address: { city: "Delft", country: "XX" } } }, /two-letter code/],
    [{ date: "2025-03-03" }, /in the past/],
    [{ endToEndId: "Ü1" }, /does not allow/],
    [{ endToEndId: "NOTPROVIDED" }, /no end-to-end id/],
    [{ endToEndId: "a//b" }, /must not/],
    [{ endToEndId: "x".repeat(36) }, /too long/],
  ])("is refused with %j", (change, pattern) => {
    expect(check("transfer", change).problems).toEqual(only(pattern, 0));
  });

  it("that stands twice in a batch is pointed out", () => {
    const { problems, notes } = check("transfer", [{}, { amount: "2.00" }, {}]);
    expect(problems).toEqual([]);
    expect(notes).toEqual([expect.stringMatching(/^Payment 3: It equals payment 1/)]);
  });

  it.each([
    [{ date: "2025-03-03" }, /in the past/],
    [{ recurrence: { frequency: "monthly" } }, /standing order/],
    [{ bill: true }, /bill/],
    [{ reference: "../x" }, /reference/],
  ])("is refused as a whole with %j", (order, pattern) => {
    expect(check("transfer", {}, order).problems).toEqual(only(pattern, undefined));
  });

  it("has its transliterations in one note", () => {
    const names = ["Jörg", "Käthe", "Søren", "Zoë", "Çelik"];
    const rows = names.map((name, index) => ({ party: { ...party, name }, amount: `${index + 1}.00` }));
    expect(check("transfer", rows).notes).toEqual([expect.stringMatching(/"Jörg" is sent as "Joerg".*2 more/)]);
  });

  it("goes into a block for each date", () => {
    const { order } = check("transfer", [{ date: "2025-04-01" }, {}, { date: "2025-04-01" }]);
    expect(order.payments.map(({ batchId }) => batchId)).toEqual(["REF-1", "REF-2", "REF-1"]);
  });

  it("passes at the bounds", () => {
    const largest = { amount: "999999999.99", purpose: "x".repeat(140), party: { ...party, name: "x".repeat(70) } };
    expect(check("transfer", [largest, { amount: "0.01" }], { date: TUESDAY }).problems).toEqual([]);
  });

  it("lists every problem of a batch with its payment", () => {
    const { problems } = check("transfer", [{ currency: "USD", amount: "0.00" }, {}, { endToEndId: "E1" }]);
    expect(problems.map((problem) => problem.payment)).toEqual([0, 0, 2]);
  });

  it("is tidied and transliterated, with a note, and then passes unchanged", () => {
    const untidy = { name: "Jörg", accountNumber: "nl91 abna 0417 1643 00", bankCode: "abnanl2a" };
    const { order, notes } = check("transfer", { party: untidy, purpose: "one\ntwo" });
    expect(order.payments[0]).toMatchObject({
      party: { ...party, name: "Joerg", bic: "ABNANL2A" },
      purpose: "one two",
    });
    expect(notes).toEqual([expect.stringContaining('"Jörg" is sent as "Joerg"')]);
    expect(checkOrder({ type: "transfer", account, order }, TUESDAY)).toMatchObject({ order, notes: [], problems: [] });
  });
});

describe("a direct debit", () => {
  it("is CORE and recurring, on the first possible day, which is not fixed until it is sent", () => {
    const { order, day } = check("debitnote", {});
    expect(order.payments[0].mandate).toMatchObject({ scheme: "CORE", sequence: "recurring" });
    expect([day, order.date]).toEqual(["2025-03-05", undefined]);
  });

  it("takes the account's creditor id, whose business code is not checked", () => {
    const holder = { ...account, settings: { creditorId: "de98 abc 09999999999" } };
    const { order, problems } = check("debitnote", { mandate: { ...mandate, creditorId: undefined } }, {}, holder);
    expect([order.payments[0].mandate.creditorId, problems]).toEqual(["DE98ABC09999999999", []]);
  });

  it.each([
    [{ creditorId: undefined }, /creditor id is missing/],
    [{ creditorId: "DE97ZZZ09999999999" }, /check digits/],
    [{ creditorId: "12345" }, /not a SEPA creditor id/],
    [{ id: undefined }, /mandate id is missing/],
    [{ id: "Müller-1" }, /does not allow/],
    [{ date: undefined }, /mandate date/],
    [{ date: "2025-03-05" }, /in the future/],
  ])("is refused with the mandate %j", (change, pattern) => {
    expect(check("debitnote", { mandate: { ...mandate, ...change } }).problems).toEqual(only(pattern, 0));
  });

  it.each(["2025-03-03", TUESDAY])("cannot be collected on %s", (date) => {
    expect(check("debitnote", {}, { date }).problems).toEqual(only(/first possible day is 2025-03-05/, undefined));
  });

  it("is refused outside the EEA without the debtor's address and BIC, whichever bank is outside", () => {
    const swiss = { name: "Urs", iban: "CH9300762011623852957" };
    const full = { bic: "UBSWCHZH80A", address: { street: "Seeweg 1", city: "Zürich", country: "ch" } };
    expect(check("debitnote", { party: swiss }).problems).toEqual(only(/address.*and BIC/, 0));
    expect(check("debitnote", {}, {}, { ...account, iban: swiss.iban }).problems).toEqual(only(/address.*and BIC/, 0));
    expect(check("debitnote", { party: { ...swiss, ...full, bic: "" } }).problems).toEqual(only(/debtor's BIC/, 0));
    const { order, problems } = check("debitnote", { party: { ...swiss, ...full } });
    expect([order.payments[0].party.address, problems]).toMatchObject([{ city: "Zuerich", country: "CH" }, []]);
    const townOnly = { ...swiss, ...full, address: { city: "Zug", country: "CH" } };
    expect(check("debitnote", { party: townOnly }).notes.join()).toContain("--rstreet");
  });

  it("gets a note when it is more than 14 days ahead", () => {
    expect(check("debitnote", {}, { date: "2025-03-18" }).notes).toEqual([]);
    const rows = [{ date: "2025-03-19" }, { date: "2025-03-19", amount: "2.00" }];
    expect(check("debitnote", rows).notes).toEqual([expect.stringMatching(/at most 14 days.*before 2025-03-05/)]);
  });

  it("cannot be instant", () => {
    expect(check("debitnote", {}, { instant: true }).problems).toEqual(only(/Only a transfer/, undefined));
  });

  it("does not mix schemes in one file", () => {
    expect(check("debitnote", [{}, { mandate: { ...mandate, scheme: "B2B" } }]).problems).toEqual(only(/B2B/, 1));
  });
});
