import {
  type Amount,
  type Answers,
  absoluteAmount,
  addAmounts,
  compareAmounts,
  type FormatError,
  isNegative,
  negateAmount,
  quote,
  ZERO,
} from "@banking-tool/sdk";
import { textIn } from "../apply/details.ts";
import { statedDirection } from "../apply/doubtful-signs.ts";
import { accountIn } from "../apply/identifiers.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { figureAt, listsSecurities } from "../apply/securities.ts";
import { firstCell, type Row } from "../grid/grid.ts";
import { columnReference } from "../infer/survey.ts";
import { columnsOf } from "../profiles/fields.ts";
import { ask } from "../questions.ts";
import {
  AMEX_COLUMN,
  BILL_PAYMENT,
  CARD_COLUMN,
  CARD_REPAYMENT,
  CREDIT_CARD,
  likelyDirection,
} from "../vocabulary/row-texts.ts";
import { listsCardPurchases, textOf } from "./card-purchases.ts";
import { sumsOf } from "./sums.ts";

/** Whether the signs are the opposite of what is written, and what shows it. */
export interface Orientation {
  invert: boolean;
  /** Undefined where nothing speaks for either, and the signs are what they seem. */
  evidence?: string;
  /** It outweighs what earlier files have shown. */
  isCertain?: boolean;
}

export interface Situation {
  entries: readonly Entry[];
  layout: Layout;
  /** How the running balance moves with the amounts, where there is one. */
  balance: "agrees" | "opposes" | undefined;
  /** Nothing names the two columns of amounts. */
  unnamedSides: boolean;
}

const WEIGHED_ROWS = 400;
const FEW_ROWS = 5;

