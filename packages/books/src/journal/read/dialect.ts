import type { Dialect } from "../book.ts";

const BEANCOUNT =
  /^(\d{4}-\d\d-\d\d +(open +\S+:|(txn|[*!]) +".*"( +[#^]\S+)* *$)|(include|option|plugin) +"|[ \t]+banking-id: ")/m;
const LEDGER =
  /^(\d{4}[-/.]\d\d?[-/.]\d\d? +([*!] +\p{L}|\p{Lu}\p{L})|(include|account) +[^"\s]|[ \t]+; banking-id: \w)/mu;

/** Whether the text shows only the other family's signs. Its own are looked for first, and soon found. */
export function isOtherSyntax(text: string, dialect: Dialect): boolean {
  const [own, other] = dialect === "beancount" ? [BEANCOUNT, LEDGER] : [LEDGER, BEANCOUNT];
  return !own.test(text) && other.test(text);
}

/** Undefined for a text that gives no sure sign. hledger stands for Ledger too. */
export function dialectOf(text: string): Dialect | undefined {
  const isBeancount = BEANCOUNT.test(text);
  if (isBeancount === LEDGER.test(text)) return undefined;
  return isBeancount ? "beancount" : "hledger";
}
