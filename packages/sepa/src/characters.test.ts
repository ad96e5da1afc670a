import fc from "fast-check";
import { expect, it } from "vitest";
import { foreignCharacters, transliterate } from "./characters.ts";

it.each([
  ["Müller & Söhne", "Mueller + Soehne"],
  ["Ärger ÄRGER Straße", "Aerger AERGER Strasse"],
  ["Mu\u0308ller", "Mueller"],
  ["Łukasz Dvořák, François, İpek", "Lukasz Dvorak, Francois, Ipek"],
  ["Αθήνα, София", "Athina, Sofiya"],
  ["„Miete“ – 5 €\nMärz", "'Miete' - 5 EUR Maerz"],
])("spells %s as %s", (given, sent) => expect(transliterate(given)).toBe(sent));

it("leaves what it cannot spell, to be refused", () => {
  expect(foreignCharacters(transliterate("東京 한 😀 \u001b"))).toEqual(["東", "京", "한", "😀", "\u001b"]);
});

it("changes nothing the second time, so that what was shown is what is sent", () => {
  const character = fc.integer({ min: 0x20, max: 0x2200 }).map((code) => String.fromCodePoint(code));
  const text = fc.string({ unit: fc.oneof(character, fc.constantFrom(" ", "\u00AD", "¨")), maxLength: 6 });
  const property = fc.property(text, (given) => {
    const once = transliterate(given);
    if (foreignCharacters(once).length === 0) expect(transliterate(once)).toBe(once);
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
