import { describe, expect, it } from "vitest";
import { lines, read } from "../test/support.ts";

const REVOLUT = "Type,Product,Started Date,Completed Date,Description,Amount,Fee,Currency,State,Balance";
const START = "100.00 0.00 100.00";

/** Each row is "AMOUNT FEE BALANCE", and may name its account. The profile puts fees on top. */
function revolut(...rows: string[]): string {
  const cells = rows.map((row, at) => {
    const [amount, fee, balance, account = "Current"] = row.split(" ");
    const day = `2025-02-${13 + at} 10:00:00`;
    return ["Transfer", account, day, day, `Row ${at}`, amount, fee, "EUR", "COMPLETED", balance].join();
  });
  return lines(REVOLUT, ...cells);
}

async function outcome(file: string, options = {}): Promise<[string, number]> {
  const { transactions, warnings } = await read(file, options);
  return [transactions.map(({ amount }) => amount).join(" "), warnings.length];
}

describe("a fee beside a running balance", () => {
  it.each([
    ["against the profile", "100.00 -10.00", START, "-10.00 1.00 90.00"],
    ["row by row", "100.00 -10.00 -22.00", START, "-10.00 1.00 90.00", "-20.00 2.00 68.00"],
    ["in the first row too", "100.00 -10.00", "100.00 3.00 100.00", "-10.00 1.00 90.00"],
    ["where only the day's last row has one", "100.00 -10.00 -5.00", START, "-10.00 1.00 ", "-5.00 0.00 85.00"],
    ["where accounts share it", "100.00 -5.00 2.50", START, "2.50 0.40 102.50 Deposit", "-5.00 0.00 97.50"],
  ])("is read as the balance shows, %s", async (_, amounts, ...rows) => {
    expect(await outcome(revolut(...rows))).toEqual([amounts, 0]);
  });

  it.each([
    ["no reading fits", START, "-10.00 1.00 70.00"],
    ["the other reading fits only beside a jump", START, "-10.00 1.00 90.00", "-5.00 0.00 50.00"],
    ["the other rows disagree", "100.00 3.00 100.00", "-10.00 1.00 90.00", "-20.00 2.00 68.00"],
  ])("is asked about if %s", async (_, ...rows) => {
    await expect(read(revolut(...rows))).rejects.toMatchObject({ code: "ambiguous-fee" });
  });

  it("is read as answered where no reading fits", async () => {
    const file = revolut(START, "-10.00 1.00 70.00");
    expect(await outcome(file, { columns: { includedFee: "Fee" } })).toEqual(["100.00 -10.00", 1]);
    expect(await outcome(file, { columns: { fee: "Fee" } })).toEqual(["100.00 -11.00", 1]);
  });

  it("leaves a jump to a missing row, if another fee shows the reading", async () => {
    const file = revolut(START, "-10.00 1.00 89.00", "-20.00 2.00 40.00");
    expect(await outcome(file)).toEqual(["100.00 -11.00 -22.00", 1]);
  });

  it("comes on top of a trade whose balance shows it", async () => {
    const file = lines(
      "Date,Action,Symbol,Quantity,Price,Fees,Amount,Balance",
      "2025-02-13,Deposit,,,,,100.00,100.00",
      "2025-02-14,Deposit,,,,,20.00,120.00",
      "2025-02-17,Buy,AB,5,10,1.00,-50.00,69.00",
    );
    expect(await outcome(file)).toEqual(["100.00 20.00 -51.00", 0]);
  });
});

it("adds a fee to a purchase that is written as positive", async () => {
  const file = lines("Date,Payee,Amount,Fee", "2025-02-13,Bakery,10.00,1.00");
  expect(await outcome(file, { invert: true, columns: { fee: "Fee" } })).toEqual(["-11.00", 0]);
});
