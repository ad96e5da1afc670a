import { fieldReader, writeValue } from "@banking-tool/gwen-db";
import type { AccountDetails, Balance, Context, ExportOptions, Statement, Transaction } from "@banking-tool/sdk";
import { compactDay, latestBalance, quote, UsageError } from "@banking-tool/sdk";
import { ACCOUNT_TYPE_CODES, BALANCE_TYPES, balanceTypeName, balanceTypeOf } from "../names.ts";
import { dottedDay } from "./balances.ts";
import { compileTemplate, type Variable } from "./template.ts";

interface AccountItem {
  account: AccountDetails;
}
type RowItem = AccountItem & { row: Transaction };
type BalanceItem = AccountItem & { balance: Balance };

const DEFAULT_TRANSACTIONS =
  "$(dateOrValutaDateAsString)\t$(valueAsString)\t$(localBankcode)\t$(localAccountNumber)\t$(localIban)" +
  "\t$(remoteName)\t$(remoteIban)\t$(purposeInOneLine)";
const DEFAULT_BALANCES = "$(dateAsString)\t$(valueAsString)\t$(ibanOrAccountNumber)";
const DEFAULT_ACCOUNTS = "Account\t$(bankcode)\t$(accountnumber)\t$(bic)\t$(iban)\t$(uniqueId)\t$(typeAsString)";
const ACCOUNTS_HEADER = "       \tBankcode\tAccountnumber\tBic\tIban\tUniqueId\tType\n";

const ACCOUNT_VARIABLES = new Map<string, Variable<AccountItem>>([
  ["bankcode", ({ account }) => account.bankCode],
  ["bankname", ({ account }) => account.bankName],
  ["accountnumber", ({ account }) => account.accountNumber],
  ["accountname", ({ account }) => account.name],
  ["ownername", ({ account }) => account.owner],
  ["iban", ({ account }) => account.iban],
  ["bic", ({ account }) => account.bic],
  ["ibanoraccountnumber", ({ account }) => account.iban ?? account.accountNumber],
  ["currency", ({ account }) => account.currency],
  ["uniqueid", ({ account }) => account.id],
  ["type", ({ account }) => String(account.type ? ACCOUNT_TYPE_CODES[account.type].code : 0)],
  ["typeasstring", ({ account }) => (account.type ? ACCOUNT_TYPE_CODES[account.type].name : "unknown")],
]);

const BALANCE_VARIABLES = new Map<string, Variable<BalanceItem>>([
  ...ACCOUNT_VARIABLES,
  ["date", ({ balance }) => compactDay(balance.date)],
  ["dateasstring", ({ balance }) => dottedDay(balance.date)],
  ["value", ({ balance, account }) => writeValue(balance.amount, balance.currency ?? account.currency)],
  ["valueasstring", ({ balance }) => balance.amount],
  ["type", ({ balance }) => balanceTypeName(balance.type)],
]);

const ROW_VARIABLES = new Map<string, Variable<RowItem>>([
  ["dateasstring", ({ row }) => dottedDay(row.date)],
  ["dateorvalutadateasstring", ({ row }) => dottedDay(row.date)],
  ["valutadateasstring", ({ row }) => row.valueDate && dottedDay(row.valueDate)],
  ["valueasstring", ({ row }) => row.amount],
  ["purposeinoneline", ({ row }) => row.purpose],
  ["uniqueid", ({ row }) => row.id],
  ["uniqueaccountid", ({ account }) => account.id],
]);

/** AqBanking 6's `listtrans`, `listbal` and `listaccs`, chosen by the setting `list`. */
export function listByTemplate(context: Context, { settings = {} }: ExportOptions): Iterable<string> {
  const { list = "transactions", template, balanceType = "booked" } = settings;
  if (list === "transactions") {
    return rowLines(context, compileTemplate(template ?? DEFAULT_TRANSACTIONS, rowVariable));
  }
  if (list === "balances") return balanceLines(context, template ?? DEFAULT_BALANCES, balanceType);
  if (list !== "accounts") {
    throw new UsageError("bad-setting", `There is no list ${quote(list)}. Choose transactions, balances or accounts.`);
  }
  const line = compileTemplate(template ?? DEFAULT_ACCOUNTS, (name) => ACCOUNT_VARIABLES.get(name));
  return [ACCOUNTS_HEADER, ...context.accounts.map((account) => line({ account }))];
}

function rowVariable(name: string): Variable<RowItem> {
  const field = fieldReader(name.replace(/^purposeline(?=\[)/, "purpose").replace(/^purposeline$/, "purpose[0]"));
  return ROW_VARIABLES.get(name) ?? (({ row, account }) => field(row, account));
}

function* rowLines(context: Context, line: (item: RowItem) => string): Generator<string> {
  for (const account of context.accounts) {
    for (const row of account.transactions) yield line({ account, row });
  }
}

function balanceLines(context: Context, template: string, typeName: string): string[] {
  const type = balanceTypeOf(typeName) ?? BALANCE_TYPES.find(([, ours]) => ours === typeName)?.[1];
  if (!type) {
    const reason = `There is no balance type ${quote(typeName)}. Try booked, noted, dayStart, temporary or bankLine.`;
    throw new UsageError("bad-setting", reason);
  }
  const line = compileTemplate(template, (name) => BALANCE_VARIABLES.get(name));
  return context.accounts.flatMap((account) => {
    const balance = latestBalance(account.balances, type) ?? closingAsNoted(account, typeName);
    return balance ? line({ account, balance }) : [];
  });
}

/** Scripts ask for an MT940 closing balance as "noted", since AqBanking calls it that. */
function closingAsNoted({ source, balances }: Statement, typeName: string): Balance | undefined {
  const applies = typeName.toLowerCase() === "noted" && (source === "mt940" || source === "ctx");
  return applies ? latestBalance(balances, "booked") : undefined;
}
