import {
  type Amount,
  compareAmounts,
  type Day,
  type Frequency,
  negateAmount,
  type Party,
  quote,
  UsageError,
} from "@banking-tool/sdk";
import type { Bank } from "./bank.ts";
import type { Customer } from "./customer.ts";
import { MONTHLY_SAVING } from "./ledger/activity.ts";
import type { SandboxRow, SepaDetails } from "./ledger/model.ts";
import { dayIn, monthOf } from "./ledger/month.ts";
import { EUROPEAN_INSTITUTION, INSTITUTION } from "./settings.ts";

export type PaymentService = "intrabank" | "interbank" | "bill";
export type PaymentStatus = "accepted" | "paid" | "failed" | "no-funds" | "cancelled";

export interface Order {
  /** The client's reference. */
  trnuid: string;
  login: string;
  service: PaymentService;
  /** The paying account's number. */
  from: string;
  to: Party;
  amount: Amount;
  due: Day;
  memo?: string;
  /** For a bill: the payer's account with the payee. */
  payeeAccount?: string;
  /** Makes it a standing order, which is kept and listed but never paid. */
  recurrence?: { frequency: Frequency; count?: number };
  /** For an order that came by FinTS. A debit collects from `to`. */
  sepa?: Omit<SepaDetails, "iban"> & { kind: "transfer" | "instant" | "debit" };
}

/** An order that the bank took. */
export interface SandboxPayment extends Order {
  /** OFX's SRVRTID, or RECSRVRTID for a standing order. */
  id: string;
  status: PaymentStatus;
  decidedOn?: Day;
}

/** What a synchronisation is about: one account's single or standing orders of one service. */
export interface Stream {
  account: string;
  service: PaymentService;
  recurring: boolean;
}

/** What happened to a payment, with the payment as it then stood, or why a request was refused. */
export type PaymentEvent =
  | { trnuid: string; change: "placed" | "decided" | "cancelled"; payment: SandboxPayment }
  | { trnuid: string; change: "refused"; code: number };

/** The TRNUID of what no request of the client's brought about. */
export const UNPROMPTED = "0";

export class Payments {
  /** Those that clients placed, oldest first. */
  readonly taken: SandboxPayment[] = [];
  readonly #bank: Bank;
  readonly #all = new Map<string, SandboxPayment>();
  readonly #histories = new Map<string, PaymentEvent[]>();
  readonly #trnuids = new Set<string>();

  constructor(bank: Bank) {
    this.#bank = bank;
  }

