// Spreadsheets run a cell that starts with one of these. A leading apostrophe keeps it text.
const FORMULA = /^['\s]*[=+\-@＝＋－＠]/;

/** Text that already looks guarded gets one more apostrophe, so that `unguard` is exact. */
export function guard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
