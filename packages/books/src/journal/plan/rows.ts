import {
  absoluteAmount,
  accountLabel,
  type Day,
  negateAmount,
  type Trade,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { type Line, movedBy } from "../../lines.ts";
import type { Book } from "../book.ts";
import { MARKS, type NewEntry, type NewPosting } from "../entry.ts";
import { placeOf, type WrittenPosting } from "../journal.ts";
import { ACCOUNTS, standsFor } from "../names.ts";
import type { Comparison } from "./comparison.ts";
import type { AccountMapping } from "./mappings.ts";
import { namedPostings } from "./postings.ts";

export function isInRange({ from, to }: Book, day: Day): boolean {
  return !(from && day < from) && !(to && day > to);
}

/** The entries for an account's rows that the journal lacks. Rows before the user's `own` opening balance are left out. */
export function rowEntries(
  comparison: Comparison,
  mapping: AccountMapping,
  own: WrittenPosting | undefined,
): NewEntry[] {
  const missing = mapping.account.lines.filter(
    ({ row, skip }) => !skip && isInRange(comparison.book, row.date) && isMissing(comparison, row),
  );
  const early = missing.filter(({ row }) => own && row.date < own.date);
  if (own && early.length > 0) {
    comparison.warn(
      `Account ${accountLabel(mapping.account.statement)}: ${early.length === 1 ? "1 older row was" : `${early.length} older rows were`} left out, since the journal's own opening balance of ${own.date} (${placeOf(own.entry)}) already includes them. To have them, remove that entry; to be rid of this warning, give --fromdate ${own.date}.`,
    );
  }
  return missing.slice(early.length).flatMap((line) => entriesFor(comparison, mapping, line));
}

/** Also if the other side's entry posts straight to this account, but on its own day rather than on this bank's. */
function isMissing({ matches, unidentified }: Comparison, row: Transaction): boolean {
  const match = matches.get(row);
  return !match || (match.adopted && !unidentified.has(match.entry) && match.postings[0]?.date !== row.date);
}

/**
 * Each side of a transfer is booked on its own day against one clearing account. If the first side
 * is already in the journal as something else, a further entry moves it there.
 */
function entriesFor(comparison: Comparison, mapping: AccountMapping, line: Line): NewEntry[] {
  const direct = comparison.matches.get(line.row)?.postings[0];
  comparison.matches.delete(line.row);
  const entry = rowEntry(comparison, mapping, direct ? { ...line, transfer: true } : line);
  const [bank, planned, ...costs] = entry.postings;
  const counter = direct ?? (planned && partnersCounterPosting(comparison, line, planned));
  if (!counter || !bank || !planned) return [entry];
  const clearing = cancelling(planned, counter);
  const isBank = comparison.bankNames.has(counter.account) || mapping.postings.includes(counter);
  // The user may have a clearing account of their own.
  if (counter.account === clearing.account || (!isBank && comparison.naming.isOnBalanceSheet(counter.account))) {
    return [{ ...entry, postings: [bank, { ...clearing, account: counter.account }, ...costs] }];
  }
  comparison.warn(
    `${placeOf(counter.entry)} is one side of a transfer. An added entry moves it from ${counter.account} to ${clearing.account}.`,
  );
  const correction: NewEntry = {
    owner: mapping.account,
    date: counter.date,
    payee: "Transfer between own accounts",
    purpose: counter.entry.description,
    marks: { [MARKS.transfer]: "correction" },
    postings: [
      { account: counter.account, amount: clearing.amount, commodity: counter.commodity },
      { account: clearing.account, amount: negateAmount(clearing.amount), commodity: counter.commodity },
    ],
  };
  return [correction, { ...entry, postings: [bank, clearing, ...costs] }];
}

/** If the first side of a conversion was written before the second was known, the second does the exchange. */
function cancelling(planned: NewPosting, { amount = ZERO, commodity }: WrittenPosting): NewPosting {
  if (planned.price || standsFor(commodity, planned.commodity)) return planned;
  const price = { amount: absoluteAmount(planned.amount), commodity: planned.commodity, per: "total" } as const;
  return { account: planned.account, amount: negateAmount(amount), commodity, price };
}

/** The posting with which the other side's entry moves the money. */
function partnersCounterPosting(
  { matches, revisions, naming, warn }: Comparison,
  { row, partner }: Line,
  clearing: NewPosting,
): WrittenPosting | undefined {
  const match = partner && matches.get(partner);
  if (!match || revisions.has(match.entry)) return undefined;
  const others = match.entry.postings.filter((posting) => !match.postings.includes(posting));
  const isExchange = !clearing.price && row.currency && partner.currency && row.currency !== partner.currency;
  const counter =
    others.find(({ amount }) => amount === negateAmount(clearing.amount)) ??
    others.find(({ amount }) => isExchange && amount === negateAmount(movedBy({ row: partner })));
  if (!counter) {
    warn(
      `${placeOf(match.entry)} is one side of a transfer. Book it against ${naming.standard(ACCOUNTS.transfers)}, as the other side now is.`,
    );
  }
  return counter;
}

export function rowEntry(comparison: Comparison, mapping: AccountMapping, line: Line): NewEntry {
  const { row } = line;
  const { trade } = row;
  const atPrice = trade?.units && trade.unitPrice && trade.unitPrice !== ZERO && `${trade.units} at ${trade.unitPrice}`;
  const payee = row.payee ?? trade?.name ?? trade?.ticker ?? trade?.securityId ?? "";
  const symbol = trade && missingSymbol(trade, `${payee} ${row.purpose ?? ""}`);
  const action = trade?.action === "other" ? "" : trade?.action;
  const purpose = [symbol, action, atPrice, row.purpose].filter(Boolean).join(" ");
  const postings = namedPostings(comparison, mapping, line);
  const isUnknown = [ACCOUNTS.spending, ACCOUNTS.income].some(
    (name) => comparison.naming.standard(name) === postings[1]?.account,
  );
  return {
    owner: mapping.account,
    date: row.date,
    payee,
    purpose,
    row,
    marks: { [MARKS.id]: comparison.idOf(row) },
    postings,
    isPlain: postings.length === 2 && isUnknown && hasBanksText(line),
  };
}

/** A broker's text may be just "Buy" or "Dividend". */
function missingSymbol({ name, ticker, securityId }: Trade, text: string): string | undefined {
  const spaced = (words: string): string =>
    ` ${words
      .toUpperCase()
      .replace(/[^\p{L}\d]+/gu, " ")
      .trim()} `;
  const names = [ticker, securityId, name].flatMap((each) => each || []);
  return names.some((each) => spaced(text).includes(spaced(each))) ? undefined : names[0];
}

function hasBanksText({ row, original }: Line): boolean {
  return (["payee", "purpose", "note", "flag", "tags", "links"] as const).every(
    (field) => row[field] === original[field],
  );
}
