const OUTSIDE_SEPA = /[^A-Za-z0-9/?:().,'+ -]/gu;

// Pairs of a small letter and its spelling. Capitals follow from them, and accents are dropped where none is listed.
const LETTERS = [
  "ä ae ö oe ü ue ß ss æ ae œ oe ø oe å aa ð d đ d þ th ł l ħ h ı i ŋ n",
  "α a β v γ g δ d ε e ζ z η i θ th ι i κ k λ l μ m ν n ξ x ο o π p ρ r σ s ς s τ t υ y φ f χ ch ψ ps ω o",
  "а a б b в v г g д d е e ж zh з z и i й y к k л l м m н n о o п p р r с s т t у u ф f х h ц ts ч ch ш sh щ sht",
  "ъ a ь y ю yu я ya",
];
const SIGNS: [signs: string, spelling: string][] = [
  ["&", "+"],
  ["€", "EUR"],
  ["£", "GBP"],
  ["@", "(at)"],
  ["%", "pct"],
  ["#", "No."],
  ["§", "Par."],
  ['"`´‘’‚“”„«»‹›', "'"],
  ["_‐‑‒–—−=~", "-"],
  ["!*·•°", "."],
  [";", ","],
  ["[{<", "("],
  ["]}>", ")"],
  ["\\|⁄", "/"],
  ["×", "x"],
  ["\u00AD\u200B\uFEFF", ""],
];

const SPELLINGS = new Map<string, string>([
  ...[...LETTERS.join(" ").matchAll(/(\S) (\S+)/g)].map(
    ([, letter = "", spelling = ""]) => [letter, spelling] as const,
  ),
  ...SIGNS.flatMap(([signs, spelling]) => [...signs].map((sign) => [sign, spelling] as const)),
]);

/** The text on one line and in the SEPA character set, but for characters that have no spelling in it. */
export function transliterate(text: string): string {
  const composed = text.normalize("NFC").replace(/\s+/g, " ");
  const spelled = composed.replace(OUTSIDE_SEPA, (character, at: number) => {
    const spelling = spell(character);
    // "Ärger" gives "Aerger", and "ÄRGER" "AERGER".
    const startsWord = /\p{Lu}\p{Ll}/u.test(composed.slice(at, at + 2));
    return startsWord ? spelling.slice(0, 1) + spelling.slice(1).toLowerCase() : spelling;
  });
  return spelled.replace(/ +/g, " ").trim();
}

/** The characters of the text that SEPA does not allow, each once. */
export function foreignCharacters(text: string): string[] {
  return [...new Set(text.match(OUTSIDE_SEPA))];
}

function spell(character: string): string {
  const small = character.toLowerCase();
  const listed = SPELLINGS.get(small);
  if (listed !== undefined) return small === character ? listed : listed.toUpperCase();
  const bare = character.normalize("NFKD").replace(/\p{M}/gu, "");
  const spelling = bare === character ? character : bare.replace(OUTSIDE_SEPA, spell);
  return foreignCharacters(spelling).length === 0 ? spelling : character;
}
