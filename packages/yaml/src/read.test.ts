import * as v from "valibot";
import { expect, it } from "vitest";
import { choice, fields, flag, listOf, mapOf, readYaml, text } from "./index.ts";

const rule = fields(
  { payee: text, skip: v.optional(flag), side: v.optional(choice(["in", "out"])) },
  { shop: "payee" },
);
const SCHEMA = fields({ names: v.optional(mapOf(text)), rules: v.optional(listOf(rule)) });
const read = (source) => readYaml(source, SCHEMA, { file: "f.yaml", code: "bad-file" });

it("keeps values as text, follows anchors and takes one value for a list", () => {
  expect(read("names: { a: &n 0012, b: *n, c: }\nrules: { payee: 1e3, skip: Yes, side: OUT }").value).toEqual({
    names: { a: "0012", b: "0012", c: "" },
    rules: [{ payee: "1e3", skip: true, side: "out" }],
  });
  expect(read("# nothing yet\n").value).toEqual({});
});

it("finds the line of a path, or of what is nearest", () => {
  const { lineOf } = read("# rules\nrules:\n  - payee: a\n\n  - skip: no\n    payee: b\n");
  expect([["rules"], ["rules", 0], ["rules", 1, "payee"], ["rules", 1, "side"]].map(lineOf)).toEqual([2, 3, 6, 5]);
});

it.each([
  ["rules:\n  - payee: a\n    skip: maybe", 3, 'skip must be true or false, not "maybe".'],
  ["rules:\n  - skip: no\n    payea: a", 3, 'payea is not a key here. Did you mean "payee"?'],
  ["rules:\n  shop: a", 2, 'Did you mean "payee"?'],
  ["rules:\n  - payee: a\n  - skip: no", 3, "payee is missing."],
  ["rules:\n  - payee: [a, b]", 2, "payee must be one text."],
  ["names: {}\nrules:\n  - payee: *SHOP", 3, "single quotes"],
  ["names:\n  a: [b\n\nrules:", 2, "Close every bracket"],
  ["names:\n  a: b\n  a: c", 3, "Give each key once"],
  ["- a", 1, 'the file must be made of "key: value" lines.'],
  ["[".repeat(50_000), 1, "nested more than 64 deep"],
])("names the line of a mistake (%#)", (source, line, reason) => {
  const message = expect.stringContaining(reason);
  expect(() => read(source)).toThrow(expect.objectContaining({ code: "bad-file", file: "f.yaml", line, message }));
});
