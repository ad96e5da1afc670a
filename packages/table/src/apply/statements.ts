import {
  type AccountDetails,
  detailsOf,
  type Proof,
  type Statement,
  type Transaction,
  wildcard,
} from "@banking-tool/sdk";
import { unguard } from "../cells/formula-guard.ts";
import { cellAt, firstCell, type Row } from "../grid/grid.ts";
import { findColumn } from "../infer/choose-columns.ts";
import type { Filter } from "../profiles/profile.ts";
import { settleCharges } from "../prove/broker-charges.ts";
import { assumeFees, proveFees } from "../prove/fees.ts";
import { type Figure, figuresAround, periodAround } from "../prove/figures.ts";
import { fillMissingAmounts } from "../prove/missing-amounts.ts";
import { balancesOf, findOpening, prove } from "../prove/proof.ts";
import { byDate, followsBalance, inBookingOrder } from "../prove/running-balance.ts";
import { settleSigns } from "../prove/signs.ts";
import { settleStatuses } from "../prove/statuses.ts";
import { type Ledger, takeSummaryRows } from "../prove/summary-rows.ts";
import { signByBalance, signDeals } from "../prove/trade-signs.ts";
import { signUnsigned } from "../prove/unsigned.ts";
import { type Body, readBody } from "./body.ts";
import { addDetails } from "./details.ts";
import { accountIn, referenceIn } from "./identifiers.ts";
import type { MoneyReader } from "./money-reader.ts";
import { daysOf, type Entry, isLoanTable, type Layout, type Reading } from "./reading.ts";
import { dealsIn, listsSecurities } from "./securities.ts";
import { joinSplits } from "./splits.ts";
import { withFundingRows } from "./wallets.ts";

const SIGN_RULES = {
  signed: "a minus is money out",
  marked: "a word or letter marks money out",
  opposite: "a minus is money in",
  sides: "debits are money out",
  unsigned: "amounts have no sign",
};

/** One statement for each account in a table. `titled` is the account that its titles name. */
export function readStatementsIn(layout: Layout, titled: AccountDetails, reading: Reading): Statement[] {
  const rows = wantedRows(layout, reading);
  const body = readBody(layout, rows, reading);
  reading.input.explain(`Amounts: ${SIGN_RULES[body.money.convention]}`);
  const groups = byAccount(joinSplits(body.entries, layout), layout);
  // The rows that a profile leaves out are in the file's balances and totals.
  const filtered = rows.length < layout.table.body.length;
  reading.hasLeftOut ||= filtered;
  const figures = figuresAround(layout, [...body.others, ...body.loose.map(({ row }) => row)].sort(byLine));
  const alone = groups.length === 1;
  const accounts = groups.map((entries) => {
    const [first] = entries;
    // Titles cannot be shared out among several accounts.
    const own = figures.filter(({ row }) => alone || (row && first && keyOf(row, layout) === keyOf(first.row, layout)));
    const inRows = first ? accountOfRow(first.row, layout, reading) : {};
    const details = detailsOf({ type: typeOf(layout), ...reading.profile.fixed, ...(alone && titled), ...inRows });
    return { details, ledgers: inOrder(ledgersOf(entries, own), layout, body, reading) };
  });
  const all = accounts.flatMap(({ ledgers }) => ledgers);
  const isBrokers = !reading.profile.literal && listsSecurities(layout);
  const settle = isBrokers && !all.some(({ entries }) => followsBalance(entries)) ? settleDeals : settleRows;
  const owed = settle(
    accounts.map(({ ledgers }) => ledgers),
    layout,
    body.money,
    reading,
  );
  const statements = accounts.map(({ details, ledgers }) => ({
    ...details,
    ...statementOf(ledgers, { layout, body, filtered, alone, owed }, reading),
  }));
  const explained = new Set(figures.flatMap(({ label, line }) => (label ? line : [])));
  for (const { row, error } of body.loose)
    if (!explained.has(row.line)) reading.input.badRow(error.at({ line: row.line }));
  return statements;
}

