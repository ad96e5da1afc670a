import { type AccountType, addStatement, type Context, type Statement, toIban } from "@banking-tool/sdk";
import { amountIn, dayIn, type Notation } from "./notation.ts";
import { fieldOf, INVESTMENT_TYPE, type QifRecord, textOf } from "./records.ts";

// `Bank` gives no type: it stands for checking and savings accounts alike.
const TYPES: readonly (readonly [RegExp, AccountType])[] = [
  [/^cash/i, "cash"],
  [/^ccard/i, "creditcard"],
  [/^oth ?l/i, "loan"],
  [INVESTMENT_TYPE, "investment"],
];

const ACCOUNT_NUMBER = /^[A-Z]{0,3}\d[\d ./-]{2,}\d$/;

function typeOf(word = ""): AccountType | undefined {
  return TYPES.find(([pattern]) => pattern.test(word))?.[1];
}

/** Follows which account the records belong to: the one named last, or one without a name. */
export class Accounts {
  private readonly context: Context;
  private readonly statements = new Map<string, Statement>();
  private named: Statement | undefined;
  private namedInList = 0;
  private typeWord = "";
  private hasRegister = false;

  constructor(context: Context) {
    this.context = context;
  }

  /** The statement for the next transaction. */
  current(): Statement {
    const statement = this.named ?? this.statementFor(`!${this.typeWord}`);
    statement.type ??= typeOf(this.typeWord);
    return statement;
  }

  heading(name: string): void {
    if (name.startsWith("type:")) this.typeWord = name.slice("type:".length);
    this.hasRegister ||= /^type:(bank|cash|ccard|oth|invst)/.test(name);
    // A list of all accounts chooses none of them.
    if (name === "clear:autoswitch" && this.namedInList > 1) this.named = undefined;
    if (!name.startsWith("account")) this.namedInList = 0;
  }

  /** Takes a record of an `!Account` section. */
  add(record: QifRecord, notation: Notation): void {
    const name = textOf(record, "N");
    this.named = name ? this.statementFor(name) : undefined;
    this.namedInList++;
    if (!name || !this.named) return;
    const iban = toIban(name);
    if (iban || ACCOUNT_NUMBER.test(name)) {
      Object.assign(this.named, { accountNumber: name, iban });
      this.named.name ??= textOf(record, "D");
    } else this.named.name = name;
    this.named.type ??= typeOf(textOf(record, "T"));
    const [amount, date] = [fieldOf(record, "$"), fieldOf(record, "/")];
    if (amount && date) {
      this.named.balances = [{ type: "booked", amount: amountIn(amount, notation), date: dayIn(date, notation) }];
    }
  }

  /** A period in which nothing happened is still a statement. */
  finish(): void {
    if (this.hasRegister && this.statements.size === 0) this.current();
  }

  private statementFor(key: string): Statement {
    const statement = this.statements.get(key) ?? addStatement(this.context, {});
    this.statements.set(key, statement);
    return statement;
  }
}
