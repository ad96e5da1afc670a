const NAMED = new Map([
  ["amp", "&"],
  ["lt", "<"],
  ["gt", ">"],
  ["quot", '"'],
  ["apos", "'"],
  ["nbsp", " "],
  ["szlig", "ß"],
  ["euro", "€"],
  ["pound", "£"],
]);

// Banks that make their files like web pages write accented letters by HTML's names, such as `&eacute;`.
const ACCENTS = new Map([
  ["grave", "\u0300"],
  ["acute", "\u0301"],
  ["circ", "\u0302"],
  ["tilde", "\u0303"],
  ["uml", "\u0308"],
  ["ring", "\u030A"],
  ["cedil", "\u0327"],
]);

const REFERENCE = /&(?:([a-z]{2,6})|#(\d{1,7})|#x([\da-f]{1,6}));/gi;
const OTHER_THAN_AMP = /&(?!amp;)/;
const MARKUP: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
// XML has no way to write most of these, and in SGML a line break ends a value.
const UNWRITABLE = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]+/gu;

/** An ampersand that starts no known reference stays as it is: many banks do not escape theirs. */
export function unescapeValue(text: string): string {
  if (!OTHER_THAN_AMP.test(text)) return text.replaceAll("&amp;", "&");
  return text.replace(REFERENCE, (whole: string, name?: string, decimal?: string, hex?: string) => {
    if (name) return NAMED.get(name.toLowerCase()) ?? accentedLetter(name) ?? whole;
    const code = decimal ? Number(decimal) : Number.parseInt(hex ?? "", 16);
    const exists = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return exists ? String.fromCodePoint(code) : whole;
  });
}

function accentedLetter(name: string): string | undefined {
  const accent = ACCENTS.get(name.slice(1).toLowerCase());
  const letter = accent && (name.charAt(0) + accent).normalize();
  return letter?.length === 1 ? letter : undefined;
}

/** Escapes markup, and puts a space in place of control characters. */
export function escapeValue(text: string): string {
  return text.replace(UNWRITABLE, " ").replace(/[&<>]/g, (character) => MARKUP[character] ?? character);
}
