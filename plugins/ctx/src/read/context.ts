import { accountFromFields, type Group, parseGwenDb } from "@banking-tool/gwen-db";
import type {
  AccountDetails,
  BankMessage,
  Context,
  ImportInput,
  PaymentReport,
  StandingOrder,
  Statement,
  Transaction,
} from "@banking-tool/sdk";
import {
  accountLabel,
  addStatement,
  FormatError,
  heapGuard,
  isFormatError,
  PAYEE_CHECKS,
  REPORT_STATUSES,
} from "@banking-tool/sdk";
import { readAccountDetails, readAccountExtra, readSecurity } from "./accounts.ts";
import { readBalances } from "./balances.ts";
import { type Fields, readGroup, required } from "./fields.ts";
import { readStandingOrder, readTransaction, rowKind } from "./transactions.ts";

const LISTS = ["accountInfoList", "securityList", "messageList"];

/** Reads one context, or several that were written one after the other. */
export function readContext(input: ImportInput, context: Context): void {
  const reader = new ContextReader(input, context);
  const root = parseGwenDb(input.text(), (group, parents) => reader.take(group, parents));
  if (!LISTS.some((name) => root.group(name))) {
    throw new FormatError("bad-syntax", "this is not a context: it has no accountInfoList");
  }
}

/** The rows of the open accountInfo group that name one account. */
interface Rows {
  account: AccountDetails;
  transactions: Transaction[];
}

class ContextReader {
  readonly #input: ImportInput;
  readonly #context: Context;
  readonly #checkHeap = heapGuard();
  #rows = new Map<string, Rows>();
  #standingOrders: StandingOrder[] = [];
  #paymentOrders = 0;
  /** The accounts of the accountInfoList that is open, and of the last one that closed. */
  #listing: Statement[] = [];
  #listed: Statement[] = [];

  constructor(input: ImportInput, context: Context) {
    this.#input = input;
    this.#context = context;
  }

  /** Takes in a group that has just closed. True if it is needed no more. */
  take(group: Group, parents: readonly Group[]): boolean {
    const list = parents.at(-1)?.name ?? "";
    const owner = parents.at(-2);
    if (owner?.name === "accountinfo" && /(?:transaction|order|transfer)list$/.test(list))
      this.#row(group, list, owner);
    else if (group.name === "accountinfo") this.#account(group);
    else if (group.name === "transaction") throw misplaced(group);
    else if (owner?.name === "" && list === "securitylist") this.#security(group, this.#soleDepot());
    else if (group.name === "message") this.#context.messages.push(readGroup(group, readMessage));
    else if (group.name === "report") this.#context.paymentReports.push(readGroup(group, readReport));
    else {
      if (group.name === "accountinfolist") this.#listed = this.#listing.splice(0);
      return false;
    }
    return true;
  }

  #row(group: Group, list: string, accountInfo: Group): void {
    this.#checkHeap();
    const kind = rowKind(group, list);
    try {
      if (kind === "order") this.#paymentOrders++;
      else if (kind === "standingOrder") this.#standingOrders.push(readGroup(group, readStandingOrder));
      else readGroup(group, (fields) => this.#add(readTransaction(fields, group, kind), fields, accountInfo));
    } catch (error) {
      if (!isFormatError(error)) throw error;
      this.#input.badRow(error);
    }
  }

  /** Rows name their own account where the accountInfo does not. */
  #add(row: Transaction, fields: Fields, accountInfo: Group): void {
    const isNamed = accountInfo.text("accountNumber") || accountInfo.text("iban");
    const account = isNamed ? { owner: fields.text("localName") } : accountFromFields(fields.text);
    const key = isNamed ? "" : [account.bankCode, account.accountNumber, account.iban].join("\n");
    const rows = this.#rows.get(key) ?? { account, transactions: [] };
    rows.transactions.push(row);
    this.#rows.set(key, rows);
  }

  #account(group: Group): void {
    const details = readGroup(group, readAccountDetails);
    const [first, ...others] = this.#rows.values();
    const statement = this.#addStatement(details, first);
    for (const rows of others) this.#addStatement(details, rows);
    statement.balances = readBalances(group, (line, message) => this.#warn(line, message));
    for (const extra of group.groups("extra")) Object.assign(statement, readGroup(extra, readAccountExtra));
    for (const security of group.groups("securityList/security")) this.#security(security, statement);
    if (this.#standingOrders.length > 0) statement.standingOrders = this.#standingOrders.splice(0);
    if (this.#paymentOrders > 0) {
      const account = accountLabel(statement);
      this.#warn(group.line, `account ${account} lists orders, which are no bookings: ${this.#paymentOrders} left out`);
    }
    this.#rows.clear();
    this.#paymentOrders = 0;
  }

  #addStatement(details: AccountDetails, rows: Rows | undefined): Statement {
    const statement = addStatement(this.#context, { ...rows?.account, ...details });
    if (rows) statement.transactions = rows.transactions;
    this.#listing.push(statement);
    return statement;
  }

  #security(group: Group, holder: Statement | undefined): void {
    const { security, holding } = readGroup(group, readSecurity);
    this.#context.securities.push(security);
    if (!holding) return;
    if (holder) {
      holder.holdings ??= [];
      holder.holdings.push(holding);
    } else this.#warn(group.line, `the units of ${security.id} are left out, as the file does not say whose they are`);
  }

  /** AqBanking 6 lists holdings apart from their account. */
  #soleDepot(): Statement | undefined {
    const depots = this.#listed.length > 1 ? this.#listed.filter(({ type }) => type === "investment") : this.#listed;
    return depots.length === 1 ? depots[0] : undefined;
  }

  #warn(line: number, message: string): void {
    this.#context.warnings.push(`${this.#input.name}, line ${line}: ${message}`);
  }
}

function misplaced(group: Group): FormatError {
  const reason = "a transaction must stand in the transactionList of an accountInfo";
  return new FormatError("bad-syntax", reason, { line: group.line });
}

function readMessage(fields: Fields): BankMessage {
  return { subject: fields.text("subject"), text: fields.text("text") ?? "", date: fields.day("dateReceived") };
}

function readReport(fields: Fields): PaymentReport {
  return {
    reference: fields.text("reference"),
    endToEndId: fields.text("endToEndId"),
    status: required(fields.choice("status", REPORT_STATUSES), "status"),
    payeeCheck: fields.choice("payeeCheck", PAYEE_CHECKS),
    reason: fields.text("reason"),
  };
}
