import type { OfxElement } from "@banking-tool/ofx-wire";
import {
  absoluteAmount,
  type Holding,
  negateAmount,
  type OpenOrder,
  type Security,
  type Statement,
} from "@banking-tool/sdk";
import { dayIfReadable, type Fields, ownCurrency, transactionId } from "./fields.ts";

export function readHolding(position: OfxElement, fields: Fields, currency: string | undefined): Holding {
  const units = fields.requiredAmount(position, "UNITS");
  return {
    securityId: position.findText("UNIQUEID"),
    units: position.text("POSTYPE")?.toUpperCase() === "SHORT" ? negateAmount(absoluteAmount(units)) : units,
    unitPrice: fields.amountIfReadable(position, "UNITPRICE"),
    marketValue: fields.amountIfReadable(position, "MKTVAL"),
    currency: ownCurrency(position) ?? currency,
    date: dayIfReadable(position, "DTPRICEASOF"),
  };
}

export function readOpenOrder(element: OfxElement, fields: Fields): OpenOrder {
  const order = element.child("OO") ?? element;
  return {
    externalId: transactionId(order),
    action: element.name.startsWith("OOBUY") ? "buy" : element.name.startsWith("OOSELL") ? "sell" : "other",
    securityId: order.findText("UNIQUEID"),
    units: fields.amountIfReadable(order, "UNITS"),
    limitPrice: fields.amountIfReadable(order, "LIMITPRICE"),
    date: dayIfReadable(order, "DTPLACED"),
  };
}

/** The document's security list, by id. */
export function readSecurities(root: OfxElement, fields: Fields): Map<string, Security> {
  const securities = new Map<string, Security>();
  for (const info of root.findAll("SECINFO")) {
    const id = info.findText("UNIQUEID");
    if (!id) continue;
    securities.set(id, {
      id,
      idType: info.findText("UNIQUEIDTYPE"),
      name: info.text("SECNAME"),
      ticker: info.text("TICKER"),
      unitPrice: fields.amountIfReadable(info, "UNITPRICE"),
      currency: ownCurrency(info),
      priceDate: dayIfReadable(info, "DTASOF"),
    });
  }
  return securities;
}

/** Gives trades and holdings the name and ticker of their security. */
export function nameSecurities(statement: Statement, securities: ReadonlyMap<string, Security>): void {
  const name = (item: Pick<Holding, "securityId" | "name" | "ticker">): void => {
    const security = securities.get(item.securityId ?? "");
    item.name = security?.name;
    item.ticker = security?.ticker;
  };
  statement.holdings?.forEach(name);
  for (const row of statement.transactions) {
    if (!row.trade) continue;
    name(row.trade);
    row.payee = row.trade.name;
  }
}