/** Weighs the evidence on signs that a file writes and does not explain. Undefined if it leaves them open. */
export function orientationOf(situation: Situation, reading: Reading): Orientation | undefined {
  const { entries, layout, balance, unnamedSides } = situation;
  let [negative, positive] = [0, 0];
  for (const { transaction } of entries) {
    if (isNegative(transaction.amount)) negative++;
    else if (transaction.amount !== ZERO) positive++;
  }
  if (negative + positive === 0) return { invert: false };
  // What a broker's customer buys is paid for, whatever else the file holds.
  if (listsSecurities(layout) && balance !== "opposes") return { invert: false };
  if (balance !== "opposes" && entries.slice(0, WEIGHED_ROWS).some((entry) => isLessFee(entry, layout)))
    return { invert: false, evidence: "fees that lessen what comes in" };
  const kind = kindOfAccount(layout, reading);
  const isPlain = balance !== "opposes" && (!unnamedSides || balance === "agrees");
  const votes = votesIn(entries.slice(0, WEIGHED_ROWS), layout, kind);
  // In a quiet month, a card's payments and refunds may outnumber its purchases.
  const isContradicted =
    kind !== "bank" && votes.written === 0 && votes.opposite * 3 > 2 * Math.min(negative + positive, WEIGHED_ROWS);
  if (kind === undefined && !balance && negative >= positive && negative < FEW_ROWS && mayPayBill(situation, votes))
    return undefined;
  if (isPlain && negative > positive && kind !== "card" && !isContradicted) {
    return { invert: false, evidence: negative > 1 ? "the many negative rows" : undefined };
  }
  const lean = votes.opposite > 2 * votes.written ? true : votes.written > 2 * votes.opposite ? false : undefined;
  if (votes.repayment !== undefined && (kind === "card" || (positive >= negative && lean === votes.repayment))) {
    return { invert: votes.repayment, evidence: "the payment of a card's bill", isCertain: true };
  }
  const byTexts = { invert: lean === true, evidence: "the rows' texts" };
  // Either the amounts are turned round or the balance is a debt. Most rows of an account are spending.
  if (balance === "opposes") {
    return lean === undefined ? { invert: positive >= negative, evidence: "the running balance" } : byTexts;
  }
  if (!isPlain) return lean === undefined ? undefined : byTexts;
  const mayListPurchases = kind !== "bank" && votes.written === 0;
  if (mayListPurchases && listsCardPurchases(entries.slice(0, WEIGHED_ROWS), layout, kind === "card"))
    return { invert: true, evidence: kind === "card" ? "the account's type" : "the purchases made with a card" };
  // Income and spending with one sign: turning all round would be as wrong as leaving them.
  const isUnsigned = negative === 0 && !balance;
  if (isUnsigned && kind !== "card" && votes.written > 0 && votes.opposite > 0) return undefined;
  if (isUnsigned && paysAndIsPaid(situation)) return undefined;
  // A salary or a deposit among other rows tells the way of those only if signs set them apart.
  const speaksForAll = votes.written * 2 > Math.min(positive, WEIGHED_ROWS);
  const signsTell = !isUnsigned && (votes.written > 1 || !hasShapeOfCard(entries));
  if (lean === false && (speaksForAll || signsTell)) return byTexts;
  if (isContradicted && negative >= positive) return votes.opposite > 2 && positive > 0 ? byTexts : undefined;
  const isAmex = layout.all.some(({ name }) => AMEX_COLUMN.test(name));
  if (isAmex && negative >= positive) return undefined;
  const isUnvoted = votes.written === 0 && (!lean || negative >= positive);
  if (kind !== "bank" && !balance && isUnvoted && mayBePaidOff(situation)) return undefined;
  const mayBeCard = kind === "card" || (kind !== "bank" && layout.all.some(({ name }) => CARD_COLUMN.test(name)));
  // With as many rows each way, a card's larger ones may well be the payments of its bill.
  const mayBePaid = negative === positive && mayBeCard && isNegative(sumsOf(entries).net);
  if (negative >= positive && !mayBePaid) return lean ? undefined : { invert: false };
  if (kind === "card" && positive > 2 * negative && lookLikePurchases(entries))
    return { invert: true, evidence: "the account's type" };
  if (negative === 0 && isAmex) return { invert: true, evidence: "the layout of American Express" };
  if (lean) {
    if (isUnsigned && !mayBeCard && mayHideIncome(situation)) return undefined;
    // One or two rows may be refunds, and a few shop's names among hundreds of texts may be chance.
    const isTelling = positive > 2 && votes.opposite * 8 >= Math.min(positive, WEIGHED_ROWS);
    return isTelling && (votes.opposite > 2 || (mayBeCard && votes.written === 0)) ? byTexts : undefined;
  }
  if (mayBeCard || votes.repayment || (unnamedSides && creditsComeFirst(layout))) return undefined;
  if (kind !== "bank" && hasShapeOfCard(entries)) return undefined;
  if (kind !== "bank" && negative === 0 && mayRaiseDebt(entries)) return undefined;
  const isSigned = negative * 3 >= positive || balance !== undefined || kind === "bank";
  return isSigned || (negative > 0 && !lookLikePurchases(entries)) ? { invert: false } : undefined;
}

export function hasNegativeBalance(entries: readonly Entry[]): boolean {
  return entries.some(({ transaction }) => transaction.runningBalance && isNegative(transaction.runningBalance));
}

/** What is owed rises just as savings do. But it is not written with a minus, and no price has parts of a cent. */
function mayRaiseDebt(entries: readonly Entry[]): boolean {
  return !hasNegativeBalance(entries) && !entries.some(({ transaction }) => /\.\d{3}/.test(transaction.amount));
}

/** A fee adds to what is paid. So an amount that is another figure less its fee came in, as a shop's takings do. */
function isLessFee({ row, transaction: { amount, fee } }: Entry, layout: Layout): boolean {
  if (!fee || isNegative(amount) || !layout.all[layout.columns.amount?.[0] ?? -1]?.roles.has("net")) return false;
  return layout.all.some(({ index }) => figureAt(row, index, layout) === addAmounts(amount, fee));
}

/** A quiet month of a card: the payment of its bill, with a refund or two, or with just the purchases that it pays. */
function mayPayBill(situation: Situation, votes: Votes): boolean {
  const { entries, layout } = situation;
  const out = entries.filter(({ transaction }) => isNegative(transaction.amount));
  if (votes.repayment) return out.length * 2 > entries.length;
  if (votes.written === 0 && votes.opposite > 0 && votes.opposite < 3 && mayBePaidOff(situation)) return true;
  const texts = columnsOf(layout.columns, "payee", "purpose");
  const arePayments = out.every(({ row }) => BILL_PAYMENT.test(textIn(row, texts, " ")));
  return arePayments && votes.written === 0 && sumsOf(entries).net === ZERO;
}

