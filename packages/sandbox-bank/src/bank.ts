import { addDays, compareDays, type Day, type DayRange, dayAt, quote, UsageError } from "@banking-tool/sdk";
import { Customer } from "./customer.ts";
import { Payments } from "./payments.ts";
import type { BankSettings } from "./settings.ts";

/** All that the bank knows, whichever protocol asks. */
export class Bank {
  readonly customers = new Map<string, Customer>();
  readonly payments = new Payments(this);
  readonly settings: BankSettings;
  now: () => Date;
  /** Known once the server listens. */
  origin = "";
  readonly #seed: string;

  constructor(settings: BankSettings, seed: string, now: () => Date) {
    this.settings = settings;
    this.#seed = seed;
    this.now = now;
  }

  today(): Day {
    return dayAt(this.now());
  }

  /** The part of a range for which the bank has statements. */
  knownDays(wanted: Partial<DayRange> = {}): DayRange {
    const today = this.today();
    const first = addDays(today, -this.settings.historyDays);
    const { from = first, to = today } = wanted;
    return { from: compareDays(from, first) > 0 ? from : first, to: compareDays(to, today) < 0 ? to : today };
  }

  addCustomer(login: string, password: string): Customer {
    if (this.customers.has(login)) throw new UsageError("login-taken", `The sandbox bank has a login ${quote(login)}.`);
    const customer = new Customer(login, password, this.customers.size + 1, this.#seed);
    this.customers.set(login, customer);
    this.payments.addMonthlySaving(customer);
    return customer;
  }
}
