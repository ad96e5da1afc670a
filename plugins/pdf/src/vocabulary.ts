import { type Direction, isBroughtForward, labelOf, monthOf, wordsOf } from "@banking-tool/table";

// What pages say beyond the tables' own words. The patterns are tried on `plain` text.

/** In small letters, without accents, digits or punctuation; `ue` has become `u`. */
export function plain(text: string): string {
  // A footnote's number may hang on a word, and a word's letters may be spaced out.
  return wordsOf(
    text.replace(/(?<=\p{Ll}{3})\d$/u, "").replace(/^(?:\p{L} ){4,}\p{L}$/u, (word) => word.replaceAll(" ", "")),
  )
    .filter((word) => !/\d/.test(word))
    .join(" ");
}

/** `carried` is a balance passed from page to page, and `balance` one that does not say which it is. */
export type FigureKind = "opening" | "closing" | "carried" | "balance" | "total";

const BALANCE = "(?:balance|bal|saldo|solde|kontostand)";
const NEVER =
  /\b(?:average|avg|minimum|lowest|highest|available|disponi|points|reward|subject|ytd|year to date|promedio|medio|limit|interest saving|bloquado)/;
const YOURS = /^(?:dein|ihr|votre|uw|je|su|tu|seu|il tuo) /;
const IN_WHOSE_FAVOUR = / (?:zu(?: \w+ gunsten| ihren lasten)?|en \w+ faveur|a (?:\w+ favore?|debito|credito))$/;
const AFTER_BALANCE =
  /^(?:\w{0,1}|as|at|on|of|to|for|from|the|this|last|next|previous|statement|period|page|account|brought|carried|forward|fwd)$/;
const LABELS: readonly (readonly [FigureKind, RegExp])[] = [
  [
    "carried",
    /^(?:(?:total )?balance |bal )?(?:(?:brought|carried) (?:forward|fwd|over|down)|[bc] [fd])\b|^(?:zwischensaldo|ubertrag(?: (?:von|auf) \w+)?|a? ?report(?:er)?|suma y sigu|riporto)$/,
  ],
  [
    "opening",
    new RegExp(
      `^(?:your |total |statement |account )?(?:opening|beginning|starting|start|previous|prior|last months?(?: s)?|last statement)(?: \\w+){0,2} ${BALANCE}\\b|^(?:ending )?balance (?:\\w+ ){0,2}(?:last|previous|prior|start|beginning)\\b|^balance ?forward|^saldo (?:\\w+ ){0,2}(?:anterior|inicial|iniziale|precedente)|^(?:alter|ancien|vorig(?: openstaand)?) ${BALANCE}|^solde (?:\\w+ )?(?:precedent|anterieur|initial)|^(?:total da )?fatura anterior|^previous (?:statement )?(?:dus|amount du|outstanding)|^(?:期初|上期)`,
    ),
  ],
  [
    "closing",
    new RegExp(
      `^(?:your |total |statement |account )?(?:closing|ending|end|new|final)(?: \\w+){0,2} ${BALANCE}\\b|^balance (?:\\w+ ){0,2}(?:this statement|end|close)\\b|^saldo (?:\\w+ ){0,2}(?:final|corte)|^(?:neur|nouveau|nieuw(?: openstaand)?) ${BALANCE}|^期末`,
    ),
  ],
  [
    "balance",
    new RegExp(
      `^(?:your |account |current |statement |total |outstanding |ledger |net )*${BALANCE}(?: (?:as|at|on|of|am|per|vom|zum|au|al|em|op|crediteur|debiteur|du|in|eur|um|uhr|auszug|nr|outstanding))*$|^(?:total )?(?:amount|payment) (?:du|owed|payable|to pay)$|^(?:current )?outstanding(?: amount)?$|^total (?:dus?|outstanding|a pagar|d(?:a|esta) fatura)$`,
    ),
  ],
  [
    "total",
    /^(?:sub ?|grand |page )?totals?\b|\btotal(?:s|l?ing| of)?$|\bitem s totaling|^net (?:change|movement|(?:cash )?flow)$|^transactions this (?:cycle|period)|^(?:gesamt|summe|zwischensumme|totaux|totaal|totale|итого)/,
  ],
];

