import type { OfxElement } from "@banking-tool/ofx-wire";
import {
  ACCOUNT_TYPES,
  type Amount,
  addDays,
  type Day,
  daysBetween,
  FREQUENCIES,
  type Party,
  parseAmount,
  ZERO,
} from "@banking-tool/sdk";
import type { Order, PaymentService } from "../payments.ts";
import { type BankSettings, INSTITUTION } from "../settings.ts";
import { readAccount, readDay, required, signedOn } from "./fields.ts";
import type { Session } from "./session.ts";
import { Refused } from "./status.ts";

/** Reads INTRARQ, INTERRQ, PMTRQ or one of their recurring forms, refusing what a bank would. */
export function readOrder(session: Session, request: OfxElement, service: PaymentService, trnuid: string): Order {
  const info = request.find(service === "bill" ? "PMTINFO" : "XFERINFO");
  if (!info) throw new Refused(2000, `${request.name} names no payment`);
  const from = readAccount(session, info, 2006);
  const canPay = from.type === "checking" || (from.type === "savings" && service !== "bill");
  if (!canPay) throw new Refused(2008);
  const { settings } = session.bank;
  if (service === "bill" && settings.billPayStatus !== "ACTIVE")
    throw new Refused(2008, "Not enrolled in bill payment");
  const to = service === "bill" ? readPayee(info) : readDestination(info);
  const isHere = (to.bankCode ?? INSTITUTION.bankCode) === INSTITUTION.bankCode;
  if (service === "intrabank" && (!isHere || to.accountNumber === from.number)) throw new Refused(2009);
  const today = session.bank.today();
  const due = readDay(info, "DTDUE") ?? today;
  const isTooSoon = service === "bill" && processingDays(settings, today, due) < settings.daysToPay;
  if (due < today || isTooSoon) throw new Refused(2014);
  return {
    trnuid,
    login: signedOn(session).login,
    service,
    from: from.number,
    to,
    amount: readAmount(info.text("TRNAMT") ?? ""),
    due,
    memo: info.text("MEMO"),
    payeeAccount: service === "bill" ? required(info, "PAYACCT").value : undefined,
    recurrence: request.name.startsWith("REC") ? readRecurrence(required(request, "RECURRINST")) : undefined,
  };
}

/** Those after today, up to the due day. */
function processingDays({ daysOff }: BankSettings, today: Day, due: Day): number {
  const weekday = new Intl.DateTimeFormat("en-US", { weekday: "long", timeZone: "UTC" });
  const days = Array.from({ length: Math.min(daysBetween(today, due), 366) }, (_, index) => addDays(today, index + 1));
  return days.filter((day) => !daysOff.includes(weekday.format(new Date(day)).toUpperCase())).length;
}

function readAmount(text: string): Amount {
  const amount = /^\+?\d{1,12}([.,]\d\d?0{0,6})?$/.test(text) ? parseAmount(text.replace(",", ".")) : ZERO;
  if (amount === ZERO) throw new Refused(2012);
  return amount;
}

function readDestination(info: OfxElement): Party {
  const card = info.child("CCACCTTO");
  if (card) return { accountNumber: required(card, "ACCTID").value, accountType: "creditcard" };
  const account = required(info, "BANKACCTTO");
  const type = required(account, "ACCTTYPE").value.toLowerCase().replace("mrkt", "market");
  const accountType = ACCOUNT_TYPES.find((known) => known === type);
  if (!accountType) throw new Refused(2009);
  return { bankCode: required(account, "BANKID").value, accountNumber: required(account, "ACCTID").value, accountType };
}

function readPayee(info: OfxElement): Party {
  const account = info.child("BANKACCTTO") && readDestination(info);
  const payeeId = info.text("PAYEEID");
  if (payeeId) return { ...account, payeeId };
  const field = (name: string): string => {
    const text = info.child("PAYEE")?.text(name);
    if (!text) throw new Refused(10501, `The payee lacks ${name}`);
    return text;
  };
  const name = field("NAME");
  const place = { street: field("ADDR1"), city: field("CITY"), state: field("STATE"), postalCode: field("POSTALCODE") };
  return { ...account, name, address: { ...place, phone: field("PHONE") } };
}

function readRecurrence(instructions: OfxElement): Order["recurrence"] {
  const frequency = FREQUENCIES.find((known) => known.toUpperCase() === instructions.text("FREQ"));
  const count = instructions.text("NINSTS");
  if (!frequency || (count && !/^[1-9]\d{0,2}$/.test(count))) throw new Refused(10508);
  return { frequency, count: count ? Number(count) : undefined };
}
