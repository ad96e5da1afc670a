import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { readStatements } from "@banking-tool/core";
import { LIMITS } from "@banking-tool/sdk";
import { describe, expect, it, vi } from "vitest";
import { importers } from "../support/importers.ts";
import { zipOf } from "../support/one-row.ts";
import { itWith } from "../support/outside.ts";
import { pageOf, pdfOf } from "../support/pdf.mjs";
import { scratch } from "../support/scratch.ts";
import { readPdf, readText, rowsOf } from "./support.ts";

const readFile = async (bytes) => (await readStatements(importers, { name: "f", bytes })).context;

const MARCH = `Account number:|5500123
1 March 2024 to 31 March 2024
Currency:|EUR
Opening balance||100.00
Closing balance||1,070.50

Date|Description|Paid out|Paid in|Balance
4 Mar|Corner Bakery|29.50||70.50
|Card 4411
18 Mar|Harbor Payroll||1,000.00|1,070.50`;

const CARD = `Statement date:|15 Jan 2024
Previous balance||200.00
New balance||45.00
Minimum payment||25.00

Date|Description|Amount
20 Dec|Mill Lane|30.00
2 Jan|Autopay|-200.00
9 Jan|Pike Garage|15.00`;

it("takes the account, currency, period and balances from the page", async () => {
  expect((await readText(MARCH)).accounts).toMatchObject([
    {
      accountNumber: "5500123",
      currency: "EUR",
      proof: "balances",
      coverage: { days: [{ from: "2024-03-01", to: "2024-03-31" }] },
      balances: [
        { type: "opening", amount: "100.00", date: "2024-03-01" },
        { type: "booked", amount: "1070.50", date: "2024-03-31" },
      ],
      transactions: [
        { date: "2024-03-04", amount: "-29.50", payee: "Corner Bakery", purpose: "Card 4411", runningBalance: "70.50" },
        { date: "2024-03-18", amount: "1000.00", payee: "Harbor Payroll" },
      ],
    },
  ]);
});

describe("a reading that is not proved", () => {
  it.each([
    ["29.50", "28.50", /page 1: the opening balance 100.00 does not fit.* 99.00/],
    ["||1,070.50\n", "||1,170.50\n", /page 1: the closing balance 1170.50 does not fit.* a difference of 100.00/],
    ["1,000.00", "1,001.00", /page 1: the balance 1070.50 does not fit.* 1071.50/],
  ])("names the page and the amount when %j becomes %j", async (right, wrong, message) => {
    await expect(readText(MARCH.replace(right, wrong))).rejects.toThrow(message);
  });

  it("is refused where nothing could prove it", async () => {
    await expect(readText(CARD.replace(/.*balance.*\n/g, ""))).rejects.toMatchObject({ code: "unproved" });
  });

  it("may be proved by a total alone", async () => {
    const [account] = (await readText(`${CARD.replace(/.*(balance|Autopay).*\n/g, "")}\n|Total|45.00`)).accounts;
    expect([account.proof, account.balances, ...rowsOf(account)]).toEqual([
      "totals",
      [],
      "2023-12-20 -30.00",
      "2024-01-09 -15.00",
    ]);
  });
});

describe("a card", () => {
  const ROWS = ["2023-12-20 -30.00", "2024-01-02 200.00", "2024-01-09 -15.00"];
  const unnamed = CARD.replace(/Minimum.*\n/, "");

  it("has its purchases and its debt negative, across the new year", async () => {
    const [account] = (await readText(CARD)).accounts;
    expect([account.type, account.balances.at(-1).amount, ...rowsOf(account)]).toEqual([
      "creditcard",
      "-45.00",
      ...ROWS,
    ]);
  });

  it("is asked about where no word says that it is one", async () => {
    await expect(readText(unnamed)).rejects.toMatchObject({ code: "ambiguous-signs", question: { choices: [{}, {}] } });
    expect(rowsOf((await readText(unnamed, { invert: true })).accounts[0])).toEqual(ROWS);
    expect(rowsOf((await readText(unnamed, { recall: () => ({ answers: { invert: true } }) })).accounts[0])).toEqual(
      ROWS,
    );
    expect(rowsOf((await readText(CARD, { invert: false })).accounts[0])[0]).toBe("2023-12-20 30.00");
  });

  it("asks for the year where the page has none", async () => {
    const undated = CARD.replace(/Statement.*\n/, "");
    await expect(readText(undated)).rejects.toMatchObject({ code: "missing-year" });
    expect(rowsOf((await readText(undated, { year: 2024 })).accounts[0])).toEqual(ROWS);
  });
});

