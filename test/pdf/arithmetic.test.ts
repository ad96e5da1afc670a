import { describe, expect, it } from "vitest";
import { readText, rowsOf } from "./support.ts";

// What the page does not say in known words, and its figures show.

const ROWS = ["2024-03-04 -110.37", "2024-03-18 925.00", "2024-03-19 -20.12"];
const table = (header, ...rows) => [header, ...rows.map((row, at) => `${ROWS[at].slice(0, 10)}|${row}`)].join("\n");
const SIGNED = table("Date|Description|Amount", "Mill|-110.37", "Jo|925.00", "Pike|-20.12");
const accountIn = async (text) => (await readText(text)).accounts[0];
const refuses = (text) => expect(readText(text)).rejects.toMatchObject({ code: "unproved" });

describe("balances without a known label", () => {
  it.each([
    ["a sentence", "You began with $100.00 and have $894.51 now", []],
    ["an unknown language", "Vorn||100.00\nHinten||894.51", []],
    ["one label", "Opening balance||100.00\nAvailable||894.51", ["100.00"]],
  ])("prove the rows in %s, and are not stored", async (_, ends, balances) => {
    const account = await accountIn(`${ends}\n${SIGNED}`);
    expect(rowsOf(account)).toEqual(ROWS);
    expect(account.balances.map(({ amount }) => amount)).toEqual(balances);
  });

  it.each([
    ["a cent is off", `Vorn||100.00\nHinten||894.52\n${SIGNED}`],
    ["a named one does not fit", `Vorn||100.00\nHinten||894.51\nBalance||700.00\n${SIGNED}`],
    ["the sum is round", `Vorn||100.00\nHinten||600.00\n${table("Date|Text|Amount", "Mill|-100.00", "Jo|600.00")}`],
    [
      "all rows go one way",
      `Vorn||230.49\nHinten||100.00\n${table("Date|Text|Amount", "Mill|-110.37", "Pike|-20.12")}`,
    ],
  ])("prove nothing if %s", (_, text) => refuses(text));
});

describe("amounts without signs or balances beside them", () => {
  const BARE = table("Date|Description|Amount", "Mill|110.37", "Refund|925.00", "Pike|20.12");

  it.each([
    ["the balances", "Opening balance||100.00\nClosing balance||894.51"],
    ["the totals", "Total credits||925.00\nTotal debits||130.49"],
  ])("go by their texts if %s bear that out", async (_, ends) => {
    expect(rowsOf(await accountIn(`${ends}\n${BARE}`))).toEqual(ROWS);
  });

  it("are refused if the balances need a direction that no text gives", () =>
    refuses(`Opening balance||100.00\nClosing balance||934.75\n${BARE}`));

  it("are refused if two equal ones could be swapped", () =>
    refuses(
      `Opening balance||100.00\nClosing balance||79.88\n${table("Date|Text|Amount", "Jo|50.00", "Deposit|50.00", "Pike|20.12")}`,
    ));

  it("add up to a total for each cardholder", async () => {
    const bill = (last) =>
      `Credit card statement\n${table("Date|Text|Amount", "Mill|1.10", "Pike|2.20")}\n|Total for Jo|3.30\n2024-03-20|Rail|4.00\n2024-03-21|Gym|5.00\n|Total for Al|${last}`;
    expect((await accountIn(bill("9.00"))).transactions).toHaveLength(4);
    await refuses(bill("9.50"));
  });
});

describe("a ledger without an opening balance", () => {
  const ledger = (...rows) => ["Date|Text|Debit|Credit|Balance", ...rows].join("\n");
  const FIRST = ledger("20 Jul|Mill|10.00||90.00", "21 Jul|Jo||25.00|115.00");

  it("is another account's under another title", async () => {
    const second = ledger("22 Jul|Pike|20.00||480.00", "23 Jul|Al||5.00|485.00");
    const { accounts } = await readText(
      `31/07/2025\nCurrent Account - 817-838\n${FIRST}\n\n\nSavings Account - 817-001\n${second}`,
    );
    expect(accounts.map((account) => [account.accountNumber, ...rowsOf(account)])).toEqual([
      ["817-838", "2025-07-20 -10.00", "2025-07-21 25.00"],
      ["817-001", "2025-07-22 -20.00", "2025-07-23 5.00"],
    ]);
  });

  it("does not take its year from a notice's period", () =>
    expect(readText(`31/07/2025\n${FIRST}\n\n\nFees are waived from 1 Sep 2024 to 30 Nov 2024`)).rejects.toMatchObject({
      code: "missing-year",
    }));
});

describe("a row's figures", () => {
  it.each([
    [
      "no space between them",
      table("Date|Text|Amount|Balance", "Mill|-$110.37|$89.63", "Jo|$925.00|$1014.63", "Pike||-$20.12$994.51"),
    ],
    [
      "the balance before it",
      table(
        "Date|Text|Balance before|Amount|Balance",
        "Mill|200.00|110.37|89.63",
        "Jo|89.63|925.00|1014.63",
        "Pike|1014.63|20.12|994.51",
      ),
    ],
    [
      "a minus on the line above",
      table("Date|Text|Amount|Balance", "Mill|-|$89.63\n||$110.37", "Jo|$925.00|$1014.63", "Pike|-$20.12|$994.51"),
    ],
    [
      "a value date between amount and balance",
      table(
        "Date|Text|Amount|Value date|Balance",
        "Mill|-110.37|2024-03-04|89.63",
        "Jo Miller|925.00|2024-03-18|1014.63",
        "Pike|-20.12|2024-03-19|994.51",
      ),
    ],
    [
      "equal totals of both sides below",
      `${table("Date|Text|Debit|Credit|Balance", "Mill|110.37||89.63", "Jo||925.00|1014.63", "Pike|20.12||994.51")}\n2024-03-19|Balance c/d|994.51\n||1125.00|1125.00`,
    ],
  ])("may have %s", async (_, text) => {
    expect(rowsOf(await accountIn(text))).toEqual(ROWS);
  });
});
