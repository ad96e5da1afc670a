import { aggregate, leaf, type OfxChildren, type OfxNode } from "@banking-tool/ofx-wire";
import { type Account, addDays, compactDay, type Day } from "@banking-tool/sdk";
import { accountFrom, familyOf } from "./account-ids.ts";
import type { Login } from "./login.ts";
import { type MessageSet, message, type WrappedMessage } from "./messages.ts";

/** Days of transactions, both included. An absent end is open. */
export interface Period {
  from?: Day;
  to?: Day;
}

const FIRST_VERSION_WITH_PENDING = 220;

/** Asks for an account's balances and positions, and with a period for its transactions too. */
export function statementMessage(login: Login, account: Account, period?: Period): WrappedMessage {
  const start: OfxChildren = [accountFrom(login, account), transactionsWanted(login, period)];
  const family = familyOf(account);
  if (family === "INV") {
    const offers = (part: string): boolean => !login.profile?.services.INVSTMT?.withheld.includes(part);
    const positions = aggregate("INCPOS", [leaf("INCLUDE", offers("POSDNLD"))]);
    return message("INVSTMT", "INVSTMT", [
      ...start,
      leaf("INCOO", offers("OODNLD")),
      positions,
      leaf("INCBAL", offers("BALDNLD")),
    ]);
  }
  const set = family === "CC" ? "CREDITCARD" : "BANK";
  const pending = period && wantsPending(login, set, period) && leaf("INCLUDEPENDING", true);
  return message(set, family === "CC" ? "CCSTMT" : "STMT", [...start, pending]);
}

function transactionsWanted(login: Login, period: Period | undefined): OfxNode {
  if (!period) return aggregate("INCTRAN", [leaf("INCLUDE", false)]);
  const { historyDays, endDate } = login.settings;
  const today = login.host.today();
  const from = period.from ?? (historyDays === undefined ? undefined : addDays(today, -historyDays));
  const to = period.to ?? (endDate ? today : undefined);
  return aggregate("INCTRAN", [
    leaf("DTSTART", from && compactDay(from)),
    // DTEND is the first day left out.
    leaf("DTEND", to && compactDay(addDays(to, 1))),
    leaf("INCLUDE", true),
  ]);
}

function wantsPending({ settings, profile, version, host }: Login, set: MessageSet, { to }: Period): boolean {
  if (to !== undefined && to < host.today()) return false;
  if (settings.pendingRows !== "offered") return settings.pendingRows === "always";
  return version >= FIRST_VERSION_WITH_PENDING && profile?.services[set]?.listsPending === true;
}
