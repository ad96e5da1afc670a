import { accountLabel, isNegative, type Transaction } from "@banking-tool/sdk";
import { isOwnMoney, type Line, type Register } from "../lines.ts";
import { isDebt, type OwnAccounts } from "./own-accounts.ts";
import {
  BANK,
  BROKER,
  CARD,
  CASH,
  LOAN,
  MOVEMENT,
  namesNobody,
  OTHER_INCOME,
  OTHER_SPENDING,
  OWN_TRANSFER,
  PAYMENT,
  SETTLEMENT,
  TRANSFER,
  WALLET,
  wordsIn,
} from "./wording.ts";

/** One row of an account, as a possible side of a transfer. */
export interface Side {
  line: Line;
  register: Register;
}

/** What a row says that makes it a transfer whether or not the other side ever arrives. */
export interface Proof {
  reason: string;
  /** The other account, where the row names it. */
  account?: Register;
  /** A payment whose other side need only speak of such an account. */
  kind?: "card" | "loan" | "wallet" | "broker" | "pot";
}

/** Something that a row must share with its other side, and how to say that it has it. */
export interface Clue {
  key: string;
  reason: string;
}

const TRANSFER_CATEGORY = /^\[.+\]$|^(equity:|assets:)?((internal|account) )?transfers?$|^umbuchung(en)?$/i;

export function hasUsersCategory({ categoryBy, row }: Line): boolean {
  return categoryBy === "edit" && row.category !== undefined;
}

export function textOf({ payee = "", purpose = "", type = "" }: Transaction): string {
  return `${payee} ${purpose} ${type}`;
}

/** A row that says what else it is. A card's own name may well hold such a word. */
function isSomethingElse({ row }: Line, text: string): boolean {
  return (isNegative(row.amount) ? OTHER_SPENDING : OTHER_INCOME).test(text) && !SETTLEMENT.test(text);
}

export function proofOf(side: Side, accounts: OwnAccounts): Proof | undefined {
  const { line, register } = side;
  const { category, counterparty } = line.row;
  // The user's category overrules the bank's counterparty.
  const account =
    (category ? accounts.ofCategory(category, register) : undefined) ??
    (counterparty && !hasUsersCategory(line) ? accounts.ofCounterparty(counterparty, register) : undefined);
  if (account) return { account, reason: `names the account ${accountLabel(account.statement)}` };
  if (line.paid) return { kind: "loan", reason: "is a payment on a loan" };
  const isClaimed = line.categoryBy === "rule" || hasUsersCategory(line);
  const worded = isClaimed && !line.transfer ? undefined : proofInWords(side);
  if (worded) return worded;
  if (line.transfer) return { reason: "is marked as a transfer" };
  return category && TRANSFER_CATEGORY.test(category) ? { reason: `has the category ${category}` } : undefined;
}

function proofInWords(side: Side): Proof | undefined {
  const { ownMoney } = side.line.original;
  if (ownMoney === "funding") return { kind: "wallet", reason: "fills or empties a wallet" };
  if (ownMoney === "pot") return { kind: "pot", reason: "moves money to or from a pot" };
  const { type } = side.register.statement;
  if (type && type !== "investment" && !isDebt(side.register)) return undefined;
  const text = textOf(side.line.original);
  if (type === "investment" && TRANSFER.test(text) && namesNobody(text)) {
    return { kind: "broker", reason: "moves cash to or from a broker" };
  }
  if (isNegative(side.line.row.amount)) return undefined;
  if (isSomethingElse(side.line, text)) return undefined;
  if (type === "loan" && (PAYMENT.test(text) || LOAN.test(text))) {
    return { kind: "loan", reason: "is a payment on a loan" };
  }
  const paysCard = isDebt(side.register)
    ? PAYMENT.test(text) || SETTLEMENT.test(text)
    : type === undefined && SETTLEMENT.test(text) && PAYMENT.test(text);
  return paysCard ? { kind: "card", reason: "is a payment to a card" } : undefined;
}

/** What a row has to show for being a transfer. Two rows pair only through a clue that both have. */
export interface Clues {
  /** References and named accounts. */
  strong: Clue[];
  /** Wording. */
  weak: Clue[];
  /** The one account that the other side can be in. */
  account?: Register;
  /** It names an IBAN that is none of the user's. */
  goesElsewhere: boolean;
}

export function cluesOf(side: Side, proof: Proof | undefined, accounts: OwnAccounts): Clues {
  const { line, register } = side;
  const { endToEndId = "", counterparty } = line.row;
  const text = textOf(line.original);
  const isOther = !proof && isSomethingElse(line, text);
  const isMoving = [TRANSFER, OWN_TRANSFER, PAYMENT, CARD, MOVEMENT, SETTLEMENT].some((wording) => wording.test(text));
  const account = proof?.account ?? (isOther ? undefined : accounts.inText(text, register, isMoving));
  const shared = /\d/.test(endToEndId) ? [{ key: `id ${endToEndId}`, reason: `has the reference ${endToEndId}` }] : [];
  // What a wallet or a broker takes looks like any purchase, and goes to that company's IBAN.
  const company = [...companyClues(side, proof, text), ...cashClues(side, proof, text)];
  if (isOther) return { strong: shared, weak: company, goesElsewhere: false };
  const reason = account ? `names the account ${accountLabel(account.statement)}` : plainReason(line, proof, accounts);
  const plain = reason ? [{ key: proof?.kind === "pot" ? "pot" : "plain", reason }] : [];
  return {
    strong: [...shared, ...accountClues(side, account, reason, accounts)],
    weak: [...company, ...debtClues(side, proof, text, accounts), ...plain, ...payeeClues(line, text)],
    account,
    goesElsewhere: !proof && !account && company.length + shared.length === 0 && counterparty?.iban !== undefined,
  };
}

