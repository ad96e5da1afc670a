// The words by which banks' texts give a transfer away, or something else.

/** Finds a word that starts with one of these, which spaces separate. */
const words = (list: string): RegExp => new RegExp(`(?<!\\p{L})(${list.trim().replace(/\s+/g, "|")})`, "iu");

/** What only a move between one person's accounts is called. */
export const OWN_TRANSFER = words(
  `umbuchung [uü]e?bertrag sparrate sparplan traspaso giroconto internal.transfer own.account eigen.rekening
  virement.interne przelew.w[lł]asny`,
);
/** What a payment to anyone may be called too. */
export const TRANSFER = words("transfer xfer trf tfr trsf overboeking virement [oö]verf[oö]r przelew");
export const PAYMENT = words(
  `payment pymt pmt e-?pay auto.?pay zahlung ausgleich abrechnung lastschrift direct.debit paiement
  pr[eé]l[eè]vement pago pagamento betaling`,
);
export const CARD = words(
  "card crd visa master amex american.express discover kreditkarte karte carte tarjeta creditcard barclaycard applecard",
);
const BANK_NAMES = `ally amex barclays bofa bunq capital chase citi citibank comdirect commerzbank dkb fargo fidelity
  hsbc ing jpmorgan lloyds marcus monzo nationwide natwest postbank santander schwab sofi sparkasse starling synchrony
  usaa vanguard volksbank wells`;
export const BANK = words(`ban[kc] banque credit.union ${BANK_NAMES.replace(/\w+/g, "$&\\b")}`);
export const LOAN = words(
  "mortg mtg loan lend servicing darlehen kredit tilgung baufinanz annuit hypoth pr[eê]t\\b hipoteca mutuo",
);
/** What only the settling of a card is called. */
export const SETTLEMENT = words("thank merci autopay (kredit)?karten.?(abrechnung|ausgleich)");
export const MOVEMENT = words(
  `deposit withdrawal saving checking einzahlung auszahlung [uü]e?berweisung dauerauftrag standing.order tagesgeld
  spar(en|konto|buch) spaar [eé]pargne ahorro atm`,
);
export const OTHER_INCOME = words(
  `refund tax.ref return reversal chargeback cash.?back redemption interest salary payroll erstattung r[uü]e?ckzahlung
  direct.dep mobile.dep check.dep storno retoure zinsen gehalt rembours`,
);
/** Money spent at a till, or sent to another person. */
export const OTHER_SPENDING = words(
  "pos\\b purchase card.payment.to debit.card check.?card contactless kartenzahlung girocard zelle",
);

export const CONVERSION = words(
  "conver[st] exchange fx\\b forex w[aä]e?hrungs umtausch devisen cambio change.de.devise valuta(wissel|v[aä]xl)",
);
export const BROKER = words(
  `brokerage broker bkg moneylin[ek] invest depot securities fidelity schwab vanguard robinhood e.?trade ameritrade degiro
  trade.republic scalable`,
);
export const CASH = words(
  `atm\\b cash.(deposit|withdrawal|machine|point|in\\b) bargeld bar.?(ein|aus)z bar.?abheb geldautomat bankomat bancomat
  geldopname retrait versement.+esp[eè]ces cajero`,
);
export const PAYPAL_BOOKING =
  /^(express checkout|preapproved|website|general|mobile) payment|^paypal express|^handyzahlung/i;
export const WALLET = words("paypal venmo wise\\b transferwise revolut cash.?app skrill stripe");

const STOCK_WORDS = new Set(
  `acct account ach auto automatic autopay bank brokerage card cash checking chk conf confirmation credit debit deposit
  direct electronic ending ext external for from funds id in internet ira mobile money monthly of on one online order
  payment pmt ppd pymt received recurring ref reference sav saving savings scheduled standing thank thanks tfr to
  transaction transfer trf trsf web weekly wire withdrawal xfer you
  abbuchung abrechnung an auf ausgleich dauerauftrag eingang einzahlung einzug girokonto gutschrift ihre konto
  kartenabrechnung kreditkarte kreditkartenabrechnung lastschrift sepa sparbuch sparen sparkonto tagesgeld tagesgeldkonto umbuchung vom von zahlung
  zahlungseingang überweisung ueberweisung
  ahorro compte de epargne épargne livret naar overboeking przelew spaarrekening transferencia van vers virement
  överföring ${BANK_NAMES}`.split(/\s+/),
);

/** In small letters, without references and masked numbers. */
export function wordsIn(text: string): string[] {
  const tokens = text.toLowerCase().match(/[\p{L}\d]{2,}/gu) ?? [];
  return tokens.filter((token) => !/\d|^x+$/.test(token));
}

/** Whether a text is made of a bank's stock words and the user's `own`, and so names no shop, employer or person. */
export function namesNobody(text: string, own?: ReadonlySet<string>): boolean {
  return wordsIn(text).every((word) => STOCK_WORDS.has(word) || own?.has(word) === true);
}