/** The largest row is negative and a payment, and other rows go the other way, as a card's purchases would. */
function mayBePaidOff({ entries, layout }: Situation): boolean {
  const largest = largestOf(entries);
  const isPayment = isNegative(largest.transaction.amount) && BILL_PAYMENT.test(textOf(largest.row, layout));
  return isPayment && entries.some(({ transaction }) => compareAmounts(transaction.amount, ZERO) > 0);
}

/** Among purchases without a sign, a row that outweighs all the others together may be the wage that pays for them. */
function mayHideIncome({ entries, layout }: Situation): boolean {
  const { row, transaction } = largestOf(entries);
  const outweighs = compareAmounts(addAmounts(transaction.amount, transaction.amount), sumsOf(entries).net) > 0;
  return outweighs && likelyDirection(textOf(row, layout)) !== "out";
}

/** One name is the payer of some row and the payee of another. */
function paysAndIsPaid({ entries, layout: { columns } }: Situation): boolean {
  const pairs = entries.map(({ row }) => [firstCell(row, columns.payer), firstCell(row, columns.payee)]);
  const payers = new Set(pairs.flatMap(([payer, payee]) => (payer && payer !== payee ? payer : [])));
  return pairs.some(([payer, payee = ""]) => payer !== payee && payers.has(payee));
}

function largestOf(entries: readonly Entry[]): Entry {
  const sizeOf = ({ transaction }: Entry): Amount => absoluteAmount(transaction.amount);
  return entries.reduce((one, other) => (compareAmounts(sizeOf(other), sizeOf(one)) > 0 ? other : one));
}

function kindOfAccount({ table, all, columns }: Layout, { accountType }: Reading): "card" | "bank" | undefined {
  if (accountType) return accountType === "creditcard" ? "card" : "bank";
  // The cards in a shop's list are its customers', and only a wallet names the time zone.
  if (all.some(({ name }) => /^payout|card brand|^time ?zone$/i.test(name))) return "bank";
  const titles = [...table.above.flatMap((row) => row.cells), ...all.map(({ name }) => name)];
  if (titles.some((title) => title.length < 80 && CREDIT_CARD.test(title))) return "card";
  if (all.some(({ name }) => AMEX_COLUMN.test(name))) return "card";
  const transfers = columnsOf(columns, "counterpartyAccount", "checkNumber", "units", "payer");
  const sepa = columnsOf(columns, "endToEndId", "mandateId", "creditorId", "batchId");
  const hasIban = accountIn(all[columns.account?.[0] ?? -1]?.filled[0] ?? "").iban !== undefined;
  const namesCard = all.some(({ name }) => CARD_COLUMN.test(name));
  return transfers.length + sepa.length > 0 || (hasIban && !namesCard) ? "bank" : undefined;
}

interface Votes {
  written: number;
  opposite: number;
  /** Whether the payments of a card's bill are negative, if there are any and they agree. */
  repayment: boolean | undefined;
}

function votesIn(entries: readonly Entry[], layout: Layout, kind: string | undefined): Votes {
  const { columns, all } = layout;
  const purchases = entries.some((entry) => isCardPurchase(entry, columns));
  const cards = all.filter(({ name, filled }) => CARD_COLUMN.test(name) && filled.length > 0);
  // Where every row has another card, the category may be that of the shop whose takings these are.
  const mayBeShop = cards.some(({ filled }) => filled.length > 2 && new Set(filled).size === filled.length);
  const categories = all.flatMap(({ name, index }) => (/^merchant category/i.test(name) && !mayBeShop ? index : []));
  const lacksCard = (row: Row): boolean => cards.length > 0 && cards.every(({ index }) => !row.cells[index]);
  const votes = { written: 0, opposite: 0 };
  const repayments = new Set<boolean>();
  const listed = new Set(entries.map(({ row, transaction }) => `${transaction.amount} ${textOf(row, layout)}`));
  for (const { row, transaction } of entries) {
    const text = textOf(row, layout);
    // A purchase and its refund would vote against each other.
    if (transaction.amount === ZERO || listed.has(`${negateAmount(transaction.amount)} ${text}`)) continue;
    const isOut = isNegative(transaction.amount);
    const paysBill =
      CARD_REPAYMENT.test(text) ||
      ((kind === "card" || (isOut && lacksCard(row))) && BILL_PAYMENT.test(text)) ||
      (purchases && /^payment$/i.test(firstCell(row, columns.type)));
    if (paysBill && kind !== "bank") repayments.add(isOut);
    const direction =
      statedDirection(row, columns) ??
      likelyDirection(text) ??
      likelyDirection(firstCell(row, categories)) ??
      (/^[1-9]\d{2,5}$/.test(firstCell(row, columns.checkNumber)) ? "out" : undefined);
    if (direction) votes[(direction === "out") === isOut ? "written" : "opposite"]++;
  }
  return { ...votes, repayment: repayments.size === 1 ? [...repayments][0] : undefined };
}