/** Settles the signs and fees of each account's ledgers. Returns those whose balances were written as what is owed. */
function settleRows(accounts: Ledger[][], layout: Layout, money: MoneyReader, reading: Reading): Set<Ledger> {
  const all = accounts.flat();
  if (!isLoanTable(layout)) for (const ledger of all) ledger.entries = signUnsigned(ledger, layout, money, reading);
  const charges = assumeFees(all, layout, money, reading);
  // Only now do such rows add up to their totals.
  if (layout.columns.balance && (layout.columns.fee || money.convention !== "signed") && !reading.profile.literal) {
    for (const ledgers of accounts) takeSummaryRows(ledgers, layout, reading);
  }
  if (listsSecurities(layout)) for (const { entries } of all) signByBalance(entries, layout);
  const owed = settleSigns(all, layout, money, reading);
  proveFees(charges, all, layout, reading);
  return owed;
}

/** The same for a broker's rows that no balance proves. */
function settleDeals(accounts: Ledger[][], layout: Layout, money: MoneyReader, reading: Reading): Set<Ledger> {
  const all = accounts.flat();
  const owed = settleSigns(all, layout, money, reading);
  const listed = dealsIn(
    all.flatMap(({ entries }) => entries),
    layout,
  );
  const deals = signDeals(listed, layout, money, reading);
  settleCharges(deals, layout, reading);
  const settled = new Set(deals.map(({ entry }) => entry));
  for (const ledger of all) ledger.entries = ledger.entries.filter((entry) => settled.has(entry));
  return owed;
}

function byLine(left: Row, right: Row): number {
  return left.line - right.line;
}

function typeOf(layout: Layout): AccountDetails["type"] {
  if (isLoanTable(layout)) return "loan";
  return layout.columns.units?.length ? "investment" : undefined;
}

interface Source {
  layout: Layout;
  body: Body;
  filtered: boolean;
  alone: boolean;
  owed: ReadonlySet<Ledger>;
}

/** Leaves only transactions in each ledger, in the order of their booking. */
function inOrder(ledgers: Ledger[], layout: Layout, body: Body, reading: Reading): Ledger[] {
  if (!reading.profile.literal) takeSummaryRows(ledgers, layout, reading);
  for (const ledger of ledgers) {
    const entries = fillMissingAmounts(inBookingOrder(ledger.entries), layout, reading);
    ledger.entries = settleStatuses(entries, body.bookedWord, reading);
    findOpening(ledger);
  }
  return ledgers;
}

function statementOf(ledgers: Ledger[], { layout, body, filtered, alone, owed }: Source, reading: Reading): Statement {
  for (const ledger of ledgers) {
    for (const entry of ledger.entries) addDetails(entry, layout, reading.profile);
    ledger.entries = withFundingRows(ledger.entries, layout);
  }
  const judging = filtered ? { warn: (): void => {} } : reading;
  const proofs = ledgers.map((ledger) => prove(ledger, owed.has(ledger), judging));
  const entries = byDate(interleaved(ledgers));
  const transactions = entries.map((entry) => entry.transaction);
  if (layout.columns.id) dropFalseIds(transactions, reading);

  const period = filtered || !alone ? undefined : periodAround(daysOf(entries), layout, body.others);
  const balances = ledgers.flatMap((ledger) =>
    balancesOf({ ...ledger, entries: byDate(ledger.entries) }, period ?? daysOf(entries), layout).map((balance) =>
      ledgers.length > 1 ? { ...balance, currency: ledger.currency } : balance,
    ),
  );
  const statement: Statement = { balances, transactions, proof: filtered ? "none" : weakest(proofs) };
  if (period) statement.coverage = { days: [period] };
  if (body.statesStatus || transactions.some(({ status }) => status === "pending")) {
    statement.coverage = { ...statement.coverage, listsPending: true };
  }
  return statement;
}

export function weakest(proofs: readonly (Proof | undefined)[]): Proof {
  return proofs.includes("none") ? "none" : proofs.includes("totals") ? "totals" : "balances";
}

