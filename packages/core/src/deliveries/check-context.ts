import { BankingError, type Context, toAmount, toDay } from "@banking-tool/sdk";

type Kind = "amount" | "day" | "text" | "status";

/** The fields to check, each with its kind or the shape of what it holds. Those in `REQUIRED` must be there. */
interface Shape {
  [field: string]: Kind | Shape | [Shape];
}

const REQUIRED = new Set(["amount", "status", "balances", "transactions", "from", "to"]);
const texts = (...fields: string[]): Shape => Object.fromEntries(fields.map((field) => [field, "text"]));

const ENTRY: Shape = { amount: "amount", ...texts("payee", "purpose", "category", "endToEndId") };
const PRICED: Shape = { units: "amount", unitPrice: "amount" };
const ROW: Shape = {
  ...ENTRY,
  ...texts("externalId", "currency", "checkNumber"),
  status: "status",
  date: "day",
  valueDate: "day",
  runningBalance: "amount",
  foreign: { amount: "amount" },
  trade: { ...PRICED, fees: "amount", withholding: "amount", accruedInterest: "amount", fraction: "amount" },
  items: [ENTRY],
};
const BALANCE: Shape = { amount: "amount", date: "day", currency: "text" };
const CONTEXT: Shape = {
  accounts: [
    {
      ...texts("id", "accountNumber", "bankCode", "iban", "name", "currency"),
      balances: [BALANCE],
      transactions: [ROW],
      standingOrders: [{ ...ENTRY, firstDate: "day", nextDate: "day", lastDate: "day" }],
      holdings: [{ ...PRICED, marketValue: "amount", date: "day" }],
      openOrders: [{ units: "amount", limitPrice: "amount", date: "day" }],
      coverage: { days: [{ from: "day", to: "day" }], asOf: "text" },
    },
  ],
  securities: [{ id: "text", unitPrice: "amount", priceDate: "day" }],
};

const NEEDS = { amount: "decimal text", day: "YYYY-MM-DD", text: "text", status: "booked or pending" };

/**
 * Types do not bind a plugin written in JavaScript. This refuses what the history and the exporters
 * could not rely on, and puts amounts into their one spelling.
 */
export function checkContext(context: Context, plugin: string): void {
  const refuse = (field: string, value: unknown, need: string): never => {
    const given = JSON.stringify(value)?.slice(0, 60) ?? "nothing";
    throw new BankingError(
      "bad-plugin-data",
      `The plugin "${plugin}" gave ${given} as "${field}", which must be ${need}.`,
    );
  };
  const check = (record: Record<string, unknown>, shape: Shape): void => {
    for (const [field, kind] of Object.entries(shape)) {
      const value = record[field] ?? undefined;
      const isRequired = REQUIRED.has(field) || (field === "date" && (shape === ROW || shape === BALANCE));
      if (value === undefined && !isRequired) continue;
      if (typeof kind === "string") record[field] = inSpelling(kind, value) ?? refuse(field, value, NEEDS[kind]);
      else if (Array.isArray(kind) && !Array.isArray(value)) refuse(field, value, "a list");
      else {
        for (const part of Array.isArray(kind) ? (value as unknown[]) : [value]) {
          if (typeof part !== "object" || part === null) refuse(field, part, "an object");
          check(part as Record<string, unknown>, Array.isArray(kind) ? kind[0] : kind);
        }
      }
    }
  };
  check(context as unknown as Record<string, unknown>, CONTEXT);
}

function inSpelling(kind: Kind, value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  if (kind === "amount") return toAmount(value);
  if (kind === "day") return toDay(value);
  return kind === "text" || value === "booked" || value === "pending" ? value : undefined;
}
