import type { Register } from "./lines.ts";

const CARD_NAME = /(?<!\p{L})(?<!debit.)(card|creditcard|visa|mastercard|amex|kreditkarte)(?!\p{L})/iu;

/** A CSV or QIF file seldom says what kind of account it is. One that the user calls a card is taken for one. */
export function withCardType(register: Register): Register {
  const { statement, aliases, name } = register;
  if (statement.type) return register;
  const isCard = name
    ? /^liabilit/i.test(name)
    : CARD_NAME.test([statement.accountNumber, statement.name, ...aliases].join(" "));
  return isCard ? { ...register, statement: { ...statement, type: "creditcard" } } : register;
}
