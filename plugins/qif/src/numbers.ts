import { type Amount, toAmount } from "@banking-tool/sdk";

export type DecimalMark = "." | ",";

const DRESSED = /^([+-]?)(?:[A-Z]{0,2}\p{Sc})?([+-]?)([\d.,]+)\p{Sc}?(-?)$/u;
const EITHER_MARK = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[1-9]\d{0,2}(?:[.,]\d{2,3})*[.,]\d{3}$/;

function undress(text: string): { sign: string; digits: string } | undefined {
  const bare = text.replace(/[\s'’]/g, "").replace("−", "-");
  const match = DRESSED.exec(bare.replace(/^\((.*)\)$/, "-$1"));
  return match ? { sign: `${match[1]}${match[2]}${match[4]}`, digits: match[3] ?? "" } : undefined;
}

/** The decimal mark that a number shows. `1,234` and `12` show none. */
export function markOf(text: string): DecimalMark | undefined {
  const digits = undress(text)?.digits ?? "";
  const at = Math.max(digits.lastIndexOf("."), digits.lastIndexOf(","));
  if (at < 0 || EITHER_MARK.test(digits)) return undefined;
  const last = digits.charAt(at) === "." ? "." : ",";
  return digits.indexOf(last) === at ? last : last === "." ? "," : ".";
}

/** Reads a number with its separators and symbols. `usual` is the mark of the file's other numbers. */
export function readNumber(text: string, usual: DecimalMark): Amount | undefined {
  const number = undress(text);
  if (!number) return undefined;
  const [whole = "", fraction = "", ...more] = number.digits.split(markOf(text) ?? usual);
  if (more.length > 0 || (/\D/.test(whole) && !GROUPED.test(whole))) return undefined;
  return toAmount(`${number.sign}${whole.replace(/\D/g, "")}.${fraction}`);
}
