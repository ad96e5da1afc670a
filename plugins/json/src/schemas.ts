import {
  ACCOUNT_TYPES,
  FormatError,
  FREQUENCIES,
  isFormatError,
  OWN_MONEY_KINDS,
  PAYEE_CHECKS,
  PROOFS,
  REPORT_STATUSES,
  toAmount,
  toDay,
} from "@banking-tool/sdk";
import * as v from "valibot";

/** What is unknown is null or absent. */
function maybe<Value>(
  schema: v.GenericSchema<unknown, Value>,
): v.OptionalSchema<v.GenericSchema<unknown, Value | undefined>, undefined> {
  return v.optional(
    v.pipe(
      v.nullable(schema),
      v.transform((value) => value ?? undefined),
    ),
  );
}

function textAs<Value>(read: (text: string) => Value | undefined, wanted: string): v.GenericSchema<unknown, Value> {
  return v.pipe(
    v.string(wanted),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const value = read(dataset.value);
      if (value === undefined) addIssue({ message: wanted });
      return value ?? NEVER;
    }),
  );
}

// A JSON number has been through a float before anyone can look at it.
const amount = textAs(toAmount, 'must be a decimal in quotes, such as "-12.50"');
const day = textAs(toDay, 'must be a date such as "2026-01-31"');
const text = maybe(v.string());
// Not every currency is an ISO code: SimpleFIN names some by an address.
const currency = maybe(
  textAs((code) => (/^\s*[a-z]{3}\s*$/i.test(code) ? code.trim().toUpperCase() : code), "must be a text"),
);
const flag = maybe(v.boolean());
const status = v.picklist(["booked", "pending"]);

const entry = v.object({
  amount,
  payee: text,
  purpose: text,
  category: text,
  counterparty: maybe(v.object({ iban: text, bic: text, bankCode: text, accountNumber: text, address: text })),
  endToEndId: text,
  mandateId: text,
  creditorId: text,
  returnReason: text,
});

const trade = v.object({
  action: v.picklist(["buy", "sell", "income", "reinvest", "transfer", "split", "expense", "other"]),
  securityId: text,
  ticker: text,
  name: text,
  units: maybe(amount),
  unitPrice: maybe(amount),
  fees: maybe(amount),
  withholding: maybe(amount),
  accruedInterest: maybe(amount),
  fraction: maybe(amount),
  incomeType: text,
});

export const transaction = v.object({
  id: text,
  externalId: text,
  status: v.nullish(status, "booked"),
  date: day,
  valueDate: maybe(day),
  ...entry.entries,
  currency,
  type: text,
  checkNumber: text,
  customerReference: text,
  bankReference: text,
  batchId: text,
  reversal: flag,
  foreign: maybe(v.object({ amount, currency: v.string() })),
  trade: maybe(trade),
  ownMoney: maybe(v.picklist(OWN_MONEY_KINDS)),
  fee: maybe(amount),
  items: maybe(v.array(entry)),
  corrects: maybe(v.object({ externalId: v.string(), action: v.picklist(["replace", "delete"]) })),
  runningBalance: maybe(amount),
  sourceFields: maybe(v.record(v.string(), v.string())),
  note: text,
  tags: maybe(v.array(v.string())),
  links: maybe(v.array(v.string())),
  flag: text,
});

/** A row of a listing. Its status is what tells it from a listed balance. */
export const listedTransaction = v.object({
  ...transaction.entries,
  status,
  accountId: text,
  accountNumber: text,
  accountIban: text,
});

const balance = v.object({
  type: v.picklist(["opening", "booked", "available", "interim", "forward", "limit", "other"]),
  amount,
  currency,
  date: day,
  time: maybe(v.pipe(v.string(), v.regex(/^\d\d:\d\d$/, "must be a time as hh:mm"))),
});

const standingOrder = v.object({
  ...entry.entries,
  externalId: text,
  currency,
  frequency: maybe(v.picklist(FREQUENCIES)),
  firstDate: maybe(day),
  nextDate: maybe(day),
  lastDate: maybe(day),
  count: maybe(v.pipe(v.number(), v.safeInteger())),
});

const holding = v.object({
  securityId: text,
  ticker: text,
  name: text,
  units: amount,
  unitPrice: maybe(amount),
  marketValue: maybe(amount),
  currency,
  date: maybe(day),
});

const openOrder = v.object({
  externalId: text,
  action: v.picklist(["buy", "sell", "other"]),
  securityId: text,
  units: maybe(amount),
  limitPrice: maybe(amount),
  date: maybe(day),
});

const dayRange = v.pipe(
  v.object({ from: day, to: day }),
  v.check(({ from, to }) => from <= to, "must not end before it starts"),
);

/** An account without its transactions. */
export const account = v.object({
  id: text,
  user: text,
  accountNumber: text,
  bankCode: text,
  iban: text,
  bic: text,
  name: text,
  bankName: text,
  owner: text,
  type: maybe(v.picklist(ACCOUNT_TYPES)),
  currency,
  source: text,
  proof: maybe(v.picklist(PROOFS)),
  coverage: maybe(v.object({ days: maybe(v.array(dayRange)), incremental: flag, asOf: text, listsPending: flag })),
  balances: v.nullish(v.array(balance), () => []),
  standingOrders: maybe(v.array(standingOrder)),
  holdings: maybe(v.array(holding)),
  openOrders: maybe(v.array(openOrder)),
});

const security = v.object({
  id: v.string(),
  idType: text,
  name: text,
  ticker: text,
  unitPrice: maybe(amount),
  currency,
  priceDate: maybe(day),
});

const message = v.object({ subject: text, text: v.string(), date: maybe(day) });

const paymentReport = v.object({
  reference: text,
  endToEndId: text,
  status: v.picklist(REPORT_STATUSES),
  payeeCheck: maybe(v.picklist(PAYEE_CHECKS)),
  reason: text,
});

/** A context without its accounts. */
export const contextLists = v.object({
  securities: v.nullish(v.array(security), () => []),
  messages: v.nullish(v.array(message), () => []),
  paymentReports: v.nullish(v.array(paymentReport), () => []),
  warnings: v.nullish(v.array(v.string()), () => []),
});

/** The value as the schema reads it, or the error that says which field is wrong. */
export function validate<Value>(
  schema: v.GenericSchema<unknown, Value>,
  value: unknown,
  line: number,
): Value | FormatError {
  try {
    const result = v.safeParse(schema, value, { abortEarly: true, message: ({ expected }) => `must be ${expected}` });
    if (result.success) return result.output;
    const [issue] = result.issues;
    const fault = issue.input === undefined ? "is missing" : `${issue.message}, not ${issue.received.slice(0, 60)}`;
    return new FormatError("bad-field", `${v.getDotPath(issue) ?? "the entry"} ${fault}`, { line });
  } catch (error) {
    throw isFormatError(error) ? error.at({ line }) : error;
  }
}
