import { type AccountDetails, plainNumber } from "@banking-tool/sdk";
import { writtenAmount } from "../cells/amounts.ts";
import { writtenDate } from "../cells/dates.ts";
import { GUESSED } from "../vocabulary/column-names.ts";
import { statusInColumn, statusOf } from "../vocabulary/statuses.ts";
import { type Column, isFilled, mostly, type Survey, valuesOf } from "./survey.ts";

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
  "batchId",
  "fundingSource",
  "splits",
  "category",
  "accountName",
  "bankCode",
] as const;

/** Chooses the columns that describe a row. `titled` is the account that the titles name. */
export function chooseTexts(survey: Survey, titled: AccountDetails): void {
  chooseStatus(survey);
  survey.choose("counterpartyBank", survey.named("counterpartyBank"));
  for (const field of BY_NAME_ALONE) survey.chooseBest(field);
  // "Counterparty" is an account if it holds accounts or another column has the name.
  const isAccount = (column: Column): boolean =>
    !column.roles.has("payee") || (holdsAccounts(column) && (isFilled(column) || survey.named("payee").length > 1));
  survey.choose("counterpartyAccount", survey.named("counterpartyAccount", isAccount));
  chooseDescriptions(survey);
  chooseAccounts(survey, titled);
}

/** By its name, unless that may mean a note or part of an address. Else by its words. */
function chooseStatus(survey: Survey): void {
  const isAddress = survey.all.some(({ name }) => /^(city|zip|town|postal|cidade|ciudad)/i.test(name));
  const isVague = ({ name }: Column): boolean => /^info$/i.test(name) || (isAddress && !/status/i.test(name));
  survey.chooseBest("status", (column) => !isVague(column) || mostly(statusInColumn)(column));
  const hasStatuses = (column: Column): boolean =>
    column.roles.size === 0 &&
    valuesOf(column).length <= 6 &&
    column.filled.some(statusOf) &&
    mostly(statusInColumn)(column);
  if (!survey.chosen.status) survey.choose("status", survey.unused.filter(hasStatuses).slice(0, 1));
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
  const chosen = [...(survey.columnsOf("payee") ?? []), ...(survey.columnsOf("purpose") ?? [])];
  if (!chosen.some(isFilled) && !survey.chosen.payee) chooseByContent(survey);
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
    (column) => hasNoKnownName(column) && isFilled(column) && holdsWords(column) && !holdsCodes(column),
  );
  const [payee] = texts.toSorted((a, b) => variety(b) - variety(a));
  survey.choose("payee", payee ? [payee] : []);
  survey.choose("purpose", [...(survey.columnsOf("purpose") ?? []), ...texts.filter((column) => column !== payee)]);
}

function hasNoKnownName({ roles }: Column): boolean {
  return [...roles.values()].every((rank) => rank >= GUESSED);
}

function chooseAccounts(survey: Survey, titled: AccountDetails): void {
  const number = titled.iban ?? titled.accountNumber;
  const accountAbove = number !== undefined;
  // The title may name only the first of the accounts whose rows follow.
  const listsTitled = (column: Column): boolean =>
    column.filled.length === column.cells.length &&
    column.cells.some((cell) => plainNumber(cell) === plainNumber(number ?? ""));
  const own = [...survey.named("ownAccount"), ...survey.named("account")].filter(listsTitled);
  if (accountAbove && (survey.chosen.counterpartyAccount || own[0]?.index === 0))
    survey.choose("account", own.slice(0, 1));
  if (!survey.chosen.account)
    survey.choose("account", survey.named("ownAccount", (column) => !accountAbove || isConstant(column)).slice(0, 1));
  const open = survey.named("account");
  if (!survey.chosen.account && !accountAbove) {
    survey.choose("account", open.filter((column) => isOwn(survey, column)).slice(0, 1));
  }
  const others = survey.named("account", (column) => holdsAccounts(column) && !isOwn(survey, column, accountAbove));
  if (!survey.chosen.counterpartyAccount) survey.choose("counterpartyAccount", others);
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
