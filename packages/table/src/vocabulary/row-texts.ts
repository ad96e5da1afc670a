import type { OwnMoney, TradeAction } from "@banking-tool/sdk";
import type { Direction } from "./cell-words.ts";

function anyWord(list: string): RegExp {
  return new RegExp(`(?<!\\p{L})(?:${list.split(/,\s*/).join("|")})(?!\\p{L})`, "iu");
}

/** How a card's statement words the payment of its bill. */
export const CARD_REPAYMENT =
  /payment.{0,20}thank you|payment received|(paiement|pr[eé]l[eè]vement|r[eè]glement).{0,30}merci|(pagamento|addebito).{0,30}grazie|ta[ck]k f[oö]r (din )?(in+)?betal|pagamento recebido|pagamento (de|da) fatura|zahlung(\/überweisung)? erhalten|^ihre (lsv-)?zahlung|^votre paiement|hartelijk bedankt|gracias por su pago|su pago.{0,12}gracias/i;
/** The same, in words that a current account may also use for the money that leaves it. */
export const BILL_PAYMENT =
  /payment|autopay|pymt|paiement|pagamento|\bpago\b|in+betal|zahlung|ausgleich|还款|還款|繳款/i;

export const CREDIT_CARD =
  /credit ?card|kredit+k[ao]rt|carte de cr[eé]dit|tarjeta de cr[eé]dito|cart[aã]o de cr[eé]dito|carta di credito|信用卡|本期账单|クレジットカード|신용카드|כרטיס ה?אשראי/i;
/** Columns that American Express alone has: "Card Member" and "Appears On Your Statement As". */
export const AMEX_COLUMN =
  /^(card member|kortmedlem|kaartlid)$|^(appears|opptrer|visas|vises|erscheint|appara[iî]t|aparece|compare|vermeld|näkyy) .*(statement|kontouts|kontoutdrag|kontoudtog|abrechnung|relevé|estado de cuenta|extracto|estratto|rekeningoverzicht|tiliott)/i;
export const CARD_COLUMN = /card|kart|cart[aãe]|tarjeta|merchant|billing|卡号|卡號|卡末|カード|카드|карт|כרטיס/i;
/** Columns that only a purchase with a card fills. */
export const OF_PURCHASE = /^(merchant.?(cat|city|place|area|country)|mcc$|parcela$|cuotas?$)/i;

const INCOME =
  anyWord(`salary, payroll, wages?, paycheck, deposit, refund, dividends?, interest (?:paid|earned|applied),
  (?:gross|credit) interest, income, transfer from,
  gehalt, lohn, gutschrift, \\p{L}*erstattung, einzahlung, salaire, remboursement, salaris,
  n[oó]mina, sal[aá]rio, stipendio, l[oöø]n+, wynagrodzenie, in+betal\\p{L}*, indbetaling, storting, зарплата,
  abono, rimborso, reembolso, estorno, devoluci[oó]n, terugbetaling, återbetalning, zwrot, возврат, 工资, 給与`);
const SPENDING = anyWord(`purchase, withdrawal, atm, pos, kartenzahlung, achat, compra, groceries, grocery, grocer,
  supermarket, supermarkt, supermercado, market, mart, store, restaurant, r[ie]st[ao]u?rante, cafe, café, coffee, bakery, pizza,
  burger, bar, grill, pharmacy, fuel, gas station, parking, taxi, cabs?, airlines?, hotel, amazon, amzn, uber, lyft,
  netflix, spotify, itunes, starbucks, mcdonald'?s, walmart, costco, target, tesco, aldi, lidl, ikea, shell, ifood,
  sainsbury'?s, waitrose, asda, morrisons, marks ?& ?spencer, deliveroo\\p{L}*, doordash, kroger, safeway, walgreens,
  rewe, edeka, carrefour, mercadona, migros, woolworths`);
/** Beside a shop's name, these may mean that the shop pays. */
export const FROM_SHOP = anyWord("return(?:ed)?, reversal, payouts?, earnings, cashback, credit(?! ?card), retoure?");

