import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { decodeText, decodeUtf8, oneLine, wildcard } from "./text.ts";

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

it.each([
  ["gbk", "交易日期,金额,对方户名,余额,摘要"],
  ["shift_jis", "日付,お引出し,お預入れ,残高"],
  ["windows-1251", "Дата;Сумма;Остаток"],
  ["cp866", "Дата операции;Сумма;Остаток"],
])("does not take %s for damaged UTF-8", (declared, text) => {
  expect(decodeText(iconv.encode(text, declared), { declared })).toBe(text);
});

it("believes a declared code page, and obeys the user's", () => {
  expect(decodeText(iconv.encode("Łódź", "windows-1250"), { declared: "windows-1250" })).toBe("Łódź");
  expect(decodeText(Buffer.from("é"), { encoding: "latin1" })).toBe("Ã©");
});

it.each(["Peña", "£5", "€ 5", "Café", "Ærø", "São João", "O’Brien", "Nº 5", "caffè", "Þór", "ÉCOLE", "a\u00a0b"])(
  "reads a lone %s in windows-1252, however far down",
  (name) => {
    for (const above of [0, 1, 20_000]) {
      const text = `${"2024-01-02,Rent,-5.00\n".repeat(above)}2024-01-02,${name},-5.00\n`;
      expect(decodeText(iconv.encode(text, "windows-1252")).slice(-40)).toBe(text.slice(-40));
    }
  },
);

it.each(["\uFEFF", ""])("keeps UTF-8 that has one stray byte (mark: %j)", (mark) => {
  const bytes = Buffer.concat([Buffer.from(`${mark}Bäckerei Müller\nCaf`), Buffer.from("é,5\nnext\n", "latin1")]);
  expect(decodeText(bytes)).toBe("Bäckerei Müller\nCaf\uFFFD,5\nnext\n");
});

it.each([
  ["windows-1252", 2],
  ["utf-16le", 1],
])("refuses %s with its line where only UTF-8 will do", (encoding, line) => {
  const decode = () => decodeUtf8(iconv.encode("a\r\nMüller\r\n", encoding), "rules.yaml");
  expect(decode).toThrow(expect.objectContaining({ code: "not-utf-8", file: "rules.yaml", line }));
  expect(decodeUtf8(Buffer.from("\uFEFFa\r\nMüller"), "rules.yaml")).toBe("a\nMüller");
});

it("takes from text what could steer a terminal or a column", () => {
  expect(oneLine("a\x1b[2Jb\tc\r\nd\u009Be\u202Ef")).toBe("a [2Jb c d e f");
});

it("gives only * and ? a meaning in a wildcard", () => {
  expect(["A.1+x", "a.2+", "ab1+"].map((text) => wildcard("a.?+*").test(text))).toEqual([true, true, false]);
});
