import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  decodeBody,
  draft,
  encodeBody,
  parseSegments,
  readAmount,
  readMessage,
  readSignedAmount,
  writeAmount,
  writeMessage,
  writeSegments,
} from "./index.ts";

const bytes = (text) => Buffer.from(text, "latin1");
const text = (written) => Buffer.from(written).toString("latin1");
const signer = {
  bankCode: "99999999",
  login: "jo@home",
  systemId: "S1",
  method: "942",
  now: new Date("2026-03-04T05:06:07Z"),
  pin: "a+b",
  tan: "654321",
};
const message = () => writeMessage({ dialogueId: "D1", number: 2, segments: [draft("HKEND", 1, "D1")], signer });

describe("segments", () => {
  it("reads escapes, groups, binary fields and references", () => {
    const [segment] = parseSegments(bytes("HIXYZ:4:2:3+a?+b??:c::Grü?'e+@4@'+:?++wie? bitte'"));
    expect(segment).toMatchObject({ type: "HIXYZ", number: 4, version: 2, reference: 3 });
    expect(segment.group(1)).toEqual(["a+b?", "c", "", "Grü'e"]);
    expect(text(segment.bytes(2))).toBe("'+:?");
    expect([segment.text(3), segment.text(4), segment.text(5)]).toEqual([undefined, "wie? bitte", undefined]);
  });

  it("reads back whatever it writes", () => {
    const field = fc.oneof(fc.string({ unit: fc.constantFrom(..."a1@'+:?ü \n"), minLength: 1 }), fc.uint8Array());
    const elements = fc.array(fc.array(field, { minLength: 1 }));
    const plain = (groups) => groups.map((group) => group.map((one) => (typeof one === "string" ? one : [...one])));
    fc.assert(
      fc.property(elements, (given) => {
        const [segment] = parseSegments(writeSegments([draft("HKXYZ", 1, ...given)], 1));
        expect(plain(segment.elements)).toEqual(plain(given));
      }),
      { seed: 1 },
    );
  });

  it("keeps empty fields in the middle and drops those at the end", () => {
    const written = writeSegments([draft("HKXYZ", 7, ["1", undefined, 280, ""], false, undefined, true, undefined)], 3);
    expect(text(written)).toBe("HKXYZ:3:7+1::280+N++J'");
  });

  it("refuses a character that Latin-1 lacks, without showing the text", () => {
    expect(() => writeSegments([draft("HNSHA", 2, "secret€")], 1)).toThrow(/^FinTS cannot carry[^€]*$/);
  });

  it.each([
    ["HIXYZ:1:1+abc", "truncated"],
    ["HIXYZ:1:1+abc?'", "truncated"],
    ["HIXYZ:1:1+@9999999999@abc'", "truncated"],
    ["HIXYZ:1:1+@2@abc'", "bad-structure"],
    ["HIXYZ::1+abc'", "bad-structure"],
    ["<html>'", "bad-structure"],
    [`HIXYZ:1:1+${"a".repeat(70_000)}'`, "limit-exceeded"],
    [`HIXYZ:1:1${"+".repeat(1_000_000)}'`, "limit-exceeded"],
  ])("refuses damaged input %#", (input, code) => {
    expect(() => parseSegments(bytes(input))).toThrow(expect.objectContaining({ code }));
  });
});

describe("messages", () => {
  it("wraps and signs as the PIN/TAN profile asks", () => {
    const written = text(message());
    const inner =
      "HNSHK:2:4+PIN:2+942+CHECK00+1+1+1::S1+1+1:20260304:050607+1:999:1+6:10:16+280:99999999:jo?@home:S:0:0'" +
      "HKEND:3:1+D1'HNSHA:4:2+CHECK00++a?+b:654321'";
    expect(written.replaceAll(/(?<=942\+)\d{7}/.exec(written)[0], "CHECK00")).toBe(
      `HNHBK:1:3+${String(written.length).padStart(12, "0")}+300+D1+2'` +
        "HNVSK:998:3+PIN:2+998+1+1::S1+1:20260304:050607+2:2:13:@8@00000000:5:1+280:99999999:jo?@home:V:0:0+0'" +
        `HNVSD:999:1+@${inner.length}@${inner}'HNHBS:5:1+2'`,
    );
  });

  it("reads a message with or without its wrapper, from Base64 in lines", () => {
    const body = bytes(encodeBody(message()).replace(/.{76}/g, "$&\r\n"));
    expect(readMessage(decodeBody(body)).segments.map(({ type }) => type)).toEqual(["HNSHK", "HKEND", "HNSHA"]);
    const bare = writeMessage({ dialogueId: "0", number: 1, segments: [draft("HIRMG", 2, ["9800"])] });
    expect(readMessage(bare)).toMatchObject({ dialogueId: "0", number: 1, segments: [{ type: "HIRMG", number: 2 }] });
  });

  it("refuses a message that is cut off anywhere", () => {
    const whole = message();
    for (let length = 0; length < whole.length; length++) {
      expect(() => readMessage(whole.subarray(0, length))).toThrow(expect.objectContaining({ kind: "format" }));
    }
  });

  it("refuses a web page", () => {
    expect(() => decodeBody(bytes("<html>Sorry</html>"))).toThrow("not a FinTS message");
  });
});

it("reads and writes amounts exactly", () => {
  expect(["12,5", "0,", "100,", "7"].map(readAmount)).toEqual(["12.50", "0.00", "100.00", "7.00"]);
  expect(["-12.50", "0.00", "100.00", "0.01"].map(writeAmount)).toEqual(["12,5", "0,", "100,", "0,01"]);
  expect(readSignedAmount("D", "3,07")).toBe("-3.07");
  for (const bad of ["", "1.234,5", "-1,", "1e3"]) expect(() => readAmount(bad)).toThrow("not an amount");
  expect(() => readSignedAmount("", "1,")).toThrow("neither C nor D");
});