  /** The standing order behind the savings transfers in the generated statements. */
  addMonthlySaving({ login, accounts: [checking, savings] }: Customer): void {
    if (!checking || !savings) return;
    const today = this.#bank.today();
    const thisMonth = dayIn(monthOf(today), MONTHLY_SAVING.day);
    const payment = this.#open({
      trnuid: UNPROMPTED,
      login,
      service: "intrabank",
      from: checking.number,
      to: { bankCode: INSTITUTION.bankCode, accountNumber: savings.number, accountType: "savings" },
      amount: MONTHLY_SAVING.amount,
      due: thisMonth > today ? thisMonth : dayIn(monthOf(today) + 1, MONTHLY_SAVING.day),
      recurrence: { frequency: "monthly" },
    });
    this.#record(payment, UNPROMPTED, "placed");
  }

  history({ account, service, recurring }: Stream): PaymentEvent[] {
    const key = `${account}/${service}/${recurring}`;
    const history = this.#histories.get(key) ?? [];
    this.#histories.set(key, history);
    return history;
  }

  /** A stream's payments as they stand, without those that were cancelled. */
  current(stream: Stream): SandboxPayment[] {
    return this.history(stream)
      .flatMap((event) => (event.change === "placed" && this.#all.get(event.payment.id)) || [])
      .filter((payment) => payment.status !== "cancelled");
  }

  find(id: string): SandboxPayment | undefined {
    return this.#all.get(id);
  }

  /** Notes a TRNUID, and says whether the login has used it before. */
  isRepeat(login: string, trnuid: string): boolean {
    const known = this.#trnuids.size;
    return this.#trnuids.add(JSON.stringify([login, trnuid])).size === known;
  }

  /** Whether an order that is due could be paid now. */
  isCovered(order: Order): boolean {
    const customer = this.#bank.customers.get(order.login);
    const account = customer?.account(order.from);
    if (!customer || !account) return false;
    if (order.sepa?.kind === "debit") return true;
    const { available } = customer.ledger.balance(account.type, this.#bank.today());
    return this.#bank.settings.overdraft || compareAmounts(order.amount, available) <= 0;
  }

  place(order: Order): PaymentEvent {
    const payment = this.#open(order);
    this.taken.push(payment);
    if (this.#isDue(payment)) this.#conclude(payment, "paid");
    return this.#record(payment, order.trnuid, "placed");
  }

  cancel(payment: SandboxPayment, trnuid: string): PaymentEvent {
    this.#conclude(payment, "cancelled");
    return this.#record(payment, trnuid, "cancelled");
  }

  decide(id: string, status: "paid" | "failed" | "no-funds"): void {
    const payment = this.#all.get(id);
    if (payment?.status !== "accepted" || payment.recurrence) {
      throw new UsageError("no-such-payment", `The sandbox bank has no undecided payment ${quote(id)}.`);
    }
    this.#conclude(payment, status);
    this.#record(payment, UNPROMPTED, "decided");
  }

  /** Pays the dated orders whose day has come. */
  payDue(): void {
    for (const payment of this.taken) {
      if (this.#isDue(payment)) this.decide(payment.id, this.isCovered(payment) ? "paid" : "no-funds");
    }
  }

  #isDue({ status, recurrence, due }: SandboxPayment): boolean {
    const instant = this.#bank.settings.settlement === "instant";
    return status === "accepted" && instant && !recurrence && due <= this.#bank.today();
  }

  #open(order: Order): SandboxPayment {
    const payment: SandboxPayment = { ...order, id: String(70_001 + this.#all.size), status: "accepted" };
    this.#all.set(payment.id, payment);
    return payment;
  }

  #record(payment: SandboxPayment, trnuid: string, change: "placed" | "decided" | "cancelled"): PaymentEvent {
    const event = { trnuid, change, payment: { ...payment } };
    const stream = { account: payment.from, service: payment.service, recurring: payment.recurrence !== undefined };
    if (!payment.sepa) this.history(stream).push(event);
    return event;
  }

  #conclude(payment: SandboxPayment, status: PaymentStatus): void {
    payment.status = status;
    payment.decidedOn = this.#bank.today();
    if (status !== "paid") return;
    if (payment.sepa) this.#bookSepa(payment, payment.sepa);
    else this.#book(payment);
  }

  #bookSepa({ id, login, from, to, amount, memo }: SandboxPayment, { kind, ...ids }: NonNullable<Order["sepa"]>): void {
    const row = { ...ids, date: this.#bank.today(), type: "XFER", memo, paymentId: id };
    const own = kind === "debit" ? amount : negateAmount(amount);
    const iban = this.#bank.customers.get(login)?.account(from)?.iban;
    this.#post(from, { ...row, amount: own, payee: to.name ?? "", iban: to.iban });
    this.#post(to.iban, {
      ...row,
      amount: negateAmount(own),
      payee: EUROPEAN_INSTITUTION.owner,
      iban,
      batchId: undefined,
    });
  }

  #book({ id, from, to, amount, memo, service }: SandboxPayment): void {
    const row = { date: this.#bank.today(), type: service === "bill" ? "PAYMENT" : "XFER", memo, paymentId: id };
    const payee = to.name ?? (to.payeeId ? `Payee ${to.payeeId}` : `Transfer to ${to.accountNumber}`);
    this.#post(from, { ...row, amount: negateAmount(amount), payee });
    const staysHere = service !== "bill" && (to.bankCode ?? INSTITUTION.bankCode) === INSTITUTION.bankCode;
    if (staysHere) this.#post(to.accountNumber, { ...row, amount, payee: `Transfer from ${from}` });
  }

  /** Any other number stands for a customer whose books are not kept. */
  #post(number: string | undefined, row: Omit<SandboxRow, "id">): void {
    for (const customer of this.#bank.customers.values()) {
      const account = customer.account(number);
      if (account) customer.ledger.post(account.type, row);
    }
  }
}