export function isCardPurchase({ row }: Entry, columns: Layout["columns"]): boolean {
  return /^(purchase|sale|charge)$/i.test(firstCell(row, columns.type));
}

/** Debits usually come first, so a first column that raises the balance most of the time may be a card's purchases. */
function creditsComeFirst({ columns }: Layout): boolean {
  return (columns.credit?.[0] ?? 0) < (columns.debit?.[0] ?? 0);
}

/** Dues and rents repeat their amounts, and a few rows may all be income. */
function lookLikePurchases(entries: readonly Entry[]): boolean {
  const amounts = new Set(entries.slice(0, WEIGHED_ROWS).map(({ transaction }) => transaction.amount));
  return amounts.size >= FEW_ROWS;
}

/**
 * Differing prices, against nothing or a few larger payments. A balance cannot tell this from a shop's takings,
 * since what is owed rises just as savings do.
 */
function hasShapeOfCard(entries: readonly Entry[]): boolean {
  const amounts = entries.slice(0, WEIGHED_ROWS).map(({ transaction }) => transaction.amount);
  const prices = amounts.filter((amount) => amount !== ZERO && !isNegative(amount)).sort(compareAmounts);
  const payments = amounts.filter(isNegative).map(absoluteAmount);
  const usual = prices[Math.floor((prices.length - 1) / 2)] ?? ZERO;
  const differ = new Set(prices).size * 2 > prices.length && prices.some((price) => /\.(?!00)\d\d$/.test(price));
  const arePaid = payments.length === 0 || payments.some((payment) => compareAmounts(payment, usual) > 0);
  return prices.length >= 2 * Math.max(1, payments.length) && differ && arePaid;
}

export function askOrientation({ entries, layout, unnamedSides }: Situation): FormatError {
  const { columns } = layout;
  const moving = entries.filter(({ transaction }) => transaction.amount !== ZERO);
  const { row, transaction } = moving.find((entry) => !isNegative(entry.transaction.amount)) ?? (moving[0] as Entry);
  const text = textIn(row, columnsOf(columns, "payee", "purpose"), " ");
  const sample = `${firstCell(
    row,
    columnsOf(columns, "amount", "debit", "credit").filter((at) => /[1-9]/.test(row.cells[at] ?? "")),
  )}${text && ` for ${quote(text)}`}`;
  const [debit = "", credit = ""] = columnsOf(columns, "debit", "credit").map((column) =>
    columnReference(layout.all, column),
  );
  const answers = (invert: boolean): Answers =>
    unnamedSides ? { columns: invert ? { debit: credit, credit: debit } : { debit, credit } } : { invert };
  const isOut = isNegative(transaction.amount);
  const votes = votesIn(moving.slice(0, WEIGHED_ROWS), layout, undefined);
  const isMixed = votes.written > 0 && votes.opposite > 0 && !moving.some((one) => isNegative(one.transaction.amount));
  const caution = isMixed
    ? " The rows seem to go both ways; if they do, name the column that tells which with --column direction=NAME."
    : "";
  return ask("ambiguous-signs", {
    reason: `nothing tells whether ${sample} is money in or out.${caution}`,
    text: `Is ${sample} money out or in?`,
    choices: [
      ["money out", answers(!isOut)],
      ["money in", answers(isOut)],
    ],
    line: row.line,
  });
}
