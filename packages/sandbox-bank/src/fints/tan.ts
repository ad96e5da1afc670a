import { Buffer } from "node:buffer";
import { type Draft, draft, type Segment } from "@banking-tool/fints-wire";
import { Refusal, type Result, result, type Work } from "./answer.ts";
import type { Challenge, Records, Visit } from "./dialogue.ts";
import { type FintsSettings, SANDBOX_TAN, type TanKind } from "./settings.ts";

const METHODS: Record<TanKind, { code: string; name: string; standard: string; challenge: string }> = {
  // Like some real apps, it also shows a TAN for clients that cannot poll.
  app: { code: "942", name: "Sandbox App", standard: "", challenge: "Bitte in der Sandbox App freigeben." },
  sms: { code: "920", name: "smsTAN", standard: "mobileTAN", challenge: "Bitte die TAN aus der SMS eingeben." },
  chip: {
    code: "910",
    name: "chipTAN manuell",
    standard: "HHD",
    challenge: "Karte einstecken.<br><b>Startcode</b> 8821",
  },
  flicker: { code: "911", name: "chipTAN optisch", standard: "HHDOPT1", challenge: "Startcode 8821" },
  photo: { code: "902", name: "photoTAN", standard: "photoTAN", challenge: "Bitte das Bild scannen." },
  qr: { code: "913", name: "chipTAN-QR", standard: "Secoder_UC", challenge: "Bitte den QR-Code scannen." },
};

/** One grey dot. */
const PICTURE = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==";
const OLD_METHOD = "900";

export function allowedMethods({ tanMethods }: FintsSettings): string[] {
  return tanMethods.length > 0 ? tanMethods.map((kind) => METHODS[kind].code) : [OLD_METHOD];
}

/** The bank describes all its methods, whichever a user has. */
export function tanParameters(settings: FintsSettings): Draft[] {
  if (settings.tanMethods.length === 0) {
    return [
      draft("HITANS", 1, 1, 1, 0, [
        true,
        false,
        0,
        0,
        OLD_METHOD,
        2,
        "iTAN",
        "iTAN",
        6,
        1,
        "Index",
        3,
        1,
        false,
        false,
      ]),
    ];
  }
  const media = settings.tanMedia.length;
  const common = [2048, false, 1, false, 0, 0, false, true, "00", media > 0 ? 2 : 0, false, media || 1];
  const typed = Object.entries(METHODS).flatMap(([kind, { code, name, standard }]) => {
    return [code, 2, kind, standard, "", name, 6, 1, "TAN", ...common];
  });
  const { maxPolls, pollWait, automaticPolling } = settings;
  const polling = [maxPolls, pollWait, pollWait, true, automaticPolling];
  const app = [
    METHODS.app.code,
    2,
    "app",
    "Decoupled",
    "",
    METHODS.app.name,
    "",
    "",
    "Freigabe",
    ...common,
    ...polling,
  ];
  return [
    draft("HITANS", 6, 1, 1, 0, [false, false, 0, ...typed]),
    draft("HITANS", 7, 1, 1, 0, [false, false, 0, ...app]),
  ];
}

export function mediaList({ settings }: Visit, { version }: Segment): Work {
  const blanks = Array<string>(version === 5 ? 11 : 10).fill("");
  return () =>
    result("0020", draft("HITAB", version, 0, ...settings.tanMedia.map((name) => ["A", 1, ...blanks, name])));
}

export function noTanNeeded(request: Segment): Result {
  return result("3076", draft("HITAN", request.version, 4, "", "noref", "nochallenge"));
}

/** Puts the work aside until the customer has agreed to it. */
export function challenge(visit: Visit, request: Segment, work: Work, unconfirmed?: string): Result {
  const { settings, records, dialogue } = visit;
  const kind = settings.tanMethods.find((candidate) => METHODS[candidate].code === visit.method);
  if (!kind) throw new Refusal("9210", { text: "Dieses TAN-Verfahren ist nicht zugelassen." });
  if (settings.tanMedia.length > 0 && !settings.tanMedia.includes(request.text(11) ?? "")) {
    throw new Refusal("9210", { text: "Das TAN-Medium ist unbekannt." });
  }
  const inApp = kind === "app" && request.version === 7;
  const opened: Challenge = { reference: `TAN+${++records.count}`, inApp, polls: 0, work, unconfirmed };
  dialogue.challenge = opened;
  if (inApp) records.approvals.add(opened);
  if (inApp && settings.approval === 0) approve(records, opened);
  const codes = inApp ? [{ code: "3955" }, { code: "0030" }] : [{ code: "0030" }];
  return { codes, data: [draft("HITAN", request.version, 4, "", opened.reference, ...challengeData(kind))] };
}

function challengeData(kind: TanKind): [text: string, binary?: Uint8Array] {
  const text = METHODS[kind].challenge;
  const counted = (part: string): string => String(part.length).padStart(4, "0") + part;
  const sized = (part: Uint8Array): Uint8Array[] => [Uint8Array.of(part.length >> 8, part.length & 0xff), part];
  if (kind === "qr") return [`CHLGUC  ${counted(PICTURE)}CHLGTEXT${counted(text)}`];
  if (kind === "flicker") return [text, Buffer.from("0248A0120452019980812345678")];
  if (kind !== "photo") return [text];
  return [text, Buffer.concat([Buffer.from("image/png"), Buffer.from(PICTURE, "base64")].flatMap(sized))];
}

/** The customer's tap in the app. One that comes before the payee check is confirmed counts from then on. */
export function approve(records: Records, waiting: Challenge): void {
  waiting.isTapped = true;
  if (waiting.unconfirmed === undefined && records.approvals.delete(waiting)) waiting.result = waiting.work();
}

/** Takes a TAN, or answers a poll. `confirmed` is the id of the payee check that the message confirms. */
export function continueChallenge(visit: Visit, request: Segment, confirmed: string | undefined): Result {
  const { dialogue, settings, records } = visit;
  const waiting = dialogue.challenge;
  const process = waiting?.inApp ? "S" : "2";
  if (!waiting || waiting.reference !== request.text(5) || request.text(1) !== process) throw new Refusal("9120");
  if (waiting.unconfirmed !== confirmed) throw new Refusal("9010", { text: "Der Namensabgleich ist nicht bestätigt." });
  waiting.unconfirmed = undefined;
  const echo = draft("HITAN", request.version, process, "", waiting.reference);
  if (!waiting.inApp) {
    dialogue.challenge = undefined;
    if (visit.tan !== SANDBOX_TAN) throw new Refusal("9941");
    waiting.result = waiting.work();
  } else if (++waiting.polls > settings.maxPolls) {
    throw new Refusal("9120", { text: "Zu viele Statusabfragen.", endsDialogue: true });
  } else if (settings.approval === "declined") {
    records.approvals.delete(waiting);
    throw new Refusal("9210", { text: "Der Auftrag wurde in der App abgelehnt." });
  } else if (waiting.isTapped || (settings.approval !== "never" && waiting.polls >= settings.approval)) {
    approve(records, waiting);
  }
  if (!waiting.result) return result("3956", echo);
  dialogue.challenge = undefined;
  return { codes: waiting.result.codes, data: [echo, ...waiting.result.data] };
}
