import {
  type AccountSelector,
  type FileInput,
  loadFile,
  type PaymentRecord,
  type PaymentStatus,
  selectMatching,
} from "@banking-tool/core";
import { accountFromFields, parseGwenDb, parseValue, writeGroup, writeValue } from "@banking-tool/gwen-db";
import {
  type AccountDetails,
  compactDay,
  countIn,
  type Day,
  decodeText,
  heapGuard,
  type ProfileOptions,
  UsageError,
} from "@banking-tool/sdk";
import { requestedProfile, titleOf } from "@banking-tool/table";
import type { Banking } from "../banking.ts";
import { csvText } from "./csv-text.ts";

/** A transfer or debit note by AqBanking's field names, in lower case. Lines are joined by line feeds. */
export type OrderFields = Record<string, string | undefined>;

/** What of a payment goes into AqBanking's fields. */
export type ListedPayment = Pick<PaymentRecord, "type" | "amount" | "currency" | "party" | "endToEndId"> &
  Partial<Pick<PaymentRecord, "mandate" | "purpose" | "creditorReference" | "date" | "status" | "jobId">>;

const STATUSES: Record<PaymentStatus, string> = {
  waiting: "enqueued",
  pending: "pending",
  unknown: "unknown",
  paid: "accepted",
  rejected: "rejected",
  returned: "rejected",
  cancelled: "revoked",
};
const SEQUENCES = { first: "first", recurring: "following", final: "final", once: "once" };
const ROW_TYPES = /^(noted)?statement$/i;
// The columns of AqBanking's profile `transfers`.
const TRANSFER_COLUMNS = [
  ..."fiId localBankCode localAccountNumber remoteBankCode remoteAccountNumber date valutadate".split(" "),
  ..."value/value value/currency localName remoteName[0] remoteName[1] status type".split(" "),
  ...Array.from({ length: 12 }, (_, line) => `purpose[${line}]`),
  ...["category[0]", "groupId"],
];
// What listing takes of the heap. A text is copied some times, at up to two bytes for each character.
const FILE_BYTE_BYTES = 4;
const PART_BYTES = 600;
const CELL_BYTES = 20;
const CHARACTER_BYTES = 6;

/** The orders that a context lists beside its statement rows. */
export function ordersInContext(text: string): { line: number; fields: OrderFields }[] {
  return parseGwenDb(text)
    .groups("accountInfoList/accountInfo/transactionList/transaction")
    .filter((group) => !ROW_TYPES.test(group.text("type") ?? ""))
    .map(({ line, variables }) => ({
      line,
      fields: Object.fromEntries([...variables].map(([name, { values }]) => [name, values.join("\n")])),
    }));
}

/** One account's payments as an AqBanking context. */
export function ordersAsContext(account: AccountDetails, payments: readonly ListedPayment[]): string {
  const { bankCode, accountNumber, iban, bic, owner } = account;
  const orders = payments.map((payment) => writeGroup("transaction", 3, variablesOf(account, payment))).join("");
  const details = { bankCode, accountNumber, iban, bic, owner };
  return writeGroup(
    "accountInfoList",
    0,
    {},
    writeGroup("accountInfo", 1, details, writeGroup("transactionList", 2, {}, orders)),
  );
}

/** The orders of a context file, or all that were given here. `status` is in AqBanking's words. */
export async function listOrders(
  source: FileInput | Pick<Banking, "accounts" | "payments">,
  { accounts = {}, status }: { accounts?: AccountSelector; status?: string },
): Promise<OrderFields[]> {
  const hasStatus = (order: OrderFields): boolean => !status || order.status?.toLowerCase() === status.toLowerCase();
  if (typeof source === "object" && "payments" in source) {
    const known = new Map((await source.accounts.find()).map((account) => [account.id, account]));
    return (await source.payments.list({ accounts }))
      .map((payment) => Object.entries(variablesOf(known.get(payment.accountId ?? "") ?? {}, payment)))
      .map((variables) => Object.fromEntries(variables.map(([name, value]) => [name.toLowerCase(), value])))
      .filter(hasStatus);
  }
  const orders = ordersInContext(await contextText(source)).map(({ fields }) => ({
    fields,
    ...accountFromFields((name) => fields[name]),
  }));
  return (orders.length > 0 ? selectMatching(orders, accounts) : []).map(({ fields }) => fields).filter(hasStatus);
}

