import { aggregate, leaf, type OfxElement, type OfxNode } from "@banking-tool/ofx-wire";
import { type Day, ZERO } from "@banking-tool/sdk";
import { OPEN_ORDER, positionsOn, SECURITIES } from "../ledger/brokerage.ts";
import type { SandboxPosition, SandboxRow, SandboxSecurity, SandboxTrade } from "../ledger/model.ts";
import { dayIn, monthOf } from "../ledger/month.ts";
import { INSTITUTION } from "../settings.ts";
import { accountNode, dayLeaf, readAccount, signedOn } from "./fields.ts";
import type { Session } from "./session.ts";
import { asOfLeaf, periodLeaves, rowNode, wantedDays } from "./statements.ts";
import { Refused } from "./status.ts";

const SUBACCOUNTS = [leaf("SUBACCTSEC", "CASH"), leaf("SUBACCTFUND", "CASH")];

export function investmentReply(session: Session, request: OfxElement): OfxNode {
  const { bank } = session;
  const { ledger } = signedOn(session);
  const account = readAccount(session, request, 2003);
  const today = bank.today();
  const days = wantedDays(bank, request);
  const positions = request.child("INCPOS")?.flag("INCLUDE") ? positionsOn(today) : [];
  for (const security of SECURITIES) session.securities.add(security);
  return aggregate("INVSTMTRS", [
    asOfLeaf(bank),
    leaf("CURDEF", INSTITUTION.currency),
    accountNode(account),
    days && aggregate("INVTRANLIST", [...periodLeaves(bank, days), ...rowNodes(ledger.rows(account.type, days))]),
    aggregate(
      "INVPOSLIST",
      positions.map((position) => positionNode(position, today)),
    ),
    request.flag("INCBAL") &&
      aggregate("INVBAL", [
        leaf("AVAILCASH", ledger.balance(account.type, today).booked),
        leaf("MARGINBALANCE", ZERO),
        leaf("SHORTBALANCE", ZERO),
      ]),
    request.flag("INCOO") && aggregate("INVOOLIST", [openOrderNode(today)]),
  ]);
}

/** The securities themselves follow in the reply's SECLIST. */
export function noteWantedSecurities(session: Session, request: OfxElement): undefined {
  signedOn(session);
  for (const wanted of request.findAll("SECRQ")) {
    const name = wanted.findText("UNIQUEID") ?? wanted.text("TICKER");
    const security = SECURITIES.find(({ cusip, ticker }) => name === cusip || name === ticker);
    if (!security) throw new Refused(12500);
    session.securities.add(security);
  }
}

export function securityListNode({ bank, securities }: Session): OfxNode {
  const today = bank.today();
  const listed = positionsOn(today).filter(({ security }) => securities.has(security));
  const nodes = listed.map(({ security, unitPrice }) => {
    const names = [leaf("SECNAME", security.name), leaf("TICKER", security.ticker)];
    const price = [leaf("UNITPRICE", unitPrice), dayLeaf("DTASOF", today)];
    return aggregate("STOCKINFO", [aggregate("SECINFO", [securityId(security), ...names, ...price])]);
  });
  return aggregate("SECLIST", nodes);
}

function securityId({ cusip }: SandboxSecurity): OfxNode {
  return aggregate("SECID", [leaf("UNIQUEID", cusip), leaf("UNIQUEIDTYPE", "CUSIP")]);
}

/** The DTD wants all trades before the cash rows. */
function rowNodes(rows: readonly SandboxRow[]): OfxNode[] {
  const trades = rows.flatMap((row) => (row.trade ? tradeNode(row, row.trade) : []));
  const cash = rows.filter((row) => !row.trade);
  return trades.concat(cash.map((row) => aggregate("INVBANKTRAN", [rowNode(row), leaf("SUBACCTFUND", "CASH")])));
}

function tradeNode(row: SandboxRow, { action, security, units, unitPrice }: SandboxTrade): OfxNode {
  const head = [
    aggregate("INVTRAN", [leaf("FITID", row.id), dayLeaf("DTTRADE", row.date), leaf("MEMO", row.memo)]),
    securityId(security),
  ];
  const tail = [leaf("TOTAL", row.amount), ...SUBACCOUNTS];
  if (action === "dividend") return aggregate("INCOME", [...head, leaf("INCOMETYPE", "DIV"), ...tail]);
  const side = action.toUpperCase();
  return aggregate(`${side}STOCK`, [
    aggregate(`INV${side}`, [...head, leaf("UNITS", units), leaf("UNITPRICE", unitPrice), ...tail]),
    leaf(`${side}TYPE`, side),
  ]);
}

function positionNode({ security, units, unitPrice, marketValue }: SandboxPosition, today: Day): OfxNode {
  const position = aggregate("INVPOS", [
    securityId(security),
    leaf("HELDINACCT", "CASH"),
    leaf("POSTYPE", "LONG"),
    leaf("UNITS", units),
    leaf("UNITPRICE", unitPrice),
    leaf("MKTVAL", marketValue),
    dayLeaf("DTPRICEASOF", today),
  ]);
  return aggregate("POSSTOCK", [position]);
}

function openOrderNode(today: Day): OfxNode {
  const order = aggregate("OO", [
    leaf("FITID", `OO${monthOf(today)}`),
    securityId(OPEN_ORDER.security),
    dayLeaf("DTPLACED", dayIn(monthOf(today), 1)),
    leaf("UNITS", OPEN_ORDER.units),
    leaf("SUBACCT", "CASH"),
    leaf("DURATION", "GOODTILCANCEL"),
    leaf("RESTRICTION", "NONE"),
    leaf("LIMITPRICE", OPEN_ORDER.limitPrice),
  ]);
  return aggregate("OOBUYSTOCK", [order, leaf("BUYTYPE", "BUY")]);
}
