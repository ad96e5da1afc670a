import { randomUUID } from "node:crypto";
import {
  absoluteAmount,
  addAmounts,
  addDays,
  compareDays,
  type Day,
  type DayRange,
  isNegative,
  type Json,
  parseAmount,
  toDay,
} from "@banking-tool/sdk";
import type { Bank } from "../bank.ts";
import type { SandboxAccount, SandboxRow } from "../ledger/model.ts";
import { currencyOf } from "./accounts.ts";
import type { Session } from "./consents.ts";
import { Refused } from "./refused.ts";
import type { EnableBankingSettings } from "./settings.ts";

const FULL_HISTORY_MS = 3_600_000;

type Row = Record<string, Json>;

export interface Query {
  session: Session;
  account: SandboxAccount;
  params: URLSearchParams;
  settings: EnableBankingSettings;
}

/** Answers `GET /accounts/{uid}/transactions`, page by page. */
export class TransactionLists {
  readonly #bank: Bank;
  /** By continuation key: the pages to come, and the parameters that must not change. */
  readonly #open = new Map<string, { pages: Row[][]; params: string }>();
  #listsMade = 0;

  constructor(bank: Bank) {
    this.#bank = bank;
  }

  page(query: Query): Json {
    const { quirks } = query.settings;
    const key = query.params.get("continuation_key");
    const params = JSON.stringify([...query.params].filter(([name]) => name !== "continuation_key").sort());
    const list = key === null ? { pages: pagesOf(this.#rows(query), query.settings), params } : this.#open.get(key);
    if (!list) throw new Refused(422, "WRONG_CONTINUATION_KEY", "No such continuation key");
    if (list.params !== params) throw new Refused(422, "WRONG_REQUEST_PARAMETERS", "The parameters have changed");
    if (key !== null && quirks.includes("refused-key")) {
      throw new Refused(
        422,
        "WRONG_REQUEST_PARAMETERS",
        "transactionStatus in request is not the same as in continuationKey",
      );
    }
    const [transactions = [], ...rest] = list.pages;
    if (rest.length === 0 && !quirks.includes("repeated-last-page")) return { transactions, continuation_key: null };
    const next = (rest.length === 0 && key) || randomUUID();
    this.#open.set(next, { pages: rest.length > 0 ? rest : list.pages, params });
    return { transactions, continuation_key: next };
  }

  /** Newest first. */
  #rows(query: Query): Row[] {
    const { session, account, params, settings } = query;
    const quirks = new Set(settings.quirks);
    const { ledger } = session.customer;
    const today = this.#bank.today();
    if (params.get("transaction_status") === "PDNG" && quirks.has("refuses-pending")) {
      throw new Refused(422, "WRONG_REQUEST_PARAMETERS", "Pending transactions are not supported");
    }
    const status = quirks.has("ignores-filters") ? null : params.get("transaction_status");
    const days = this.#days(query);
    const listNumber = ++this.#listsMade;
    let balance = ledger.balance(account.type, addDays(days.from, -1)).booked;
    const booked = ledger.rows(account.type, days).map((row, _index, all): Row => {
      balance = addAmounts(balance, row.amount);
      const sameDay = quirks.has("renumbered-references") ? all.filter(({ date }) => date === row.date) : [row];
      const reference = sameDay[(sameDay.indexOf(row) + listNumber) % sameDay.length]?.id;
      const after = { amount: balance, currency: currencyOf(account, settings) };
      return {
        ...rowJson(row, "BOOK", query),
        entry_reference: `${reference}${quirks.has("changing-references") ? `-${listNumber}` : ""}`,
        balance_after_transaction: quirks.has("running-balances") ? after : null,
      };
    });
    const newest = booked.at(-1);
    if (newest && quirks.has("doubled-row")) booked.push({ ...newest, entry_reference: randomUUID() });
    const hidesPending = quirks.has("refuses-pending") || (quirks.has("pending-apart") && status === null);
    const holds = this.#bank.settings.listsPending && !hidesPending ? ledger.holds(account.type, today) : [];
    const pending = holds
      .filter(({ date }) => days.from <= date && date <= days.to)
      .map((row) => rowJson(row, "PDNG", query));
    const unpaid = { id: "", date: today, amount: parseAmount("-77.77"), type: "DEBIT", payee: "Never Paid" };
    const others = quirks.has("other-statuses") ? ["CNCL", "RJCT", "SCHD", "OTHR"] : [];
    const all = [...booked, ...pending, ...others.map((other) => rowJson(unpaid, other, query))];
    return all.filter((row) => status === null || row.status === status).reverse();
  }

  #days({ session, params, settings }: Query): DayRange {
    const { quirks, laterHistoryDays } = settings;
    const bank = this.#bank;
    const usual = addDays(bank.today(), -laterHistoryDays);
    const isFresh = bank.now().getTime() - session.createdAt < FULL_HISTORY_MS;
    const first = isFresh ? bank.knownDays().from : usual;
    if (quirks.includes("ignores-filters")) return bank.knownDays({ from: first });
    const isLongest = params.get("strategy") === "longest";
    const from = dayParameter(params, "date_from") ?? (isLongest ? first : usual);
    const isTooEarly = compareDays(from, first) < 0;
    if (isTooEarly && !isFresh && !isLongest && !quirks.includes("silent-cut")) {
      const detail = quirks.includes("no-first-day") ? null : { date_from: first };
      throw new Refused(422, "WRONG_TRANSACTIONS_PERIOD", "Wrong transactions period requested", detail);
    }
    return bank.knownDays({
      from: isTooEarly ? first : from,
      to: isLongest ? undefined : dayParameter(params, "date_to"),
    });
  }
}

function dayParameter(params: URLSearchParams, name: string): Day | undefined {
  const text = params.get(name);
  const day = toDay(text ?? "");
  if (text !== null && day !== text) throw new Refused(422, "WRONG_REQUEST_PARAMETERS", `${name} is not a date`);
  return day;
}

function pagesOf(rows: readonly Row[], { pageSize, quirks }: EnableBankingSettings): Row[][] {
  const overlap = quirks.includes("overlapping-pages") ? 1 : 0;
  const pages = Array.from({ length: Math.ceil(rows.length / pageSize) }, (_, index) =>
    rows.slice(Math.max(index * pageSize - overlap, 0), (index + 1) * pageSize),
  );
  return quirks.includes("empty-pages") ? pages.flatMap((page) => [[], page]) : pages;
}

function rowJson(row: SandboxRow, status: string, { account, settings }: Query): Row {
  const isDebit = isNegative(row.amount);
  const side = isDebit ? "creditor" : "debtor";
  const isBooked = status === "BOOK";
  const amount = settings.quirks.includes("signed-amounts") ? row.amount : absoluteAmount(row.amount);
  return {
    transaction_id: randomUUID(),
    status,
    transaction_amount: { amount, currency: currencyOf(account, settings) },
    credit_debit_indicator: isDebit ? "DBIT" : "CRDT",
    booking_date: isBooked && !settings.quirks.includes("value-dates-only") ? row.date : null,
    value_date: isBooked ? row.date : null,
    transaction_date: isBooked ? null : row.date,
    [side]: { name: row.payee },
    [`${side}_account`]: row.iban ? { iban: row.iban } : null,
    remittance_information: row.memo ? row.memo.split("\n") : [],
    reference_number: row.mandateId ?? null,
    reference_number_schema: row.mandateId ? "SDDM" : null,
    bank_transaction_code: { description: row.type },
  };
}
