import { FormatError, heapGuard, LIMITS } from "@banking-tool/sdk";
import { OfxElement } from "./element.ts";

/** Takes repeated aggregates one by one as they end, so that a big document is never one tree. */
export interface EntryHandler {
  names: ReadonlySet<string>;
  /** `ancestors` runs from the root to the entry's parent, is still being filled, and must not be kept. */
  onEntry(entry: OfxElement, ancestors: readonly OfxElement[]): void;
}

const KEPT_ELEMENTS = 1_000_000;
const FEW_ELEMENTS = 1000;
const ELEMENT_BYTES = 250;
const DIFFERENT_NAMES = 10_000;

// Any other element whose end tag never comes is taken for an empty leaf.
const AGGREGATE =
  /(MSGSR[QS]V\d|TRNR[QS]|SYNCR[QS]|STMTRS|STMTTRNP?|TRANLISTP?)$|^((BANK|CC|INV|LOAN|PRES)?ACCTFROM|OF[XC]|SONR[QS]|STATUS|LEDGERBAL|AVAILBAL|ACCTSTMT|GENTRN)$/;

/** Builds the tree from tags, making up for the end tags that SGML, or a careless bank, leaves out. */
export class TreeBuilder {
  readonly root: OfxElement;
  private readonly open: OfxElement[];
  private readonly keptBefore: number[] = [0];
  private readonly handler: EntryHandler | undefined;
  private readonly aggregates = new Map<string, boolean>();
  private readonly checkHeap = heapGuard();
  private kept = 0;

  constructor(name: string, line: number, handler: EntryHandler | undefined) {
    this.root = new OfxElement(name, line, "", []);
    this.open = [this.root];
    this.handler = handler;
  }

  /** Whether an element is known to have children, whatever text follows its start tag. */
  isAggregate(name: string): boolean {
    let known = this.aggregates.get(name);
    if (known === undefined) {
      known = AGGREGATE.test(name) || this.handler?.names.has(name) === true;
      this.aggregates.set(name, known);
    }
    return known;
  }

  isOpen(name: string): boolean {
    return this.open.some((element) => element.name === name);
  }

  isInEntry(): boolean {
    return this.open.some((element) => this.handler?.names.has(element.name));
  }

  addLeaf(name: string, line: number, value: string): void {
    this.count(line);
    this.attach(new OfxElement(name, line, value));
  }

  start(name: string, line: number): void {
    // No aggregate holds another of its kind, so the earlier one has ended.
    if (this.isAggregate(name)) this.end(name);
    if (this.open.length >= LIMITS.nesting) {
      throw new FormatError("limit-exceeded", `elements are nested more than ${LIMITS.nesting} deep`, { line });
    }
    this.keptBefore.push(this.kept);
    this.count(line);
    this.open.push(new OfxElement(name, line, "", []));
  }

  /** Ends the open element of this name and all within it. The root stays open for a further document. */
  end(name: string): void {
    let depth = this.open.length - 1;
    while (depth >= 0 && this.open[depth]?.name !== name) depth--;
    if (depth < 0) return;
    while (this.open.length > depth + 1) this.closeInnermost(false);
    if (depth > 0) this.closeInnermost(true);
  }

  private closeInnermost(hasEndTag: boolean): void {
    const element = this.open.pop();
    const keptBefore = this.keptBefore.pop() ?? 0;
    if (!element) return;
    if (this.handler?.names.has(element.name)) {
      this.kept = keptBefore;
      this.handler.onEntry(element, this.open);
    } else if (hasEndTag || this.isAggregate(element.name)) {
      this.attach(element);
    } else {
      this.attach(new OfxElement(element.name, element.line, ""));
      for (const sibling of element.children) this.attach(sibling);
    }
  }

  private attach(element: OfxElement): void {
    const parent = this.open[this.open.length - 1] ?? this.root;
    (parent.children as OfxElement[]).push(element);
  }

  private count(line: number): void {
    if (++this.kept > KEPT_ELEMENTS) throw tooMany(`${KEPT_ELEMENTS} elements besides its transactions`, line);
    if (this.kept > FEW_ELEMENTS) this.checkHeap(ELEMENT_BYTES);
    if (this.aggregates.size > DIFFERENT_NAMES) throw tooMany(`${DIFFERENT_NAMES} different tags`, line);
  }
}

function tooMany(limit: string, line: number): FormatError {
  return new FormatError("limit-exceeded", `the document has more than the limit of ${limit}`, { line });
}
