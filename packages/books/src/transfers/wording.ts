// The words by which banks' texts give a transfer away, or something else.

/** Finds a word that starts with one of these, which spaces separate. */
const words = (list: string): RegExp => new RegExp(`(?<!\\p{L})(${list.replaceAll(" ", "|")})`, "iu");

export const TRANSFER = words(
  "transfer (to|from).(savings|checking) xfer trf tfr trsf umbuchung [uü]e?bertrag sparrate sparplan overboeking virement traspaso giroconto [oö]verf[oö]r przelew",
);
export const PAYMENT = words(
  "payment pymt pmt e-?pay auto.?pay zahlung ausgleich abrechnung lastschrift direct.debit paiement pr[eé]l[eè]vement pago pagamento betaling",
);
export const CARD = words(
  "card crd visa master amex american.express discover kreditkarte karte carte tarjeta creditcard barclaycard",
);
/** What only the settling of a card is called. */
export const SETTLEMENT = words("thank merci autopay (kredit)?karten.?(abrechnung|ausgleich)");
export const SAVINGS = words("saving spar(en|konto|buch) tagesgeld spaar [eé]pargne ahorro");
export const MOVEMENT = words(
  "deposit withdrawal savings checking einzahlung auszahlung [uü]e?berweisung dauerauftrag standing.order tagesgeld spaar epargne atm",
);
export const OTHER_INCOME = words(
  "refund return reversal chargeback cash.?back redemption interest salary payroll erstattung r[uü]e?ckzahlung storno retoure zinsen gehalt rembours",
);
/** Money spent at a till, or sent to another person. */
export const OTHER_SPENDING = words(
  "pos\\b purchase debit.card check.?card contactless kartenzahlung girocard zelle venmo",
);

const STOCK_WORDS = new Set(
  `ach auto automatic autopay bank card checking credit debit deposit direct electronic from internet mobile online
  order payment pmt pymt received savings standing thank thanks to transfer web withdrawal you
  abbuchung abrechnung ausgleich dauerauftrag eingang einzahlung einzug gutschrift ihre kreditkarte lastschrift sepa
  umbuchung zahlung zahlungseingang überweisung ueberweisung`.split(/\s+/),
);

/** Whether a text is made of a bank's stock words alone, and so names no shop, employer or person. */
export function namesNobody(text: string): boolean {
  const found = text.toLowerCase().match(/\p{L}{2,}/gu);
  return found?.every((word) => STOCK_WORDS.has(word)) ?? false;
}
