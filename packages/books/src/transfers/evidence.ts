import { accountKeys, isNegative, plainNumber, sameAccount, type Transaction } from "@banking-tool/sdk";
import { isOwnMoney, type Line, type Register } from "../lines.ts";
import { namesAccount } from "../rules/match.ts";
import {
  CARD,
  MOVEMENT,
  namesNobody,
  OTHER_INCOME,
  OTHER_SPENDING,
  PAYMENT,
  SAVINGS,
  SETTLEMENT,
  TRANSFER,
} from "./wording.ts";

/** One row of an account, as a possible side of a transfer. */
export interface Side {
  line: Line;
  register: Register;
}

/** How strongly one side speaks for a transfer. The two sides' weights are added. */
const WEIGHT = { none: 0, hint: 1, stockText: 1.5, wording: 2, enough: 3, certain: 5 } as const;

/** A row that says what else it is. A card's own name may well hold such a word. */
function isSomethingElse({ line }: Side, text: string): boolean {
  return (isNegative(line.row.amount) ? OTHER_SPENDING : OTHER_INCOME).test(text) && !SETTLEMENT.test(text);
}

function isCard({ statement }: Register): boolean {
  return statement.type === "creditcard" || statement.type === "creditline";
}

function textOf(row: Transaction): string {
  return [row.payee, row.purpose, row.type, row.category].filter(Boolean).join(" ");
}

export function isRuledOut({ line }: Side): boolean {
  const { row, original } = line;
  const isTrade = row.trade && (row.trade.units || !["transfer", "other"].includes(row.trade.action));
  return Boolean(line.transfer === false || row.status === "pending" || isTrade || original.reversal);
}

/** Whether the row names the other account as where the money went or came from. */
export function pointsTo(
  { counterparty, category }: Pick<Transaction, "counterparty" | "category">,
  other: Register,
): boolean {
  if (counterparty && sameAccount(counterparty, other.statement)) return true;
  if (category === undefined) return false;
  if (other.name) return category.toLowerCase() === other.name.toLowerCase();
  // An account without a name of the user's goes by its number.
  return /^(assets|liabilities):/i.test(category) && namesAccount(category.slice(category.lastIndexOf(":") + 1), other);
}

/** A credit on a card that calls itself a payment. */
export function isCardPayment(side: Side): boolean {
  const { line, register } = side;
  const text = textOf(line.original);
  if (isNegative(line.row.amount) || isSomethingElse(side, text)) return false;
  if (isCard(register)) return PAYMENT.test(text) || SETTLEMENT.test(text);
  return register.statement.type === undefined && PAYMENT.test(text) && SETTLEMENT.test(text);
}

/** How strongly two opposite rows speak for being one transfer. Undefined if not strongly enough. */
export function weighPair(out: Side, into: Side): number | undefined {
  const weight = weigh(out, into) + weigh(into, out);
  return weight >= WEIGHT.enough ? weight : undefined;
}

function weigh(side: Side, other: Side): number {
  const { line } = side;
  const sameReference = /\d/.test(line.row.endToEndId ?? "") && line.row.endToEndId === other.line.row.endToEndId;
  if (line.transfer || sameReference || pointsTo(line.row, other.register)) return WEIGHT.certain;
  const text = textOf(line.original);
  if (isSomethingElse(side, text) || goesElsewhere(side, other.register)) return -WEIGHT.wording;
  const weight = weighText(side, other.register, text);
  if (isOwnMoney(line.row.category)) return Math.max(weight, WEIGHT.wording);
  // A rule's category is a reason to doubt, but may come from a rule that catches everything.
  return weight - (line.categoryBy === "rule" ? WEIGHT.hint / 2 : 0);
}

function weighText(side: Side, other: Register, text: string): number {
  if (isCardPayment(side) || mentions(text, other)) return WEIGHT.enough;
  if (TRANSFER.test(text) || SETTLEMENT.test(text) || (PAYMENT.test(text) && CARD.test(text))) return WEIGHT.wording;
  if (!isCard(other) && !isCard(side.register) && SAVINGS.test(text)) return WEIGHT.wording;
  const { payee = "", purpose = "", amount } = side.line.original;
  if (payee && payee.toLowerCase() === other.statement.owner?.toLowerCase()) return WEIGHT.wording;
  // Apart from payments, what is credited to a card comes from a shop, and has its name.
  if (namesNobody(`${payee} ${purpose}`))
    return isCard(side.register) && !isNegative(amount) ? WEIGHT.wording : WEIGHT.stockText;
  const hints = !(payee || purpose) || [PAYMENT, CARD, MOVEMENT].some((wording) => wording.test(text));
  return hints ? WEIGHT.hint : WEIGHT.none;
}

/** A card is paid to its issuer's account, but any other account to its own IBAN. */
function goesElsewhere({ line }: Side, other: Register): boolean {
  return line.row.counterparty?.iban !== undefined && other.statement.iban !== undefined && !isCard(other);
}

/** The account's whole number, or its name or last digits beside a word that speaks of an account. */
function mentions(text: string, account: Register): boolean {
  const { iban, number } = accountKeys(account.statement);
  if (iban && text.replaceAll(" ", "").toUpperCase().includes(iban)) return true;
  const speaksOfAccount = [TRANSFER, PAYMENT, CARD, MOVEMENT].some((wording) => wording.test(text));
  const name = account.statement.name?.toLowerCase() ?? "";
  if (speaksOfAccount && name.includes(" ") && text.toLowerCase().includes(name)) return true;
  if (!number || number.length < 4) return false;
  return (text.match(/\d{4,}/g) ?? []).some(
    (digits) => (number.length > 5 && plainNumber(digits) === number) || (speaksOfAccount && number.endsWith(digits)),
  );
}
