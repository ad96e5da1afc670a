import { type AccountDetails, type Counterparty, toIban } from "@banking-tool/sdk";

const IBAN_SHAPE = /^[A-Z]{2}\d\d[A-Z\d]{11,30}$/;
const IBAN_IN_TEXT = /\b[A-Z]{2}\d\d(?: ?[A-Z\d]){11,30}/gi;
const BIC = /^[A-Z]{6}[A-Z\d]{2}(?:[A-Z\d]{3})?$/;
const SORT_CODE_AND_NUMBER = /^(\d\d-\d\d-\d\d) (\d{8})$/;
const NUMBER = /^(?:\S*\d\S*|[\dXx*•.\s/-]*\d[A-Z]?)$/;
const NUMBER_IN_TEXT = /[\dXx*•.-]*\d{3}(?:[\d./-]| \d{2})*(?<![./-])/;
// A number that a spreadsheet has written as a figure.
const AS_FIGURE = /^(?:[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d+\.0)$/;
const PLACEHOLDER = /^(?:NONREF|NOT ?PROVIDED|n\/?a|null|none|[-0]*)$/i;
// What a spreadsheet makes of a long number: its last digits are gone.
const ROUNDED = /^\d[.,]\d+E\+\d+$/i;

/** A reference without the apostrophes that keep it text in a spreadsheet. Undefined for placeholders. */
export function referenceIn(cell: string): string | undefined {
  const text = cell.replace(/^'|'$/g, "");
  return PLACEHOLDER.test(text) || ROUNDED.test(text) ? undefined : text;
}

/** The first IBAN in a text, which may run on into other words. */
export function ibanWithin(text: string): string | undefined {
  for (const [found] of text.matchAll(IBAN_IN_TEXT)) {
    const groups = found.split(" ");
    for (let count = groups.length; count > 0; count--) {
      const iban = toIban(groups.slice(0, count).join(""));
      if (iban) return iban;
    }
  }
  return undefined;
}

/** What a cell or a title's value says of the user's account. */
export function accountIn(cell: string): AccountDetails {
  const text = referenceIn(cell)?.slice(0, 200);
  if (!text) return {};
  const iban = ibanWithin(text);
  if (iban) return { iban };
  const compact = text.replaceAll(" ", "");
  if (IBAN_SHAPE.test(compact)) return { accountNumber: compact };
  const [, bankCode, number] = SORT_CODE_AND_NUMBER.exec(text) ?? [];
  if (number) return { bankCode, accountNumber: number };
  if (AS_FIGURE.test(text)) return { accountNumber: text.replace(/,|\.0$/g, "") };
  if (NUMBER.test(text)) return { accountNumber: text };
  const accountNumber = NUMBER_IN_TEXT.exec(text)?.[0];
  return accountNumber && accountNumber.length > 4 ? { accountNumber } : { name: text };
}

export function counterpartyIn(accountCell: string, bankCell: string): Counterparty | undefined {
  const [account, bank] = [referenceIn(accountCell), referenceIn(bankCell)];
  if (!account && !bank) return undefined;
  const counterparty: Counterparty = {};
  const compact = account?.replaceAll(" ", "") ?? "";
  if (IBAN_SHAPE.test(compact)) counterparty.iban = compact;
  else if (account) counterparty.accountNumber = account;
  if (bank) counterparty[BIC.test(bank) ? "bic" : "bankCode"] = bank;
  return counterparty;
}
