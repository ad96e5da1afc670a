import { accountKeys, type Counterparty, plainNumber, sameAccount } from "@banking-tool/sdk";
import { addTo } from "../groups.ts";
import type { Register } from "../lines.ts";
import { accountNames } from "../rules/match.ts";
import { namesNobody, wordsIn } from "./wording.ts";

export function isDebt({ statement: { type } }: Register): boolean {
  return type === "creditcard" || type === "creditline" || type === "loan";
}

/** Finds the user's account that a row names, without going through them all. */
export class OwnAccounts {
  /** The words of the accounts' names and owners. */
  readonly words = new Set<string>();
  /** The words that name a card or loan, or its bank. */
  readonly lenders = new Set<string>();
  readonly #index = new Map<string, Register[]>();
  readonly #byCategory = new Map<string, Register[]>();
  readonly #ids: Map<Register, number>;

  constructor(registers: readonly Register[]) {
    this.#ids = new Map(registers.map((register, index) => [register, index]));
    for (const register of registers) {
      const { statement, name, aliases } = register;
      const { iban, number } = accountKeys(statement);
      const keys = name
        ? [`journal ${name.toLowerCase()}`]
        : accountNames(register).map((each) => `known ${plainNumber(each)}`);
      if (iban) keys.push(`iban ${iban}`);
      if (number) keys.push(`number ${number}`, `ending ${number.slice(-4)}`);
      const [first, second] = wordsIn(statement.name ?? "");
      if (second) keys.push(`name ${first}`);
      for (const key of new Set(keys)) addTo(this.#index, key, register);
      const texts = [statement.name, statement.owner, statement.bankName, statement.accountNumber, ...aliases];
      for (const word of wordsIn(texts.join(" "))) this.words.add(word);
      if (!isDebt(register)) continue;
      const lender = [statement.bankName, statement.name, statement.accountNumber, ...aliases].join(" ");
      for (const word of wordsIn(lender)) if (!namesNobody(word)) this.lenders.add(word);
    }
  }

  /** Accounts of a file have no id of their own. */
  idOf(register: Register): number | undefined {
    return this.#ids.get(register);
  }

  ofCounterparty(counterparty: Counterparty, own: Register): Register | undefined {
    const [byIban] = this.#others(`iban ${counterparty.iban}`, own);
    if (byIban) return byIban;
    const { number } = accountKeys(counterparty);
    return this.#others(`number ${number}`, own).find(({ statement }) => sameAccount(counterparty, statement));
  }

  /** An account without a name of the user's goes by its number. */
  ofCategory(category: string, own: Register): Register | undefined {
    let named = this.#byCategory.get(category);
    if (!named) {
      const last = /^(?:assets|liabilities):(?:.*:)?(.+)$|^\[(.+)\]$/i.exec(category);
      const keys = [
        `journal ${category.toLowerCase()}`,
        ...(last ? [`known ${plainNumber(last[1] ?? last[2] ?? "")}`] : []),
      ];
      named = keys.flatMap((key) => this.#index.get(key) ?? []);
      this.#byCategory.set(category, named);
    }
    return named.find((register) => register !== own);
  }

  /** By its whole number; in a text that speaks of an account, also by its name or last digits. */
  inText(text: string, own: Register, speaksOfAccount: boolean): Register | undefined {
    const found: Register[] = [];
    const compact = text.replaceAll(" ", "").toUpperCase();
    for (const { index } of compact.matchAll(/[A-Z]{2}\d{2}/g)) {
      for (let length = 15; length <= 34; length++) {
        found.push(...this.#others(`iban ${compact.slice(index, index + length)}`, own));
      }
    }
    for (const digits of text.match(/\d{4,}/g) ?? []) {
      if (plainNumber(digits).length > 5) found.push(...this.#others(`number ${plainNumber(digits)}`, own));
      if (!speaksOfAccount) continue;
      const ending = this.#others(`ending ${digits.slice(-4)}`, own);
      found.push(...ending.filter(({ statement }) => accountKeys(statement).number?.endsWith(digits)));
    }
    for (const word of speaksOfAccount ? wordsIn(text) : []) {
      const named = this.#others(`name ${word}`, own);
      found.push(...named.filter(({ statement }) => text.toLowerCase().includes(statement.name?.toLowerCase() ?? "")));
    }
    return new Set(found).size === 1 ? found[0] : undefined;
  }

  #others(key: string, own: Register): Register[] {
    return this.#index.get(key)?.filter((register) => register !== own) ?? [];
  }
}