it("asks which comes first where every date fits both orders", async () => {
  const open = MARCH.replace(/1 March.*\nCurrency.*\n/, "")
    .replace("4 Mar", "03/04/2024")
    .replace("18 Mar", "03/09/2024");
  await expect(readText(open)).rejects.toMatchObject({ code: "ambiguous-date-order" });
  expect(rowsOf((await readText(open, { dateOrder: "mdy" })).accounts[0])[0]).toBe("2024-03-04 -29.50");
});

describe("a row's date", () => {
  const over = (header, ...rows) => `Opening balance||100.00\nClosing balance||70.00\n\n${header}\n${rows.join("\n")}`;
  const datesOf = async (text) => (await readText(text)).accounts[0].transactions.map(({ date }) => date);

  it.each(["Date|Description|Paid out", "Zolm|Quivrath|Paid out"])(
    "is not one from the text above it, under %s",
    async (header) => {
      const text = over(header, "19 Dec 2023|Card payment on|-10.00", "|17 Dec 2023", "|Cash machine|-20.00");
      expect(await datesOf(text)).toEqual(["2023-12-19", "2023-12-19"]);
    },
  );

  it("is that of the booking, whatever its column is called", async () => {
    const text = over("Received by us|Transaction date|Details|Amount", "19 Dec 2023|17 Dec 2023|Mill Lane|-30.00");
    expect(await datesOf(text)).toEqual(["2023-12-19"]);
  });

  it("may touch the description", async () => {
    expect(await datesOf(over("Date|Description|Paid out", "12-May-2023Mill Lane||30.00"))).toEqual(["2023-05-12"]);
  });
});

it("reads a card whose summary is set as a sum, under its labels", async () => {
  const summary = `15 Jan 2024|Previous balance|Credits|Debits|New balance\n|200.00 -|200.00 +|45.00 =|45.00\nMinimum payment||25.00`;
  const [account] = (await readText(`${summary}\n${CARD.slice(CARD.indexOf("\n\n"))}`)).accounts;
  expect(account.balances.map(({ amount }) => amount)).toEqual(["-200.00", "-45.00"]);
});

describe("several parts", () => {
  const part = (number, month, opening, closing) => `Account number:|${number}
1 ${month} 2024 to 28 ${month} 2024
Opening balance||${opening}.00

Date|Description|Paid out|Paid in
9 ${month}|Fee|${opening - closing}.00
|Closing balance||${closing}.00`;
  const summary = async (...parts) =>
    (await readText(parts.join("\f"))).accounts.map((account) => [account.accountNumber, ...rowsOf(account)]);

  it("keeps two accounts apart, also when their masked numbers are alike", async () => {
    expect(await summary(part("xxxx1234", "May", 50, 40), part("xxxx1234", "May", 90, 87))).toEqual([
      ["xxxx1234", "2024-05-09 -10.00"],
      ["xxxx1234#2", "2024-05-09 -3.00"],
    ]);
  });

  it("joins an account's consecutive months", async () => {
    expect(await summary(part(7001, "May", 50, 40), part(7001, "June", 40, 37))).toEqual([
      ["7001", "2024-05-09 -10.00", "2024-06-09 -3.00"],
    ]);
  });

  it("refuses all if one is not proved", async () => {
    const wrong = part(7002, "May", 90, 87).replace("3.00", "4.00");
    await expect(summary(part(7001, "May", 50, 40), wrong)).rejects.toThrow("page 2");
  });
});

it("reads a month in which nothing happened, and no other without rows", async () => {
  const empty = MARCH.slice(0, MARCH.indexOf("4 Mar|"));
  const [account] = (await readText(empty.replace("1,070.50", "100.00"))).accounts;
  expect(account).toMatchObject({ transactions: [], balances: [{ amount: "100.00" }, { amount: "100.00" }] });
  await expect(readText(empty)).rejects.toMatchObject({ code: "unproved" });
  await expect(readText("Terms and conditions")).rejects.toMatchObject({ code: "unknown-format" });
});

