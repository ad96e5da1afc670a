import { join } from "node:path";
import { consolidate, findFormat, History, readStatements } from "@banking-tool/core";
import { compactDay, createContext } from "@banking-tool/sdk";
import { onTestFinished } from "vitest";
import { recordDelivery } from "../../packages/core/src/history/index.ts";
import { saveAccount } from "../../packages/core/src/store/accounts.ts";
import { migrate } from "../../packages/core/src/store/migrate.ts";
import { openSqlite } from "../../packages/core/src/store/sqlite.ts";
import { exporters, importers, readOptions } from "./importers.ts";
import { scratch } from "./scratch.ts";

export const NOW = new Date("2024-12-01T12:00:00Z");
export const ACCOUNT = { iban: "DE89370400440532013000", bankCode: "37040044", accountNumber: "532013000" };

/** The history of a real store, with accounts that exist as soon as they are named. */
export async function openHistory(db?) {
  if (!db) {
    db = await openSqlite(join(scratch(), "history.db"));
    await db.query("PRAGMA synchronous = OFF");
    onTestFinished(() => db.close());
  }
  await migrate(db, async () => {});
  const history = new History({ db, now: () => NOW });

  async function account(id) {
    await db.transaction((tx) => saveAccount(tx, { id, aliases: [], settings: {}, knownAs: [], currency: "EUR" }));
    return id;
  }

  /** Stores one statement, or several as one delivery. */
  async function deliver(statements, { accountId = "1", ...origin } = {}) {
    await account(accountId);
    const placed = [statements].flat().map((statement) => ({ accountId, statement }));
    const delivery = { file: "file", format: "test", at: NOW, statements: placed, securities: [], ...origin };
    return db.transaction((tx) => recordDelivery(tx, delivery));
  }

  /** The rows that count, as sorted lines of `MM-DD AMOUNT`. */
  async function lines(id = "1", filter = {}) {
    const rows = await history.transactions({ accounts: { id }, ...filter });
    return rows.map((row) => `${row.date.slice(5)} ${row.amount}${row.status === "pending" ? " pending" : ""}`).sort();
  }

  return { db, history, account, deliver, lines };
}

/** The statement as a file of that format, written by our own exporter. */
export async function asFile(format, given, now = NOW) {
  // These formats need a balance, and converters open every file at zero.
  const needsBalance = ["mt940", "camt"].includes(format) && given.balances.length === 0;
  const zero = { type: "opening", amount: "0.00", currency: "EUR", date: given.transactions[0]?.date };
  const account = { ...ACCOUNT, currency: "EUR", ...given, ...(needsBalance && { balances: [zero] }) };
  const context = consolidate({ ...createContext(), accounts: [account] });
  const text = [...(await findFormat(exporters, format).export(context, { now, warn() {} }))].join("");
  // A bank states the days that were asked for, where our exporter states those of the rows.
  const [days] = given.coverage?.days ?? [];
  return days
    ? text.replace(/(?<=<DTSTART>)\d{8}/, compactDay(days.from)).replace(/(?<=<DTEND>)\d{8}/, compactDay(days.to))
    : text;
}

/** The statements that come back when one is written in a format and read again. */
export async function through(format, given, now = NOW) {
  const file = { name: format, bytes: Buffer.from(await asFile(format, given, now)) };
  return (await readStatements(importers, file, { ...readOptions, dateOrder: "mdy" })).context.accounts;
}

export function permutations(items) {
  if (items.length <= 1) return [items];
  return items.flatMap((item, index) => permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}
