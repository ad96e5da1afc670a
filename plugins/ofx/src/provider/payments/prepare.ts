import { type Account, messageOf, type Party, type Payment, type PreparedOrder } from "@banking-tool/sdk";
import { MEMO_LENGTH } from "../../vocabulary.ts";
import { familyOf, numberOf, paysBills, servicesOf } from "../account-ids.ts";
import type { Login } from "../login.ts";
import { writeFile } from "../transport.ts";
import { isRecurring, messageSetOf, type OrderKind } from "./kinds.ts";
import { dueDateOf, type Instruction, kindOf, orderMessage, recipientOf, soleParty } from "./order-message.ts";

/** A value's name, the value, and the most characters that OFX allows. */
type Field = [name: string, value: string | undefined, length: number];

const SERVICE_NAMES: Record<string, string> = {
  BANK: "transfers within the bank",
  INTERXFER: "transfers to other banks",
  BILLPAY: "bill payments",
};

/** Checks an order against OFX's rules and what is known of the bank, and shows what would be sent. */
export function prepareOrder(login: Login, instruction: Instruction): PreparedOrder {
  const { order } = instruction;
  const problems =
    order.payments.length === 1 ? problemsOf(login, instruction) : ["OFX takes one payment in an order."];
  if (problems.length > 0) return { order, problems: problems.map((message) => ({ message })), notes: [] };
  const kind = kindOf(login, instruction);
  try {
    const message = orderMessage(login, instruction, { kind, dueDate: dueDateOf(login, kind, order) });
    return { order, problems: [], notes: notesOn(login, instruction, kind), preview: writeFile(login, [message]).text };
  } catch (error) {
    return { order, problems: [{ message: messageOf(error) }], notes: [] };
  }
}

function problemsOf(login: Login, instruction: Instruction): string[] {
  const { account, order } = instruction;
  return [
    serviceProblem(login, instruction),
    sourceProblem(login, instruction),
    ...order.payments.flatMap((payment) => [
      currencyProblem(payment, account.currency),
      ...(order.bill ? billProblems(payment) : recipientProblems(login, instruction)),
    ]),
  ].filter((problem) => problem !== undefined);
}

function serviceProblem(login: Login, instruction: Instruction): string | undefined {
  if (!login.profile) return undefined;
  const kind = kindOf(login, instruction);
  const set = messageSetOf(kind);
  const terms = login.profile.services[set]?.orders;
  const { date } = instruction.order;
  if (!terms) return `The bank offers no ${SERVICE_NAMES[set]} over OFX.`;
  if (isRecurring(kind) && !terms.recurring) return `The bank offers no standing orders for ${SERVICE_NAMES[set]}.`;
  const isAhead = date !== undefined && date > login.host.today();
  return isAhead && !terms.dated ? `The bank takes no ${SERVICE_NAMES[set]} for a later day.` : undefined;
}

function sourceProblem(login: Login, { account, order }: Instruction): string | undefined {
  if (order.bill) {
    if (paysBills(login, account)) return undefined;
    const refusal = `Bills cannot be paid from account ${numberOf(account)}.`;
    if (!servicesOf(login, account)?.billsInactive) return refusal;
    return `${refusal} Its bill payment is not active: enrol at the bank, then run \`banking-tool user refresh\`.`;
  }
  const isBarred = servicesOf(login, account)?.sendsTransfers === false;
  return isBarred ? `The bank allows no transfers from account ${numberOf(account)}.` : undefined;
}

/** An OFX order names no currency: the bank pays the number in the account's. */
export function currencyProblem({ currency }: Payment, accountCurrency: string | undefined): string | undefined {
  if (!accountCurrency || currency === accountCurrency) return undefined;
  return `OFX pays only in the account's currency, which is ${accountCurrency}, not ${currency}.`;
}

function recipientProblems(login: Login, instruction: Instruction): (string | undefined)[] {
  const party = soleParty(instruction.order);
  const { own, type, bankCode } = recipientOf(login, instruction);
  const fields: Field[] = [["the recipient's account number (--raccount)", party.accountNumber, 22]];
  if (type !== "creditcard") fields.push(["the recipient's bank code (--rbank)", bankCode, 9]);
  return [
    ...fields.map(fieldProblem),
    own ? ownRecipientProblem(login, instruction.account, own) : foreignProblem(party),
  ];
}

function ownRecipientProblem(login: Login, source: Account, recipient: Account): string | undefined {
  if (recipient.id === source.id) return "The recipient is the paying account itself.";
  const isClosed = familyOf(recipient) === "INV" || servicesOf(login, recipient)?.takesTransfers === false;
  return isClosed ? `The bank allows no transfers to account ${numberOf(recipient)}.` : undefined;
}

/** Without a bank code the money would go to an account of that number at the user's own bank. */
function foreignProblem({ bankCode, iban, bic }: Party): string | undefined {
  return !bankCode && (iban || bic) ? "OFX carries no IBAN or BIC. Give --rbank and --raccount." : undefined;
}

function billProblems({ party, purpose }: Payment): (string | undefined)[] {
  const { payeeId, name, address, accountNumber } = party;
  if (!payeeId && !address) return ["A bill payment needs the bank's id for the payee, or the payee's address."];
  const fields: Field[] = payeeId
    ? [["the payee's id", payeeId, 12]]
    : [
        ["the payee's name", name, 32],
        ["the payee's street", address?.street, 32],
        ["the payee's city", address?.city, 32],
        ["the payee's state", address?.state, 5],
        ["the payee's postal code", address?.postalCode, 11],
        ["the payee's phone number", address?.phone, 32],
      ];
  fields.push(["your account number with the payee (--raccount)", accountNumber, 32]);
  if (purpose?.trim()) fields.push(["the purpose", purpose, MEMO_LENGTH]);
  return fields.map(fieldProblem);
}

function fieldProblem([name, value, length]: Field): string | undefined {
  if (!value?.trim()) return `This order needs ${name}.`;
  return [...value].length > length ? `OFX allows ${length} characters for ${name}.` : undefined;
}

function notesOn(login: Login, instruction: Instruction, kind: OrderKind): string[] {
  const { account, order } = instruction;
  const dueDate = dueDateOf(login, kind, order);
  const isTypeKnown = order.bill || recipientOf(login, instruction).type;
  return [
    !order.bill &&
      order.payments[0]?.purpose &&
      "An OFX transfer carries no purpose: it stays in the job, and the recipient will not see it.",
    !isTypeKnown && "The recipient's account is taken to be a checking account.",
    !order.date && dueDate && `It is due on the first day that the bank allows: ${dueDate}, if sent today.`,
    !account.currency && "The account's currency is not known yet, and the bank pays in no other.",
    !login.profile && "The bank gives no profile. The order is tried once, and a lost reply leaves it unknown.",
  ].flatMap((note) => note || []);
}