it("says so when it leaves out dated lines that the balances do not count", async () => {
  const { accounts, warnings } = await readText(`${MARCH}\n\n\nOffers\nDate|Description|Amount\n20 Mar|Cash back|5.00`);
  expect(accounts[0].transactions).toHaveLength(2);
  expect(warnings).toEqual([expect.stringMatching(/page 1.*5\.00.*left out/)]);
});

describe("the file", () => {
  const file = pdfOf([pageOf(MARCH)]);

  it("opens with its password alone", async () => {
    const locked = pdfOf([pageOf(MARCH)], { password: "sesame" });
    await expect(readPdf(locked)).rejects.toMatchObject({ code: "password-needed" });
    await expect(readPdf(locked, { password: "barley" })).rejects.toMatchObject({ code: "wrong-password" });
    expect((await readPdf(locked, { password: ["barley", "sesame"] })).accounts[0].transactions).toHaveLength(2);
  });

  it("is refused when it is cut off or too long", async () => {
    await expect(readPdf(file.subarray(0, file.length / 2))).rejects.toMatchObject({ code: "bad-pdf" });
    await expect(readPdf(pdfOf(Array(LIMITS.pdfPages + 1).fill([])))).rejects.toMatchObject({ code: "limit-exceeded" });
  });

  it("is read from an archive, unless that holds statements in another format", async () => {
    expect((await readFile(zipOf({ "a.pdf": file }))).accounts).toMatchObject([{ source: "pdf" }]);
    const both = await readFile(zipOf({ "a.pdf": file, "a.csv": "Date,Payee,Amount\n2024-03-04,Bakery,-29.50\n" }));
    expect([both.accounts.length, both.warnings]).toEqual([1, [expect.stringContaining("a.pdf")]]);
  });
});

describe("a scan", () => {
  function scanOf(text) {
    const image = execFileSync("pdftoppm", ["-gray", "-r", "200", "-"], {
      input: pdfOf([pageOf(text)]),
      maxBuffer: 2 ** 25,
    });
    const [header, width, height] = /^P5\s+(\d+)\s+(\d+)\s+255\s/.exec(image.toString("latin1", 0, 40));
    return pdfOf([{ width, height, pixels: image.subarray(header.length) }]);
  }

  itWith("tesseract", "pdftoppm")("is read under the same proof", async () => {
    expect(rowsOf((await readPdf(scanOf(MARCH))).accounts[0])).toEqual(["2024-03-04 -29.50", "2024-03-18 1000.00"]);
    await expect(readPdf(scanOf(MARCH.replace("29.50", "28.50")))).rejects.toMatchObject({ code: "unproved" });
  });

  it("loses its rules, and is given up at the first page whose balances never fit", async ({ onTestFinished }) => {
    const rows = [90, 70, 50, 30].map((balance, at) => `2024-03-1${at}|Mill|1.00|${balance}.00`);
    const tsv = ["Date|Description|Amount|Balance", ...rows].flatMap((row, y) =>
      ["", ...row.split("|")].map((text, x) =>
        [x ? 5 : 4, 0, 0, 0, 0, 0, x * 400, y * 50, 200, 40, 90, text].join("\t"),
      ),
    );
    const folder = scratch();
    const script = `#!/bin/sh\necho $6 >> '${folder}/calls'\n/bin/cat > '${folder}/image'\necho '${tsv.join("\n")}'`;
    writeFileSync(`${folder}/tesseract`, script, { mode: 0o755 });
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv("PATH", folder);
    const page = { width: 1, height: 2400, pixels: Buffer.alloc(2400, 255).fill(0, 1200, 1202) };
    await expect(readPdf(pdfOf([page, page]))).rejects.toThrow("page 1: the scanned balance 70.00");
    expect(readFileSync(`${folder}/calls`, "utf8")).toBe("300\n200\n");
    expect(
      readFileSync(`${folder}/image`)
        .subarray(20)
        .findIndex((grey) => grey < 200),
    ).toBe(-1);
  });

  it("says what to install", async ({ onTestFinished }) => {
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv("PATH", "");
    const scan = pdfOf([{ width: 1, height: 1, pixels: Buffer.of(0) }]);
    await expect(readPdf(scan)).rejects.toMatchObject({ code: "needs-tesseract" });
  });
});
