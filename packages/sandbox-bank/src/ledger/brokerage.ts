import { type Amount, type Day, multiplyAmounts, negateAmount, parseAmount, sumAmounts } from "@banking-tool/sdk";
import { Dice } from "./dice.ts";
import type { Draft, SandboxPosition, SandboxSecurity } from "./model.ts";
import { dayIn, type Month, monthOf } from "./month.ts";

interface Listing {
  security: SandboxSecurity;
  /** Its price stays within a tenth above this many dollars. */
  floor: number;
  /** Held at the start of every quarter. */
  units: string;
  /** Bought in a quarter's first month and sold in its second. */
  lot: string;
  dividend: string;
}

const ACME: Listing = {
  security: { cusip: "00999A107", ticker: "ACME", name: "Acme Industries Inc" },
  floor: 60,
  units: "120",
  lot: "5",
  dividend: "0.35",
};

const INDEX_FUND: Listing = {
  security: { cusip: "00999B105", ticker: "WIDE", name: "Wide Market Index ETF" },
  floor: 210,
  units: "48",
  lot: "2",
  dividend: "0.92",
};

const LISTINGS = [ACME, INDEX_FUND];

export const SECURITIES = LISTINGS.map((listing) => listing.security);

/** A limit order below any price that the share reaches, so it stays open. */
export const OPEN_ORDER = { security: ACME.security, units: parseAmount("10"), limitPrice: parseAmount("55") };

function priceOn(listing: Listing, day: Day): Amount {
  return new Dice(listing.security.ticker, day).dollars(listing.floor, listing.floor + listing.floor / 10);
}

function trade(listing: Listing, date: Day, action: "buy" | "sell"): Draft {
  const { security } = listing;
  const units = parseAmount(action === "buy" ? listing.lot : `-${listing.lot}`);
  const unitPrice = priceOn(listing, date);
  return {
    date,
    amount: negateAmount(multiplyAmounts(units, unitPrice)),
    type: action === "buy" ? "DEBIT" : "CREDIT",
    payee: security.name,
    memo: `${action === "buy" ? "Bought" : "Sold"} ${listing.lot} ${security.ticker}`,
    trade: { action, security, units, unitPrice },
  };
}

function dividend({ security, units, dividend }: Listing, date: Day): Draft {
  return {
    date,
    amount: multiplyAmounts(parseAmount(units), parseAmount(dividend)),
    type: "DIV",
    payee: security.name,
    memo: `Dividend ${security.ticker}`,
    trade: { action: "dividend", security },
  };
}

export function tradesIn(month: Month): Draft[] {
  return LISTINGS.map((listing, index) => {
    const date = dayIn(month, 8 + 7 * index);
    return month % 3 === 2 ? dividend(listing, date) : trade(listing, date, month % 3 === 0 ? "buy" : "sell");
  });
}

export function positionsOn(day: Day): SandboxPosition[] {
  const quarter = monthOf(day) - (monthOf(day) % 3);
  const trades = [...tradesIn(quarter), ...tradesIn(quarter + 1)].filter((row) => row.date <= day);
  return LISTINGS.map((listing) => {
    const { security } = listing;
    const changes = trades.flatMap((row) => (row.trade?.security === security && row.trade.units) || []);
    const units = sumAmounts([parseAmount(listing.units), ...changes]);
    const unitPrice = priceOn(listing, day);
    return { security, units, unitPrice, marketValue: multiplyAmounts(units, unitPrice) };
  });
}
