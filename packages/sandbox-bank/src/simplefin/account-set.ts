import { compareDays, type Day, type DayRange, dayAt, type Json, parseDay, sumAmounts } from "@banking-tool/sdk";
import type { Bank } from "../bank.ts";
import type { Customer } from "../customer.ts";
import type { Fault, SimpleFinProblem } from "../http/faults.ts";
import { positionsOn } from "../ledger/brokerage.ts";
import type { SandboxAccount, SandboxPosition, SandboxRow } from "../ledger/model.ts";
import { INSTITUTION } from "../settings.ts";

export const SIMPLEFIN_PATH = "/simplefin";

const DAY_SECONDS = 86_400;
const LONGEST_RANGE = 90 * DAY_SECONDS;
const CONNECTION = "CON-1";
const RANGE_CAPPED = { code: "gen.api", message: "Requested date range exceeds limit of 90 days and was capped." };
const ADVISED_RANGE = 45 * DAY_SECONDS;
const RANGE_ADVISORY = {
  code: "gen.api",
  message: "Requested date range exceeds recommended range of 45 days. In the future, this may be capped.",
};

type Trouble = Pick<Extract<Fault, { kind: "simplefin-errors" }>, "errors" | "omit">;

/** The reply to `GET /accounts`. */
export function accountSet(bank: Bank, customer: Customer, query: URLSearchParams, trouble: Trouble): Json {
  const isV2 = bank.settings.simplefinVersion === 2 && query.get("version") === "2";
  const quirks = new Set(bank.settings.simplefinQuirks);
  const { days, width } = wantedDays(bank, query);
  const problems = [...trouble.errors];
  if (width > LONGEST_RANGE) problems.push(RANGE_CAPPED);
  else if (width >= ADVISED_RANGE && quirks.has("range-advisory")) problems.push(RANGE_ADVISORY);
  const connectionId = quirks.has("prefixed-connection") ? `MX-${CONNECTION}` : CONNECTION;
  const balancesOnly = query.get("balances-only") === "1";
  const wanted = query.getAll("account");
  const sfinUrl = bank.origin + SIMPLEFIN_PATH;
  const org = { name: INSTITUTION.name, domain: INSTITUTION.brokerId, "sfin-url": sfinUrl };
  const accounts = customer.accounts
    .filter(({ number }) => !trouble.omit?.includes(number) && (wanted.length === 0 || wanted.includes(idOf(number))))
    .map((account) => ({
      ...(isV2 ? { conn_id: connectionId } : { org }),
      ...accountJson(bank, customer, account),
      ...(balancesOnly && quirks.has("no-holdings-with-balances") ? { holdings: undefined } : {}),
      transactions: balancesOnly ? [] : transactionsJson(bank, customer, account, days, query),
    }));
  if (!isV2) return { errors: problems.map((problem) => problem.message), accounts };
  const connection = {
    conn_id: connectionId,
    name: quirks.has("named-connection") ? `${INSTITUTION.name} - ${customer.login}` : INSTITUTION.name,
    org_name: INSTITUTION.name,
    org_id: INSTITUTION.org,
    sfin_url: sfinUrl,
  };
  return { errlist: problems.map(problemJson), connections: [connection], accounts };
}

/** Like the Bridge's, these ids are not account numbers. */
function idOf(number: string): string {
  return `ACT-${number}`;
}

function seconds(instant: Date): number {
  return Math.floor(instant.getTime() / 1000);
}

function noonOf(day: Day): number {
  return seconds(new Date(`${day}T12:00:00Z`));
}

/** The days whose noon lies in the range asked for, which without a start is the last day. */
function wantedDays(bank: Bank, query: URLSearchParams): { days: DayRange; width: number } {
  const end = Number(query.get("end-date") ?? noonOf(bank.today()) + 1);
  const asked = Number(query.get("start-date") ?? end - DAY_SECONDS);
  const start = Math.max(asked, end - LONGEST_RANGE);
  const lastNoonBefore = (time: number): Day => dayAt(new Date((time - 1 - DAY_SECONDS / 2) * 1000));
  const days = bank.knownDays({ from: lastNoonBefore(start + DAY_SECONDS), to: lastNoonBefore(end) });
  const last = feedDay(bank);
  return { days: { from: days.from, to: compareDays(days.to, last) < 0 ? days.to : last }, width: end - asked };
}

/** The day as of which the feed shows the accounts. */
function feedDay(bank: Bank): Day {
  const { simplefinStaleSince } = bank.settings;
  return simplefinStaleSince === undefined ? bank.today() : parseDay(simplefinStaleSince);
}

function accountJson(bank: Bank, { ledger }: Customer, account: SandboxAccount): Record<string, Json> {
  const { simplefinQuirks: quirks, simplefinStaleSince } = bank.settings;
  const day = feedDay(bank);
  const { booked, available } = ledger.balance(account.type, day);
  const positions = account.type === "investment" ? positionsOn(day) : [];
  const invested = quirks.includes("market-balance") ? positions.map(({ marketValue }) => marketValue) : [];
  return {
    id: idOf(account.number),
    name: account.name,
    currency: INSTITUTION.currency,
    balance: sumAmounts([booked, ...invested]),
    "available-balance": account.type === "creditcard" && quirks.includes("zero-available") ? "0.00" : available,
    "balance-date": simplefinStaleSince === undefined ? seconds(bank.now()) : noonOf(day),
    holdings: positions.map(holdingJson),
    extra: bank.settings.simplefinNumbers ? { "account-number": account.number } : {},
  };
}

function transactionsJson(
  bank: Bank,
  { ledger }: Customer,
  { type }: SandboxAccount,
  days: DayRange,
  query: URLSearchParams,
): Json[] {
  const listsPending = query.get("pending") === "1" && bank.settings.listsPending;
  const holds = listsPending ? ledger.holds(type, feedDay(bank)) : [];
  const pending = holds
    .filter((row) => row.date >= days.from && row.date <= days.to)
    .map((row) => ({ ...rowJson(row), posted: 0, pending: true }));
  return [...ledger.rows(type, days).map(rowJson), ...pending].reverse();
}

function rowJson(row: SandboxRow): Record<string, Json> {
  return {
    id: `TRN-${row.id}`,
    posted: noonOf(row.date),
    transacted_at: noonOf(row.date),
    amount: row.amount,
    description: [row.payee, row.memo].filter(Boolean).join(" ").toUpperCase(),
    payee: row.payee,
  };
}

function holdingJson({ security, units, marketValue }: SandboxPosition): Json {
  return {
    id: `HOL-${security.cusip}`,
    currency: INSTITUTION.currency,
    description: security.name,
    market_value: marketValue,
    shares: units,
    symbol: security.ticker,
  };
}

function problemJson({ code, message, account }: SimpleFinProblem): Json {
  return {
    code,
    msg: message,
    conn_id: code.startsWith("gen.") ? undefined : CONNECTION,
    account_id: account && idOf(account),
  };
}
