import { knownCurrency } from "../cells/currencies.ts";
import { dictionary, keyOf, keysOf, wordsOf } from "./fold.ts";
import { CARD_REPAYMENT } from "./row-texts.ts";

export type Direction = "in" | "out";
export type Label =
  "opening" | "closing" | "current" | "available" | "total" | "period" | "account" | "bank" | "currency";

const DIRECTIONS = dictionary<Direction>({
  out: `d, dr, db, dbt, dbit, deb, debit, debits, debited, out, outflow, outgoing, money out, paid out, expense,
    withdrawal, sent, s, soll, Belastung, Ausgang, Ausgabe, Abbuchung, af, debet, uit, débito, debe, cargo, gasto,
    egreso, dare, addebito, uscita, saída, dépense, sortie, ut, uttag, obciążenie, odchozí, výdaj, terhelés, kiadás,
    spent, ausgehend, ausgehende, uitgaand, sortant, obciążenia, borç, χ, χρέωση, 支出, 出金, 支払, 支払い, 引出, 借, 借 Dr, 支, 출금,
    расход, списание, odchádzajúca, izejošais, väljaminek, keluar, gider`,
  in: `c, cr, crd, crdt, cred, credit, credits, credited, in, inflow, incoming, money in, paid in, income, deposit,
    received, h, haben, Gutschrift, Eingang, Einnahme, bij, k, kredit, crédito, haber, abono, ingreso, avere,
    accredito, entrata, entrada, recette, entrée, inn, insättning, uznanie, příchozí, příjem, jóváírás, bevétel,
    eingehend, eingehende, inkomend, entrant, uznania, alacak, π, πίστωση, 收入, 入金, 受取, 預入, 贷, 贷 Cr, 收, 입금, приход,
    зачисление, пополнение, prichádzajúca, ienākošais, sissetulek, masuk, gelir`,
});

// Kinds of booking that go one way only. A "payment" or "transfer" can go either.
const ONE_WAY_TYPES = dictionary<Direction>({
  out: `purchase, fee, service charge, check, cheque, pos, atm, atm withdrawal, cash withdrawal,
    direct debit, debit card, card payment, card purchase, ach debit, bill payment, buy, market buy, limit buy,
    Lastschrift, Kartenzahlung, Auszahlung, Kauf`,
  in: `refund, return, dep, direct deposit, ach credit, salary, payroll, wages, dividend, cashback, sell, market sell,
    limit sell, interest on cash, interest from cash, top up, depósito, Einzahlung, Erstattung, Gehalt, Lohn, Verkauf, salaire, salaris, nómina, stipendio`,
});

const LEADING_DIRECTION = /^(incoming|outgoing|(ein|aus)gehende|debito|credito|cargo|abono)$/;
// A returned deposit is money out.
const UNDOING = /return|revers|refund|cancel|reject|storno|rück/i;

// Neither income nor spending, such as a move between a wallet's own funds.
const NEUTRAL = /^(\/|neutral|neutro|neutre|不计收支|中性交易?)$/i;

const LABELS = dictionary<Label>({
  opening: `opening balance, opening bal, balance start, balance start period, balance beginning period,
    beginning balance, starting balance, start balance, initial balance, initial available balance, initial amount, previous balance,
    balance brought forward, money brought forward, brought forward, balance forward, balance b/f, b/f, Anfangssaldo, Anfangsbestand, Startsaldo,
    alter Kontostand, alter Saldo, letzter Kontostand, Eröffnungssaldo, Saldovortrag, solde initial, ancien solde,
    solde précédent, solde d'ouverture, solde début période, saldo inicial, saldo anterior, saldo iniziale,
    saldo contabile iniziale, beginsaldo, vorig saldo, ingående saldo, inngående saldo, primosaldo, alkusaldo,
    saldo początkowe, počáteční zůstatek, nyitó egyenleg, algsaldo, sākuma atlikums, likutis pradžiai,
    входящий остаток, остаток на начало периода, 期初余额, 上期余额, saldo awal, sold initial`,
  closing: `closing balance, balance end, balance end period, sdo cta/apl automáticas,
    ending balance, end balance, final balance, final amount,
    daily ledger bal, daily ledger balance, daily balance, end of day balance, balance carried forward, carried forward,
    money carried forward, balance c/f, c/f, closing bal, Endsaldo, Schlusssaldo, Endbestand, neuer Kontostand, neuer Saldo, solde final, nouveau solde,
    solde de clôture, solde fin période, saldo final, saldo finale, saldo contabile finale, saldo do dia, eindsaldo,
    saldo total disponível dia,
    nieuw saldo, utgående saldo, ultimosaldo, loppusaldo, saldo końcowe, konečný zůstatek, záró egyenleg, lõppsaldo,
    beigu atlikums, likutis pabaigai, исходящий остаток, остаток на конец периода, 期末余额, saldo akhir, sold final`,
  current: `balance, account balance, current balance, ledger balance, book balance, new balance, statement balance,
    saldo, Kontostand, aktueller Kontostand, aktueller Saldo, solde, solde comptable, saldo actual, saldo atual,
    saldo contabile, saldo contabilístico, zůstatek, egyenleg`,
  available: `available balance, available funds, verfügbarer Betrag, verfügbarer Saldo, solde disponible,
    saldo disponible, saldo disponibile, saldo disponível, beschikbaar saldo`,
  total: `total, totals, grand total, sum, net total, net change, total amount, Summe, Gesamt, Gesamtsumme, Gesamtbetrag, totaal,
    totale, totali, totaux, totais, summa, totalt, i alt, yhteensä, razem, suma, celkem, összesen, turnover, käive, apgrozījums, apyvarta,
    итого, всего, дебетовый оборот, кредитовый оборот, 合计, 合计金额, 总计, 合計, 人民币合计, 합계, toplam, transactions total`,
  period: `period, statement period, date range, transactions period, Zeitraum, période, periodo, Transaktioner Period,
    okres, za okres, období, időszak`,
  account: `account, account number, account no, acct, a/c no, account id, account details, account name, iban, Konto,
    Kontonummer, Konto-Nr, Kontoname, Girokonto, compte, numéro de compte, n° de compte, numéro compte, cuenta, número de cuenta,
    conto, numero conto, conto corrente, conta, rekening, rekeningnummer, tilinumero, rachunek, numer rachunku, účet,
    číslo účtu, számlaszám, card, card number, credit card, Kreditkarte, Karte, Kartennummer, 账号, 卡号`,
  bank: "sort code, bank code, routing number, BLZ, Bankleitzahl, clearingnummer",
  currency: "currency, account currency, Währung, Kontowährung, devise, moneda, divisa, moeda, valuta, waluta, měna",
});

