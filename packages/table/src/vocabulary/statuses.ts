import { dictionary, keyOf, wordsOf } from "./fold.ts";

export type RowStatus = "booked" | "pending" | "void";

const STATUSES = dictionary<RowStatus>({
  booked: `booked, posted, cleared, complete, completed, settled, gebucht, Umsatz gebucht, abgeschlossen,
    posted transactions, booked transactions, cleared transactions, gebuchte Umsätze`,
  pending: `pending, authorized, authorised, authorization, authorisation, processing, in progress, on hold, hold, held,
    reserved, unposted, not posted, uncompleted, scheduled, pending transactions, vorgemerkt, Umsatz vorgemerkt,
    vorgemerkte Umsätze, ausstehend, pendent, offen, in Bearbeitung, reserviert, en attente, en cours, à venir, pendiente,
    pendente, in sospeso, in attesa, autorizzato, non contabilizzato, in behandeling, in afwachting, gereserveerd,
    reserverat, reserveret, reservert, venter, preliminär, varaus, odottaa, oczekująca, w rozliczeniu, blokada, blokace, függőben,
    в обработке, ожидает, в обробці, 处理中, 未入账`,
  void: `declined, reverted, failed, denied, rejected, cancelled, canceled, void, voided, expired, removed, abgelehnt,
    fehlgeschlagen, abgebrochen, rückgängig gemacht, refusé, refusée, annulé, annulée, rejeté, échoué, rechazado,
    rechazada, cancelado, cancelada, denegado, revertido, recusado, rifiutato, rifiutata, annullato, annullata,
    geweigerd, geannuleerd, mislukt, afgewezen, nekad, avvist, afvist, slettet, odrzucona, zamítnuto, elutasítva,
    hylätty, peruttu, avvisad, makulerad, zrušeno, zamietnuté, anulowana, reddedildi, відхилено`,
});

// These tell a status only in a column that is known to hold one.
const IN_STATUS_COLUMN = dictionary<RowStatus>({
  booked: `approved, success, successful, succeeded, ok, done, paid, processed, executed, confirmed, accepted, issued,
    reconciled, uncleared, unreconciled, not cleared, book, billed, unbilled, captured, finished, final, filled, sent,
    received, charged, deposited, refunded, partially refunded, available, genehmigt, ausgeführt, erfolgreich, bezahlt, abgerechnet, berechnet, verbucht, terminé,
    exécuté, effectué, validé, comptabilisé, accepté, completado, completada, realizado, realizada, aprobado, aprovado,
    concluído, concluída, efetivado, pago, liquidado, completato, completata, eseguito, eseguita, contabilizzato,
    contabilizzata, registrato, registrata, voltooid, uitgevoerd, geaccepteerd, verwerkt, utført, udført, utförd, bokført, bokförd, bogført, gennemført,
    toteutunut, zakończona, zakończono, zrealizowana, zaksięgowana, provedeno, dokončeno, zaúčtováno, könyvelt,
    выполнена, выполнен, выполнено, исполнен, исполнено, проведена, успешно, виконано, 정상, 승인`,
  pending:
    "pdng, scheduled bill pay, waiting, awaiting, in process, upcoming, unsettled, nicht gebucht, noch nicht gebucht",
  void: `not approved, not authorized, unsuccessful, failure, error, not executed, deleted, storniert, nicht ausgeführt, отменена, отклонена,
    отклонен, ошибка, 취소, 승인취소, キャンセル, 取消`,
});

const CHINESE: readonly (readonly [RegExp, RowStatus])[] = [
  [/失败|关闭|取消|撤销/, "void"],
  [/^等待|^待/, "pending"],
  [/成功|完成|已/, "booked"],
];
const SUBJECT = /^(transaction|payment|transfer|order|card)$/;

/** The status that a text names wherever it stands, as a heading or in place of a date. */
export function statusOf(text: string): RowStatus | undefined {
  return STATUSES.get(keyOf(text));
}

/** The status that a cell of a status column names. */
export function statusInColumn(text: string): RowStatus | undefined {
  const words = wordsOf(text).filter((word) => !SUBJECT.test(word));
  const key = keyOf(words.join(""));
  // What follows "Failed" gives the reason.
  if (statusOf(words[0] ?? "") === "void") return "void";
  return statusOf(key) ?? IN_STATUS_COLUMN.get(key) ?? CHINESE.find(([pattern]) => pattern.test(text))?.[1];
}
