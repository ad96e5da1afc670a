import {
  aggregate,
  leaf,
  type OfxElement,
  type OfxNode,
  readOfxDateTime,
  writeOfxDateTime,
} from "@banking-tool/ofx-wire";
import { type Amount, addDays, compactDay, type Day, type DayRange } from "@banking-tool/sdk";
import type { Bank } from "../bank.ts";
import type { SandboxRow } from "../ledger/model.ts";
import { INSTITUTION } from "../settings.ts";
import { accountNode, dayLeaf, readAccount, readDay, signedOn } from "./fields.ts";
import type { Session } from "./session.ts";
import { Refused } from "./status.ts";
import { replyName } from "./wrapper.ts";

/** Answers STMTRQ and CCSTMTRQ. The balances are today's, whatever range is asked for. */
export function statementReply(session: Session, request: OfxElement): OfxNode {
  const { bank } = session;
  const { ledger } = signedOn(session);
  const account = readAccount(session, request, 2003);
  const days = wantedDays(bank, request);
  const { booked, available } = ledger.balance(account.type, bank.today());
  const listsPending = bank.settings.listsPending && request.flag("INCLUDEPENDING");
  return aggregate(replyName(request), [
    leaf("CURDEF", INSTITUTION.currency),
    accountNode(account),
    days && aggregate("BANKTRANLIST", [...periodLeaves(bank, days), ...ledger.rows(account.type, days).map(rowNode)]),
    listsPending &&
      aggregate("BANKTRANLISTP", [asOfLeaf(bank), ...ledger.holds(account.type, bank.today()).map(pendingNode)]),
    balanceNode("LEDGERBAL", booked, bank),
    balanceNode("AVAILBAL", available, bank),
  ]);
}

/** Undefined when the request wants no rows. */
export function wantedDays(bank: Bank, request: OfxElement): DayRange | undefined {
  const wanted = request.child("INCTRAN");
  if (!wanted?.flag("INCLUDE")) return undefined;
  const from = readDay(wanted, "DTSTART");
  const end = readDay(wanted, "DTEND");
  if (from && end && end < from) throw new Refused(2027);
  return bank.knownDays({ from, to: end && lastDayBefore(end, wanted.text("DTEND") ?? "") });
}

/** DTEND is exclusive, so midnight leaves its own day out. */
function lastDayBefore(end: Day, written: string): Day {
  return (readOfxDateTime(written)?.time ?? "00:00:00") === "00:00:00" ? addDays(end, -1) : end;
}

export function periodLeaves(bank: Bank, { from, to }: DayRange): OfxNode[] {
  const midnight = (day: Day): string => `${compactDay(day)}000000`;
  const end = to === bank.today() ? writeOfxDateTime(bank.now()) : midnight(addDays(to, 1));
  return [leaf("DTSTART", from <= to ? midnight(from) : end), leaf("DTEND", end)];
}

export function asOfLeaf(bank: Bank): OfxNode {
  return leaf("DTASOF", writeOfxDateTime(bank.now()));
}

export function rowNode(row: SandboxRow): OfxNode {
  return aggregate("STMTTRN", [
    leaf("TRNTYPE", row.type),
    dayLeaf("DTPOSTED", row.date),
    leaf("TRNAMT", row.amount),
    leaf("FITID", row.id),
    leaf("SRVRTID", row.paymentId),
    leaf("CHECKNUM", row.checkNumber),
    leaf("NAME", row.payee),
    leaf("MEMO", row.memo),
  ]);
}

function pendingNode(row: SandboxRow): OfxNode {
  return aggregate("STMTTRNP", [
    leaf("TRNTYPE", row.type),
    dayLeaf("DTTRAN", row.date),
    leaf("TRNAMT", row.amount),
    leaf("NAME", row.payee),
    leaf("MEMO", row.memo),
  ]);
}

function balanceNode(name: string, amount: Amount, bank: Bank): OfxNode {
  return aggregate(name, [leaf("BALAMT", amount), asOfLeaf(bank)]);
}
