import type { OfxElement } from "@banking-tool/ofx-wire";
import { MESSAGE_SETS, type MessageSet } from "./messages.ts";
import { type ProcessingTerms, readProcessingTerms } from "./processing-days.ts";

/** What a profile says about one message set. */
type Service = {
  url?: string;
  /** SYNCMODE FULL: the bank replays its replies from a token on. */
  keepsHistory: boolean;
  /** It lists the present state of orders on request. Absent when it does not say. */
  refreshes?: boolean;
  /** RESPFILEER: a repeated file gets the stored reply and is not run again. */
  fileRecovery: boolean;
  listsPending: boolean;
  /** The parts of an investment statement, or the security list, that it says cannot be downloaded. */
  withheld: string[];
  /** Absent when the set moves no money. */
  orders?: { dated: boolean; recurring: boolean } & ProcessingTerms;
};

/** The part of a bank's profile that the client acts on. */
export type Profile = {
  bankName?: string;
  services: { [Set in MessageSet]?: Service };
  /** Of USERCRED1 and USERCRED2; empty for one that is not wanted. */
  credentialLabels: string[];
  authTokenLabel?: string;
  authTokenFirst: boolean;
  requiresClientUid?: boolean;
};

const DOWNLOAD_FLAGS = ["TRANDNLD", "OODNLD", "POSDNLD", "BALDNLD", "SECLISTRQDNLD"];

/** Reads a PROFRS. */
export function readProfile(response: OfxElement): Profile {
  const services: Profile["services"] = {};
  for (const set of MESSAGE_SETS) {
    const element = response.find(`${set}MSGSETV1`);
    if (element) services[set] = readService(set, element);
  }
  const signOn = response.find("SIGNONINFO");
  return {
    bankName: response.text("FINAME"),
    services,
    credentialLabels: ["USERCRED1LABEL", "USERCRED2LABEL"].map((name) => signOn?.text(name) ?? ""),
    authTokenLabel: signOn?.text("AUTHTOKENLABEL"),
    authTokenFirst: signOn?.flag("AUTHTOKENFIRST") ?? false,
    requiresClientUid: signOn?.flag("CLIENTUIDREQ"),
  };
}

function readService(set: MessageSet, element: OfxElement): Service {
  const core = element.child("MSGSETCORE") ?? element;
  const keepsHistory = core.text("SYNCMODE")?.toUpperCase() === "FULL";
  return {
    url: core.text("URL"),
    keepsHistory,
    // REFRESHSUPT is younger than REFRESH, so its absence rules nothing out.
    refreshes: core.child("REFRESHSUPT") && core.flag("REFRESHSUPT"),
    fileRecovery: core.flag("RESPFILEER"),
    listsPending: element.flag("PENDINGAVAIL"),
    withheld: DOWNLOAD_FLAGS.filter((name) => denies(element, name)),
    orders: readOrderTerms(set, element),
  };
}

function readOrderTerms(set: MessageSet, element: OfxElement): Service["orders"] {
  const processing = readProcessingTerms(element.child("XFERPROF") ?? element);
  if (set === "BILLPAY") return { dated: true, recurring: true, ...processing };
  const terms = element.child("XFERPROF");
  if (!terms && set !== "INTERXFER") return undefined;
  return { dated: !denies(terms, "CANSCHED"), recurring: terms?.flag("CANRECUR") ?? false, ...processing };
}

/** Whether a child says `N`, as opposed to saying nothing. */
export function denies(element: OfxElement | undefined, name: string): boolean {
  return element?.text(name)?.toUpperCase() === "N";
}
