import {
  type AccountDetails,
  detailsOf,
  negateAmount,
  type Statement,
  type Transaction,
  wildcard,
} from "@banking-tool/sdk";
import { unguard } from "../cells/formula-guard.ts";
import { cellAt, firstCell, type Row } from "../grid/grid.ts";
import { findColumn } from "../infer/choose-columns.ts";
import type { Filter } from "../profiles/profile.ts";
import { byDate, inBookingOrder } from "../prove/running-balance.ts";
import { settleSigns } from "../prove/signs.ts";
import { StatedFigures } from "../prove/stated-balances.ts";
import { type Body, readBody } from "./body.ts";
import { addDetails } from "./details.ts";
import { accountIn, referenceIn } from "./identifiers.ts";
import { daysOf, type Entry, type Layout, type Reading } from "./reading.ts";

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
  const { profile, input } = reading;
  input.explain(`Signs: ${SIGN_RULES[body.money.convention]}${profile.invert ? ", flipped by the profile" : ""}`);
  const groups = byAccount(body.entries, layout);
  const filtered = rows.length < layout.table.body.length;
  return groups.map((entries) => {
    // Titles and totals cannot be shared out among several accounts.
    const alone = groups.length === 1;
    const stated = alone ? new StatedFigures(layout, body.others) : undefined;
    const inRows = entries[0] ? accountOfRow(entries[0].row, layout, reading) : {};
    const account = detailsOf({ ...profile.fixed, ...(alone && titled), ...inRows });
    return { ...account, ...readAccount(entries, { layout, body, stated, filtered }, reading) };
  });
}

interface Source {
  layout: Layout;
  body: Body;
  stated: StatedFigures | undefined;
  filtered: boolean;
}

function readAccount(rows: readonly Entry[], { layout, body, stated, filtered }: Source, reading: Reading): Statement {
  const run = { entries: inBookingOrder(rows), layout, money: body.money, opening: stated?.opening, filtered };
  const settled = settleSigns(run, reading);
  const entries = byDate(settled.entries);
  for (const entry of entries) addDetails(entry, layout, reading.profile);
  const transactions = entries.map((entry) => entry.transaction);
  if (layout.columns.id) dropFalseIds(transactions, reading);

  const owed = settled.owed || (!filtered && stated?.areDebts(transactions) === true);
  if (!filtered) stated?.check(transactions, owed, reading);
  const days = daysOf(entries);
  const balances = stated?.balances(days, transactions.at(-1)?.runningBalance) ?? [];
  if (owed)
    for (const balance of balances) if (balance.type !== "available") balance.amount = negateAmount(balance.amount);

  const statement: Statement = { balances, transactions };
  const period = filtered ? undefined : stated?.periodAround(days);
  if (period) statement.coverage = { days: [period] };
  if (body.statesStatus || transactions.some(({ status }) => status === "pending")) {
    statement.coverage = { ...statement.coverage, listsPending: true };
  }
  return statement;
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
  const last = to < 0 ? (table.grid.rows.at(to)?.line ?? 0) : to;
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

function byAccount(entries: Entry[], { columns }: Layout): Entry[][] {
  if (entries.length === 0 || !(columns.account || columns.accountName)) return [entries];
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const account = firstCell(entry.row, columns.account) || firstCell(entry.row, columns.accountName);
    const key = `${firstCell(entry.row, columns.bankCode)}\n${account}`.toUpperCase();
    const group = groups.get(key);
    if (group) group.push(entry);
    else groups.set(key, [entry]);
  }
  return [...groups.values()];
}

function accountOfRow(row: Row, { columns }: Layout, { profile }: Reading): AccountDetails {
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
