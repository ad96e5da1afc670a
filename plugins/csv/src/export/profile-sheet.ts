import {
  type Amount,
  absoluteAmount,
  type Day,
  isNegative,
  negateAmount,
  type ProfileOptions,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import {
  CLASSIC_PROFILE,
  chooseColumns,
  FIELDS,
  type Field,
  type Profile,
  profileError,
  requestedProfile,
} from "@banking-tool/table";
import { CLASSIC_SHEET } from "./classic-sheet.ts";
import { confSheet } from "./conf-sheet.ts";
import type { Sheet, SheetColumn } from "./sheet.ts";

type Cell = SheetColumn["cell"];

const TEXTS = {
  currency: (row, account) => row.currency ?? account.currency,
  payee: (row) => row.payee,
  payer: (row) => (isNegative(row.amount) ? undefined : row.payee),
  purpose: (row) => row.purpose,
  category: (row) => row.category,
  type: (row) => row.type,
  status: (row) => row.status,
  id: (row) => row.externalId,
  checkNumber: (row) => row.checkNumber,
  reference: (row) => row.bankReference ?? row.customerReference,
  endToEndId: (row) => row.endToEndId,
  mandateId: (row) => row.mandateId,
  creditorId: (row) => row.creditorId,
  counterpartyAccount: (row) => row.counterparty?.iban ?? row.counterparty?.accountNumber,
  counterpartyBank: (row) => row.counterparty?.bic ?? row.counterparty?.bankCode,
  foreignCurrency: (row) => row.foreign?.currency,
  account: (_, account) => account.accountNumber ?? account.iban ?? account.name,
  accountName: (_, account) => account.name,
  bankCode: (_, account) => account.bankCode,
  owner: (_, account) => account.owner,
} satisfies Partial<Record<Field, Cell>>;

export async function requestedSheet(options: ProfileOptions): Promise<Sheet> {
  const profile = await requestedProfile(options);
  if (!profile || profile === CLASSIC_PROFILE) return CLASSIC_SHEET;
  return profile.conf ? confSheet(profile.conf) : profileSheet(profile);
}

/** The layout that a YAML profile reads, for writing: its header, with each column's field. */
function profileSheet(profile: Profile): Sheet {
  const titles = profile.header ?? [
    ...new Set(Object.values(profile.columns ?? {}).flatMap((refs) => refs.map(({ name }) => name))),
  ];
  if (titles.length === 0) throw profileError('to export, the profile needs "header" or "columns".', profile.file, 1);
  const numbered = titles.every((title) => /^\d+$/.test(title));
  const header = numbered ? undefined : { line: 1, cells: titles };
  const { chosen } = chooseColumns({ above: [], header, body: [] }, profile);
  const figures = figureCells(profile, Boolean(chosen.direction?.length));
  const width = numbered ? Math.max(...titles.map(Number)) : titles.length;
  const columns = Array.from({ length: width }, (_, index): SheetColumn => {
    const title = titles[index] ?? "";
    const field = FIELDS.find(
      (name) => chosen[name]?.[0] === index || (name === "date" && chosen.date?.includes(index)),
    );
    const figure = field && figures[field];
    if (figure) return { title, literal: field !== "direction", cell: figure };
    return { title, cell: field && field in TEXTS ? TEXTS[field as keyof typeof TEXTS] : () => undefined };
  });
  const separator = profile.separator ?? (profile.decimal === "," ? ";" : ",");
  return {
    columns,
    separator,
    quoteAll: false,
    header: !numbered,
    marksPending: Boolean(chosen.status?.length),
    listsParts: Boolean(chosen.category?.length),
  };
}

function figureCells(profile: Profile, hasDirection: boolean): Partial<Record<Field, Cell>> {
  const spell = (amount: Amount | undefined): string | undefined => amount?.replace(".", profile.decimal ?? ".");
  const amountOf = (row: Transaction): Amount => (profile.invert ? negateAmount(row.amount) : row.amount);
  const day = (date: Day | undefined): string | undefined => date && formatDay(date, profile);
  const [wordIn, wordOut] = [plainWord(profile.moneyIn) ?? "credit", plainWord(profile.moneyOut) ?? "debit"];
  return {
    date: (row) => day(row.date),
    valueDate: (row) => day(row.valueDate ?? (profile.literal ? undefined : row.date)),
    amount: (row) => spell(hasDirection ? absoluteAmount(row.amount) : amountOf(row)),
    debit: (row) => (isNegative(amountOf(row)) ? spell(absoluteAmount(row.amount)) : undefined),
    credit: (row) => (isNegative(amountOf(row)) ? undefined : spell(absoluteAmount(row.amount))),
    direction: (row) => (isNegative(amountOf(row)) ? wordOut : wordIn),
    fee: () => spell(ZERO),
    balance: (row) => spell(row.runningBalance),
    foreignAmount: (row) => spell(row.foreign?.amount),
  };
}

function plainWord(patterns: readonly string[] | undefined): string | undefined {
  return patterns?.[0]?.replaceAll("*", "");
}

function formatDay(day: Day, { dateOrder, decimal }: Profile): string {
  const [year, month, date] = day.split("-");
  if (dateOrder === "mdy") return `${month}/${date}/${year}`;
  return dateOrder === "dmy" ? [date, month, year].join(decimal === "," ? "." : "/") : day;
}
