import type { Amount, Day } from "@banking-tool/sdk";
import type { Declaration, Quantity } from "./entry.ts";
import type { RootNames } from "./names.ts";

export interface Position {
  file: string;
  line: number;
}

export interface WrittenPosting {
  entry: WrittenEntry;
  account: string;
  date: Day;
  /** Absent where it cannot be worked out, as from an expression. */
  amount?: Amount;
  commodity: string;
  /** Present if it names a lot, or in hledger's and Ledger's syntax has a price. */
  cost?: { unit?: Amount; date?: Day; isRounded?: boolean };
  /** The account's balance after it, where that is asserted or assigned. */
  balance?: Quantity;
  /** Whether an asserted balance is true. */
  holds?: boolean;
}

/** An entry that stands in a journal. */
export interface WrittenEntry extends Position {
  date: Day;
  description: string;
  code?: string;
  /** Our tags on it, with their values. */
  marks: [name: string, value: string][];
  postings: WrittenPosting[];
  /** Its amount is whatever makes a balance come true: an assignment, or Beancount's `pad`. */
  fills?: boolean;
  /** Beancount's `balance` directive, as one posting of zero at the very end of the day before. */
  endsDay?: boolean;
}

/** How the journal writes a commodity. */
export interface Style {
  before?: boolean;
  decimalComma?: boolean;
}

/** What is known of a journal and its includes. */
export interface Journal {
  /** In the order of reading. */
  entries: WrittenEntry[];
  /** Every account that is declared or used. */
  accounts: Set<string>;
  /** What hledger's and Ledger's directives have declared. */
  declared: Record<Declaration["kind"], Set<string>>;
  opened: Map<string, Position & { date: Day; currencies: string[]; booking?: string }>;
  /** Beancount's `booking_method`, for the accounts whose `open` names none. */
  booking?: string;
  /** The price lines, each by its `priceKey`. */
  prices: Set<string>;
  /** The commodities whose directive says how they are shown. */
  formatted: Set<string>;
  closed: Map<string, Position & { date: Day }>;
  roots: RootNames;
  /** Each turns a name as it is written into the name that it stands for. */
  aliases: ((account: string) => string)[];
  styles: Map<string, Style>;
  /** Each file that was read, with what holds at its end. */
  files: Map<string, FileEnd>;
}

/** What hledger's and Ledger's directives put in force for the lines after them, and for the files included there. */
export interface Scope {
  year?: number;
  /** The names of the `apply account` blocks that are open. */
  parents?: readonly string[];
  /** Set by hledger's `decimal-mark` and Ledger's `--decimal-comma`. */
  decimalComma?: boolean;
  /** hledger's `D`: the commodity of an amount that has none. */
  commodity?: string;
  /** Ledger's `bucket`: the account that balances an entry of one posting. */
  bucket?: string;
}

/** What holds for text that is added to a file. */
export interface FileEnd extends Scope {
  /** Lines that end the blocks that the file leaves open. */
  closers: string[];
}

export function emptyJournal(): Journal {
  return {
    entries: [],
    accounts: new Set(),
    declared: { account: new Set(), commodity: new Set(), tag: new Set() },
    opened: new Map(),
    closed: new Map(),
    prices: new Set(),
    formatted: new Set(),
    roots: {},
    aliases: [],
    styles: new Map(),
    files: new Map(),
  };
}

export function markOf(entry: WrittenEntry, name: string): string | undefined {
  for (const mark of entry.marks) if (mark[0] === name) return mark[1];
  return undefined;
}

export function priceKey(date: Day, commodity: string, price: Quantity): string {
  return `${date} ${commodity} ${price.amount} ${price.commodity}`;
}

export function unaliased(journal: Journal, account: string): string {
  return journal.aliases.reduceRight((name, alias) => alias(name), account);
}

export function placeOf({ file, line }: Position): string {
  return `${file}, line ${line}`;
}
