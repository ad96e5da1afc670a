import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { decodeText, oneLine, wildcard } from "./text.ts";

const TEXT = "Müller € 5\nnext\n";

it.each([
  ["utf-8", true],
  ["utf-8", false],
  ["utf-16le", true],
  ["utf-16le", false],
  ["utf-16be", true],
  ["utf-16be", false],
  ["windows-1252", false],
])("decodes %s (byte order mark: %s) whatever the file declares", (encoding, addBOM) => {
  for (const [declared, lineEnd] of [
    ["ISO-8859-1", "\r\n"],
    ["utf-16", "\r"],
    ["nonsense", "\r\r\n"],
  ]) {
    expect(decodeText(iconv.encode(TEXT.replaceAll("\n", lineEnd), encoding, { addBOM }), { declared })).toBe(TEXT);
  }
});

it.each(["utf-8", "utf-16le"])("counts runs of mixed line ends alike in %s", (encoding) => {
  const bytes = iconv.encode("a\r\rb\r\r\r\nc\n\rd\r\n\r\ne\r", encoding, { addBOM: true });
  expect(decodeText(bytes)).toBe("a\n\nb\n\nc\n\nd\n\ne\n");
});

it("believes a declared code page, and obeys the user's", () => {
  expect(decodeText(iconv.encode("Łódź", "windows-1250"), { declared: "windows-1250" })).toBe("Łódź");
  expect(decodeText(Buffer.from("é"), { encoding: "latin1" })).toBe("Ã©");
});

it("takes from text what could steer a terminal or a column", () => {
  expect(oneLine("a\x1b[2Jb\tc\r\nd\u009Be\u202Ef")).toBe("a [2Jb c d e f");
});

it("gives only * and ? a meaning in a wildcard", () => {
  expect(["A.1+x", "a.2+", "ab1+"].map((text) => wildcard("a.?+*").test(text))).toEqual([true, true, false]);
});
