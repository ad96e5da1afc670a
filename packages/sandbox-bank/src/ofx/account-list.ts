import { aggregate, leaf, type OfxNode, writeOfxDateTime } from "@banking-tool/ofx-wire";
import type { SandboxAccount } from "../ledger/model.ts";
import { accountNode, signedOn } from "./fields.ts";
import type { Session } from "./session.ts";
import { Refused } from "./status.ts";

const ACTIVE = leaf("SVCSTATUS", "ACTIVE");

export function accountListReply(session: Session): OfxNode {
  const { accounts } = signedOn(session);
  const { listsAccounts, billPayStatus } = session.bank.settings;
  if (!listsAccounts) throw new Refused(2000, "Account lists are not supported");
  return aggregate("ACCTINFORS", [
    leaf("DTACCTUP", writeOfxDateTime(session.bank.now())),
    ...accounts.map((account) =>
      aggregate("ACCTINFO", [leaf("DESC", account.name), ...services(account, billPayStatus)]),
    ),
  ]);
}

function services(account: SandboxAccount, billPayStatus: string): OfxNode[] {
  const from = accountNode(account);
  if (account.type === "investment") {
    return [aggregate("INVACCTINFO", [from, leaf("USPRODUCTTYPE", "NORMAL"), leaf("CHECKING", false), ACTIVE])];
  }
  const isCard = account.type === "creditcard";
  const abilities = [leaf("SUPTXDL", true), leaf("XFERSRC", !isCard), leaf("XFERDEST", true)];
  const statements = aggregate(isCard ? "CCACCTINFO" : "BANKACCTINFO", [from, ...abilities, ACTIVE]);
  return account.type === "checking"
    ? [statements, aggregate("BPACCTINFO", [from, leaf("SVCSTATUS", billPayStatus)])]
    : [statements];
}