/** Throws unless the heap has room for the text, and for the groups and values in it. */
async function contextText(file: FileInput): Promise<string> {
  const { bytes } = await loadFile(file);
  heapGuard()(bytes.length * FILE_BYTE_BYTES);
  const text = decodeText(bytes);
  const parts = ["{", "=", ",", "/"].reduce((sum, mark) => sum + countIn(text, mark), 0);
  heapGuard()(parts * PART_BYTES + text.length * 2);
  return text;
}

function variablesOf(account: AccountDetails, payment: ListedPayment): Record<string, string | undefined> {
  const { party, mandate } = payment;
  const day = (date: Day | null | undefined): string | undefined => (date ? compactDay(date) : undefined);
  return {
    type: payment.type === "transfer" ? "transfer" : "debitNote",
    status: payment.status ? STATUSES[payment.status] : "none",
    fiId: payment.jobId,
    localBankCode: account.bankCode,
    localAccountNumber: account.accountNumber,
    localIban: account.iban,
    localBic: account.bic,
    localName: account.owner,
    remoteBankCode: party.bankCode,
    remoteAccountNumber: party.accountNumber,
    remoteIban: party.iban,
    remoteBic: party.bic,
    remoteName: party.name,
    date: day(payment.date),
    value: writeValue(payment.amount, payment.currency),
    purpose: payment.purpose ?? payment.creditorReference ?? undefined,
    endToEndReference: payment.endToEndId,
    creditorSchemeId: mandate?.creditorId,
    mandateId: mandate?.id,
    mandateDate: day(mandate?.date),
    sequence: mandate?.sequence && SEQUENCES[mandate.sequence],
  };
}

/** Orders as CSV in one of AqBanking's profiles; by default `transfers`. */
export async function ordersAsCsv(orders: readonly OrderFields[], options: ProfileOptions = {}): Promise<string> {
  const isDefault = !options.profileFile && /^(|(cli-)?transfers)$/.test(options.profile ?? "");
  const layout = isDefault ? undefined : (await requestedProfile(options))?.conf;
  if (!isDefault && !layout) throw new UsageError("unknown-profile", "Orders are listed by an AqBanking profile only.");
  const columns = layout?.columns.map(({ field }) => field) ?? TRANSFER_COLUMNS;
  const characters = (order: OrderFields): number =>
    Object.values(order).reduce((sum, text = "") => sum + text.length, 0);
  heapGuard()(
    orders.reduce((sum, order) => sum + columns.length * CELL_BYTES + characters(order) * CHARACTER_BYTES, 0),
  );
  const rows = orders.map((order) =>
    columns.map((column) => cellOf(order, column, layout?.dateFormat ?? "YYYY/MM/DD")),
  );
  const header = layout?.title === false ? [] : [columns.map(titleOf)];
  return csvText([...header, ...rows], layout?.separator ?? ";", { quoteAll: layout?.quote ?? true });
}

function cellOf(order: OrderFields, column: string, dateFormat: string): string {
  const [, name = "", line = "0"] = /^(.*?)(?:\[(\d+)\])?$/.exec(column.toLowerCase()) ?? [];
  if (name === "value/value" || name === "value/currency") {
    const { amount, currency = "" } = parseValue(order.value ?? "0");
    return name === "value/value" ? amount : currency;
  }
  const sepaName = { remoteaccountnumber: "remoteiban", remotebankcode: "remotebic" }[name];
  const text = (order[name] ?? order[sepaName ?? ""] ?? "").split("\n")[Number(line)] ?? "";
  const [, year, month = "", day = ""] = (name.endsWith("date") && /^(\d{4})(\d\d)(\d\d)$/.exec(text)) || [];
  return year
    ? dateFormat.replace("YYYY", year).replace("YY", year.slice(2)).replace("MM", month).replace("DD", day)
    : text;
}