/** The rows of all currencies. Where the file has them in order, that order is kept. */
function interleaved(ledgers: readonly Ledger[]): readonly Entry[] {
  if (ledgers.length === 1) return ledgers[0]?.entries ?? [];
  const trends = ledgers.map(({ entries }) => Math.sign((entries.at(-1)?.row.line ?? 0) - (entries[0]?.row.line ?? 0)));
  const trend = trends.find(Boolean) ?? 1;
  const all = ledgers.flatMap(({ entries }) => entries);
  const isInOrder = ({ entries }: Ledger): boolean =>
    entries.every(({ row }, index) => trend * (row.line - (entries[index - 1]?.row ?? row).line) >= 0);
  return ledgers.every(isInOrder) ? all.sort((a, b) => trend * byLine(a.row, b.row)) : all;
}

/** Each currency has its own balances and totals. */
function ledgersOf(entries: readonly Entry[], figures: Figure[]): Ledger[] {
  const currencies = new Set<string | undefined>();
  for (const { transaction } of entries) currencies.add(transaction.currency);
  for (const { row, label, currency } of figures)
    if (row && label && currency && !currencies.has(undefined)) currencies.add(currency);
  if (currencies.size < 2) return [{ currency: [...currencies][0], entries, figures }];
  return [...currencies].map((currency) => ({
    currency,
    entries: entries.filter(({ transaction }) => transaction.currency === currency),
    figures: figures.filter((figure) => figure.currency === currency),
  }));
}

/** The rows that the profile's range and filters let through. */
function wantedRows({ table }: Layout, { profile, input }: Reading): readonly Row[] {
  if (!profile.rows && !profile.skip && !profile.only) return table.body;
  const test = ({ column, patterns }: Filter): ((row: Row) => boolean) => {
    const index = findColumn(column, table.header, profile);
    const wildcards = patterns.map(wildcard);
    return (row) => wildcards.some((pattern) => pattern.test(cellAt(row, index)));
  };
  const [skip, only] = [(profile.skip ?? []).map(test), (profile.only ?? []).map(test)];
  const { from = 1, to = Number.POSITIVE_INFINITY } = profile.rows ?? {};
  const last = to < 0 ? ((table.grid?.rows ?? table.body).at(to)?.line ?? 0) : to;
  const rows = table.body.filter(
    (row) =>
      row.line >= from &&
      row.line <= last &&
      !skip.some((matches) => matches(row)) &&
      only.every((matches) => matches(row)),
  );
  if (rows.length < table.body.length)
    input.explain(`Rows left out by the profile: ${table.body.length - rows.length}`);
  return rows;
}

function keyOf(row: Row, { columns }: Layout): string {
  const account = firstCell(row, columns.account) || firstCell(row, columns.accountName);
  return `${firstCell(row, columns.bankCode)}\n${account}`.toUpperCase();
}

function byAccount(entries: Entry[], layout: Layout): Entry[][] {
  if (entries.length === 0 || !(layout.columns.account || layout.columns.accountName)) return [entries];
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = keyOf(entry.row, layout);
    const group = groups.get(key);
    if (group) group.push(entry);
    else groups.set(key, [entry]);
  }
  return [...groups.values()];
}

export function accountOfRow(
  row: Row,
  { columns }: Pick<Layout, "columns">,
  { profile }: Pick<Reading, "profile">,
): AccountDetails {
  const [number = "", name, bankCode = "", owner] = [
    columns.account,
    columns.accountName,
    columns.bankCode,
    columns.owner,
  ].map((list) => unguard(firstCell(row, list)));
  const found = accountIn(number);
  const account = profile.literal && !found.iban ? { accountNumber: number } : found;
  return detailsOf({ bankCode: referenceIn(bankCode), ...account, name: name || account.name, owner });
}

/** The history trusts an id, so a column that repeats its values or merely counts the rows gives none. */
function dropFalseIds(transactions: readonly Transaction[], { profile, input }: Reading): void {
  const ids = transactions.flatMap(({ externalId }) => externalId ?? []);
  const counts = ids.every((id) => /^\d+$/.test(id) && Number(id) <= ids.length) && !profile.columns?.id;
  if (ids.length === 0 || (!counts && new Set(ids).size === ids.length)) return;
  input.explain(`The id column ${counts ? "only counts the rows" : "repeats its values"} and is not used as an id`);
  for (const transaction of transactions) {
    if (!counts && transaction.externalId) transaction.bankReference ??= transaction.externalId;
    delete transaction.externalId;
  }
}