/** What a label says of the figure beside it. */
export function figureKind(label: string): FigureKind | undefined {
  const text = plain(label).replace(YOURS, "").replace(IN_WHOSE_FAVOUR, "");
  if (text === "" || text.length > 70 || NEVER.test(text)) return undefined;
  const kind = LABELS.find(([, pattern]) => pattern.test(text))?.[0];
  if (kind) return kind;
  if (/^(?:opening|closing):$/i.test(label)) return text === "opening" ? "opening" : "closing";
  if (isBroughtForward(label) && text.split(" ").length <= 3) return "opening";
  const known = labelOf(text);
  if (known === "current" || /^saldo (?:total )?(?:do )?dia$/.test(text)) return "balance";
  if (known === "opening" || known === "closing" || known === "total") return known;
  // A few more words may say of what, as in "Saldovortrag letzte Rechnung".
  const words = text.split(" ");
  return [1, 2, 3]
    .map((more) => labelOf(words.slice(0, -more).join(" ")))
    .find((begun) => begun === "opening" || begun === "closing");
}

/** Outside a table, "Deposits" is their total. Within one, it may be a row. */
export function figureOrSumKind(label: string): FigureKind | undefined {
  const isDirected = headingDirection(label) !== undefined || /^(?:sent|received)$/.test(plain(label));
  const isSum = isDirected && !NEVER.test(plain(label)) && !/year|\bdue\b/i.test(label);
  return figureKind(label) ?? (isSum ? "total" : undefined);
}

/** Whether a balance's label says that it is owed to the bank. */
export function saysOwed(label: string): boolean {
  return /\b(?:debiteur|deudor|devedor|overdrawn|a debito|zu unseren gunsten|zu ihren lasten)\b/.test(plain(label));
}

/** "New Balance Boston MA" is, and "New balance as of this statement" is not. */
export function isShopsName(text: string): boolean {
  const rest = /^(?:\w+ )+?balance (.*)/.exec(plain(text))?.[1] ?? "";
  return rest.split(" ").filter((word) => !AFTER_BALANCE.test(word) && !monthOf(word)).length > 1;
}

const IN =
  /\b(?:deposits?|credits?|additions|refunds|receipts|money in|paid in|payments in|eingehende|incoming|gutschriften|eingange|einzahlungen|abonos|depositos|creditos|entradas|ingresos|versements|depots)\b/;
const OUT =
  /\b(?:withdrawals?|debits?|subtractions|deductions|purchases?|che(?:ck|qu)s|fees?|charges?|charged|advances|money out|paid out|payments out|spent|ausgehende|outgoings?|belastungen|ausgange|auszahlungen|lastschriften|cargos|retiros|debitos|saidas|compras|retraits|achats)\b/;

/** The direction that a heading gives the rows below it. Payments leave an account, but go into a card. */
export function headingDirection(heading: string): Direction | "payments" | undefined {
  const text = plain(heading).replace(/\b(?:credit|debit) card\b|\bcredit union\b/g, "card");
  if (text.split(" ").length > 8 || /\b(?:du(?! )|du date|limit|minimum)\b/.test(text)) return undefined;
  const [isIn, isOut] = [IN.test(text), OUT.test(text)];
  if (isIn !== isOut) return isIn ? "in" : "out";
  return !isIn && /\b(?:payments?|pagos|pagamentos|paiements)\b/.test(text) ? "payments" : undefined;
}

/** "Payments and other credits" says nothing else, and "Purchase at Mill Lane" does. */
export function isDirectionOnly(text: string): boolean {
  const words = plain(text).split(" ");
  return (
    headingDirection(text) !== undefined &&
    words.every((word) => headingDirection(word) || /^(?:and|other|cash|interest|money|paid|in|out)$/.test(word))
  );
}

