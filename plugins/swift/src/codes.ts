const PLACEHOLDER = /^(?:NO?N?[ -]?REF|NOT ?PROVIDED|NONE|N\/?A|N|[EKMP]REF\+?|MARF|[0\s/.-]*)$/i;

/** A reference without its padding; undefined for what banks write in place of one. */
export function reference(text: string | undefined): string | undefined {
  const trimmed = text?.trim();
  return !trimmed || PLACEHOLDER.test(trimmed) ? undefined : trimmed;
}

// Shapes alone: whether a bank's own check digits are right is not for a reader to judge.
export const IBAN = /^[A-Z]{2}\d\d[A-Z\d]{11,30}$/i;
export const BIC = /^[A-Z]{6}[A-Z\d]{2}(?:[A-Z\d]{3})?$/i;

/** Characters in a subfield of a structured :86:. Longer text goes on in the next one. */
export const SUBFIELD_WIDTH = 27;

/** The words that divide a German SEPA purpose into parts. */
export const SEPA_TAG = /(?:EREF|KREF|MREF|CRED|DEBT|SVWZ|ABWA|ABWE|OAMT|COAM|BREF|RREF|PURP|SQTP|IBAN|BIC)\+|MTLG:/;

/** The ISO reasons for a return that German banks give as a number in subfield 34. */
export const RETURN_REASONS: ReadonlyMap<string, string> = new Map([
  ["901", "AC01"],
  ["902", "AC04"],
  ["903", "AC06"],
  ["904", "AG01"],
  ["905", "AG02"],
  ["906", "AM04"],
  ["907", "AM05"],
  ["908", "BE04"],
  ["909", "MD01"],
  ["910", "MD02"],
  ["911", "FF01"],
  ["912", "MD06"],
  ["913", "MD07"],
  ["914", "MS03"],
  ["915", "RC01"],
  ["916", "TM01"],
]);
