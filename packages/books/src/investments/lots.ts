import {
  type Amount,
  absoluteAmount,
  addAmounts,
  compareAmounts,
  compareDays,
  type Day,
  divideAmounts,
  isNegative,
  multiplyAmounts,
  negateAmount,
  subtractAmounts,
  sumAmounts,
  ZERO,
} from "@banking-tool/sdk";

/** Which lots a sale takes: the oldest or the newest. */
export const LOT_METHODS = ["fifo", "lifo"] as const;

export type LotMethod = (typeof LOT_METHODS)[number];

/** Units that came together. They are negative if they were sold short. */
export interface Lot {
  date: Day;
  units: Amount;
  /** Absent where no statement says what they cost. */
  unitCost?: Amount;
  /** The cost was worked out from a total that a journal gives, and its program has other decimals. */
  isRounded?: boolean;
}

const UNIT_DECIMALS = 8;

export function unitsIn(lots: readonly Pick<Lot, "units">[]): Amount {
  return sumAmounts(lots.map(({ units }) => units));
}

/** Of the lots whose cost is known, and not rounded. */
export function costOf(lots: readonly Lot[]): Amount {
  return sumAmounts(lots.map(({ units, unitCost = ZERO }) => multiplyAmounts(units, unitCost)));
}

/** With so many decimals that the units come to the total again, to far less than a cent. */
export function perUnit(total: Amount, units: Amount): Amount {
  return absoluteAmount(divideAmounts(total, units, Math.max(UNIT_DECIMALS, units.indexOf(".") + 5)));
}

/** What one account holds of one security. */
export class Lots {
  readonly #method: LotMethod;
  /** In the order in which they are sold. */
  #lots: Lot[] = [];

  constructor(method: LotMethod = "fifo") {
    this.#method = method;
  }

  get held(): readonly Lot[] {
    return this.#lots;
  }

  add(lot: Lot): void {
    if (lot.units === ZERO) return;
    const order = this.#method === "fifo" ? 1 : -1;
    const at = this.#lots.findLastIndex(({ date }) => order * compareDays(date, lot.date) <= 0);
    // Beancount keeps units of one day and cost as one lot, and sells them together.
    const twin = this.#lots.findLastIndex(({ date, unitCost }) => date === lot.date && unitCost === lot.unitCost);
    const same = this.#lots[twin];
    if (same) this.#lots[twin] = { ...lot, units: addAmounts(same.units, lot.units) };
    else this.#lots.splice(at + 1, 0, lot);
  }

  /** Takes as much of a change as there are lots that it reduces. The parts are signed like the change. */
  take(change: Amount, fits: (lot: Lot) => boolean = () => true): Lot[] {
    const taken: Lot[] = [];
    let rest = change;
    for (const [index, lot] of this.#lots.entries()) {
      if (rest === ZERO) break;
      if (isNegative(lot.units) === isNegative(change) || !fits(lot)) continue;
      const units =
        compareAmounts(absoluteAmount(rest), absoluteAmount(lot.units)) < 0 ? rest : negateAmount(lot.units);
      taken.push({ ...lot, units });
      this.#lots[index] = { ...lot, units: addAmounts(lot.units, units) };
      rest = subtractAmounts(rest, units);
    }
    if (taken.length > 0) this.#lots = this.#lots.filter(({ units }) => units !== ZERO);
    return taken;
  }

  /** Spreads the lots' cost over `units` new ones, less the share of a `fraction` that was paid out. Days stay. */
  split(units: Amount, fraction: Amount): { closed: Lot[]; opened: Lot[] } {
    const before = this.#lots;
    const held = unitsIn(before);
    let rest = units;
    const opened = before.map((lot, index): Lot => {
      const share =
        index === before.length - 1 ? rest : divideAmounts(multiplyAmounts(lot.units, units), held, UNIT_DECIMALS);
      rest = subtractAmounts(rest, share);
      if (!lot.unitCost || share === ZERO) return { ...lot, units: share };
      const kept = divideAmounts(multiplyAmounts(costOf([lot]), units), addAmounts(units, fraction), 2 * UNIT_DECIMALS);
      return { date: lot.date, units: share, unitCost: perUnit(kept, share) };
    });
    this.#lots = opened.filter((lot) => lot.units !== ZERO);
    return { closed: before.map((lot) => ({ ...lot, units: negateAmount(lot.units) })), opened: [...this.#lots] };
  }
}
