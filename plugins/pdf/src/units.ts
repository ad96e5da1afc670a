import { type Amount, parseAmount } from "@banking-tool/sdk";

// Many readings of a statement are summed, and whole numbers add fastest.
const PLACES = 6;

/** In millionths. Finer digits are no money. */
export function unitsOf(amount: Amount): bigint {
  const [whole = "", fraction = ""] = amount.split(".");
  return BigInt(whole + fraction.padEnd(PLACES, "0").slice(0, PLACES));
}

export function amountOf(units: bigint): Amount {
  const digits = String(units < 0n ? -units : units).padStart(PLACES + 1, "0");
  return parseAmount(`${units < 0n ? "-" : ""}${digits.slice(0, -PLACES)}.${digits.slice(-PLACES)}`);
}
