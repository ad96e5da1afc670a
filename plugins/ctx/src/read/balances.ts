import type { Group, Money } from "@banking-tool/gwen-db";
import { type Balance, dayAt, FormatError, quote, toDay } from "@banking-tool/sdk";
import { BALANCE_TYPES, balanceTypeOf } from "../names.ts";
import { Fields, readGroup } from "./fields.ts";

/** A balance as the file has it: AqBanking writes one even when the bank gave no amount or day. */
type Found = Partial<Balance> & Pick<Balance, "type">;

const OUR_TYPES = BALANCE_TYPES.map(([, type]) => type);

/** The balances of an accountInfo group. */
export function readBalances(account: Group, warn: (line: number, message: string) => void): Balance[] {
  const groups = account.groups("balanceList/balance");
  const balances: Balance[] = [];
  const add = (line: number, { amount, date, ...rest }: Found): void => {
    if (amount && date) balances.push({ ...rest, amount, date });
    else if (amount) warn(line, "a balance without a date is left out");
  };
  for (const group of groups) add(group.line, readGroup(group, readBalance));
  for (const status of account.groups("statusList/status")) {
    for (const found of readGroup(status, readOldStatus)) add(status.line, found);
  }
  // AqBanking calls an MT940 closing balance "noted". A real noted balance comes beside a booked one.
  const isOurs = groups.some((group) => group.group("extra"));
  if (isOurs || balances.some(({ type }) => type === "booked")) return balances;
  return balances.map((balance) => (balance.type === "available" ? { ...balance, type: "booked" } : balance));
}

function readBalance(fields: Fields, group: Group): Found {
  const extra = new Fields(group.group("extra"));
  const time = extra.text("time");
  if (time && !/^\d\d:\d\d$/.test(time)) throw new FormatError("bad-field", `${quote(time)} is not a time`);
  const type = extra.choice("type", OUR_TYPES) ?? balanceTypeOf(fields.text("type") ?? "") ?? "other";
  return { type, ...fields.money("value"), date: fields.day("date"), time };
}

function readOldStatus(fields: Fields, status: Group): Found[] {
  const booked = new Fields(status.group("bookedBalance"));
  const noted = new Fields(status.group("notedBalance"));
  const statusTime = fields.integer("time") || booked.integer("time");
  return [
    oldBalance("booked", booked.money("value"), booked.integer("time") || statusTime),
    oldBalance("available", noted.money("value"), noted.integer("time") || statusTime),
    oldBalance("limit", fields.money("bankLine"), statusTime),
    oldBalance("other", fields.money("disposable"), statusTime),
  ];
}

function oldBalance(type: Balance["type"], money: Money | undefined, epochSeconds: number | undefined): Found {
  if (!epochSeconds) return { type, ...money };
  const instant = new Date(epochSeconds * 1000);
  return { type, ...money, date: toDay(dayAt(instant)), time: instant.toISOString().slice(11, 16) };
}
