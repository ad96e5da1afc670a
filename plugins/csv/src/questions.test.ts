import { flagsFor, typedAnswers, withAnswers } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { put, scratch } from "../../../test/support/scratch.ts";
import { lines, read } from "../test/support.ts";

const PLAIN = "Date,Description,Amount";
const PURCHASES = ["13,Ab,4.10", "14,Cd,7.30", "15,Ef,1.20", "16,Gh,9.99", "17,Ij,31.45"].map(
  (row) => `2025-02-${row}`,
);
const amountsOf = async (file, options) => (await read(file, options)).transactions.map((row) => row.amount);

describe("what a file leaves open", () => {
  it.each([
    ["the signs", ["-4.10", "-7.30"], "Date,Merchant,Amount", "2025-02-13,Ab,4.10", "2025-02-14,Cd,7.30"],
    ["the sides", ["-4.10", "7.30"], "2025-02-13,Ab,,4.10", "2025-02-14,Cd,7.30,"],
    ["the order of a date", ["-4.10"], PLAIN, "02/03/2025,Ab,-4.10"],
    ["the decimal mark", ["-1250.00"], PLAIN, "2025-02-13,Ab,-1.250"],
    ["cents", ["-31.75", "1200.00"], PLAIN, "2025-02-13,Ab,-3175", "2025-02-14,Cd,120000"],
    ["a status", ["-4.10", "-7.30"], `${PLAIN},Status`, "2025-02-13,Ab,-4.10,Posted", "2025-02-14,Cd,-7.30,Zorbed"],
    ["a direction", ["-4.10", "-7.30"], `${PLAIN},Direction`, "2025-02-13,Ab,4.10,OUT", "2025-02-14,Cd,7.30,Zorb"],
    ["the amount", ["-4.10"], "Date,Amount,Amount", "2025-02-13,-4.10,-5.00"],
  ])("is asked with its rows and flags, and the answer is saved: %s", async (_, amounts, ...text) => {
    const file = lines(...text);
    const { question, message } = await read(file).catch((error) => error);
    expect(question.rows).toEqual(text.map((line) => line.split(",")));
    for (const { answers } of question.choices) expect(message).toContain(flagsFor(answers));
    expect(message).not.toContain("YAML");
    const answered = await read(file, question.choices[0].answers);
    expect(answered.transactions.map((row) => row.amount)).toEqual(amounts);
    const profileFile = put(scratch(), "mine.yaml", answered.profile("mine"));
    expect((await read(file, { profileFile })).rows).toEqual(answered.rows);
  });

  it.each([
    ["2025", { date: "2025-02-13" }, PLAIN, "13 Feb,Ab,-4.10"],
    ["chf", { currency: "CHF" }, `${PLAIN},Currency`, "2025-02-13,Ab,-4.10,Fränkli"],
  ])("may take a typed answer, such as %s", async (typed, row, ...text) => {
    const { question } = await read(lines(...text)).catch((error) => error);
    expect(typedAnswers(question, "?")).toBeUndefined();
    expect((await read(lines(...text), withAnswers({}, typedAnswers(question, typed)))).transactions).toMatchObject([
      row,
    ]);
  });

  it("is settled by saved answers only where another file is open too", async () => {
    const folder = scratch();
    const open = lines("Date,Merchant,Amount", "2025-02-13,Ab,4.10");
    put(folder, "mine.yaml", (await read(open, { invert: true })).profile("mine", true));
    const options = { profileFolders: [folder] };
    expect(await amountsOf(open, options)).toEqual(["-4.10"]);
    const plain = lines("Date,Merchant,Amount", "2025-02-13,Ab,-4.10", "2025-02-14,Cd,-7.30");
    expect(await amountsOf(plain, options)).toEqual(["-4.10", "-7.30"]);
  });
});

