import { ZERO } from "@banking-tool/sdk";
import type { TableLine } from "./tables.ts";
import { type FigureKind, figureKind, isShopsName, isTotalsName, plain } from "./vocabulary.ts";

// A card's payment may be named after the balance that it settles.
const PAYMENT = /^(?:payment|geincasseerd|betaling|pago|pagamento|paiement|zahlung|ausgleich) /;

/** Whether a line is a row that is only named like a figure: a shop may be called Total or New Balance. */
export function isNamedLike(
  kind: FigureKind,
  { dates, texts, amounts, balance }: TableLine,
  following: () => TableLine[],
  isSum: () => boolean,
): boolean {
  const moved = amounts.filter(({ token }) => token.money?.size !== ZERO);
  const isTotal = texts.some(({ text }) => figureKind(text) === "total" && isTotalsName(text));
  if (moved.length !== 1) return kind === "total" && moved.length > 1 && dates.length > 0 && !isTotal;
  if (kind === "total") return dates.length > 0 || !(isTotal || isSum());
  if (dates.length === 0) return false;
  // A fee may be for a balance inquiry.
  if ((kind === "balance" && balance) || texts.some(({ text }) => isShopsName(text))) return true;
  const words = plain(texts.map(({ text }) => text).join(" "));
  if (kind === "opening") return PAYMENT.test(words);
  return (
    words === "new balance" && (balance !== undefined || isRow(following().find(({ amounts }) => amounts.length > 0)))
  );
}

/** No closing balance has a row below it. */
function isRow(line: TableLine | undefined): boolean {
  return line !== undefined && line.dates.length > 0 && !line.texts.some(({ text }) => figureKind(text) === "opening");
}