// Words that may stand in a label without changing what it means, as in "Balance as of 31 Jan 2024".
const FILLERS = new Set(
  keysOf(`as, of, at, on, to, the, for, from, in, vom, von, bis, am, per, zum, au, du, le, de, en, al, dal, del, a, em,
    op, na, jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec, january, february, march, april, june, july,
    august, september, october, november, december`),
);

const SUMMARY_WORD =
  /\b((sub|sous)?tota\w*|\w*summ[ae]\w*|sum|suma|gesamt\w*|balance|\w*saldo|solde|kontostand|count|number of|anzahl|nombre|aantal|limit|razem|celkem|osszesen|turnover)\b/;
const SUMMARY_SUBJECTS = new Set(
  keysOf(`overall, debits, credits, withdrawals, deposits, payments, transactions, rows, amount, money, out, paid, net, month,
    card, bookings, currency, page, pending, posted, period, fees, number, Umsätze, Buchungen, Einnahmen, Ausgaben, Gutschriften, Belastungen,
    and, und, et, inflows, outflows, Eingänge, Ausgänge, opérations, mouvements, des, der, movimientos, movimenti`),
);

export function directionOf(text: string): Direction | undefined {
  if (text === "+") return "in";
  return text === "-" || text === "−" ? "out" : DIRECTIONS.get(keyOf(text));
}

/** Like `directionOf`, but also knows kinds of booking such as "Purchase", "Transfer out" and "Incoming transfer". */
export function impliedDirection(text: string): Direction | undefined {
  const known = directionOf(text) ?? ONE_WAY_TYPES.get(keyOf(text));
  // A shop in Utah ends in the Swedish word for "out".
  if (known || UNDOING.test(text) || text.endsWith(" UT")) return known;
  if (/^dividends? \(/i.test(text)) return "in";
  const [first = "", ...others] = wordsOf(text);
  const telling = LEADING_DIRECTION.test(first) ? first : (others.at(-1) ?? "");
  return telling.length > 1 && others.length < 3 ? DIRECTIONS.get(telling) : undefined;
}

/** The one way that the words of a row's text name, as those of "Acme salary" do. */
export function directionInText(text: string): Direction | undefined {
  if (CARD_REPAYMENT.test(text)) return "in";
  const words = wordsOf(text).filter((word) => word.length > 2);
  const [direction, other] = new Set(words.flatMap((word) => impliedDirection(word) ?? []));
  return other ? undefined : direction;
}

export function isUndoing(text: string): boolean {
  return UNDOING.test(text);
}

export function isNeutral(text: string): boolean {
  return NEUTRAL.test(text);
}

/** Whether a kind of booking is a plain payment: money out of an account, but into a card. */
export function isPayment(text: string): boolean {
  return /^payments?$/i.test(text);
}

/** What a text beside the table announces, whatever dates, numbers and currencies stand in it. */
export function labelOf(text: string): Label | undefined {
  if (text.length > 120) return undefined;
  const words = wordsOf(text).filter((word) => !/\d/.test(word));
  return LABELS.get(keyOf(words.join(""))) ?? LABELS.get(keyOf(words.filter(isTelling).join("")));
}

/** Whether a text mentions a total or a balance at all. A shop's name can do that too. */
export function mentionsSummary(text: string): boolean {
  return SUMMARY_WORD.test(wordsOf(text).join(" "));
}

/** Whether a text speaks of a total or a balance and of nothing else, as "Total debits" does. */
export function isSummary(text: string): boolean {
  const belongs = (word: string): boolean =>
    !isTelling(word) || SUMMARY_WORD.test(word) || SUMMARY_SUBJECTS.has(word) || DIRECTIONS.has(word);
  const label = labelOf(text);
  if (label) return !["account", "bank", "currency", "period"].includes(label);
  return mentionsSummary(text) && wordsOf(text).every(belongs);
}

function isTelling(word: string): boolean {
  return !FILLERS.has(word) && !/\d/.test(word) && !knownCurrency(word);
}
