import { type Balance, FormatError } from "@banking-tool/sdk";
import { codeAt, type Element, find, findAll } from "../xml/element.ts";
import { readMoment, readSignedMoney } from "./values.ts";

export interface CodedBalance {
  /** Such as `CLBD`. */
  code: string | undefined;
  balance: Balance;
}

const TYPES = new Map<string | undefined, Balance["type"]>([
  ["OPBD", "opening"],
  ["PRCD", "opening"],
  ["CLBD", "booked"],
  ["CLAV", "available"],
  ["ITAV", "available"],
  ["ITBD", "interim"],
  ["FWAV", "forward"],
]);

export function readBalances(statement: Element): CodedBalance[] {
  return findAll(statement, "Bal").map(readBalance);
}

function readBalance(element: Element): CodedBalance {
  const code = codeAt(element, "Tp/CdOrPrtry/Cd", "Tp/Cd", "Tp/CdOrPrtry/Prtry", "Tp/Prtry");
  const { amount, currency } = readSignedMoney(element);
  const moment = readMoment(find(element, "Dt"));
  if (!moment) throw new FormatError("bad-date", "the balance has no date", { line: element.line });
  // A balance carried from one page to the next holds at neither end of a day.
  const isCarried = codeAt(element, "Tp/SubTp/Cd") === "INTM";
  const type = isCarried ? "interim" : (TYPES.get(code) ?? "other");
  return { code, balance: { type, amount, currency, date: moment.day, time: moment.time } };
}
