import { createContext, openBanking } from "@banking-tool/client";
import { onTestFinished } from "vitest";
import { withEmptyStore } from "./empty-store.ts";
import { put } from "./scratch.ts";

const dayOf = (text) => (text.length === 5 ? `2024-${text}` : text);

/** Reads `[YYYY-]MM-DD AMOUNT Payee`; `[line, fields]` adds more. */
export function row(given) {
  const [line, fields] = [given].flat();
  const [date, amount, ...words] = line.split(" ");
  return { status: "booked", date: dayOf(date), amount, payee: words.join(" ") || undefined, ...fields };
}

/** A data folder of its own, on the last day of 2024. */
export async function openBooks({ rules, database, now = "2024-12-31T12:00:00Z" } = {}) {
  const home = withEmptyStore();
  if (rules) put(home, "rules.yaml", rules);
  const banking = await openBanking({ home, database, now: () => new Date(now) });
  onTestFinished(() => banking.close());

  /** Imports one statement. `balances` are booked ones by day. */
  async function deliver(account, rows, { balances = {}, ...more } = {}) {
    const details = { currency: "EUR", ...(typeof account === "string" ? { accountNumber: account } : account) };
    const statement = {
      ...details,
      transactions: rows.map(row),
      balances: Object.entries(balances).map(([day, amount]) => ({ type: "booked", date: dayOf(day), amount })),
      ...more,
    };
    const pieces = await banking.formats.write("json", { ...createContext(), accounts: [statement] });
    return banking.history.import(put(home, "statement.json", [...pieces].join("")));
  }

  const importText = (name, text, options) => banking.history.import(put(home, name, text), options);

  /** A report as lines of `KEY NET`, or with several currencies `KEY NET CURRENCY`. */
  async function report(by, query) {
    const rows = await banking.books.report(by, query);
    const isMixed = new Set(rows.map(({ currency }) => currency)).size > 1;
    return rows.map(({ key, net, currency }) => `${key} ${net}${isMixed ? ` ${currency}` : ""}`);
  }

  const idOf = async (text) => (await banking.books.search({ text }))[0].row.id;
  const setRules = (text) => put(home, "rules.yaml", text);
  return { home, banking, books: banking.books, deliver, importText, report, idOf, setRules };
}
