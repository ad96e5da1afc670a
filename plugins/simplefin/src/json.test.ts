import fc from "fast-check";
import { expect, it } from "vitest";
import { parseExactJson } from "./json.ts";

it("keeps every digit of a number", () => {
  const text = '{"a":[90071992547409.93,-0.10,12345678901234567890,1.25E+2,5e-8],"b":"1.0 \\" 2","c":true}';
  expect(parseExactJson(text)).toEqual({
    a: ["90071992547409.93", "-0.10", "12345678901234567890", "125", "0.00000005"],
    b: '1.0 " 2',
    c: true,
  });
});

it("does not write out a huge exponent", () => {
  expect(parseExactJson("[1e999999999]")).toEqual(["1e999999999"]);
});

it.each(["", "<html>", '{"a": 1', "{1: 2}", "[01]", "[1-2]"])("refuses %j", (text) => {
  expect(parseExactJson(text)).toBeUndefined();
});

it("leaves any text as it is", () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom('"', "\\", "1", "-", "e", "\n", "é") }));
  const property = fc.property(texts, (value) => void expect(parseExactJson(JSON.stringify(value))).toEqual(value));
  fc.assert(property, { seed: 7 });
});
