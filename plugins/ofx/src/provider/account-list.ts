import type { OfxElement } from "@banking-tool/ofx-wire";
import type { AccountType, DiscoveredAccount } from "@banking-tool/sdk";
import { readAccount } from "../read/account.ts";
import { sourceOf } from "./account-ids.ts";
import { denies } from "./profile.ts";

/** What the account list says that an account can do. What it leaves unsaid is taken as possible. */
export type AccountServices = {
  number: string;
  type?: AccountType;
  /** ACCTTYPE as listed, which for a certificate of deposit is not that of `type`. */
  wireType?: string;
  brokerId?: string;
  listsTransactions: boolean;
  sendsTransfers: boolean;
  takesTransfers: boolean;
  paysBills: boolean;
  /** Bill payment is listed, but only as on offer, applied for or refused. */
  billsInactive?: boolean;
};

export interface ListedAccount {
  account: DiscoveredAccount;
  services: AccountServices;
}

/** Reads an ACCTINFORS. An account that is listed for banking and for bills is given once. */
export function readAccountList(response: OfxElement): ListedAccount[] {
  const listed = new Map<string, ListedAccount>();
  for (const info of response.findAll("ACCTINFO")) {
    for (const entry of info.findAll(/^(BANK|CC|INV|BP)ACCTINFO$/)) {
      const source = sourceOf(entry);
      const number = source?.text("ACCTID");
      if (!source || !number) continue;
      const key = JSON.stringify([source.name, number, source.text("BANKID"), source.text("ACCTTYPE")]);
      const found = listed.get(key) ?? readListed(number, source, info.text("DESC") ?? info.text("NAME"));
      Object.assign(found.services, readServices(entry));
      listed.set(key, found);
    }
  }
  return [...listed.values()];
}

function readListed(number: string, source: OfxElement, name: string | undefined): ListedAccount {
  const wireType = source.text("ACCTTYPE")?.toUpperCase();
  const details = readAccount(source);
  const brokerId = source.text("BROKERID");
  const branchId = source.text("BRANCHID");
  return {
    account: { ...details, name, settings: branchId ? { branchId } : {} },
    services: {
      number,
      type: details.type,
      wireType,
      brokerId,
      listsTransactions: true,
      sendsTransfers: false,
      takesTransfers: true,
      paysBills: false,
    },
  };
}

function readServices(entry: OfxElement): Partial<AccountServices> {
  const status = entry.text("SVCSTATUS") ?? entry.text("SVCSTATUS2") ?? "ACTIVE";
  const isActive = status.toUpperCase() === "ACTIVE";
  if (entry.name === "BPACCTINFO") return { paysBills: isActive, billsInactive: !isActive };
  // Statements are tried whatever the status, since asking for one can do no harm.
  return {
    listsTransactions: !denies(entry, "SUPTXDL"),
    sendsTransfers: isActive && !denies(entry, "XFERSRC"),
    takesTransfers: !denies(entry, "XFERDEST"),
  };
}
