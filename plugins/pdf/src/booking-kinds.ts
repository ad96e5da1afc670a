const KIND = String.raw`(?:sepa[- ]?)?(?:(?:basis|firmen|folge|erst|einmal|echtzeit|online|dauer|euro|auslands)[- ]?)?(?:lastschrift(?:[- ]?einzug)?|(?:ü|ue)berweisung(?:sgutschrift|sauftrag|sgutschr\.)?|gutschrift|gutschr\.|dauerauftrag(?:/terminueberw\.)?|kartenzahlung|kartenumsatz|kartenverf(?:ü|ue)gung|zahlungseingang|zahlung debitkarte|lohn, gehalt, rente|gehalt/rente|lohn/gehalt)`;
/** The kinds of booking with which German statements begin a row's text. */
const KINDS = new RegExp(`^${KIND}(?: (?:${KIND}|girocard|online|basis))*(?= |$)`, "iu");
/** What may stand between the kind and the name: a batch's or card's number, a value date, "from" or "to". */
const FILLER = /^(?: (?:PN: ?\d+|\/? ?Wert: ?[\d.]+|\d+$|(?:von|an)$))*/i;
const NO_NAME =
  /^(?:verwendungszweck|mandat(?:sref\w*)?|referenz|gläubiger|iban|bic|rechnung|end-to-end|[ekm]ref|svwz|cred)\b|^\P{L}*$|^\d{4}-\d\d-\d\d/iu;

interface RowText {
  description: string;
  memo: string;
  kind?: string;
}

/** The first line describes a row. If it begins with the kind of booking, the name follows on that line or the next. */
export function describe(lines: readonly string[]): RowText {
  const [first = "", ...more] = lines;
  const plain = { description: first, memo: more.join(" ") };
  const kind = KINDS.exec(first)?.[0];
  if (!kind) return plain;
  const filler = FILLER.exec(first.slice(kind.length))?.[0] ?? "";
  const beside = first.slice(kind.length + filler.length).trim();
  const [name, ...rest] = beside ? [beside.replace(/^(?:von|an) /, ""), ...more] : more;
  if (!name || NO_NAME.test(name) || /^(?:aus|für|vom|zum?|per|wegen) /.test(name)) return plain;
  // The kind stays in the text, where rules and searches look for it.
  const note = kind + filler.replace(/ (?:von|an)$/i, "");
  return { description: name, memo: [...rest, note].join(" "), kind };
}
