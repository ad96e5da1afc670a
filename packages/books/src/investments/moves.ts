import {
  type Amount,
  absoluteAmount,
  addDays,
  compareDays,
  type Day,
  isNegative,
  negateAmount,
} from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import type { Line, Register } from "../lines.ts";
import { bookTrade } from "./booking.ts";
import { Lots, unitsIn } from "./lots.ts";
import { openingLots, type SecurityHistory, securitiesOf, unitsMoved } from "./positions.ts";
import { unitsOf } from "./postings.ts";

/** From one broker to another, units can take weeks. The taker may book them a little before the giver. */
const TRANSIT_DAYS = { before: 5, after: 45 };

/** The units of one security that left or reached a depot on one day, without a trade. */
interface Move {
  depot: Register;
  security: SecurityHistory;
  date: Day;
  lines: Line[];
  units: Amount;
}

/** Lets units that went from one of the user's depots to another keep their days and their cost. */
export function markMovedLots(registers: readonly Register[]): void {
  const depots = registers.filter(({ lines }) => lines.some(isMove));
  if (depots.length < 2) return;
  const moves = depots.flatMap(movesOf).sort((a, b) => compareDays(a.date, b.date));
  const arrivals = groupBy(moves, ({ units }) => (isNegative(units) ? undefined : units));
  for (const out of moves.filter(({ units }) => isNegative(units))) {
    const into = arrivals.get(absoluteAmount(out.units))?.find((each) => !each.lines[0]?.carried && fits(out, each));
    if (into) carry(out, into);
  }
}

function isMove({ row }: Line): boolean {
  return row.trade?.action === "transfer";
}

/** A broker may list a move lot by lot. */
function movesOf(depot: Register): Move[] {
  return securitiesOf(depot).flatMap((security) => {
    const byDay = groupBy(security.lines.filter(isMove), ({ row }) => `${row.date} ${isNegative(unitsOf(row))}`);
    return [...byDay.values()].flatMap((lines) =>
      lines
        .slice(0, 1)
        .map(({ row }) => ({ depot, security, date: row.date, lines, units: unitsMoved(lines, undefined) })),
    );
  });
}

function fits(out: Move, into: Move): boolean {
  const [given, taken] = [out.security, into.security];
  const isSame =
    given.symbol === taken.symbol || (given.securityId !== undefined && given.securityId === taken.securityId);
  const isInTime =
    addDays(out.date, -TRANSIT_DAYS.before) <= into.date && into.date <= addDays(out.date, TRANSIT_DAYS.after);
  return out.depot !== into.depot && isSame && isInTime && given.currency === taken.currency;
}

function carry(out: Move, into: Move): void {
  const { security, depot, lines } = out;
  const held = openingLots(security, depot.lotMethod);
  const moved = new Lots();
  for (const line of security.lines) {
    if (line.row.date > out.date) break;
    if (!lines.includes(line)) bookTrade(held, line);
    else for (const lot of held.take(unitsOf(line.row))) moved.add({ ...lot, units: negateAmount(lot.units) });
  }
  if (unitsIn(moved.held) !== into.units) return;
  for (const line of into.lines) {
    line.carried = moved
      .take(negateAmount(unitsOf(line.row)))
      .map((lot) => ({ ...lot, units: negateAmount(lot.units) }));
  }
}
