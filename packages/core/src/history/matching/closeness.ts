import { type Amount, absoluteAmount, compareAmounts, isNegative, multiplyAmounts } from "@banking-tool/sdk";

/** From half the hold to double. */
export const ROUGHLY = 1;
/** A little more than the hold. */
export const TIP = 2;
const EQUAL = 3;

/** How near a final amount is to its hold, as one of the grades above; 0 if it is far off. */
export function amountCloseness(hold: Amount, final: Amount): number {
  if (hold === final) return EQUAL;
  if (isWithin(final, hold, "1", "1.35")) return TIP;
  return isWithin(final, hold, "0.5", "2") ? ROUGHLY : 0;
}

/** Whether `amount` lies between two multiples of `base`, with the same sign. */
export function isWithin(amount: Amount, base: Amount, least: string, most: string): boolean {
  const against = (factor: string): number =>
    compareAmounts(absoluteAmount(amount), multiplyAmounts(absoluteAmount(base), factor as Amount));
  return isNegative(amount) === isNegative(base) && against(least) >= 0 && against(most) <= 0;
}

/** Prices like these are met again and again. */
export function isRound(amount: Amount): boolean {
  return /\.(0+|50*)$/.test(amount);
}
