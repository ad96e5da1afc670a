import { FormatError, LIMITS, quote } from "@banking-tool/sdk";
import * as v from "valibot";

// Every number arrives here as a string.
const text = v.pipe(v.string(), v.maxLength(LIMITS.fieldLength), v.trim());
const id = v.pipe(text, v.nonEmpty());
const optionalText = v.optional(
  v.pipe(
    v.nullable(text),
    v.transform((value) => value || undefined),
  ),
);
/** What merely describes never costs an account its rows. */
const description = v.fallback(optionalText, undefined);

const ServerError = v.object({
  code: description,
  msg: description,
  conn_id: description,
  account_id: description,
});

export const Errors = v.object({
  errors: v.nullish(v.array(v.union([text, ServerError])), []),
  errlist: v.nullish(v.array(v.union([text, ServerError])), []),
});

const Organization = v.object({ domain: description, id: description, name: description });

/** Enough to tell the accounts apart. The rest is checked for each on its own. */
export const AccountSet = v.object({
  connections: v.nullish(v.array(v.object({ conn_id: description, name: description, org_name: description })), []),
  accounts: v.array(
    v.looseObject({
      id,
      name: description,
      currency: description,
      conn_id: description,
      org: v.nullish(Organization),
    }),
  ),
});

const Transaction = v.object({
  id,
  posted: optionalText,
  transacted_at: optionalText,
  amount: text,
  pending: v.nullish(v.boolean()),
  description: optionalText,
  payee: description,
  memo: description,
});

export const BalancesAndRows = v.object({
  balance: text,
  "available-balance": optionalText,
  "balance-date": text,
  transactions: v.nullish(v.array(Transaction)),
});

const Holding = v.object({
  id: description,
  symbol: description,
  description: description,
  currency: description,
  shares: text,
  market_value: optionalText,
});

export const Holdings = v.object({ holdings: v.nullish(v.array(Holding)) });

export type WireError = v.InferOutput<typeof ServerError>;
export type WireTransaction = v.InferOutput<typeof Transaction>;

/** The value in its shape, or a `FormatError` that names the field at fault. */
export function parseWith<Schema extends v.GenericSchema>(schema: Schema, value: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = quote(v.getDotPath(issue) ?? "accounts");
  if (issue.type === "max_length") {
    throw new FormatError("limit-exceeded", `${field} is longer than the limit of ${LIMITS.fieldLength} characters`);
  }
  throw new FormatError("bad-reply", `${field} is missing or malformed`);
}
