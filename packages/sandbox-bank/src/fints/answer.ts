import { Buffer } from "node:buffer";
import { type Draft, draft } from "@banking-tool/fints-wire";

const TEXTS: Record<string, string> = {
  "0010": "Entgegengenommen.",
  "0020": "Ausgeführt.",
  "0025": "Der Name stimmt.",
  "0030": "Bitte freigeben.",
  "0100": "Dialog beendet.",
  "3010": "Keine Einträge.",
  "3040": "Es gibt weitere Daten.",
  "3045": "Der Ausgang ist noch offen.",
  "3050": "Neue Parameter folgen.",
  "3060": "Es liegen Hinweise vor.",
  "3072": "Ihr Anmeldename hat sich geändert.",
  "3076": "Keine Freigabe nötig.",
  "3090": "Bitte den Namensabgleich prüfen.",
  "3091": "Keine Bestätigung des Abgleichs nötig.",
  "3920": "Ihre TAN-Verfahren.",
  "3938": "Ihr Zugang ist vorläufig gesperrt.",
  "3945": "Freigabe erst nach dem Namensabgleich.",
  "3955": "Bitte in der App freigeben.",
  "3956": "Die Freigabe steht noch aus.",
  "3997": "Nur teilweise ausgeführt.",
  "9010": "Verarbeitung nicht möglich.",
  "9050": "Die Nachricht enthält Fehler.",
  "9075": "Starke Authentifizierung nötig.",
  "9076": "Der Namensabgleich fehlt.",
  "9078": "Das Produkt ist nicht registriert.",
  "9110": "Aufbau unbekannt.",
  "9120": "Nicht erwartet.",
  "9160": "Ein Pflichtfeld fehlt.",
  "9210": "Inhalt ungültig.",
  "9230": "Keine Deckung.",
  "9370": "Die Signatur reicht nicht aus.",
  "9380": "Keine Berechtigung.",
  "9391": "Bitte neu synchronisieren.",
  "9800": "Dialog abgebrochen.",
  "9931": "Ihr Zugang ist gesperrt.",
  "9941": "Die TAN ist falsch.",
  "9942": "Die PIN ist falsch.",
};

export interface Code {
  code: string;
  text?: string;
  parameters?: readonly string[];
}

/** What the bank says to one segment. */
export interface Result {
  codes: Code[];
  data: Draft[];
}

/** An order that has been checked. It is carried out once any TAN is given. */
export type Work = () => Result;

export function result(code: string, ...data: Draft[]): Result {
  return { codes: [{ code }], data };
}

/** Ends the work on a message. */
export class Refusal extends Error {
  readonly said: Code;
  readonly endsDialogue: boolean;

  constructor(code: string, options: { text?: string; endsDialogue?: boolean } = {}) {
    super(code);
    this.said = { code, text: options.text };
    this.endsDialogue = options.endsDialogue ?? false;
  }
}

/** The reply to one message, as it is put together. */
export class Answer {
  readonly #codes = new Map<number | undefined, Code[]>();
  readonly #data: Draft[] = [];

  /** Without a segment's number, it is about the whole message. */
  add(reference: number | undefined, { codes, data }: Result): void {
    this.#codes.set(reference, [...(this.#codes.get(reference) ?? []), ...codes]);
    for (const segment of data) this.#data.push({ ...segment, reference });
  }

  segments(utf8: boolean): Draft[] {
    const groups = (codes: readonly Code[]): string[][] =>
      codes.map(({ code, text = TEXTS[code] ?? `Meldung ${code}.`, parameters = [] }) => {
        return [code, "", utf8 ? Buffer.from(text).toString("latin1") : text, ...parameters];
      });
    const has = (kind: string): boolean => [...this.#codes.values()].flat().some(({ code }) => code.startsWith(kind));
    const summary = { code: has("9") ? "9050" : has("3") ? "3060" : "0010" };
    const bySegment = [...this.#codes].filter(([reference, codes]) => reference !== undefined && codes.length > 0);
    return [
      draft("HIRMG", 2, ...groups([summary, ...(this.#codes.get(undefined) ?? [])])),
      ...bySegment.map(([reference, codes]) => ({ ...draft("HIRMS", 2, ...groups(codes)), reference })),
      ...this.#data,
    ];
  }
}
