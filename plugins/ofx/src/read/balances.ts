import { type OfxElement, readOfxDateTime } from "@banking-tool/ofx-wire";
import { type Balance, ZERO } from "@banking-tool/sdk";
import { NO_BALANCE_DATE } from "../vocabulary.ts";
import { attempt, type Source } from "./source.ts";

interface Place {
  type: Balance["type"];
  /** The aggregate around the amount. OFC has none. */
  holder?: string;
  amount: string;
}

const PLACES: readonly Place[] = [
  { type: "booked", holder: "LEDGERBAL", amount: "BALAMT" },
  { type: "booked", holder: "PRINBAL", amount: "BALAMT" },
  { type: "available", holder: "AVAILBAL", amount: "BALAMT" },
  { type: "available", holder: "INVBAL", amount: "AVAILCASH" },
  { type: "booked", amount: "LEDGER" },
];

const PLACEHOLDER_DATE = new RegExp(`^(?:000[012]|1900|${NO_BALANCE_DATE})`);

export function readBalances(statement: OfxElement, source: Source): Balance[] {
  return PLACES.flatMap((place) => attempt(source, () => readBalance(place, statement, source)) ?? []);
}

function readBalance(place: Place, statement: OfxElement, { fields, warn }: Source): Balance | undefined {
  const { type } = place;
  const holder = place.holder ? statement.find(place.holder) : statement;
  const amount = holder && fields.balance(holder, place.amount);
  if (!holder || !amount) return undefined;
  const dated = [holder.child("DTASOF"), statement.child("DTASOF"), statement.find("DTEND")].find(
    (leaf) => leaf?.value,
  );
  if (dated && !PLACEHOLDER_DATE.test(dated.value)) {
    return { type, amount, date: fields.dayIn(dated), time: readOfxDateTime(dated.value)?.time?.slice(0, 5) };
  }
  if (amount !== ZERO) warn(`the ${type} balance of ${amount} has no date and was left out`);
  return undefined;
}