/** The way that money most likely went in a row with this text. One row proves little. */
export function likelyDirection(text: string): Direction | undefined {
  if (CARD_REPAYMENT.test(text) || INCOME.test(text) || /退款|退货|返金|환불|[(（]还款/.test(text)) return "in";
  return (SPENDING.test(text) || /消费|消費|餐厅|超市/.test(text)) && !FROM_SHOP.test(text) ? "out" : undefined;
}

const BALANCE_WORD =
  /bal|sald|sold|bel[oøö][pb]|betrag|bedrag|amount|montant|übertrag|skuld|gjeld|υπ[οό]λοιπο|остаток|залишок|салдо|z[uůo]statek|zostatok|egyenleg|stanje|bakiye|baki|số dư|残高|余额|餘額|잔액|יתר[הת]|رصيد/i;
const EARLIER =
  /previous|prior|last (statement|month|bill)|forrige|föregående|vorige?|vormonat|letzte[nr]? (ab)?rechnung|anterior|pr[eé]c[eé]dente?|προηγο[υύ]μεν|μεταφορ[αά]ς|предыдущ|входящ|начальн|попередн|вхідн|начално|p[rř]edch|poprzedni|po[cč][ieaá]+t[eo][cč]n|po[cč]etno|prethodno|előző|edellinen|önceki|devreden|đầu kỳ|前[月回期]|繰越|上[期月]|期初|전월|이월|קודמת|פתיחה|سابق|افتتاحي/i;
const CARRIED = /^(前?[月期頁]?繰越(金|額)?|ยอดยกมา|devir|εκ μεταφορ[αά]ς|áthozat|承前)$/i;

/** Whether a text speaks of what is carried over from the last statement, as "Amount owed from last month" does. */
export function isBroughtForward(text: string): boolean {
  if (text.length >= 60 || BILL_PAYMENT.test(text) || FEE.test(text)) return false;
  return CARRIED.test(text) || (BALANCE_WORD.test(text) && EARLIER.test(text));
}

const FEE = /interest|fee|charge|zins|rente|ränta|gebyr|juros|inter[eé][sê]/i;

/** Texts that name a kind of booking and nobody. */
export const BOOKING_KIND =
  /^(kortköp(\/uttag)?|swish( \p{L}+)?|överföring( via internet)?|autogiro|betalning|varekjøp|card (payment|purchase)|pos|direct debit|transfer|kartenzahlung|lastschrift|überweisung)$/iu;

const OWN_MONEY: readonly (readonly [RegExp, OwnMoney])[] = [
  [
    /^(general )?currency conversion$|^exchange$|^conversion (in|out)$|^(allgemeine )?währungsumrechnung$|^conversion de devise|^conversión de divisas|^conversione di valuta|^algemene? valutaomrekening$|^converted [\d.,]+ \w{3} to |^exchanged? to [A-Z]{3}$/i,
    "conversion",
  ],
  [
    /^bank deposit to pp account|^general (credit )?(card )?(deposit|withdrawal)|^user initiated withdrawal|^bankgutschrift auf paypal|^allgemeine (abbuchung|gutschrift auf kreditkarte)|^topped up (account|balance)|^(apple pay |google pay )?top-?up by \*/i,
    "funding",
  ],
  [/^pot transfer$|^(to|from) (\w{3} )?(pocket|vault)\b/i, "pot"],
];

/** What a wallet's kind of booking, or its text, says of money that stays the user's. */
export function ownMoneyIn(text: string): OwnMoney | undefined {
  return OWN_MONEY.find(([pattern]) => pattern.test(text))?.[1];
}

// The first that matches counts: "Reinvest dividend" is the income, and "Reinvest shares" the purchase.
const TRADE_ACTIONS: readonly (readonly [RegExp, TradeAction, string?])[] = [
  [
    /^(you )?(sold|sell)|^verkauf|^verkoop|^sälj|^vente|^venta|^vendita|(market|limit|stop) sell|^position closed|^redemption|^sweep out/i,
    "sell",
  ],
  [
    /^(you )?(bought|buy)|^kauf|^(aan)?koop|^köp|^achat|^compra|^acquisto|(market|limit|stop) buy|^open position|^((investment|share|stock) )?purchase|^reinvest(ment| shares)|^sweep in/i,
    "buy",
  ],
  [/\b(tax|fee|margin interest|withholding)\b|steuer/i, "expense"],
  [/cap(ital)? gain/i, "income", "capital-gain"],
  [/\bdiv(idend|idende)?\b|ausschüttung|utdelning/i, "income", "dividend"],
  [/\binterest\b|zins/i, "income", "interest"],
  [/\bsplit\b/i, "split"],
  [/transfer|journal|^free ?share/i, "transfer"],
];

export function tradeActionIn(text: string): { action: TradeAction; incomeType?: string } | undefined {
  const [, action, incomeType] = TRADE_ACTIONS.find(([pattern]) => pattern.test(text)) ?? [];
  return action && { action, ...(incomeType && { incomeType }) };
}