/** Why the row could be a transfer to or from any account. */
function plainReason({ row, original }: Line, proof: Proof | undefined, accounts: OwnAccounts): string | undefined {
  if (proof) return proof.reason;
  if (isOwnMoney(row.category)) return `has the category ${row.category}`;
  const text = textOf(original);
  if (OWN_TRANSFER.test(text)) return "is called a transfer between own accounts";
  const names = `${original.payee ?? ""} ${original.purpose ?? ""}`;
  if (!namesNobody(names, accounts.words)) return undefined;
  if (TRANSFER.test(text)) return "is called a transfer, and names nobody else";
  return wordsIn(names).length > 0 ? "names no shop or person" : undefined;
}

/** Where one row names the other's account, the other needs less: no text at all, or the same text. */
function accountClues(
  side: Side,
  named: Register | undefined,
  reason: string | undefined,
  accounts: OwnAccounts,
): Clue[] {
  const { payee, purpose, amount } = side.line.original;
  const [here, there] = isNegative(amount) ? ["from", "to"] : ["to", "from"];
  const own = `${here} ${accounts.idOf(side.register)}`;
  const texts = [payee, purpose].flatMap((text) => wordsIn(text ?? "").join(" ") || []);
  if (named && reason) {
    const other = `${there} ${accounts.idOf(named)}`;
    const keys = [[own, other].sort().join(), other, ...texts.map((text) => `${other} ${text}`), own];
    return keys.map((key) => ({ key, reason }));
  }
  if (reason || texts.length === 0) return [{ key: own, reason: reason ?? "names no shop or person" }];
  return texts.map((text) => ({ key: `${own} ${text}`, reason: "has the same text" }));
}

function companyClues({ line, register }: Side, proof: Proof | undefined, text: string): Clue[] {
  const [here, there] = isNegative(line.row.amount) ? ["from", "to"] : ["to", "from"];
  if (proof?.kind === "wallet" || proof?.kind === "broker")
    return [{ key: `${here} ${proof.kind}`, reason: proof.reason }];
  const movesBrokersCash =
    register.statement.type === "investment" &&
    (TRANSFER.test(text) || MOVEMENT.test(text)) &&
    !isSomethingElse(line, text);
  return [
    ...(movesBrokersCash ? [{ key: `${here} broker`, reason: "moves cash to or from a broker" }] : []),
    ...(WALLET.test(text) ? [{ key: `${there} wallet`, reason: "names a wallet" }] : []),
    ...(BROKER.test(text) ? [{ key: `${there} broker`, reason: "names a broker" }] : []),
  ];
}

/** The bank's text says that it is cash, whatever else it names. */
function cashClues({ line, register }: Side, proof: Proof | undefined, text: string): Clue[] {
  const [here, there] = isNegative(line.row.amount) ? ["from", "to"] : ["to", "from"];
  if (register.statement.type !== "cash") {
    return CASH.test(text) ? [{ key: `${there} cash`, reason: "is cash paid in or taken out" }] : [];
  }
  const reason = proof?.reason ?? (CASH.test(text) || BANK.test(text) ? "is cash to or from a bank" : undefined);
  return reason ? [{ key: `${here} cash`, reason }] : [];
}

function debtClues({ line }: Side, proof: Proof | undefined, text: string, accounts: OwnAccounts): Clue[] {
  if (proof?.kind === "card" || proof?.kind === "loan") return [{ key: proof.kind, reason: proof.reason }];
  if (!isNegative(line.row.amount)) return [];
  const pays = PAYMENT.test(text) || TRANSFER.test(text);
  const namesBank = BANK.test(text) || wordsIn(text).some((word) => accounts.lenders.has(word));
  const paysCard = namesBank || SETTLEMENT.test(text) || (pays && CARD.test(text));
  const paysLoan = namesBank || LOAN.test(text) || (line.row.items ?? []).some((item) => isOwnMoney(item.category));
  return [
    ...(paysCard ? [{ key: "card", reason: "pays a card or its bank" }] : []),
    ...(paysLoan ? [{ key: "loan", reason: "pays a loan or its bank" }] : []),
  ];
}

/** Banks give the owner's name on both sides, which a file seldom says is the owner's. */
function payeeClues({ original }: Line, text: string): Clue[] {
  const payee = wordsIn(original.payee ?? "").join(" ");
  return payee && TRANSFER.test(text) ? [{ key: `payee ${payee}`, reason: "is a transfer under the same name" }] : [];
}
