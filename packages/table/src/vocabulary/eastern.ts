import type { Language } from "./language.ts";

const POLISH: Language = {
  charset: "windows-1250",
  names: {
    bookingDate: "data księgowania, data zaksięgowania, data rozliczenia",
    transactionDate: "data operacji, data transakcji",
    valueDate: "data waluty",
    billed: "kwota w walucie rachunku, kwota transakcji waluta rachunku",
    amount: "kwota, kwota operacji, kwota transakcji",
    otherFigure: "kwota blokady, kwota blokady/zwolnienie blokady",
    debit: "obciążenia, obciążenie, wydatki, wypłata",
    credit: "uznania, uznanie, wpływy, wpłata",
    fee: "prowizja, opłata",
    currency: "waluta, waluta rachunku, waluta operacji",
    balance: "saldo po operacji, saldo po transakcji",
    payee: "odbiorca, kontrahent, dane kontrahenta, nazwa kontrahenta, nazwa odbiorcy",
    payer: "nadawca, nazwa nadawcy, zleceniodawca",
    description: "opis, opis operacji, opis transakcji",
    purpose: "tytuł, tytułem, tytuł operacji, szczegóły",
    reference: "numer referencyjny",
    category: "kategoria",
    type: "typ transakcji, typ operacji, rodzaj operacji, rodzaj transakcji",
    id: "nr transakcji, numer transakcji",
    account: "numer rachunku, nr rachunku, numer konta, rachunek",
    counterpartyAccount: "rachunek kontrahenta, rachunek odbiorcy",
  },
};

const CZECH_AND_SLOVAK: Language = {
  charset: "windows-1250",
  names: {
    bookingDate: "datum zaúčtování, dátum zaúčtovania, datum účtování, dátum účtovania, zaúčtováno",
    transactionDate: "datum provedení, datum transakce, dátum transakcie, datum splatnosti, dátum splatnosti",
    valueDate: "datum valuty",
    billed: "zaúčtovaná částka, částka v měně účtu",
    amount: "částka, objem, čiastka, částka transakce",
    debit: "výdaj, výdaje, výdavky",
    credit: "příjem, příjmy, kredit",
    direction: "směr úhrady, směr",
    fee: "poplatek, poplatok, poplatky",
    currency: "měna, měna účtu",
    balance: "zůstatek, zostatok, účetní zůstatek",
    foreignAmount: "původní částka, původní částka a měna, originální částka",
    foreignCurrency: "původní měna, originální měna",
    payee: "název protiúčtu, názov protiúčtu, název protistrany, jméno protistrany, protistrana, příjemce, obchodník",
    description: "popis, popis transakce, popis transakcie",
    purpose: "zpráva, zpráva pro příjemce, správa pre prijímateľa, poznámka",
    reference: "variabilní symbol, variabilný symbol, VS",
    category: "kategorie transakce",
    type: "typ transakce, typ transakcie, typ úhrady, typ pohybu",
    id: "id transakce, id pohybu, id operace, identifikace transakce",
    account: "číslo účtu",
    accountName: "název účtu",
    counterpartyAccount: "číslo protiúčtu, protiúčet, číslo účtu protistrany",
    counterpartyBank: "kód banky",
  },
};

const HUNGARIAN: Language = {
  charset: "windows-1250",
  names: {
    bookingDate: "könyvelés dátuma, könyvelési dátum, könyvelés napja, könyvelési nap",
    transactionDate: "tranzakció dátuma, tranzakció időpontja",
    valueDate: "értéknap",
    amount: "összeg, tranzakció összege",
    debit: "terhelés, kiadás",
    credit: "jóváírás, bevétel",
    fee: "díj",
    currency: "devizanem, pénznem, deviza, tranzakció devizaneme, összeg devizaneme",
    balance: "egyenleg, új egyenleg, könyvelt egyenleg",
    payee: "partner neve, partner név, partner elnevezése, ellenoldali név, kedvezményezett",
    description: "leírás, megnevezés",
    purpose: "közlemény, részletek",
    remark: "megjegyzés",
    type: "tranzakció típusa, típus, forgalom típusa",
    id: "tranzakcióazonosító",
    account: "számlaszám",
    accountName: "számla neve",
    counterpartyAccount: "partner számlaszáma, partner számlaszám, ellenoldali számlaszám",
  },
};

