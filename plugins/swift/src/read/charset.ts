import { Buffer, isUtf8 } from "node:buffer";
import { decodeText } from "@banking-tool/sdk";

interface Region {
  currencies: string[];
  /** The likeliest first. */
  charsets: string[];
  letters: RegExp;
}

const SAMPLE_BYTES = 65_536;
const CURRENCY = /:(?:6[02][FM]:[CD]\d{6}|34F:)([A-Z]{3})/;
const CENTRAL_EUROPEAN = ["windows-1250", "iso-8859-2", "cp852"];

const REGIONS: readonly Region[] = [
  { currencies: ["PLN"], charsets: CENTRAL_EUROPEAN, letters: /[ąćęłńóśźż]/giu },
  { currencies: ["CZK"], charsets: CENTRAL_EUROPEAN, letters: /[áčďéěíňóřšťúůýž]/giu },
  { currencies: ["HUF"], charsets: CENTRAL_EUROPEAN, letters: /[áéíóöőúüű]/giu },
  { currencies: ["RUB", "UAH", "BGN"], charsets: ["windows-1251", "cp866"], letters: /[а-я]/giu },
  { currencies: ["TRY"], charsets: ["windows-1254", "cp857"], letters: /[çğıİöşü]/giu },
  // Only within a word, since the umlauts of DOS are the quotation marks of Windows.
  {
    currencies: ["EUR", "DEM", "CHF"],
    charsets: ["windows-1252", "cp850"],
    letters: /(?<=[a-z])[äöüßáéèíóúñç](?=[a-z])/giu,
  },
];

/** The format names no charset. The right one is the one that gives the most letters of the currency's languages. */
export function guessCharset(bytes: Uint8Array): string | undefined {
  if (isUtf8(bytes)) return undefined;
  const sample = Buffer.from(bytes.subarray(0, SAMPLE_BYTES));
  const currency = CURRENCY.exec(sample.toString("latin1"))?.[1] ?? "";
  const region = REGIONS.find(({ currencies }) => currencies.includes(currency));
  if (!region) return undefined;
  const counts = region.charsets.map((encoding) => decodeText(sample, { encoding }).match(region.letters)?.length ?? 0);
  return region.charsets[counts.indexOf(Math.max(...counts))];
}
