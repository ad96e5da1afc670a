import { oneLine, type Transaction } from "@banking-tool/sdk";
import { RETURN_REASONS, SEPA_TAG, SUBFIELD_WIDTH } from "../codes.ts";

const PURPOSE_NUMBERS = ["20", "21", "22", "23", "24", "25", "26", "27", "28", "29", "60", "61", "62", "63"];
const NAME_NUMBERS = ["32", "33"];
const LINE_WIDTH = 65;
// The German business codes for "other" and for a return.
const OTHER = "835";
const RETURN = "159";

const SUBFIELD = new RegExp(`.{1,${SUBFIELD_WIDTH}}`, "gu");
const SEPA_TAGS = new RegExp(SEPA_TAG, "g");

/** A row's :86: field in the German layout. `cut` says that its subfields could not hold all of the text. */
export function informationField(row: Transaction): { lines: string[]; cut: boolean } {
  const name = pieces(plain(row.payee ?? ""));
  // A name that is too long for its subfields follows the purpose in full.
  const text = name.length > NAME_NUMBERS.length ? `${row.purpose ?? ""}\n${row.payee}` : (row.purpose ?? "");
  const purpose = purposePieces(row, text);
  const { iban, bic, accountNumber, bankCode } = row.counterparty ?? {};
  const subfields = [
    // Without a name, the type would be read back as part of the purpose.
    ["00", name.length > 0 ? pieces(plain(row.type ?? ""))[0] : undefined],
    ...PURPOSE_NUMBERS.map((number, index) => [number, purpose[index]]),
    ["30", plain(bic ?? bankCode ?? "").slice(0, 12)],
    ["31", plain(iban ?? accountNumber ?? "").slice(0, 34)],
    ...NAME_NUMBERS.map((number, index) => [number, name[index]]),
    ["34", [...RETURN_REASONS].find(([, reason]) => reason === row.returnReason)?.[0]],
  ];
  const written = subfields.filter(([, value]) => value).map(([number, value]) => `?${number}${value}`);
  const lines = written.length === 0 ? [] : wrap(`:86:${row.returnReason ? RETURN : OTHER}`, written.sort());
  return { lines, cut: purpose.length > PURPOSE_NUMBERS.length || name.length > NAME_NUMBERS.length };
}

function purposePieces(row: Transaction, text: string): string[] {
  const references = { EREF: row.endToEndId, KREF: row.batchId, MREF: row.mandateId, CRED: row.creditorId };
  const tagged = Object.entries(references).flatMap(([tag, value]) => (value ? pieces(`${tag}+${plain(value)}`) : []));
  const lines = text.split("\n").map(plain).filter(Boolean);
  if (tagged.length === 0) return lines.flatMap((line, index) => pieces(index < lines.length - 1 ? ended(line) : line));
  return lines.length === 0 ? tagged : [...tagged, ...pieces(`SVWZ+${lines.join(" ")}`)];
}

/** A full subfield runs into the next, so blanks see to it that a line's last one is not. */
function ended(line: string): string {
  return [...line].length % SUBFIELD_WIDTH === SUBFIELD_WIDTH - 1 ? `${line}  ` : `${line} `;
}

/** Text that no reader can take for a subfield, a tag or a line end. */
function plain(text: string): string {
  return oneLine(text)
    .replace(/\?(?=\d)/g, "? ")
    .replaceAll("/OCMT/", "/OCMT /")
    .replace(SEPA_TAGS, (tag) => `${tag.slice(0, -1)} ${tag.slice(-1)}`)
    .trim();
}

function pieces(text: string): string[] {
  return text.match(SUBFIELD) ?? [];
}

/** Breaks only before a subfield, so that no line starts with a colon or a dash. */
function wrap(start: string, subfields: readonly string[]): string[] {
  const lines: string[] = [];
  let line = start;
  for (const subfield of subfields) {
    if (line.length + subfield.length > LINE_WIDTH) {
      lines.push(line);
      line = "";
    }
    line += subfield;
  }
  return [...lines, line];
}
