import { writeAmount, writeSignedAmount } from "@banking-tool/fints-wire";
import { type Amount, compactDay, type Day, isNegative } from "@banking-tool/sdk";
import type { SandboxPosition, SandboxRow } from "../ledger/model.ts";
import { EUROPEAN_INSTITUTION } from "../settings.ts";

const { bankCode, currency } = EUROPEAN_INSTITUTION;

export interface DatedBalance {
  date: Day;
  amount: Amount;
}

function lines(...all: (string | string[])[]): string {
  return `\r\n${all.flat().join("\r\n")}`;
}

function shortDay(day: Day): string {
  return compactDay(day).slice(2);
}

function pieces(text: string, length: number): string[] {
  return text.match(new RegExp(`.{1,${length}}`, "g")) ?? [];
}

function balanceField(tag: string, { date, amount }: DatedBalance): string {
  const [mark, value] = writeSignedAmount(amount);
  return `:${tag}:${mark}${shortDay(date)}${currency}${value}`;
}

function rowFields(row: SandboxRow): string {
  const references = {
    EREF: row.endToEndId,
    KREF: row.batchId,
    MREF: row.mandateId,
    CRED: row.creditorId,
    SVWZ: row.memo,
  };
  const purpose = Object.entries(references).flatMap(([tag, text]) => (text ? pieces(`${tag}+${text}`, 27) : []));
  const details = [
    isNegative(row.amount) ? "116?00Belastung" : "166?00Gutschrift",
    ...purpose.slice(0, 14).map((piece, index) => `?${index < 10 ? 20 + index : 50 + index}${piece}`),
    row.iban ? `?31${row.iban}` : "",
    ...pieces(row.payee, 27)
      .slice(0, 2)
      .map((piece, index) => `?${32 + index}${piece}`),
  ];
  const day = shortDay(row.date);
  const movement = `:61:${day}${day.slice(2)}${writeSignedAmount(row.amount).join("")}NMSCNONREF`;
  return lines(movement, pieces(`:86:${details.join("")}`, 65));
}

/** One MT940 statement in three parts, so that pages can divide it. */
export function mt940(
  number: string,
  opening: DatedBalance,
  rows: readonly SandboxRow[],
  closing: DatedBalance,
): { head: string; rows: string[]; end: string } {
  return {
    head: lines(":20:STARTUMS", `:25:${bankCode}/${number}`, ":28C:0", balanceField("60F", opening)),
    rows: rows.map(rowFields),
    end: lines(balanceField("62F", closing), "-"),
  };
}

export function mt942(number: string, rows: readonly SandboxRow[], today: Day): string {
  const head = lines(
    ":20:STARTDISP",
    `:25:${bankCode}/${number}`,
    ":28C:0",
    `:34F:${currency}0,`,
    `:13D:${shortDay(today)}1200+0000`,
  );
  return head + rows.map(rowFields).join("") + lines("-");
}

export function mt535(number: string, positions: readonly SandboxPosition[], today: Day): string {
  const day = compactDay(today);
  const general = [
    ":16R:GENL",
    ":28E:1/ONLY",
    ":20C::SEME//NONREF",
    ":23G:NEWM",
    `:98A::STAT//${day}`,
    ":22F::STTY//CUST",
  ];
  const holdings = positions.flatMap(({ security, units, unitPrice, marketValue }) => [
    ":16R:FIN",
    `:35B:ISIN ${isinOf(security.cusip)}`,
    `/DE/${security.cusip.slice(0, 6)}`,
    security.name,
    `:90B::MRKT//ACTU/${currency}${writeAmount(unitPrice)}`,
    `:98A::PRIC//${day}`,
    `:93B::AGGR//UNIT/${writeAmount(units)}`,
    ":16R:SUBBAL",
    `:93C::TAVI//UNIT/AVAI/${writeAmount(units)}`,
    ":16S:SUBBAL",
    `:19A::HOLD//${currency}${writeAmount(marketValue)}`,
    ":16S:FIN",
  ]);
  return lines(general, `:97A::SAFE//${bankCode}/${number}`, ":17B::ACTI//Y", ":16S:GENL", holdings, "-");
}

function isinOf(cusip: string): string {
  const digits = [...`US${cusip}`].flatMap((character) => [...String(Number.parseInt(character, 36))]).reverse();
  const doubled = digits.map((digit, index) => Number(digit) * (index % 2 === 0 ? 2 : 1));
  const sum = doubled.reduce((total, value) => total + (value > 9 ? value - 9 : value), 0);
  return `US${cusip}${(10 - (sum % 10)) % 10}`;
}
