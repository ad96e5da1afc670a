import { entryFields, SOURCE_FIELDS, transactionFields, writeGroup } from "@banking-tool/gwen-db";
import type { AccountDetails, StandingOrder, Transaction } from "@banking-tool/sdk";
import { compactDay } from "@banking-tool/sdk";
import { PERIODS } from "../names.ts";
import { extraGroup, flag } from "./extra.ts";

const DEPTH = 3;
const AQBANKING_NAMES = new Set<string>(SOURCE_FIELDS.map(([name]) => name));

export function transactionGroup(row: Transaction, account: AccountDetails): string {
  const { checkNumber, batchId, returnReason, runningBalance, ownMoney, fee, tags, links } = row;
  const reversal = flag(row.reversal);
  const extra = {
    checkNumber,
    batchId,
    returnReason,
    runningBalance,
    ownMoney,
    fee,
    tags,
    links,
    reversal,
    flag: row.flag,
  };
  const inner = extraGroup(DEPTH + 1, extra, rowParts(row, DEPTH + 2));
  return writeGroup("transaction", DEPTH, transactionFields(row, account), inner);
}

function rowParts({ foreign, trade, corrects, sourceFields = {}, items = [] }: Transaction, depth: number): string {
  let text = "";
  if (foreign) text += writeGroup("foreign", depth, foreign);
  if (trade) text += writeGroup("trade", depth, { ...trade });
  for (const [name, value] of Object.entries(sourceFields)) {
    if (!AQBANKING_NAMES.has(name)) text += writeGroup("sourceField", depth, { name, value });
  }
  if (corrects) text += writeGroup("corrects", depth, corrects);
  for (const item of items)
    text += writeGroup("item", depth, { ...entryFields(item), returnReason: item.returnReason });
  return text;
}

export function standingOrderGroup(order: StandingOrder, account: AccountDetails): string {
  const rhythm = PERIODS.find(({ frequency }) => frequency === order.frequency);
  const variables = {
    type: "standingOrder",
    fiId: order.externalId,
    ...entryFields(order, { ...account, currency: order.currency ?? account.currency }),
    period: rhythm?.period,
    cycle: rhythm?.cycle,
    firstDate: order.firstDate && compactDay(order.firstDate),
    nextDate: order.nextDate && compactDay(order.nextDate),
    lastDate: order.lastDate && compactDay(order.lastDate),
  };
  const extra = extraGroup(DEPTH + 1, { frequency: rhythm ? undefined : order.frequency, count: order.count });
  return writeGroup("transaction", DEPTH, variables, extra);
}
