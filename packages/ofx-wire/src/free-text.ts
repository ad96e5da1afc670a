import type { TreeBuilder } from "./tree.ts";

const FREE_TEXT = new Set(["NAME", "EXTDNAME", "MEMO"]);

// All that the specifications allow beside those three, in a transaction or its payee.
const NEIGHBOURS = new Set(
  [
    "TRNTYPE DTPOSTED DTUSER DTAVAIL DTTRAN DTEXPIRE TRNAMT FITID CORRECTFITID CORRECTACTION SRVRTID CHECKNUM CHKNUM",
    "REFNUM SIC PAYEEID PAYEE NAME EXTDNAME MEMO MEMO2 BANKACCTTO CCACCTTO LOANACCTTO ACCTTO IMAGEDATA CURRENCY",
    "ORIGCURRENCY INV401KSOURCE LOANPMTINFO LOANTRNAMT CLTID ADDRESS ADDR1 ADDR2 ADDR3 CITY STATE POSTALCODE COUNTRY",
    "PHONE DTTRADE DTSETTLE REVERSALFITID SECID",
  ].flatMap((names) => names.split(" ")),
);

/**
 * Whether what looks like a tag on the line of the leaf `within` is part of its text, as in `Acme <Ltd>`
 * from a bank that escapes nothing. A bank's own tags have a dot in their name.
 */
export function isTextOf(within: string, tagName: string, tree: TreeBuilder): boolean {
  if (tagName === within || !FREE_TEXT.has(within) || NEIGHBOURS.has(tagName)) return false;
  return !tree.isAggregate(tagName) && !tree.isOpen(tagName) && !/^[A-Z]+\.[A-Z]+$/.test(tagName) && tree.isInEntry();
}
