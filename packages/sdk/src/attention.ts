/** What a person can do about a notice. The command line words it as a command, the web page as a button. */
export type NoticeRemedy =
  /** Read it, then put it away. */
  | { action: "dismiss" }
  /** Start or renew the user's consent. */
  | { action: "authorize"; user: string }
  /** Run the user's jobs while somebody is there to answer the bank. */
  | { action: "run-attended"; user: string }
  /** Change the user's settings, named as in `userSettings`. */
  | { action: "edit-user"; user: string; settings: string[] }
  /** Fetch again, once the cause is dealt with. */
  | { action: "sync"; user?: string }
  | { action: "mend-file"; file: string; line?: number }
  /** Import the file by hand, saying which account it is of. */
  | { action: "import-file"; file: string }
  /** Something has to be done at the bank, or on this page. */
  | { action: "visit"; url?: string };

/** Something that needs a person. It is shown until it is cleared or dismissed. */
export interface Notice {
  /** Stable, in kebab case. */
  code: string;
  /** Tells notices of one code apart; raising the same again only rewords it. By default the message. */
  key?: string;
  /** What happened, with no command in it. */
  message: string;
  /** By default `dismiss`. */
  remedy?: NoticeRemedy;
  /** The `id` of the account that it is about. */
  accountId?: string;
  file?: string;
}

/** The list of what needs a person. A provider reaches only the notices of its own login. */
export interface Notices {
  raise(notice: Notice): Promise<void>;
  /** Without a key, all of that code. */
  clear(code: string, key?: string): Promise<void>;
  /** Makes these the only notices of a code. Those that stay keep their age, and stay dismissed. */
  replace(code: string, notices: readonly Omit<Notice, "code">[]): Promise<void>;
}
