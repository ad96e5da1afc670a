import { describe, expect, it } from "vitest";
import { declaredCharset, parseOfx } from "./index.ts";

const shape = (element) =>
  element.children.length
    ? `${element.name}(${element.children.map(shape).join(" ")})`
    : `${element.name}=${element.value}`;
const read = (body) => parseOfx(`<OFX>${body}</OFX>`).root.children.map(shape).join(" ");
const failure = (code, line) => expect.objectContaining({ code, ...(line && { line }) });

describe("elements", () => {
  it.each([
    ["SGML", "<A>\n<B>1\n<C>two words \n</A>", "A(B=1 C=two words)"],
    ["XML", "<A><B>1</B><C/></A>", "A(B=1 C=)"],
    ["mixed case, prefixes and attributes", '<ofx:a x="1"><Intu.Bid>1</INTU.BID></A >', "A(INTU.BID=1)"],
    ["unclosed empty leaves", "<A><B>\n<C>\n<D>1\n</A><E>2", "A(B= C= D=1) E=2"],
    ["references", "<A>a &amp; b &lt;&#228;&#xE4;&gt; &amp;lt;", "A=a & b <ää> &lt;"],
    ["bare markup", "<A>AT&T; 1 < 2 <me@x.org> &#0;<B>1", "A=AT&T; 1 < 2 <me@x.org> &#0; B=1"],
    ["HTML's letters", "<A>Caf&eacute; &Uuml;&szlig; &xcedil;", "A=Café Üß &xcedil;"],
    ["CDATA", "<A> <![CDATA[ <B>&amp; ]]>x</A>", "A=<B>&amp; x"],
    ["comments", "<A><!-- <C>3 --><B>1<!-- c -->2</A>", "A(B=12)"],
    ["stray end tags", "<A><B>1</C></A></A>", "A(B=1)"],
    ["aggregates without end tags", "<STMTTRN><A>1<STMTTRN><A>2", "STMTTRN(A=1) STMTTRN(A=2)"],
    ["documents in a row", "<A>1</OFX>\nOFXHEADER:100\n<OFX><B>2", "A=1 B=2"],
  ])("reads %s", (_, body, expected) => expect(read(body)).toBe(expected));

  it("finds elements and knows their lines", () => {
    const { root } = parseOfx("OFXHEADER:100\n\n<OFX>\n<A><!--\n-->\n<B>y\n<C></C></A><D><B>n</D></OFX>\0junk");
    expect(root.findAll("B").map((element) => element.line)).toEqual([6, 7]);
    expect([root.text("B"), root.findText("B"), root.findText("C")]).toEqual([undefined, "y", undefined]);
    expect(root.findAll(/^[AD]$/).map((element) => element.flag("B"))).toEqual([true, false]);
  });

  it("hands entries over and keeps none", () => {
    const seen = [];
    const onEntry = (entry, ancestors) => seen.push(`${ancestors.map(({ name }) => name)}: ${shape(entry)}`);
    const { root } = parseOfx("<OFX><L><S>0<E><A>1</E><E><A>2</L></OFX>", { names: new Set(["E"]), onEntry });
    expect(seen).toEqual(["OFX,L: E(A=1)", "OFX,L: E(A=2)"]);
    expect(shape(root)).toBe("OFX(L(S=0))");
  });
});

describe("headers", () => {
  it.each([
    "OFXHEADER:100\nVERSION:102\nENCODING:USASCII\nCHARSET:1250\nNEWFILEUID:n1\n\n",
    "OFXHEADER:100DATA:OFXSGMLVERSION:102ENCODING:USASCIICHARSET:1250OLDFILEUID:NONENEWFILEUID:n1",
    `<?xml version="1.0" encoding='cp1250'?><?OFX OFXHEADER="200" VERSION="102" NEWFILEUID="n1"?>`,
  ])("reads %j", (header) => {
    const text = `${header}<OFX></OFX>`;
    expect(parseOfx(text).header).toMatchObject({ version: 102, newFileUid: "n1" });
    expect(declaredCharset(Buffer.from(text))).toBe("cp1250");
  });
});

describe("refusals", () => {
  it("refuses a document cut off at any point", () => {
    const whole = "OFXHEADER:100\n<OFX><A><B><![CDATA[x]]></B><!-- c --></A></OFX>";
    for (let length = 9; length < whole.length; length++) {
      expect(() => parseOfx(whole.slice(0, length))).toThrow(failure("cut-off"));
      expect(() => parseOfx(whole + whole.slice(0, length))).toThrow(failure("cut-off"));
    }
  });

  it("refuses a document that breaks off where another starts", () => {
    expect(() => parseOfx("<OFX><STMTTRN><TRNAMT>1\n<OFX><A>1</OFX>")).toThrow(failure("cut-off", 2));
  });

  it.each([
    ["HTML", "<html><body>Log in</body></html>", "not-ofx"],
    ["entities", '<!DOCTYPE OFX [<!ENTITY a "b">]><OFX></OFX>', "entities-refused"],
    ["deep nesting", `<OFX>${"<A>".repeat(100)}</OFX>`, "limit-exceeded"],
    ["a long value", `<OFX><A>${"x".repeat(70_000)}</OFX>`, "limit-exceeded"],
    ["a long value of stray markup", `<OFX><A>${"<".repeat(70_000)}</OFX>`, "limit-exceeded"],
    ["a long tag", `<OFX><${"A".repeat(70_000)}></OFX>`, "limit-exceeded"],
    ["endless names", `<OFX>${Array.from({ length: 11_000 }, (_, n) => `<A${n}>1`)}</OFX>`, "limit-exceeded"],
    ["endless elements", `<OFX>${"<A>1".repeat(1_000_001)}</OFX>`, "limit-exceeded"],
  ])("refuses %s", (_, text, code) => expect(() => parseOfx(text)).toThrow(failure(code)));
});
