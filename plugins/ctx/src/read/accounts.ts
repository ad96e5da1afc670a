import type { Group } from "@banking-tool/gwen-db";
import type { AccountDetails, Coverage, DayRange, Holding, OpenOrder, Security, Statement } from "@banking-tool/sdk";
import { ACCOUNT_TYPES, detailsOf, FormatError, PROOFS, ZERO } from "@banking-tool/sdk";
import { ACCOUNT_TYPE_CODES } from "../names.ts";
import { Fields, known, readGroup, required } from "./fields.ts";

const PLAIN_BANK_ACCOUNT = 1;

export function readAccountDetails(fields: Fields, group: Group): AccountDetails {
  const extra = new Fields(group.group("extra"));
  const code = fields.integer("accountType");
  const coded = ACCOUNT_TYPES.find((type) => ACCOUNT_TYPE_CODES[type].code === code);
  return detailsOf({
    id: extra.text("id"),
    user: extra.text("user"),
    accountNumber: fields.text("accountNumber"),
    bankCode: fields.text("bankCode"),
    iban: fields.text("iban"),
    bic: fields.text("bic"),
    name: fields.text("accountName"),
    bankName: fields.text("bankName"),
    owner: fields.text("owner"),
    type: extra.choice("type", ACCOUNT_TYPES) ?? (code === PLAIN_BANK_ACCOUNT ? "checking" : coded),
    currency: fields.text("currency")?.toUpperCase(),
  });
}

/** What our own contexts add to an account. */
export function readAccountExtra(fields: Fields, extra: Group): Partial<Statement> {
  const [coverage] = extra.groups("coverage").map((group) => readGroup(group, readCoverage));
  return known({
    source: fields.text("source"),
    proof: fields.choice("proof", PROOFS),
    coverage,
    holdings: readList(extra.group("holdingList"), readHolding),
    openOrders: readList(extra.group("openOrderList"), readOpenOrder),
    standingOrders: fields.flag("listsStandingOrders") ? [] : undefined,
  });
}

function readList<Item>(list: Group | undefined, read: (fields: Fields) => Item): Item[] | undefined {
  return list?.children.map((group) => readGroup(group, read));
}

function readCoverage(fields: Fields, group: Group): Coverage {
  return known({
    days: readList(group.group("days"), readRange),
    incremental: fields.flag("incremental"),
    listsPending: fields.flag("listsPending"),
    asOf: fields.text("asOf"),
  });
}

function readRange(fields: Fields): DayRange {
  const range = { from: required(fields.day("from"), "from"), to: required(fields.day("to"), "to") };
  if (range.from > range.to) throw new FormatError("bad-field", "the range ends before it starts");
  return range;
}

function readHolding(fields: Fields): Holding {
  return {
    securityId: fields.text("securityId"),
    ticker: fields.text("ticker"),
    name: fields.text("name"),
    units: required(fields.amount("units"), "units"),
    unitPrice: fields.amount("unitPrice"),
    marketValue: fields.amount("marketValue"),
    currency: fields.text("currency"),
    date: fields.day("date"),
  };
}

function readOpenOrder(fields: Fields): OpenOrder {
  return {
    externalId: fields.text("externalId"),
    action: fields.choice("action", ["buy", "sell", "other"]) ?? "other",
    securityId: fields.text("securityId"),
    units: fields.amount("units"),
    limitPrice: fields.amount("limitPrice"),
    date: fields.day("date"),
  };
}

/** AqBanking's record of a security also says how many units are held. */
export function readSecurity(fields: Fields, group: Group): { security: Security; holding?: Holding } {
  const ticker = fields.text("tickerSymbol");
  const name = fields.text("name");
  const id = required(fields.text("uniqueId") ?? ticker ?? name, "the security's uniqueId");
  const price = fields.money("unitPriceValue");
  const date = fields.day("unitPriceDate");
  const shared = { name, ticker, unitPrice: price?.amount, currency: price?.currency ?? group.text("extra/currency") };
  const units = fields.amount("units") ?? ZERO;
  return {
    security: { id, idType: fields.text("nameSpace"), ...shared, priceDate: date },
    holding: units === ZERO ? undefined : { securityId: id, ...shared, units, date },
  };
}