const CROATIAN_AND_SLOVENE: Language = {
  charset: "windows-1250",
  names: {
    bookingDate: "datum knjiženja",
    transactionDate: "datum izvršenja, datum transakcije",
    valueDate: "datum valute",
    amount: "iznos, znesek",
    debit: "isplata, isplate, duguje, breme, v breme",
    credit: "uplata, uplate, potražuje, dobro, v dobro",
    balance: "stanje",
    payee: "primatelj, prejemnik",
    payer: "platitelj, plačnik",
    purpose: "namen, opis plaćanja",
  },
};

const FINNISH: Language = {
  names: {
    bookingDate: "kirjauspäivä",
    date: "päivämäärä, pvm, päivä",
    transactionDate: "maksupäivä, tapahtumapäivä",
    valueDate: "arvopäivä",
    amount: "määrä, määrä euroa, rahamäärä",
    currency: "valuutta",
    payee: "saaja, saajan nimi, nimi",
    payer: "maksaja",
    description: "otsikko, kuvaus",
    purpose: "viesti",
    bookingText: "selitys",
    reference: "viite, viitenumero",
    type: "tapahtumalaji, tapahtuma",
    status: "tila",
    id: "arkistointitunnus",
    counterpartyAccount: "saajan tilinumero",
  },
};

const BALTIC: Language = {
  charset: "windows-1257",
  names: {
    date: "kuupäev, datums",
    debit: "deebet, debets, debetas",
    credit: "kreedit, kredīts, kreditas",
    direction: "D/K",
    currency: "valuuta, valiuta",
    balance: "jääk, atlikums, likutis",
    payee: "saņēmējs, gavėjas",
    purpose: "selgitus, maksājuma mērķis, paaiškinimai, mokėjimo paskirtis",
    id: "arhiveerimistunnus, arhīva kods",
    ownAccount: "kliendi konto, klienta konts, sąskaitos nr",
  },
};

const TURKISH: Language = {
  charset: "windows-1254",
  names: {
    date: "tarih",
    transactionDate: "işlem tarihi",
    amount: "tutar, işlem tutarı",
    debit: "borç",
    credit: "alacak",
    direction: "B/A",
    currency: "para birimi, döviz cinsi",
    balance: "bakiye",
    description: "açıklama",
  },
};

const GREEK: Language = {
  charset: "windows-1253",
  names: {
    date: "ημερομηνία, ημ/νία",
    transactionDate: "ημερομηνία συναλλαγής, ημερομηνία κίνησης",
    valueDate: "ημερομηνία αξίας",
    amount: "ποσό, ποσό συναλλαγής",
    debit: "χρέωση",
    credit: "πίστωση",
    direction: "πρόσημο ποσού, πρόσημο",
    currency: "νόμισμα",
    balance: "υπόλοιπο, λογιστικό υπόλοιπο",
    description: "περιγραφή, αιτιολογία",
  },
};

const CYRILLIC: Language = {
  charset: "windows-1251",
  names: {
    bookingDate:
      "дата проводки, дата проведения, дата обработки, дата обработки операции, дата списания, счетоводна дата",
    date: "дата",
    transactionDate: "дата операции, дата операції, дата платежа",
    billed: "сумма платежа, сумма в валюте счета, сумма в валюте карты, сума в валюті картки",
    amount: "сумма, сума",
    figure: "сумма операции, сума операції",
    debit: "расход, разход, дебет, дебит, списание, дебетовый оборот, оборот по дебету, сумма по дебету",
    credit: "приход, кредит, зачисление, кредитовый оборот, оборот по кредиту, сумма по кредиту",
    currency: "валюта, валюта платежа, валюта счета, валюта карты, валута",
    balance: "остаток, залишок, баланс, салдо",
    payee: "получатель, контрагент, наименование контрагента",
    description: "описание, опис, опис операції",
    purpose: "назначение платежа, призначення платежу, основание",
    category: "категория, категорія",
    status: "статус",
  },
};

export const EASTERN = [
  POLISH,
  CZECH_AND_SLOVAK,
  HUNGARIAN,
  CROATIAN_AND_SLOVENE,
  FINNISH,
  BALTIC,
  TURKISH,
  GREEK,
  CYRILLIC,
];
