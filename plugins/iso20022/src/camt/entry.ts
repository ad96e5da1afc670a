import {
  type AccountDetails,
  type Day,
  type Entry,
  FormatError,
  isNegative,
  negateAmount,
  quote,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { referenceAt } from "../codes.ts";
import { codeAt, type Element, find, textAt } from "../xml/element.ts";
import { type Details, readAmounts, readReturnCode, readType } from "./details.ts";
import { otherSide } from "./parties.ts";
import { type Money, momentIn, readMoment, readSignedMoney, signed } from "./values.ts";

/** What an entry's details take from the entry and its statement. */
interface Frame {
  account: AccountDetails;
  currency: string | undefined;
  isDebit: boolean;
  reversal: boolean;
  returnReason: string | undefined;
}

const STATUSES = new Map<string, Transaction["status"] | "information">([
  ["BOOK", "booked"],
  ["PDNG", "pending"],
  ["FUTR", "pending"],
  ["INFO", "information"],
]);
/** Up to this length, `AddtlNtryInf` is a word for the kind of booking rather than its description. */
const TYPE_LENGTH = 40;

/** An `Ntry` as a row, or undefined for one that is only for information. `turned` reads it with the other direction. */
export function readEntry(
  entry: Element,
  listed: readonly Details[],
  account: AccountDetails,
  turned = false,
): Transaction | undefined {
  const status = readStatus(entry);
  if (status === "information") return undefined;
  const written = readSignedMoney(entry);
  const { currency } = written;
  const [amount, isDebit] = turned
    ? [negateAmount(written.amount), !written.isDebit]
    : [written.amount, written.isDebit];
  const parts = turned
    ? listed.map((part) => (part.isDebit === undefined ? part : { ...part, isDebit: !part.isDebit }))
    : listed;
  const reversal = /^(true|1)$/i.test(textAt(entry, "RvslInd") ?? "");
  const frame: Frame = { account, currency, isDebit, reversal, returnReason: readReturnCode(entry) };
  const batch = find(entry, "NtryDtls/Btch") ?? find(entry, "Btch");
  const items = parts.length > 1 || Number(textAt(batch, "NbOfTxs")) > 1 ? readItems(parts, frame) : [];
  const sole = parts.length === 1 && items.length === 0 ? parts[0] : undefined;
  const { bookingDate, valueDate } = readDates(entry, status);
  const date = bookingDate ?? valueDate ?? (status === "pending" ? (sole?.madeOn ?? reportDay(entry)) : undefined);
  if (!date) throw new FormatError("bad-date", "the entry has neither a booking date nor a value date");

  const row: Transaction = { status, date, amount, ...(sole ? describe(sole, frame) : summarize(parts, frame)) };
  addBankText(row, textAt(entry, "AddtlNtryInf"), sole);
  return assignKnown(row, {
    valueDate,
    currency,
    type: row.type ?? readType(entry) ?? sole?.type,
    // NtryRef is no id: banks put a position or a contract number there.
    externalId: referenceAt(entry, "AcctSvcrRef") ?? sole?.externalId,
    bankReference: sole?.bankReference ?? referenceAt(entry, "NtryRef"),
    customerReference: sole?.customerReference,
    checkNumber: sole?.checkNumber,
    batchId: referenceAt(batch, "PmtInfId", "MsgId") ?? shared(parts.map((part) => part.batchId)),
    reversal: reversal || undefined,
    foreign: readForeign([...readAmounts(entry), ...(sole?.amounts ?? [])], frame),
    items: items.length > 0 ? items : undefined,
  });
}

/** Banks do write 30 February as a value date, and a placeholder as the dates of what is pending. */
function readDates(entry: Element, status: Transaction["status"]): { bookingDate?: Day; valueDate?: Day } {
  const read = status === "pending" ? momentIn : readMoment;
  const bookingDate = read(find(entry, "BookgDt"))?.day;
  return { bookingDate, valueDate: (bookingDate ? momentIn : read)(find(entry, "ValDt"))?.day };
}

/** The day as of which an entry is pending. */
function reportDay({ parent }: Element): Day | undefined {
  return momentIn(find(parent, "CreDtTm") ?? find(parent?.parent, "GrpHdr/CreDtTm"))?.day;
}

function readStatus(entry: Element): Transaction["status"] | "information" {
  const code = codeAt(entry, "Sts", "Sts/Cd", "Sts/Prtry") ?? "BOOK";
  const status = STATUSES.get(code);
  if (!status) throw new FormatError("bad-status", `the status ${quote(code)} is neither booked nor pending`);
  return status;
}

/** The parts of a batch that state an amount, in the entry's currency where they give it. */
function readItems(parts: readonly Details[], frame: Frame): Entry[] {
  return parts.flatMap((part) => {
    const money = part.amounts.findLast(({ currency }) => currency === frame.currency) ?? part.amounts.at(-1);
    if (!money) return [];
    // Before version 4 a part has no direction, and some banks mark one that runs against its batch by a minus.
    const isDebit = part.isDebit ?? (frame.isDebit || isNegative(money.amount));
    return { amount: signed(money.amount, isDebit), ...describe(part, { ...frame, isDebit }) };
  });
}

function describe(part: Details, frame: Frame): Omit<Entry, "amount"> {
  const returnReason = part.returnReason ?? frame.returnReason;
  const isReturn = frame.reversal || returnReason !== undefined;
  const { debtor, creditor, endToEndId, mandateId, creditorId } = part;
  const party = otherSide({ debtor, creditor, isDebit: frame.isDebit, isReturn }, frame.account);
  const isDescribed = part.message !== undefined && party?.name !== undefined;
  const purpose = joinLines([
    part.message,
    part.references,
    isDescribed ? undefined : part.information,
    party?.onBehalfOf,
  ]);
  const { name: payee, counterparty } = party ?? {};
  return assignKnown({}, { payee, purpose, counterparty, endToEndId, mandateId, creditorId, returnReason });
}

/** What can be said of a whole batch. The texts of parts that cannot be items are kept here. */
function summarize(parts: readonly Details[], frame: Frame): Omit<Entry, "amount"> {
  const described = parts.map((part) => describe(part, frame));
  const withoutAmount = described.filter((_, index) => parts[index]?.amounts.length === 0);
  const reasons = described.map((part) => part.returnReason);
  return assignKnown(
    {},
    {
      payee: shared(described.map((part) => part.payee)),
      purpose: [...new Set(withoutAmount.flatMap((part) => part.purpose ?? []))].join("\n") || undefined,
      returnReason: reasons.includes(undefined) ? undefined : [...new Set(reasons)].join("; ") || frame.returnReason,
    },
  );
}

/** The bank's text fills in for what the payer and the parties leave unsaid. */
function addBankText(row: Transaction, text: string | undefined, sole: Details | undefined): void {
  if (!text) return;
  if (sole?.message && text.length <= TYPE_LENGTH) row.type = text;
  else if (!sole?.message || !row.payee) row.purpose = joinLines([row.purpose, text]);
}

function readForeign(amounts: readonly Money[], frame: Frame): Transaction["foreign"] {
  for (const { amount, currency } of amounts) {
    if (!currency || !frame.currency || currency === frame.currency || amount === ZERO) continue;
    return { amount: signed(amount, frame.isDebit), currency };
  }
  return undefined;
}

/** Leaves out a line that an earlier one already holds. */
function joinLines(lines: readonly (string | undefined)[]): string | undefined {
  let text: string | undefined;
  for (const line of lines) if (line && !text?.includes(line)) text = text ? `${text}\n${line}` : line;
  return text;
}

/** The one value that all have. */
function shared(values: readonly (string | undefined)[]): string | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}

/** Rows carry no empty fields, since there may be a million of them. */
function assignKnown<Target extends object, Fields extends object>(target: Target, fields: Fields): Target & Fields {
  const result = target as Target & Fields;
  for (const key in fields) if (fields[key] !== undefined) (result as Fields)[key] = fields[key];
  return result;
}
