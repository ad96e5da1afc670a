import {
  type AccountDetails,
  accountLabel,
  type Context,
  FormatError,
  heapGuard,
  type ImportInput,
  isFormatError,
  isNegative,
  quote,
  type Transaction,
} from "@banking-tool/sdk";
import { type Element, find, textAt } from "../xml/element.ts";
import { parseXml } from "../xml/parse.ts";
import { type Details, hasForeignParts, readDetails } from "./details.ts";
import { readEntry } from "./entry.ts";
import { readAccount } from "./parties.ts";
import { readSection, type Section } from "./section.ts";
import { addSections, checkBalances } from "./statements.ts";

const SECTIONS = new Set(["stmt", "rpt", "ntfctn"]);
const MAX_BATCH_SIZE = 250_000;

/** Reads camt.052, camt.053 and camt.054 in any version. */
export function importCamt(input: ImportInput, context: Context): void {
  const reader = new CamtReader(input, context.warnings);
  parseXml(input, (element) => reader.consume(element));
  if (reader.sections.length === 0) {
    throw new FormatError("no-statement", "the file holds no CAMT statement, report or notification.", { line: 1 });
  }
  addSections(context, reader.sections);
}

/** Maps details, entries and sections as they close, so that none stays in the tree. */
class CamtReader {
  readonly sections: Section[] = [];
  private account: AccountDetails | undefined;
  private rows: Transaction[] = [];
  /** Each reversal, as it reads if the bank kept the direction of what it reverses. */
  private readonly turned = new Map<Transaction, Transaction>();
  private readonly checkHeap = heapGuard();
  private informationCount = 0;
  private details: Details[] = [];
  /** A fault in the details, which is the fault of their entry once that closes. */
  private fault: FormatError | undefined;

  constructor(
    private readonly input: ImportInput,
    private readonly warnings: string[],
  ) {}

  consume(element: Element): boolean {
    if (element.name === "txdtls") this.addDetails(element);
    else if (element.name === "ntry") this.addEntry(element);
    else if (SECTIONS.has(element.name)) this.addSection(element);
    else return false;
    this.checkHeap();
    return true;
  }

  private addDetails(element: Element): void {
    if (this.details.length >= MAX_BATCH_SIZE) {
      throw new FormatError("limit-exceeded", `one entry has more than ${MAX_BATCH_SIZE} payments`);
    }
    try {
      this.details.push(readDetails(element));
    } catch (error) {
      if (!isFormatError(error)) throw error;
      this.fault ??= error.at({ line: element.line });
    }
  }

  private addEntry(element: Element): void {
    const { line, parent } = element;
    if (!parent || !SECTIONS.has(parent.name)) {
      throw new FormatError("bad-structure", "an entry stands outside any statement", { line });
    }
    this.account ??= readAccount(find(parent, "Acct"));
    try {
      if (this.fault) throw this.fault;
      const row = readEntry(element, this.details, this.account);
      if (row) this.rows.push(row);
      else this.informationCount++;
      if (row?.reversal) this.turned.set(row, readEntry(element, this.details, this.account, true) ?? row);
      if (row?.status === "booked" && !row.valueDate) this.warnOfValueDate(element);
      if (row?.items && hasForeignParts(this.details, row.currency)) {
        this.warnings.push(
          `The batch at line ${line} is booked in ${row.currency}, but lists items in another currency.`,
        );
      }
    } catch (error) {
      if (!isFormatError(error)) throw error;
      this.input.badRow(error.at({ line }));
    }
    this.details = [];
    this.fault = undefined;
  }

  private warnOfValueDate(entry: Element): void {
    const written = textAt(entry, "ValDt/Dt", "ValDt/DtTm");
    if (written)
      this.warnings.push(`The value date ${quote(written)} at line ${entry.line} is no date and is left out.`);
  }

  /** By the standard, a reversal bears its own direction. Where only the opposite fits the balances, that is meant. */
  private settleReversals(section: Section): Section {
    if (this.turned.size === 0 || !checkBalances(section)) return section;
    const turning = (chosen: (row: Transaction) => boolean): Section => ({
      ...section,
      rows: section.rows.map((row) => (chosen(row) && this.turned.get(row)) || row),
    });
    const readings = [
      turning(() => true),
      turning((row) => isNegative(row.amount)),
      turning((row) => !isNegative(row.amount)),
    ];
    const fitting = readings.find((reading) => !checkBalances(reading));
    if (fitting)
      this.input.explain(
        `Statement at line ${section.line}: its balances show that reversals are marked with the direction of what they reverse`,
      );
    return fitting ?? section;
  }

  private addSection(element: Element): void {
    const { line } = element;
    const account = find(element, "Acct");
    if (!account) throw new FormatError("bad-structure", "the statement has no account (Acct)", { line });
    const section = this.settleReversals(readSection(element, readAccount(account), this.rows));
    this.sections.push(section);
    const mismatch = checkBalances(section);
    if (mismatch) this.warnings.push(mismatch);
    if (this.informationCount > 0) {
      const where = `Account ${accountLabel(section.account)}, statement at line ${line}`;
      this.warnings.push(`${where}: entries with the status INFO move no money. Left out: ${this.informationCount}.`);
    }
    this.account = undefined;
    this.rows = [];
    this.turned.clear();
    this.informationCount = 0;
  }
}