describe("positive purchases", () => {
  it.each([
    [
      "the payment of the bill",
      PLAIN,
      "2025-02-13,Ab,4.10",
      "2025-02-14,Cd,7.30",
      "2025-02-20,PAYMENT RECEIVED,-50.00",
    ],
    ["the title", "Credit card statement", PLAIN, ...PURCHASES],
    [
      "a card's shops",
      "Card #,Date,Description,Amount",
      "'51',2025-02-13,NOODLE BAR,4.10",
      "'51',2025-02-14,Cd,7.30",
      "'51',2025-02-15,Ef,1.20",
    ],
  ])("are turned by %s, with no warning", async (_, ...file) => {
    const { rows, warnings } = await read(lines(...file));
    expect([rows.slice(0, 2), warnings]).toEqual([["2025-02-13 -4.10", "2025-02-14 -7.30"], []]);
    expect((await amountsOf(lines(...file), { invert: false }))[0]).toBe("4.10");
    expect((await amountsOf(lines(...file), { invert: true }))[0]).toBe("-4.10");
  });

  it("are turned by the account's type, unless they are so few that they may be refunds", async () => {
    const recall = () => ({ answers: {}, accountType: "creditcard" });
    expect((await amountsOf(lines(PLAIN, ...PURCHASES), { recall }))[0]).toBe("-4.10");
    const refunds = lines(PLAIN, "2025-02-13,TARGET 1,4.10", "2025-02-14,AMAZON,7.30");
    await expect(read(refunds, { recall })).rejects.toMatchObject({ code: "ambiguous-signs" });
  });

  it("in earlier files do not turn a file that contradicts them", async () => {
    const recall = () => ({ answers: { invertedBefore: true } });
    expect(await amountsOf(lines(PLAIN, PURCHASES[0]), { recall })).toEqual(["-4.10"]);
    const negative = lines(PLAIN, "2025-02-13,Ab,-4.10", "2025-02-14,Cd,-7.30");
    await expect(read(negative, { recall })).rejects.toMatchObject({ code: "ambiguous-signs" });
  });

  it("are asked about where nothing tells, also beside one negative row", async () => {
    const file = lines(PLAIN, ...PURCHASES, "2025-02-20,Kl,-50.00");
    await expect(read(file)).rejects.toMatchObject({ code: "ambiguous-signs" });
  });

  it("are not seen in a current account that pays a card's bill", async () => {
    const file = lines(PLAIN, "2025-02-13,Acme salary,900.00", "2025-02-14,CARD PAYMENT - THANK YOU,-70.00");
    expect(await amountsOf(file)).toEqual(["900.00", "-70.00"]);
  });

  it("are judged for the whole table, and not for its savings account alone", async () => {
    const savings = [1, 2, 3, 4, 5].map((day) => `2025-02-0${day},2002,${day}.17`);
    const checking = [1, 2, 3, 4, 5, 6].map((day) => `2025-02-0${day},1001,-${day}.35`);
    expect((await amountsOf(lines("Date,Account,Amount", ...savings, ...checking)))[0]).toBe("1.17");
  });
});

describe("words", () => {
  it("that deny a payment leave it out", async () => {
    const file = lines(`${PLAIN},state`, "2025-02-13,Ab,-4.10,APPROVED", "2025-02-14,Cd,-7.30,NOT APPROVED");
    expect(await read(file)).toMatchObject({
      rows: ["2025-02-13 -4.10"],
      warnings: [expect.stringContaining("line 3")],
    });
  });

  it("that go neither way are never income", async () => {
    const file = lines(
      "交易时间,收/支,金额",
      "2025-02-13,支出,4.10",
      "2025-02-14,收入,9.00",
      "2025-02-15,不计收支,700.00",
    );
    const profileFile = put(scratch(), "out.yaml", "moneyOut: [支出]\n");
    for (const options of [{}, { profileFile }]) {
      expect(await read(file, options)).toMatchObject({
        rows: { length: 2 },
        warnings: [expect.stringContaining("--word")],
      });
    }
    await expect(read(file, { canAsk: true })).rejects.toMatchObject({ question: { choices: { length: 3 } } });
    expect(await amountsOf(file, { words: { 不计收支: "out" } })).toEqual(["-4.10", "9.00", "-700.00"]);
  });
});

describe("dates without a year", () => {
  it.each([
    ["a month in the title", {}, "对账单 2025年01月", "记账日,摘要,金额", "12/29,Ab,-4.10", "01/15,Cd,-7.30"],
    [
      "a period",
      {},
      "3,'20 December 2024','19 January 2025'",
      "5,'Datum','Beskrywing','Bedrag'",
      "5,'29 Dec','Ab',-4.10",
      "5,'15 Jan','Cd',-7.30",
    ],
    ["--year, which is that of the last row", { year: 2025 }, PLAIN, "Jan 15,Cd,-7.30", "Dec 29,Ab,-4.10"],
  ])("take it from %s", async (_, options, ...file) => {
    expect((await read(lines(...file), options)).rows).toEqual(["2024-12-29 -4.10", "2025-01-15 -7.30"]);
  });

  it("do not take it from a day of printing long after", async () => {
    await expect(read(lines("Printed 2025-11-30", PLAIN, "15 Jan,Cd,-7.30"))).rejects.toThrow("--year");
  });
});

it("takes the order of day and month from rows that are sorted only one way", async () => {
  const rows = ["11/01", "12/01", "02/02", "07/02", "01/03"].map((day) => `${day}/2025,Ab,-1.00`);
  expect((await read(lines(PLAIN, ...rows))).rows[0]).toBe("2025-01-11 -1.00");
});

it("explains its choice of signs in a whole sentence", async () => {
  const { explanation } = await read(lines("Date,Payee,Amount", "2025-02-13,A,-1.50", "2025-02-14,B,-2.50"));
  expect(explanation).toContain("Signs: as written, by the many negative rows");
});
