import { unzipSync, zipSync } from "fflate";

// Texts here are Latin-1, so that each character is one byte of the file.
const utf8 = (text) => Buffer.from(text).toString("latin1");

const SYNTAX = [..."<>&\"'\\,;:{}[]()|=?/*!^#%$@+-. \t\r\n\0\x1b\xff", "</", "/>", "<!--", "<![CDATA[", "]]>", "<?"];
const NUMBERS = ["0", "-0", "00", "-1", "1e9", "1e999", "NaN", "0x1F", "1/0", "1/3", "0%", "1.", ",5", "1,234.567"];
const LONG_NUMBERS = ["4294967296", "9".repeat(39), "9".repeat(41), `0.${"0".repeat(30)}1`];
const DATES = ["00000000", "99991231", "21991231", "19000101", "2024-02-30", "2199-12-31", "31.12.99", "991332"];
const WORDS = ["", "null", "true", "[]", "{}", "__proto__", "constructor", "toString", "$&", "*a", "&a", "JPY"];
const ESCAPES = ["&#0;", "&#xD800;", "&#99999999;", "&amp", "%00", "%E4%", "\\u0000", "\\ud800"];
const UNICODE = ["\uFEFF", "İ", "ß", "€", "😀", "\u202E", "\u2028", "\u009B", "٣", "−"].map(utf8);
const ODDITIES = [SYNTAX, NUMBERS, LONG_NUMBERS, DATES, WORDS, ESCAPES, UNICODE];

const TOKEN = /\w+|[^\w]/g;
const VALUE = /[\w.-]+(?:,\d\d\b)?|[^\w]/g;
const ELEMENT = /<[^<]*|[^<]+/g;
const LINE = /[^\n]*\n|[^\n]+/g;

const oddity = (dice) => dice.pick(dice.pick(ODDITIES));

/** Each changes a list of parts at one place. `others` are the parts of another fixture. */
const EDITS = [
  (parts, at) => parts.toSpliced(at, 1),
  (parts, at, dice) => parts.toSpliced(at, 1 + dice.below(8)),
  (parts, at, dice) => parts.with(at, oddity(dice)),
  (parts, at, dice) => parts.toSpliced(at, 0, oddity(dice)),
  (parts, at, dice) => parts.with(at, dice.pick(parts)),
  (parts, at, dice) => parts.toSpliced(dice.below(parts.length), 0, ...parts.slice(at, at + 1 + dice.below(8))),
  (parts, at, dice, others) => parts.with(at, dice.pick(others)),
];

function editParts(pattern) {
  return (text, dice, other) => {
    const parts = text.match(pattern) ?? [""];
    return dice
      .pick(EDITS)(parts, dice.below(parts.length), dice, other.match(pattern) ?? [""])
      .join("");
  };
}

/** Leaves the syntax whole, so that the input gets past the parser to the code behind it. */
function changeValue(text, dice) {
  const found = dice.pick([...text.matchAll(dice.pick([/\d/g, /\d[\d.,-]*/g, /[^\s<>"',;:={}]+/g]))]);
  if (!found) return text;
  const value = found[0].length === 1 ? String(dice.below(10)) : oddity(dice);
  return text.slice(0, found.index) + value + text.slice(found.index + found[0].length);
}

function changeByte(text, dice) {
  const at = dice.below(text.length);
  return text.slice(0, at) + String.fromCharCode(dice.below(256)) + text.slice(at + 1);
}

/** A long run shows a pattern that backtracks, or a recursion with no bound. */
function repeatPiece(text, dice) {
  const at = dice.below(text.length);
  const piece = text.slice(at, at + dice.pick([1, 1, 2, 5, 30, 200]));
  const length = dice.pick([100, 100, 1000, 1000, 50_000]);
  return text.slice(0, at) + "".padEnd(length - (length % piece.length), piece) + text.slice(at);
}

const truncate = (text, dice) => text.slice(0, dice.below(text.length));
const splice = (text, dice, other) => truncate(text, dice) + other.slice(dice.below(other.length));
const concatenate = (text, _dice, other) => text + other;

const MUTATIONS = [
  ...[TOKEN, VALUE, ELEMENT, LINE, LINE].map(editParts),
  ...[changeValue, changeValue, changeValue, changeByte, repeatPiece],
  (text, dice, other) => dice.pick([truncate, splice, concatenate])(text, dice, other),
];

/** The bytes with a few faults, some of them taken from `other`. */
export function mutate(bytes, dice, other = bytes) {
  let text = Buffer.from(bytes).toString("latin1");
  const donor = Buffer.from(other).toString("latin1");
  for (let left = dice.pick([1, 1, 1, 2, 2, 3, 6]); left > 0; left--) text = dice.pick(MUTATIONS)(text, dice, donor);
  return Buffer.from(text, "latin1");
}

export const pack = (members) => Buffer.from(zipSync(members, { mtime: "2024-01-01" }));

/** Mostly a sound archive with a damaged member, since damage to the archive seldom gets past its checksums. */
export function mutateArchive(bytes, dice) {
  if (dice.oneIn(3)) return mutate(bytes, dice);
  const members = unzipSync(bytes);
  const name = dice.pick(Object.keys(members));
  return pack({ ...members, [name]: mutate(members[name], dice, dice.pick(Object.values(members))) });
}
