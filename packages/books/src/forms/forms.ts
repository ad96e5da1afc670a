import { existsSync } from "node:fs";
import { join } from "node:path";
import type { ManualEntry, StoredTransaction } from "@banking-tool/core";
import {
  type Account,
  type Amount,
  accountLabel,
  addDays,
  currencyDecimals,
  multiplyAmounts,
  quote,
  roundAmount,
  toAmount,
  toDay,
  UsageError,
} from "@banking-tool/sdk";
import { categoryEdit } from "../editing.ts";
import { type Store, today } from "../reader.ts";
import { readOwnFile } from "../rules/file.ts";
import { namesAccount } from "../rules/match.ts";
import { FIELD_REFERENCE, type Form, type FormDefinition, type FormField } from "./model.ts";

/** By the fields' names. A field that is left out or empty takes its default. */
export type FormValues = Readonly<Record<string, string | undefined>>;

const WANTED: Record<FormField["type"], string> = {
  text: "a text",
  number: "a number like 12.50",
  date: "a date like 2024-03-31, today or yesterday",
  account: "the number, IBAN or alias of one account",
  currency: "a currency code like EUR",
};

/** The forms of `forms.yaml` in the data folder. */
export class Forms {
  readonly #store: Store;

  /** @internal */
  constructor(store: Store) {
    this.#store = store;
  }

  async list(): Promise<Form[]> {
    return (await this.#load()).map(({ row, ...form }) => form);
  }

  async get(name: string): Promise<Form> {
    const { row, ...form } = await this.#find(name);
    return form;
  }

  /** The value as the row gets it. Throws `bad-field`, which says what the field takes. */
  async check(field: FormField, typed: string | undefined): Promise<string> {
    const given = typed?.trim() || field.default;
    const wanted = field.choices ? `one of ${field.choices.join(", ")}` : WANTED[field.type];
    if (given === undefined) throw new UsageError("bad-field", `${field.name} is missing. It takes ${wanted}.`);
    if (given === "") return given;
    const chosen = field.choices ? field.choices.find((each) => each.toLowerCase() === given.toLowerCase()) : given;
    const value = chosen && (await this.#read(field.type, chosen));
    if (!value) throw new UsageError("bad-field", `${field.name} must be ${wanted}, not ${quote(given)}.`);
    return value;
  }

  /** The row that these values make. Nothing is stored. */
  async preview(name: string, values: FormValues): Promise<ManualEntry> {
    const { fields, row } = await this.#find(name);
    const stranger = Object.keys(values).find((key) => !fields.some((field) => field.name === key));
    if (stranger !== undefined) {
      const names = fields.map((field) => field.name).join(", ");
      throw new UsageError("bad-field", `The form ${quote(name)} has no field ${quote(stranger)}. It has: ${names}.`);
    }
    const checked = new Map<string, string>();
    for (const field of fields) {
      checked.set(
        field.name,
        await this.check(field, Object.hasOwn(values, field.name) ? values[field.name] : undefined),
      );
    }
    const fill = (text = ""): string =>
      text
        .replace(
          FIELD_REFERENCE,
          (_, plain?: string, bracketed?: string) => checked.get(plain ?? bracketed ?? "") ?? "$",
        )
        .trim();
    const typed = (
      key: string,
      type: FormField["type"],
      text: string | undefined,
      fallback?: string,
    ): Promise<string> => this.check({ name: `The row's ${key}`, label: key, type, default: fallback }, fill(text));
    const account = await this.#account(fill(row.account));
    if (!account)
      throw new UsageError(
        "bad-field",
        `The row's account must be ${WANTED.account}, not ${quote(fill(row.account))}.`,
      );
    const currency = (await typed("currency", "currency", row.currency, account.currency ?? "")) || undefined;
    const amount = productOf(fill(row.amount), currency);
    const parts = row.split?.map((part) => ({
      category: fill(part.category),
      amount: part.amount && productOf(fill(part.amount), currency),
      share: part.share && fill(part.share),
    }));
    const categories = parts ?? fill(row.category);
    return {
      ...(categories && categoryEdit({ amount, currency }, categories)),
      accountId: account.id,
      date: toDay(await typed("date", "date", row.date, "today")) ?? today(this.#store),
      amount,
      currency,
      payee: await typed("payee", "text", row.payee),
      purpose: fill(row.purpose) || undefined,
      checkNumber: fill(row.check) || undefined,
      note: fill(row.note) || undefined,
      tags: row.tags?.map((tag) => fill(tag)).filter(Boolean),
    };
  }

  /** Enters the row that these values make. */
  async add(name: string, values: FormValues): Promise<StoredTransaction> {
    return this.#store.history.add(await this.preview(name, values));
  }

  async #read(type: FormField["type"], text: string): Promise<string | undefined> {
    if (type === "currency") return /^[a-z]{3}$/i.test(text) ? text.toUpperCase() : undefined;
    if (type === "account") return (await this.#account(text)) && text;
    if (type === "number") {
      const plain = text.replace(/,(\d\d?)$/, ".$1");
      return toAmount(plain) && plain;
    }
    if (type === "text") return text;
    const daysAgo = ["today", "yesterday"].indexOf(text.toLowerCase());
    return daysAgo < 0 ? toDay(text) : addDays(today(this.#store), -daysAgo);
  }

  async #account(key: string): Promise<Account | undefined> {
    const found = (await this.#store.accounts.find()).filter(
      (account) =>
        accountLabel(account) === key ||
        namesAccount(key, { statement: { ...account, balances: [], transactions: [] }, aliases: account.aliases }),
    );
    return found.length === 1 ? found[0] : undefined;
  }

  async #find(name: string): Promise<FormDefinition> {
    const forms = await this.#load();
    const form = forms.find((each) => each.name === name);
    if (form) return form;
    const others = forms.length > 0 ? `It has: ${forms.map((each) => each.name).join(", ")}.` : "It has none yet.";
    throw new UsageError("no-such-form", `There is no form ${quote(name)} in ${this.#file}. ${others}`);
  }

  get #file(): string {
    return join(this.#store.home, "forms.yaml");
  }

  async #load(): Promise<FormDefinition[]> {
    if (!existsSync(this.#file)) return [];
    const { parseForms } = await import("./parse.ts");
    return parseForms(await readOwnFile(this.#file, "forms file"), this.#file);
  }
}

/** One number or several with `*` between, as for a mileage. Two minus signs cancel out. */
function productOf(text: string, currency: string | undefined): Amount {
  const factors = text.split("*").map((factor) => {
    const amount = toAmount(factor.replaceAll(" ", "").replace(/^--/, "").replace(/^-\+/, "-"));
    if (amount) return amount;
    throw new UsageError("bad-field", `The row's amount must be ${WANTED.number}, not ${quote(text)}.`);
  });
  if (/^[-+]*[1-9]\d{0,2}\.\d{3}$/.test(text) && currencyDecimals(currency) < 3) {
    throw new UsageError("bad-field", `The point in ${text} may mark thousands. Write an amount like 1250 or 1.25.`);
  }
  const product = factors.reduce(multiplyAmounts);
  return factors.length > 1 ? roundAmount(product, currencyDecimals(currency)) : product;
}
