import { negateAmount, parseAmount } from "@banking-tool/sdk";
import { Dice } from "./dice.ts";
import type { Draft } from "./model.ts";
import { dayIn, lengthOf, type Month } from "./month.ts";

type Shop = readonly [name: string, low: number, high: number];

const CARD_SHOPS: readonly [Shop, ...Shop[]] = [
  ["Luigi's Trattoria", 24, 78],
  ["Maple Street Fuel", 28, 56],
  ["Page & Quill Books", 9, 42],
  ["Hilltop Pharmacy", 6, 38],
  ["Riverside Cinema", 14, 36],
  ["Northside Hardware", 7, 85],
  ["Metro Transit", 2, 11],
  ["Golden Noodle House", 13, 44],
];

const DEBIT_SHOPS: readonly [Shop, ...Shop[]] = [
  ["Green Valley Grocer", 38, 135],
  ["Green Valley Grocer", 12, 60],
  ["Sunrise Bakery", 5, 19],
  ["Farmers Market", 14, 48],
];

/** One purchase in every run of `spacing` days. */
function purchases(dice: Dice, month: Month, shops: readonly [Shop, ...Shop[]], spacing: number): Draft[] {
  return Array.from({ length: Math.ceil(lengthOf(month) / spacing) }, (_, index) => {
    const [payee, low, high] = dice.pick(shops);
    return {
      date: dayIn(month, 1 + index * spacing),
      amount: negateAmount(dice.dollars(low, high)),
      type: "POS",
      payee,
      memo: "Card purchase",
    };
  });
}

/** Every second day has one, so that some hold is always pending. */
export function cardCharges(seed: string, month: Month): Draft[] {
  const subscription = { date: dayIn(month, 12), amount: parseAmount("-15.99"), type: "DEBIT", payee: "Streamly" };
  return [...purchases(new Dice(seed, "card", month), month, CARD_SHOPS, 2), subscription];
}

/** What goes through the checking account, but for transfers within the bank. */
export function householdRows(seed: string, month: Month): Draft[] {
  const dice = new Dice(seed, "checking", month);
  const row = (day: number, type: string, payee: string, amount: string, memo: string): Draft => ({
    date: dayIn(month, day),
    amount: parseAmount(amount),
    type,
    payee,
    memo,
  });
  const coffee = row(9, "POS", "Corner Coffee", "-4.50", "Card purchase");
  return [
    row(1, "DIRECTDEP", "Northwind Payroll", "1025.00", "Salary"),
    row(15, "DIRECTDEP", "Northwind Payroll", "1025.00", "Salary"),
    { ...row(3, "CHECK", "Oak Lane Properties", "-1650.00", "Rent"), checkNumber: String(1000 + (month % 1000)) },
    row(6, "DIRECTDEBIT", "City Power & Light", `-${dice.dollars(62, 148)}`, "Electricity"),
    row(18, "DIRECTDEBIT", "Fiberline Internet", "-59.99", "Internet"),
    row(20, "DIRECTDEBIT", "Harbor Mutual Insurance", "-212.40", "Auto and home"),
    row(dice.roll(10, 24), "ATM", "ATM Main Street", `-${20 * dice.roll(2, 8)}`, "Cash withdrawal"),
    coffee,
    coffee,
    ...purchases(dice, month, DEBIT_SHOPS, 3),
    ...(month % 12 === 11 ? [row(14, "DIRECTDEBIT", "County Treasurer", "-3240.00", "Property tax")] : []),
  ];
}