/** The direction of a row whose text names a kind of booking that goes one way only. */
export function directionOfKind(text: string): Direction | undefined {
  const words = plain(text).replace(/\b(?:credit|debit) card\b|\bcredit union\b/g, "card");
  const isIn = /\b(?:deposit(?:ed)?|received from|credit(?:ed)?|salary|payroll|refund)\b/.test(words);
  const isOut = /\b(?:withdraw(?:al|n)?|withdrew|(?:paid|sent) to|debit(?:ed)?|purchase|pos|fee)\b/.test(words);
  return isIn === isOut || /\b(?:revers|return|cancel)/.test(words) ? undefined : isIn ? "in" : "out";
}

/** Which way the rows of a total go, and whether it has all that do, as "Total fees" has not. */
export function totalNamed(label: string): { direction?: Direction; isOfAll?: boolean } {
  const words = plain(label).split(" ");
  const direction = headingDirection(words.slice(-5).join(" "));
  const isOfAll = /^total (?:debits?|credits?|withdrawals?|deposits?|(?:money|paid) (?:in|out))(?: amount)?$/;
  return direction === "in" || direction === "out" ? { direction, isOfAll: isOfAll.test(words.join(" ")) } : {};
}

/** "Total fees" is, and "Total Fitness" is not. */
export function isTotalsName(text: string): boolean {
  return (
    headingDirection(text) !== undefined ||
    /^(?:sub |grand )?(?:\w+ ?)?$|\b(?:for|this|of|page|period|amount|transactions|interest)\b/.test(plain(text))
  );
}

/** Over dated figures that are not booked transactions. */
export const NOT_BOOKED =
  /\b(?:daily (?:\w+ ){0,2}balances?|balances? (?:by date|summary)|^(?:ending|closing) balances?$|install?ment plans?|pending|reverted|declined|upcoming|scheduled|vorgemerkt\w*|interest (?:rate|charge calculation)|zinssatz|abschluss|lancamentos futuros|proximas faturas)\b/;

export const INTEREST =
  /^(?:interest|finance) charged? on (?:\w+ )?(?:purchases|cash advances?|balance transfers?|balances|install?ment plans?)$/;

export const PAID_ON =
  /^(?:last |your |ihre |votre |su )?(?:payment|pagamento|pago|paiement|zahlung)(?: (?:received|made|efetuado|recebido|realizado|recibido|recu))?(?: (?:on|em|el|le|du|am|vom))?$/;

/** Only a card or a loan asks to be paid. */
export const DEBT =
  /\b(?:minimum (?:\w+ )?(?:(?:re)?payment|du)|min(?:imum)? amount du|payment du (?:date|by)|total (?:amount|balance) du|(?:credit card|billing) statement|kreditkartenabrechnung|mindestbetrag|paiement minimum|pago minimo|pagamento minimo|total d(?:a|esta) fatura)\b|最低还款|信用卡/;

export const THANKS = /^(?:online |mobile |autopay )?payment (?:received )?thank you$/;

export const ASSET =
  /\b(?:checking|chequing|savings?|current account|deposits?|withdrawals?|girokonto|kontoauszug|compte courant|releve de compte|conta corrente|extrato|cunta (?:corriente|de ahorros?)|conto corrente|betaalrekening|bank statement)\b/;

export const ACCOUNT_LABEL =
  /\b(?:(?:account|acct|acc|a c|card|konto|compte|cunta|conta) (?:number|no|nr|num|nummer|n)|kontonummer|(?:numero|no|n) de (?:compte|cunta|conta)|account ending(?: in)?|(?:compte|cunta|conta|conto) .*\bn[or]?|лицевому счету)$/;

export const PERIOD_LINK =
  /^(?:[-–—~至]|to|through|thru|until|till|and|bis(?: zum)?|au|al?|ate|t m|tot|till|по|do|to date)$/;
