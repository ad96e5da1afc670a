import { Decimal } from "decimal.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const SMALL_EXPONENT = /e[+-]?\d\d?$/i;

/** Parses JSON with each number as a string of its own digits. Undefined when the text is not JSON. */
export function parseExactJson(text: string): unknown {
  try {
    // Only in sound JSON does the pattern tell strings from numbers.
    JSON.parse(text);
    return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (token.startsWith('"') ? token : `"${plain(token)}"`)));
  } catch {
    return undefined;
  }
}

function plain(number: string): string {
  return SMALL_EXPONENT.test(number) ? new Decimal(number).toFixed() : number;
}
