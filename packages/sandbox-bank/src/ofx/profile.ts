import { aggregate, leaf, type OfxNode, writeOfxDateTime } from "@banking-tool/ofx-wire";
import { type BankSettings, INSTITUTION } from "../settings.ts";
import type { Session } from "./session.ts";
import { Refused } from "./status.ts";

export const OFX_PATH = "/ofx";
const REALM = "Sandbox";
const CUT_OFF_TIME = "235959";

function leaves(fields: Record<string, string | number | boolean | undefined>): OfxNode[] {
  return Object.entries(fields).map(([name, value]) => leaf(name, value));
}

const TRANSFERS = aggregate(
  "XFERPROF",
  leaves({
    PROCENDTM: CUT_OFF_TIME,
    CANSCHED: true,
    CANRECUR: true,
    CANMODXFERS: false,
    CANMODMDLS: false,
    MODELWND: 0,
    DAYSWITH: 0,
    DFLTDAYSTOPAY: 0,
  }),
);

const BILL_PAYMENTS = leaves({
  PROCENDTM: CUT_OFF_TIME,
  MODELWND: 0,
  POSTPROCWND: 90,
  STSVIAMODS: true,
  PMTBYADDR: true,
  PMTBYXFER: true,
  PMTBYPAYEEID: true,
  CANADDPAYEE: true,
  HASEXTDPMT: false,
  CANMODPMTS: false,
  CANMODMDLS: false,
  DIFFFIRSTPMT: false,
  DIFFLASTPMT: false,
});

export function profileReply(session: Session): OfxNode {
  const { bank, customer } = session;
  if (bank.settings.profile === "nobody") throw new Refused(2000, "Profile requests are not supported");
  if (bank.settings.profile === "customers" && !customer) throw new Refused(15500);
  return aggregate("PROFRS", [
    aggregate("MSGSETLIST", messageSets(session)),
    aggregate("SIGNONINFOLIST", [signOnInfo(bank.settings)]),
    ...leaves({
      DTPROFUP: writeOfxDateTime(bank.now()),
      FINAME: INSTITUTION.name,
      ADDR1: "1 Loopback Road",
      CITY: "Springfield",
      STATE: "IL",
      POSTALCODE: "62701",
      COUNTRY: "USA",
    }),
  ]);
}

function messageSets({ bank, version }: Session): OfxNode[] {
  const { settings } = bank;
  const core = aggregate(
    "MSGSETCORE",
    leaves({
      VER: 1,
      URL: settings.profileUrl ?? bank.origin + OFX_PATH,
      OFXSEC: "NONE",
      TRANSPSEC: true,
      SIGNONREALM: REALM,
      LANGUAGE: "ENG",
      SYNCMODE: settings.sync === "full" ? "FULL" : "LITE",
      // The earliest versions have no such element.
      REFRESHSUPT: version > 103 ? settings.sync !== "none" : undefined,
      RESPFILEER: settings.fileRecovery,
    }),
  );
  const statements = leaves({ CLOSINGAVAIL: false, PENDINGAVAIL: version >= 220 ? settings.listsPending : undefined });
  const details: Record<string, OfxNode[]> = {
    SIGNON: [],
    SIGNUP: [
      aggregate("OTHERENROLL", [leaf("MESSAGE", "No enrollment is needed")]),
      ...leaves({ CHGUSERINFO: false, AVAILACCTS: settings.listsAccounts, CLIENTACTREQ: false }),
    ],
    BANK: [...statements, TRANSFERS, aggregate("EMAILPROF", leaves({ CANEMAIL: false, CANNOTIFY: false }))],
    CREDITCARD: statements,
    INVSTMT: leaves({ TRANDNLD: true, OODNLD: true, POSDNLD: true, BALDNLD: true, CANEMAIL: false }),
    INTERXFER: [TRANSFERS, ...leaves({ CANBILLPAY: false, CANCELWND: 0, DOMXFERFEE: "0.00", INTLXFERFEE: "0.00" })],
    BILLPAY: [
      ...leaves({ DAYSWITH: 0, DFLTDAYSTOPAY: settings.daysToPay, XFERDAYSWITH: 0, XFERDFLTDAYSTOPAY: 0 }),
      ...settings.daysOff.map((day) => leaf("PROCDAYSOFF", day)),
      ...BILL_PAYMENTS,
    ],
    SECLIST: leaves({ SECLISTRQDNLD: true }),
    PROF: [],
  };
  return Object.entries(details).map(([name, fields]) =>
    aggregate(`${name}MSGSET`, [aggregate(`${name}MSGSETV1`, [core, ...fields])]),
  );
}

/** The fields that the DTDs lack are written only when they are switched on. */
function signOnInfo(settings: BankSettings): OfxNode {
  return aggregate(
    "SIGNONINFO",
    leaves({
      SIGNONREALM: REALM,
      MIN: 4,
      MAX: 32,
      CHARTYPE: "ALPHAORNUMERIC",
      CASESEN: true,
      SPECIAL: true,
      SPACES: true,
      PINCH: true,
      CHGPINFIRST: false,
      USERCRED1LABEL: settings.extraCredentials[0]?.label,
      USERCRED2LABEL: settings.extraCredentials[1]?.label,
      CLIENTUIDREQ: settings.requiresClientUid || undefined,
      AUTHTOKENFIRST: settings.authToken ? true : undefined,
      AUTHTOKENLABEL: settings.authToken && "Authentication token",
      MFACHALLENGESUPT: settings.challenges.length > 0 || undefined,
    }),
  );
}
