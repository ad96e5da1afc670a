import { FormatError, LIMITS, quote } from "@banking-tool/sdk";
import * as v from "valibot";

const text = v.pipe(v.string(), v.maxLength(LIMITS.fieldLength), v.trim());
const id = v.pipe(text, v.nonEmpty());

/** Any optional field may be null. */
function optional<Schema extends v.GenericSchema>(
  schema: Schema,
): v.GenericSchema<unknown, v.InferOutput<Schema> | undefined> {
  return v.pipe(
    v.nullish(schema, null as never),
    v.transform((value) => (value as v.InferOutput<Schema>) || undefined),
  );
}

/** What merely describes never costs an account its rows. */
function descriptive<Schema extends v.GenericSchema>(
  schema: Schema,
): v.GenericSchema<unknown, v.InferOutput<Schema> | undefined> {
  return v.fallback(optional(schema), undefined);
}

const Money = v.object({ amount: v.pipe(text, v.regex(/^[+-]?\d+(\.\d+)?$/)), currency: optional(text) });
const AccountId = v.object({
  iban: descriptive(text),
  other: descriptive(v.object({ identification: descriptive(text) })),
});
const Agent = descriptive(v.object({ bic_fi: descriptive(text) }));
const Party = descriptive(v.object({ name: descriptive(text) }));

export const Refusal = v.object({
  error: descriptive(text),
  message: descriptive(text),
  detail: v.optional(v.unknown()),
});

export const Application = v.object({
  active: v.nullish(v.boolean()),
  redirect_urls: v.nullish(v.array(text), []),
});

const Institution = v.object({
  name: id,
  country: id,
  maximum_consent_validity: descriptive(v.pipe(v.number(), v.minValue(1))),
  required_psu_headers: descriptive(v.array(text)),
});

export const Institutions = v.object({ aspsps: v.array(Institution) });

export const Authorization = v.object({ url: v.pipe(text, v.url(), v.regex(/^https?:/i)) });

const Account = v.object({
  uid: optional(text),
  identification_hash: id,
  identification_hashes: descriptive(v.array(text)),
  account_id: descriptive(AccountId),
  account_servicer: Agent,
  name: descriptive(text),
  details: descriptive(text),
  product: descriptive(text),
  cash_account_type: descriptive(text),
  currency: descriptive(text),
});

export const Session = v.object({
  session_id: id,
  accounts: v.array(Account),
  access: v.object({
    valid_until: v.pipe(
      text,
      v.check((time) => !Number.isNaN(Date.parse(time))),
    ),
  }),
});

export const Balances = v.object({
  balances: v.array(v.object({ balance_type: id, balance_amount: Money, reference_date: optional(text) })),
});

const Transaction = v.object({
  entry_reference: descriptive(text),
  status: id,
  transaction_amount: Money,
  credit_debit_indicator: v.picklist(["CRDT", "DBIT"]),
  booking_date: optional(text),
  value_date: optional(text),
  transaction_date: optional(text),
  balance_after_transaction: descriptive(Money),
  creditor: Party,
  creditor_account: descriptive(AccountId),
  creditor_agent: Agent,
  debtor: Party,
  debtor_account: descriptive(AccountId),
  debtor_agent: Agent,
  remittance_information: optional(v.array(v.nullable(text))),
  reference_number: descriptive(text),
  reference_number_schema: descriptive(text),
  bank_transaction_code: descriptive(v.object({ description: descriptive(text) })),
  exchange_rate: descriptive(v.object({ instructed_amount: descriptive(Money) })),
});

export const Page = v.object({ transactions: v.array(Transaction), continuation_key: optional(v.string()) });

export type WireRefusal = v.InferOutput<typeof Refusal>;
export type WireInstitution = v.InferOutput<typeof Institution>;
export type WireAccount = v.InferOutput<typeof Account>;
export type WireBalances = v.InferOutput<typeof Balances>;
export type WireTransaction = v.InferOutput<typeof Transaction>;

/** The reply's content, or a `FormatError` that names the field at fault and never its value. */
export function parseReply<Schema extends v.GenericSchema>(schema: Schema, body: string): v.InferOutput<Schema> {
  const result = v.safeParse(schema, parseJson(body), { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = quote(v.getDotPath(issue) ?? "its content");
  if (issue.type !== "max_length") throw new FormatError("bad-reply", `${field} is missing or malformed`);
  throw new FormatError("limit-exceeded", `${field} is longer than the limit of ${LIMITS.fieldLength} characters`);
}

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    throw new FormatError(
      "not-json",
      /^\s*</.test(body) ? "it is an HTML page, not JSON" : "it is not JSON, or is cut off",
    );
  }
}
