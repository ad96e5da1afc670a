import { type Amount, absoluteAmount, multiplyAmounts, negateAmount } from "@banking-tool/sdk";
import type { LotChange } from "../../investments/booking.ts";
import { type LotMethod, perUnit } from "../../investments/lots.ts";
import { type SecurityHistory, securitiesOf } from "../../investments/positions.ts";
import type { Dialect } from "../book.ts";
import type { Cost, NewPosting, Price } from "../entry.ts";
import { unaliased, type WrittenPosting } from "../journal.ts";
import { legalCommodity } from "../names.ts";
import type { Comparison } from "./comparison.ts";
import type { AccountMapping } from "./mappings.ts";

/** One security of one bank account, as the journal has it. */
export interface HeldSecurity {
  security: SecurityHistory;
  dialect: Dialect;
  account: string;
  commodity: string;
  /** How the journal writes the currency in which it is traded. */
  currency: string;
  written: WrittenPosting[];
  method: LotMethod;
  /** Whether Beancount can be left to pick the lots of a sale. */
  picksLots: boolean;
  /** An account that is none of the banks', and in which the journal keeps the security. */
  elsewhere?: string;
}

export function heldSecurities(comparison: Comparison, mapping: AccountMapping): HeldSecurity[] {
  const { book, journal, naming, bankNames } = comparison;
  const securities = securitiesOf(mapping.account);
  if (securities.length === 0) return [];
  const isBelow = (parent: string, account: string): boolean =>
    `${account}:`.startsWith(`${unaliased(journal, parent)}:`);
  return securities.map((security) => {
    const currency = mapping.commodity(security.currency);
    const symbol = legalCommodity(security.symbol);
    const commodity = [currency, security.currency, "XXX"].includes(symbol) ? `${symbol}-UNITS` : symbol;
    const posted = comparison
      .postingsIn(commodity)
      .filter(({ account }) => naming.rootOf(account) === "Assets" || isBelow(mapping.name, account));
    const usual = naming.legal(`${mapping.name}:${commodity}`, "Assets");
    const used = posted.map(({ account }) => account).filter((account) => isBelow(mapping.name, account));
    const account = used.includes(unaliased(journal, usual)) ? usual : (used.at(-1) ?? usual);
    const open = journal.opened.get(account);
    const stated = (open && (open.booking ?? journal.booking))?.toLowerCase();
    const method = stated === "fifo" || stated === "lifo" ? stated : (mapping.account.lotMethod ?? "fifo");
    const foreign = posted.find((posting) => ![...bankNames].some((name) => isBelow(name, posting.account)));
    return {
      ...{ security, dialect: book.dialect, account, commodity, currency, method },
      written: posted.filter((posting) => posting.account === unaliased(journal, account)),
      picksLots: !open || stated === method,
      elsewhere: used.length === 0 ? foreign?.account : undefined,
    };
  });
}

/** The changes in the dialect's own terms. Units without any value come from the `source` account, or go there. */
export function lotPostings(held: HeldSecurity, changes: readonly LotChange[], source: string): NewPosting[] {
  const { account, commodity, currency, dialect, method } = held;
  const priceOf = (total: Amount, units: Amount): Price => {
    const each = perUnit(total, units);
    const isExact = absoluteAmount(multiplyAmounts(each, units)) === absoluteAmount(total);
    return { amount: isExact ? each : absoluteAmount(total), commodity: currency, per: isExact ? "unit" : "total" };
  };
  return changes.flatMap((change): NewPosting[] => {
    const { units, unitCost, value, proceeds, date, closes, isTraded } = change;
    const posting = { account, amount: units, commodity, lotMethod: method };
    if (!value) return [posting, { account: source, amount: negateAmount(units), commodity }];
    // hledger keeps no lots, and Ledger makes a purchase's from its price.
    const isPlain = dialect === "hledger" || (dialect === "ledger" && isTraded && !closes);
    if (!unitCost || isPlain) return [{ ...posting, price: priceOf(value, units) }];
    const sold = proceeds && priceOf(proceeds, units);
    if (dialect === "ledger") {
      return [{ ...posting, cost: { price: priceOf(value, units), date }, price: sold ?? priceOf(value, units) }];
    }
    // Beancount forgives a rounded cost only as far as the cash is rounded too.
    const isFine = isTraded && /\.\d{5}/.test(value);
    const price: Price = isFine ? priceOf(value, units) : { amount: unitCost, commodity: currency, per: "unit" };
    const named: Cost = closes && change.isRounded ? { date } : { price, date: isTraded && !closes ? undefined : date };
    return [{ ...posting, cost: closes && held.picksLots ? {} : named, price: sold }];
  });
}
