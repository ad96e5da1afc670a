import { expect, it } from "vitest";
import { aggregate, leaf, parseOfx, writeOfx } from "./index.ts";

const root = aggregate("OFX", [
  aggregate("A", [leaf("B", "x<&>\n\0y"), leaf("C", undefined), false, aggregate("D", [leaf("E", " ")])]),
  leaf("F", true),
]);
const body = (options) => writeOfx(root, options).replace(/^.*?<OFX>/s, "<OFX>");

it("writes SGML, escaped and with no empty element", () => {
  expect(body({ version: 102 })).toBe("<OFX>\r\n<A>\r\n<B>x&lt;&amp;&gt; y\r\n</A>\r\n<F>Y\r\n</OFX>\r\n");
});

it("closes leaves in XML, and in SGML on request", () => {
  const closed = "<OFX><A><B>x&lt;&amp;&gt; y</B></A><F>Y</F></OFX>";
  expect(body({ version: 220, lineEnd: "" })).toBe(closed);
  expect(body({ version: 102, lineEnd: "", closeLeaves: true })).toBe(closed);
});

it.each([
  [103, undefined, "cp1252"],
  [103, "utf8", "UTF-8"],
  [203, undefined, "UTF-8"],
])("writes a header of version %i in %s that reads back", (version, charset, declared) => {
  const { header } = parseOfx(writeOfx(root, { version, charset, newFileUid: "n1", lineEnd: "" }));
  expect(header).toEqual({ version, charset: declared, security: "NONE", oldFileUid: "NONE", newFileUid: "n1" });
});
