import { FormatError, lineAt } from "@banking-tool/sdk";
import type { OfxElement } from "./element.ts";
import { isTextOf } from "./free-text.ts";
import { type OfxHeader, readHeader } from "./header.ts";
import { entitiesRefused, type Token, Tokenizer } from "./tokenizer.ts";
import { type EntryHandler, TreeBuilder } from "./tree.ts";

export interface OfxDocument {
  header: OfxHeader;
  /** `OFX`, or `OFC` for its forerunner. Documents that follow each other in one text share it. */
  root: OfxElement;
}

const ROOT = /<(?:\w{1,16}:)?(OF[XC])(?:\s[^<>]{0,1000})?>/i;
const MORE_OFX = /OFXHEADER|<(?:\w{1,16}:)?(?:OF[XC]|STMTTRN|TRNAMT)\b/i;

/**
 * Reads decoded OFX of any version. Throws a `FormatError` with the code `not-ofx`, `cut-off`,
 * `entities-refused` or `limit-exceeded`; by then `entries` may have been handed some.
 */
export function parseOfx(text: string, entries?: EntryHandler): OfxDocument {
  const match = ROOT.exec(text);
  const prologue = text.slice(0, match?.index);
  const entity = prologue.search(/<!ENTITY/i);
  if (entity >= 0) throw entitiesRefused(lineAt(text, entity));
  if (!match) return parseOfx(withEnvelope(text), entries);
  const line = lineAt(text, match.index);
  const tree = new TreeBuilder((match[1] ?? "").toUpperCase(), line, entries);
  const tokenizer = new Tokenizer(text, match.index, line);
  // Junk may follow the end, but no further document or transaction is passed over.
  for (let ahead = 0; ahead >= 0; ahead = text.slice(tokenizer.position).search(MORE_OFX)) {
    const target = tokenizer.position + ahead;
    while (tokenizer.position <= target) readDocument(tokenizer, tree);
  }
  return { header: readHeader(prologue), root: tree.root };
}

function readDocument(tokenizer: Tokenizer, tree: TreeBuilder): void {
  const root = tree.root.name;
  let token = tokenizer.next();
  if (token === "start" && tokenizer.name === root) token = tokenizer.next();
  while (token !== "eof" && tokenizer.name !== root) {
    token = token === "start" ? readStart(tokenizer, tree) : readEnd(token, tokenizer, tree);
  }
  if (token !== "end") throw cutOff(`it ends before </${root}>`, tokenizer.line);
  tree.end(root);
}

/** Only the next tag shows whether a start tag began a leaf. Returns the first token not yet used. */
function readStart(tokenizer: Tokenizer, tree: TreeBuilder): Token {
  const { name, tagLine, position } = tokenizer;
  let next = tokenizer.next();
  if (tokenizer.tagLine === tagLine && isTextOf(name, tokenizer.name, tree)) {
    next = rereadText(tokenizer, tree, { name, tagLine, position });
  }
  if (tokenizer.textBefore === "" || tree.isAggregate(name)) {
    tree.start(name, tagLine);
    return next;
  }
  tree.addLeaf(name, tagLine, tokenizer.textBefore);
  return next === "end" && tokenizer.name === name ? tokenizer.next() : next;
}

function rereadText(
  tokenizer: Tokenizer,
  tree: TreeBuilder,
  leaf: Pick<Tokenizer, "name" | "tagLine" | "position">,
): Token {
  tokenizer.position = leaf.position;
  tokenizer.line = leaf.tagLine;
  return tokenizer.nextExcept((name) => tokenizer.line === leaf.tagLine && isTextOf(leaf.name, name, tree));
}

function readEnd(token: "end" | "empty", tokenizer: Tokenizer, tree: TreeBuilder): Token {
  if (token === "empty") tree.start(tokenizer.name, tokenizer.tagLine);
  tree.end(tokenizer.name);
  return tokenizer.next();
}

/** Some banks send a whole statement or list of transactions with nothing around it. */
function withEnvelope(text: string): string {
  const first = /<(\w{0,12}(?:MSGSRSV\d|TRNRS|STMTRS|TRANLIST))>/i.exec(text);
  const ends = first && text.trimEnd().slice(-40).toUpperCase().endsWith(`</${first[1]?.toUpperCase()}>`);
  if (!ends || /<\w/.test(text.slice(0, first.index))) throw missingRoot(text);
  return `${text.slice(0, first.index)}<OFX>${text.slice(first.index)}</OFX>`;
}

function missingRoot(text: string): FormatError {
  if (/OFXHEADER/i.test(text)) return cutOff("it has a header but no <OFX>", lineAt(text, text.length));
  const isHtml = /<(!doctype\s+html|html|body)\b/i.test(text);
  return new FormatError("not-ofx", isHtml ? "this is an HTML page, not OFX." : "this is not OFX: it has no <OFX>.");
}

function cutOff(sign: string, line: number): FormatError {
  return new FormatError("cut-off", `the OFX is cut off: ${sign}. Download it again.`, { line });
}
