import type { AccountDetails, AccountType } from "./accounts.ts";
import type { Context } from "./context.ts";
import type { FormatError } from "./errors.ts";
import type { Answers } from "./questions.ts";

export interface SourceFile {
  /** For messages only: content alone decides the format. */
  name: string;
  bytes: Uint8Array;
}

/** Chooses among the layouts of a format. */
export interface ProfileOptions {
  profile?: string;
  profileFile?: string;
  /** Searched in order: the user's own folder, then the shipped one. Set by the client. */
  profileFolders?: string[];
}

export interface ProfileInfo {
  name: string;
  description?: string;
  file?: string;
}

/** What is known of an account from earlier imports of one layout. */
export interface Remembered {
  answers: Answers;
  accountType?: AccountType;
}

/** Settles what a file leaves open. With `invert`, the core flips every sign after the importer, unless that
 * passes `invert` to `remember`.
 */
export interface ReadOptions extends ProfileOptions, Answers {
  /** An importer's name, in place of detection. */
  importer?: string;
  encoding?: string;
  /** For amounts whose file names no currency. The reader fills it in, after the importer. */
  currency?: string;
  skipBadRows?: boolean;
  /** Opens an encrypted PDF; of several, the first that fits. Without one, the code is `password-needed`. */
  password?: string | string[];
  /** A person is there, so rows that would be left out with a warning are asked about instead. */
  canAsk?: boolean;
  /** Set by the core when it imports. `source` is the statement's, and `account` what the file says of it. */
  recall?(source: string, account: AccountDetails): Remembered | undefined;
}

/** The first 64 kB of a file, as they are and decoded. */
export interface FileHead {
  bytes: Uint8Array;
  text: string;
}

export interface ImportInput extends SourceFile {
  options: ReadOptions;
  /** The whole file decoded, with line feeds as its only line ends. `declared` is the charset it names, or those it may have. */
  text(declared?: string | string[]): string;
  /** Reports a row that cannot be read. Throws it, unless the user chose to skip such rows. */
  badRow(error: FormatError): void;
  /** Adds a line to what `--dry-run` says about how the file was understood. */
  explain(line: string): void;
  /** Notes what this file has proved of its layout, for later files of the account that leave it open. */
  remember(source: string, answers: Answers): void;
  /** Offers the detected layout as the text of a profile that the user can save and edit. */
  offerProfile(write: (name: string, ifOpen?: boolean) => string): void;
  /** Reads a file found inside this one, with whichever importer fits. */
  readMember(file: SourceFile): Promise<Context>;
}

export interface Importer {
  name: string;
  /** Other names that `--importer` takes. */
  aliases?: string[];
  description: string;
  /** From 0 (not this format) to 1 (certainly). The highest score reads the file; a tie is an error. */
  detect(head: FileHead): number;
  /** Fills the context, or throws a `FormatError` with the line. */
  import(input: ImportInput, context: Context): void | Promise<void>;
  profiles?(folders: string[]): Promise<ProfileInfo[]>;
}

/** Supplies what the source lacks and the target needs. */
export interface WriteOptions extends ProfileOptions {
  /** For formats that declare theirs. The caller does the encoding. */
  charset?: string;
  /** QIF: the order of day and month. */
  dateOrder?: Answers["dateOrder"];
  /** Options of one exporter, given as `--set NAME=VALUE`. */
  settings?: Record<string, string>;
  /** Booked rows were left out, so the rest no longer leads from one of the bank's balances to the next. */
  leavesRowsOut?: boolean;
}

export interface ExportOptions extends WriteOptions {
  now: Date;
  /** Tells the user of something that the format cannot hold. */
  warn(message: string): void;
}

export interface Exporter {
  name: string;
  /** Other names that `--to` and `--exporter` take. */
  aliases?: string[];
  description: string;
  /** The format can write `corrects`. Otherwise the exporter gets only the rows that stand after the corrections. */
  marksCorrections?: boolean;
  /** Gives the text piece by piece. The context has each account once, with rows in order of date. */
  export(context: Context, options: ExportOptions): Iterable<string> | Promise<Iterable<string>>;
}

export interface ReadResult {
  /** The importer's name. */
  format: string;
  context: Context;
  explanation: string[];
  /** How many rows `skipBadRows` left out. Each has a warning. */
  skipped: number;
  /** What the file has proved of its layouts, by source. */
  proved: Record<string, Answers>;
  /** The detected layout as a profile's text, where the importer offers one. With `ifOpen`, it yields to evidence. */
  profile?: (name: string, ifOpen?: boolean) => string;
}

/** Reading as the `import` command does it, with the options remembered for the file's account. */
export type ReadForAccount = (file: SourceFile, account?: AccountDetails, passwords?: string[]) => Promise<ReadResult>;
