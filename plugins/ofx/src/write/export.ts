import { aggregate, leaf, type OfxNode, streamOfx, writeOfxDateTime } from "@banking-tool/ofx-wire";
import {
  accountLabel,
  type Context,
  dayAt,
  type ExportOptions,
  requireCurrency,
  type Statement,
  UsageError,
  withItemsInPurpose,
} from "@banking-tool/sdk";
import { MEMO_LENGTH, VERSIONS } from "../vocabulary.ts";
import { memoOf } from "./bank-row.ts";
import { SecurityList } from "./securities.ts";
import { bankStatement, cardStatement, closingBalance, investmentStatement, type Writable } from "./statement.ts";

const SUCCESS = aggregate("STATUS", [leaf("CODE", 0), leaf("SEVERITY", "INFO")]);

export function exportOfx(context: Context, options: ExportOptions): Iterable<string> {
  const version = chooseVersion(options.settings?.ofxVersion);
  const statements = context.accounts.filter(saysAnything).map((statement) => writable(statement, options));
  const securities = new SecurityList(context.securities);
  const replies = (kind: Kind, wrapper: string, write: (statement: Writable) => OfxNode): OfxNode[] =>
    statements.flatMap((statement, index) =>
      kindOf(statement) === kind ? aggregate(wrapper, [leaf("TRNUID", index + 1), SUCCESS, write(statement)]) : [],
    );
  const investments = (statement: Writable): OfxNode => investmentStatement(statement, securities, dayAt(options.now));
  const root = aggregate("OFX", [
    aggregate("SIGNONMSGSRSV1", [signOn(options)]),
    aggregate("BANKMSGSRSV1", replies("bank", "STMTTRNRS", bankStatement)),
    aggregate("CREDITCARDMSGSRSV1", replies("card", "CCSTMTTRNRS", cardStatement)),
    aggregate("INVSTMTMSGSRSV1", replies("investment", "INVSTMTTRNRS", investments)),
    aggregate("SECLISTMSGSRSV1", [aggregate("SECLIST", securities.entries())]),
  ]);
  return streamOfx(root, { version, charset: options.charset ?? "UTF-8" });
}

function chooseVersion(wanted = "2"): number {
  const version = wanted === "1" ? 102 : wanted === "2" ? 203 : Number(wanted);
  if (VERSIONS.includes(version)) return version;
  throw new UsageError(
    "unknown-ofx-version",
    `There is no OFX version ${wanted}. Choose 1, 2, ${VERSIONS.join(", ")}.`,
  );
}

/** An account that is only a name must not hold up the others for want of a currency. */
function saysAnything({ currency, transactions, balances, holdings = [] }: Statement): boolean {
  return currency !== undefined || transactions.length + balances.length + holdings.length > 0;
}

type Kind = "bank" | "card" | "investment";

function kindOf({ type, holdings, transactions }: Statement): Kind {
  if (type === "investment" || holdings?.length || transactions.some((row) => row.trade)) return "investment";
  return type === "creditcard" ? "card" : "bank";
}

function signOn({ now, settings: { org, fid } = {} }: ExportOptions): OfxNode {
  return aggregate("SONRS", [
    SUCCESS,
    leaf("DTSERVER", writeOfxDateTime(now)),
    leaf("LANGUAGE", "ENG"),
    aggregate("FI", [leaf("ORG", org ?? fid), leaf("FID", fid)]),
  ]);
}

/** Fills in what OFX demands, and tells the user what it cannot hold. */
function writable(statement: Statement, options: ExportOptions): Writable {
  const warn = (message: string): void => options.warn(`Account ${accountLabel(statement)}: ${message}`);
  const transactions = statement.transactions.filter((row) => row.status === "booked").map(withItemsInPurpose);
  const named = statement.currency ?? [...transactions, ...statement.balances].find((each) => each.currency)?.currency;
  const result = { ...statement, transactions, currency: requireCurrency(statement, named, "OFX") };
  const pending = statement.transactions.length - transactions.length;
  const foreign = transactions.filter((row) => row.currency && row.currency !== result.currency).length;
  const cut = transactions.filter((row) => memoOf(row).length > MEMO_LENGTH).length;
  if (kindOf(result) !== "investment" && !closingBalance(result)) {
    warn("no balance is known, so 0.00 on 1970-01-01 was written. Give one with --balance.");
  }
  if (pending > 0) warn(`pending rows were left out (${pending})`);
  if (foreign > 0) warn(`rows that are not in ${result.currency} were given an exchange rate of 1 (${foreign})`);
  if (cut > 0) warn(`texts were cut to the ${MEMO_LENGTH} characters that OFX holds (${cut})`);
  if (statement.openOrders?.length) warn(`open orders were left out (${statement.openOrders.length})`);
  return result;
}
