import type { KnownAccount, PaymentRecord } from "@banking-tool/core";
import { type FileInput, loadFile } from "@banking-tool/core";
import {
  accountLabel,
  dayAt,
  decodeText,
  heapGuard,
  isFormatError,
  quote,
  sameAccount,
  UsageError,
} from "@banking-tool/sdk";
import type { PaymentFields } from "./fields.ts";
import type { BatchOptions, PaymentFile } from "./read-batch.ts";

// What reading takes where the lines are as short as can be.
const HEAP_PER_BYTE = 150;

/** Reads a batch from CSV as people save it. `defaults` stand in for missing columns and empty cells. */
export async function readPaymentFile(
  input: FileInput,
  defaults: PaymentFields = {},
  options: BatchOptions = {},
): Promise<PaymentFile> {
  const { name, bytes } = await loadFile(input);
  heapGuard()(bytes.length * HEAP_PER_BYTE);
  const { readBatch } = await import("./read-batch.ts");
  const file = await readBatch(decodeText(bytes), defaults, options).catch((error: unknown) => {
    throw isFormatError(error) ? error.at({ file: name }) : error;
  });
  return { ...file, warnings: file.warnings.map((warning) => `${name}: ${warning}`) };
}

/** Reads the expected payments for `payments.dues`. */
export function readDuesFile(input: FileInput, options: BatchOptions = {}): Promise<PaymentFile> {
  // With a date given, no other column is suspected of being the day to pay.
  return readPaymentFile(input, { date: dayAt(new Date()) }, options);
}

/** Throws if the file's rows name another account of ours than the one that is to pay or collect. */
export function requireOwnAccount({ ownAccounts }: PaymentFile, account: KnownAccount): void {
  const names = [account, ...account.knownAs];
  const other = ownAccounts.find((accountNumber) => !names.some((known) => sameAccount(known, { accountNumber })));
  if (other === undefined) return;
  const message = `The file has rows for the account ${quote(other)}, but the order is for ${accountLabel(account)}.`;
  throw new UsageError("bad-order", `${message} Make one file for each account.`);
}

/** The payments as a batch file, to be ordered again. A new order needs its own date and ids, so those are left out. */
export async function writePaymentFile(payments: readonly PaymentRecord[]): Promise<string> {
  const { csvText } = await import("./csv-text.ts");
  const rows = payments.map(({ party, mandate, ...payment }) => ({
    rname: party.name,
    riban: party.iban,
    rbic: party.bic,
    rbank: party.bankCode,
    raccount: party.accountNumber,
    value: payment.amount,
    currency: payment.currency,
    purpose: payment.purpose,
    reference: payment.creditorReference,
    rstreet: party.address?.street,
    rpostcode: party.address?.postalCode,
    rtown: party.address?.city,
    rcountry: party.address?.country,
    "creditor-id": mandate?.creditorId,
    "mandate-id": mandate?.id,
    "mandate-date": mandate?.date,
    sequence: mandate?.sequence,
    scheme: mandate?.scheme,
  }));
  const filled = rows.flatMap((row) => Object.entries(row).flatMap(([title, cell]) => (cell ? title : [])));
  const used = new Set(["rname", "riban", "value", ...filled]);
  const titles = rows[0] ? Object.keys(rows[0]).filter((title) => used.has(title)) : [...used];
  return csvText([titles, ...rows.map((row) => titles.map((title) => Reflect.get(row, title) ?? ""))], ",");
}
