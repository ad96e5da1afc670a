import { writtenAmount } from "../cells/amounts.ts";
import { writtenDate } from "../cells/dates.ts";
import { statusOf } from "../vocabulary/cell-words.ts";
import { type Column, isFilled, mostly, type Survey } from "./survey.ts";

const holdsAccounts = mostly((cell) => /\d{4}/.test(cell) && !/[a-z]{3}/.test(cell));
// Words in capitals with a card's or a shop's number among them are still text.
const holdsCodes = mostly((cell) => /\d{4}/.test(cell) && (!/\p{L}{3}/u.test(cell) || /^[A-Z\d_-]+$/.test(cell)));
const holdsWords = mostly((cell) => /\p{L}{2}/u.test(cell) && !writtenDate(cell) && !writtenAmount(cell));

const BY_NAME_ALONE = [
  "id",
  "checkNumber",
  "endToEndId",
  "mandateId",
  "creditorId",
  "counterpartyBank",
  "category",
  "accountName",
  "bankCode",
] as const;

/** Chooses the columns that describe a row. `accountAbove` is true if a title has named the account. */
export function chooseTexts(survey: Survey, accountAbove: boolean): void {
  survey.chooseBest("status", (column) => column.name.toLowerCase() !== "info" || mostly(statusOf)(column));
  for (const field of BY_NAME_ALONE) survey.chooseBest(field);
  // "Counterparty" is an account if it holds accounts or another column has the name.
  const isAccount = (column: Column): boolean =>
    !column.roles.has("payee") || (holdsAccounts(column) && (isFilled(column) || survey.named("payee").length > 1));
  survey.chooseBest("counterpartyAccount", isAccount);
  chooseDescriptions(survey);
  chooseAccounts(survey, accountAbove);
}

// Names alone decide here, so that two downloads of one layout spell their texts alike.
function chooseDescriptions(survey: Survey): void {
  const direction = survey.columnOf("direction");
  const types = [...survey.named("type"), ...(direction?.roles.has("type") ? [direction] : [])];
  const hasText = survey.named("purpose").length + survey.named("description").length > 0 || survey.isGiven("purpose");
  const bookingTexts = survey.named("bookingText", (column) => !column.roles.has("purpose"));
  // Of several booking texts, such as "Vorgang" and "Buchungstext", the best describes and the last classifies.
  const kinds = types.length > 0 ? types : hasText ? bookingTexts : bookingTexts.slice(1);
  survey.choose("type", kinds.slice(0, 1));

  survey.choose("payee", withSequels(survey, survey.named("payee")[0]));
  survey.chooseBest("payer");
  const hasPayee = survey.chosen.payee !== undefined;
  const descriptions = [...survey.named("description"), ...survey.named("bookingText")];
  if (!hasPayee) survey.choose("payee", descriptions.slice(0, 1));

  const texts = [...descriptions.slice(hasPayee ? 0 : 1), ...survey.named("purpose")];
  // With no other text, a comment or a plain "Reference" is what the payer wrote.
  const standIns = [...survey.named("remark"), ...survey.named("reference", isUnnumbered)];
  const purposes = new Set(descriptions.length + texts.length > 0 ? texts : standIns);
  survey.choose(
    "purpose",
    [...purposes].sort((a, b) => a.index - b.index),
  );
  survey.chooseBest("reference");
  if (!survey.chosen.payee && !survey.chosen.purpose) chooseByContent(survey);
}

function isUnnumbered({ name }: Column): boolean {
  return !/n(o|r|um\w+)\b|#/i.test(name);
}

/** A column with those that continue it, as `Name 2` does. */
function withSequels(survey: Survey, first: Column | undefined): Column[] {
  const stem = (column: Column): string => column.name.replace(/[\s\d]+$/, "");
  return first
    ? survey.unused.filter((column) => column === first || (stem(column) === stem(first) && column.name !== first.name))
    : [];
}

/** The column with the most to say is the payee; other words are the purpose. */
function chooseByContent(survey: Survey): void {
  const variety = (column: Column): number => [...new Set(column.filled)].join("").length;
  const texts = survey.unused.filter(
    (column) => column.roles.size === 0 && isFilled(column) && holdsWords(column) && !holdsCodes(column),
  );
  const [payee] = texts.toSorted((a, b) => variety(b) - variety(a));
  survey.choose("payee", payee ? [payee] : []);
  survey.choose(
    "purpose",
    texts.filter((column) => column !== payee),
  );
}

function chooseAccounts(survey: Survey, accountAbove: boolean): void {
  survey.choose("account", survey.named("ownAccount", (column) => !accountAbove || isConstant(column)).slice(0, 1));
  const open = survey.named("account");
  if (!survey.chosen.account && !accountAbove) {
    survey.choose("account", open.filter((column) => isOwn(survey, column)).slice(0, 1));
  }
  const others = survey.named("account", (column) => holdsAccounts(column) && !isOwn(survey, column, accountAbove));
  if (!survey.chosen.counterpartyAccount) survey.choose("counterpartyAccount", others.slice(0, 1));
}

/** "IBAN" or "Kontonummer" is the user's at one bank and the other party's at the next. */
function isOwn(survey: Survey, column: Column, accountAbove = false): boolean {
  const own = survey.columnOf("account");
  if (accountAbove || own) return survey.chosen.counterpartyAccount !== undefined;
  if (column.filled.length < column.cells.length) return false;
  if (survey.chosen.counterpartyAccount) return true;
  const party = survey.columnOf("payee");
  const followsParty = party?.roles.has("payee") === true && party.index < column.index;
  if (isConstant(column)) return !followsParty || new Set(party?.cells).size > 1;
  if (isBesideOtherBank(survey, column)) return false;
  const few = new Set(column.filled).size <= Math.max(3, column.cells.length / 2);
  const leads = survey.all.slice(0, column.index).every((other) => !isFilled(other));
  const plainlyNamed = /^(account|konto|compte|cuenta|conto|conta|rachunek)$|^#?acc/i.test(column.name);
  return few && (leads || (plainlyNamed && !(followsParty && party.index === column.index - 1)));
}

/** After the payee or the amount, an account with its bank beside it is where the money went. */
function isBesideOtherBank(survey: Survey, column: Column): boolean {
  const before = [survey.columnOf("payee"), survey.columnOf("amount")];
  const isBeside = survey.columnOf("counterpartyBank")?.index === column.index + 1;
  return isBeside && holdsAccounts(column) && before.some((other) => other && other.index < column.index);
}

function isConstant(column: Column): boolean {
  return new Set(column.cells).size <= 1;
}
