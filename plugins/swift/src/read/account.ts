import { type AccountDetails, toIban } from "@banking-tool/sdk";
import { BIC, IBAN, reference } from "../codes.ts";

const TRAILING_CURRENCY = /(?:(?<=\d)|[ /-])([A-Z]{3})$/i;

/** Reads :25:: an IBAN or a number, perhaps after a bank code or BIC, perhaps with the currency after it. */
export function readAccount(text: string, statementCurrency: string | undefined): AccountDetails {
  const bare = text.replace(/^\/+/, "");
  const suffix = TRAILING_CURRENCY.exec(bare);
  const named = suffix?.[1]?.toUpperCase();
  const currency = statementCurrency ?? named;
  // The IBANs of a few countries end in a currency.
  const hasSuffix = suffix && named === currency && !(/^(?:MU|SC)/i.test(bare) && toIban(bare));
  const identifiers = hasSuffix ? bare.slice(0, suffix.index).trim() : bare;
  const slash = identifiers.indexOf("/");
  const bank = slash === -1 ? "" : identifiers.slice(0, slash).trim();
  return { ...bankDetails(bank), ...numberDetails(identifiers.slice(slash + 1).trim()), currency };
}

function bankDetails(text: string): AccountDetails {
  if (BIC.test(text)) return { bic: text.toUpperCase() };
  // Austrian banks put their country before the code.
  return { bankCode: text.replace(/^AT(?=\d{5}$)/i, "") };
}

function numberDetails(text: string): AccountDetails {
  const iban = text.replaceAll(" ", "").toUpperCase();
  if (IBAN.test(iban)) return { iban };
  return { accountNumber: /^[\d. ]+$/.test(text) ? text.replace(/[. ]/g, "") : reference(text) };
}
