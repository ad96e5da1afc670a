import { readStatements } from "@banking-tool/core";
import { FormatError } from "@banking-tool/sdk";
import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import plugin from "./index.ts";

/** A format whose files are `account NUMBER`. */
const accounts = {
  name: "accounts",
  detect: ({ text }) => (text.startsWith("account") ? 1 : 0),
  import(input, context) {
    const accountNumber = input.text().split(" ")[1];
    if (!accountNumber) throw new FormatError("truncated", "no number", { line: 1 });
    context.accounts.push({ accountNumber, balances: [], transactions: [] });
  },
};

function zip(files, options) {
  const entries = Object.entries(files).map(([name, data]) => [name, typeof data === "string" ? strToU8(data) : data]);
  return Buffer.from(zipSync(Object.fromEntries(entries), options));
}

const read = async (bytes) => (await readStatements([accounts, ...plugin.importers], { name: "a.zip", bytes })).context;
const directoryOf = (archive) => archive.lastIndexOf("PK\x01\x02", -1, "latin1");

it("reads each member apart, through folders and inner archives, and skips litter", async () => {
  const context = await read(
    zip({
      "2026/": "",
      "2026/a": "account 1",
      "__MACOSX/2026/._a": "\0",
      ".DS_Store": "\0",
      "inner.zip": zip({ b: "account 1" }, { level: 0 }),
    }),
  );
  expect(context.accounts).toMatchObject([{ accountNumber: "1", source: "accounts" }, { accountNumber: "1" }]);
  expect(context.warnings).toEqual([]);
});

it("warns of a member in no known format, if others were read", async () => {
  const { warnings } = await read(zip({ a: "account 1", "terms\u001b[2J.pdf": "%PDF-1.7" }));
  expect(warnings).toEqual([expect.stringContaining("a.zip/terms [2J.pdf: this is a PDF")]);
});

it.each([
  ["no statement", { "terms.pdf": "%PDF" }, { code: "unknown-format", file: "a.zip/terms.pdf" }],
  ["nothing", {}, { code: "unknown-format", file: "a.zip" }],
  ["a damaged statement", { a: "account 1", b: "account" }, { code: "truncated", file: "a.zip/b", line: 1 }],
  ["a page in place of a statement", { a: "account 1", "b.ofx": "<html>" }, { file: "a.zip/b.ofx" }],
])("fails an archive that holds %s", async (_, files, error) => {
  await expect(read(zip(files))).rejects.toMatchObject(error);
});

it("checks checksums", async () => {
  const archive = zip({ a: "account 1" }, { level: 0 });
  archive.write("2", archive.indexOf("account 1") + 8);
  await expect(read(archive)).rejects.toMatchObject({ code: "damaged-archive" });
});

it("refuses an archive that is cut off anywhere", async () => {
  const archive = zip({ a: "account 1", b: "account 2" });
  for (let length = 4; length < archive.length; length++) {
    await expect(read(archive.subarray(0, length))).rejects.toMatchObject({ code: "damaged-archive" });
  }
});

it("says that an encrypted member needs a password", async () => {
  const archive = zip({ a: "account 1" });
  archive.writeUInt16LE(1, directoryOf(archive) + 8);
  await expect(read(archive)).rejects.toMatchObject({ code: "encrypted-archive" });
});

it.each([
  ["more than the limit", 500 * 2 ** 20],
  ["less than it holds", 100],
])("refuses a member whose stated size is %s", async (_, size) => {
  const archive = zip({ a: `account ${"1".repeat(100_000)}` });
  archive.writeUInt32LE(size, directoryOf(archive) + 24);
  await expect(read(archive)).rejects.toMatchObject({ code: "limit-exceeded" });
});

it("counts inner archives against the outer one's limit", async () => {
  const inner = zip({ a: "account 1" });
  inner.writeUInt32LE(400 * 2 ** 20 - 10, directoryOf(inner) + 24);
  await expect(read(inner)).rejects.toMatchObject({ code: "damaged-archive" });
  await expect(read(zip({ inner }))).rejects.toMatchObject({ code: "limit-exceeded" });
});
