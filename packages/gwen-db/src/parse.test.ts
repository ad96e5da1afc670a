import { describe, expect, it } from "vitest";
import { parseGwenDb, unescapeText, writeGroup } from "./index.ts";

describe("parseGwenDb", () => {
  it("reads types, lists, comments, bare values and paths in any case", () => {
    const db = parseGwenDb(
      [
        "# a profile",
        'char Name="bank; #1" # trailing',
        'char signs = "Af", "D"',
        "signs=X ; the rest",
        "params {",
        "  int IgnoreLines=10 ",
        "  columns/4=remoteName[0]",
        "} # params",
      ].join("\n"),
    );
    expect(db.text("name")).toBe("bank; #1");
    expect(db.values("SIGNS")).toEqual(["Af", "D", "X"]);
    expect(db.text("params/ignoreLines")).toBe("10");
    expect(db.text("params/columns/4")).toBe("remoteName[0]");
    expect(db.group("params").line).toBe(5);
  });

  it("keeps a PIN file's escaped names as written", () => {
    const [variable] = parseGwenDb('OFX%3A%3Auserpass%3A%3AAlice = "50%25 = {x}"').variables.values();
    expect(unescapeText(variable.name)).toBe("OFX::userpass::Alice");
    expect(variable.values).toEqual(["50% = {x}"]);
  });

  it("reads escaped Latin-1 and stray percent signs", () => {
    expect(parseGwenDb('a="M%FCller 5% %E2%82%AC"').text("a")).toBe("Müller 5% €");
  });

  it("hands groups over as they close, and keeps the others", () => {
    const seen = [];
    const db = parseGwenDb("list {\nrow {\nn=1\n}\nrow {\nn=2\n}\n}\n", (group, parents) => {
      if (group.name === "row") seen.push([parents.at(-1).name, group.text("n")]);
      return group.name === "row";
    });
    expect(seen).toEqual([
      ["list", "1"],
      ["list", "2"],
    ]);
    expect(db.group("list").children).toEqual([]);
  });

  it.each([
    ["a {\nb=1\n", "truncated", 2],
    ["a=1\n}\n", "bad-syntax", 2],
    ['pin="secret', "bad-syntax", 1],
    ['pin="se"cret"', "bad-syntax", 1],
    ["\nsecret\n", "bad-syntax", 2],
    ["a { b=1 }", "bad-syntax", 1],
    ["a {\n".repeat(65), "limit-exceeded", 65],
  ])("refuses broken text without quoting it (%#)", (text, code, line) => {
    const message = expect.not.stringContaining("cret");
    expect(() => parseGwenDb(text)).toThrow(expect.objectContaining({ code, line, message }));
  });
});

it("reads what it writes", () => {
  const text = 'a "b" %41 #;,\r\n{€😀} ';
  const written = writeGroup("g", 0, { text, count: 3, list: ["x", ""], absent: undefined });
  expect(written).toContain('  int  count="3"\n');
  const group = parseGwenDb(written).group("g");
  expect([...group.variables.keys()]).toEqual(["text", "count", "list"]);
  expect(group.text("text")).toBe(text);
  expect(group.values("list")).toEqual(["x", ""]);
});
