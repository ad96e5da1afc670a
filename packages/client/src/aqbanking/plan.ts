import { checkSetting, exactMatches, type KnownAccount, nearMatches, type User } from "@banking-tool/core";
import type { Group } from "@banking-tool/gwen-db";
import { field, type SettingsFolder } from "@banking-tool/gwen-db";
import fints from "@banking-tool/plugin-fints";
import ofx from "@banking-tool/plugin-ofx";
import { accountLabel, type DiscoveredAccount, messageOf, oneLine, quote, type Settings } from "@banking-tool/sdk";
import { type TranslatedAccount, translateAccount } from "./account.ts";
import { translateFintsUser } from "./fints-user.ts";
import { translateOfxUser } from "./ofx-user.ts";

/** `known` was here already, and stays as it is. */
export type MoveStatus = "added" | "known";

export interface MovedAccount extends DiscoveredAccount {
  status: MoveStatus;
  /** What AqBanking's `--aid` calls it. */
  uniqueId?: number;
}

export interface MovedUser {
  name: string;
  provider: "ofx" | "fints";
  status: MoveStatus;
  settings: Settings;
  accounts: MovedAccount[];
}

export interface MoveInResult {
  /** The `settings6` folder that was read. */
  folder: string;
  users: MovedUser[];
  /** All that has no counterpart or had to change. Passwords never come along: AqBanking stores none. */
  warnings: string[];
  /** Files that cannot be read, and users and accounts that cannot be taken. */
  errors: string[];
}

type PresentUser = Pick<User, "name" | "provider" | "settings">;

const UNSTORED = { id: "", aliases: [], settings: {}, knownAs: [], readOptions: {} };
const PLUGINS = { ofx, fints };
/** The settings that tell one bank from another. */
const BANK_SETTINGS = { ofx: ["url", "org", "fid"], fints: ["bankCode", "customerId"] };
const BACKEND_NAMES = new Map([
  ["aqhbci", "FinTS with a chip card or key file"],
  ["aqfints", "AqBanking's experimental FinTS backend"],
  ["aqebics", "EBICS"],
  ["aqpaypal", "PayPal"],
]);

/** Works out what moving in would do, beside the users and accounts that are here. */
export class MovePlan {
  readonly result: MoveInResult;
  readonly #source: SettingsFolder;
  readonly #productId: string | undefined;
  readonly #users: PresentUser[];
  readonly #accounts: KnownAccount[];

  constructor(
    source: SettingsFolder,
    users: readonly PresentUser[],
    accounts: readonly KnownAccount[],
    productId?: string,
  ) {
    this.#productId = productId;
    this.#source = source;
    this.#users = [...users];
    this.#accounts = [...accounts];
    this.result = { folder: source.path, users: [], warnings: [...source.leftBehind], errors: [...source.errors] };
    const accountsOf = (user: Group): Group[] =>
      source.accounts.filter((account) => field(account, "userId") === field(user, "uniqueId"));
    for (const user of source.users) {
      const provider = providerOf(user);
      if (provider) this.#takeUser(user, provider, accountsOf(user));
      else this.result.warnings.push(whyNotTaken(user, accountsOf(user)));
    }
    const owned = new Set(source.users.flatMap(accountsOf));
    for (const account of source.accounts.filter((candidate) => !owned.has(candidate))) {
      this.result.warnings.push(`Account ${numberOf(account)} is not taken over: it has no user.`);
    }
    if (this.result.users.length === 0)
      this.result.errors.push(`${source.path} has no OFX or PIN/TAN user to take over.`);
  }

  #takeUser(user: Group, provider: MovedUser["provider"], accounts: readonly Group[]): void {
    const translated =
      provider === "ofx" ? translateOfxUser(user, this.#source.backend) : translateFintsUser(user, this.#productId);
    const { settings, refusals, missing } = checkSettings(provider, translated.settings);
    if (missing) {
      const reason = refusals.join(" ") || "It has no server address, bank code or user id.";
      this.result.errors.push(`The user ${quote(nameOf(user))}${listed(accounts)} is not taken over. ${reason}`);
      return;
    }
    const theirs = accounts.map((account) => translateAccount(account, user, provider));
    const owners = theirs.flatMap(({ account }) => exactMatches(this.#accounts, account).map((match) => match.user));
    const known = this.#users.find((present) => isSameLogin(present, { provider, settings }, owners));
    const name = known?.name ?? this.#freeName(nameOf(user));
    const moved: MovedUser = {
      name,
      provider,
      status: known ? "known" : "added",
      settings: known?.settings ?? settings,
      accounts: [],
    };
    if (!known) this.#users.push({ name, provider, settings });
    const dropped = refusals.map((refusal) => `${refusal} The default applies.`);
    const notes = known ? differences(known, settings) : [...translated.notes, ...dropped];
    this.result.warnings.push(...notes.map((note) => `User ${quote(name)}: ${note}`));
    for (const account of theirs) this.#takeAccount(moved, account);
    this.result.users.push(moved);
  }

  #takeAccount(user: MovedUser, { account, uniqueId, notes }: TranslatedAccount): void {
    if (!account.accountNumber && !account.iban) {
      this.result.errors.push(`An account of ${quote(user.name)} is not taken over: it has no number.`);
      return;
    }
    const warn = (note: string): number => this.result.warnings.push(`Account ${accountLabel(account)}: ${note}`);
    const matches = exactMatches(this.#accounts, account);
    const present = matches.find((match) => match.user === user.name) ?? matches[0];
    if (present?.user === user.name) user.accounts.push({ ...account, uniqueId, status: "known" });
    else if (present?.user) {
      warn(`It stays with ${quote(present.user)}. \`account edit --user\` can give it to ${quote(user.name)}.`);
    } else {
      const alike = present ? [] : nearMatches(this.#accounts, account).filter((other) => other.user !== user.name);
      for (const other of alike) warn(`It is like ${accountLabel(other)}. If it is the same, run \`account merge\`.`);
      notes.forEach(warn);
      user.accounts.push({ ...account, uniqueId, status: "added" });
      this.#accounts.unshift({ ...account, ...UNSTORED, user: user.name });
    }
  }

  #freeName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#users.some((user) => user.name === name); count++) name = `${wanted}-${count}`;
    return name;
  }
}

function providerOf(user: Group): MovedUser["provider"] | undefined {
  const backend = field(user, "backendName")?.toLowerCase();
  if (backend === "aqofxconnect") return "ofx";
  return backend === "aqhbci" && field(user, "data/backend/cryptMode")?.toLowerCase() === "pintan"
    ? "fints"
    : undefined;
}

/** The settings that the provider takes, and why not the others. */
function checkSettings(
  provider: MovedUser["provider"],
  given: Settings,
): { settings: Settings; refusals: string[]; missing: boolean } {
  const specs = PLUGINS[provider].providers?.[0]?.userSettings ?? [];
  const settings: Settings = {};
  const refusals: string[] = [];
  for (const spec of specs) {
    const value = given[spec.name];
    try {
      if (value !== undefined) settings[spec.name] = checkSetting(spec, value);
    } catch (error) {
      refusals.push(messageOf(error));
    }
  }
  return { settings, refusals, missing: specs.some((spec) => spec.required && !(spec.name in settings)) };
}

/** A login whose address was changed since it moved in is still known by its accounts. */
function isSameLogin(
  present: PresentUser,
  { provider, settings }: Pick<MovedUser, "provider" | "settings">,
  owners: readonly (string | undefined)[],
): boolean {
  const agrees = (name: string): boolean => present.settings[name] === settings[name];
  if (present.provider !== provider || !agrees("login")) return false;
  return BANK_SETTINGS[provider].every(agrees) || owners.includes(present.name);
}

function differences(known: PresentUser, { clientUid }: Settings): string[] {
  if (!clientUid || clientUid === "none" || clientUid === known.settings.clientUid) return [];
  return [`It keeps its settings. AqBanking's CLIENTUID differs; to use that, set --client-uid ${clientUid}.`];
}

function whyNotTaken(user: Group, accounts: readonly Group[]): string {
  const backend = field(user, "backendName") ?? "no backend";
  const protocol = BACKEND_NAMES.get(backend.toLowerCase()) ?? backend;
  const advice = "Keep fetching with AqBanking, and `banking-tool import` its context files.";
  return `The user ${quote(nameOf(user))}${listed(accounts)} is not taken over: it uses ${protocol}. ${advice}`;
}

function nameOf(user: Group): string {
  const names = ["userName", "userId"].map((name) =>
    oneLine(field(user, name) ?? "")
      .replace(/[*?]/g, "")
      .trim(),
  );
  return names.find(Boolean) ?? "aqbanking";
}

function numberOf(account: Group): string {
  return accountLabel({ accountNumber: field(account, "accountNumber"), iban: field(account, "iban") });
}

function listed(accounts: readonly Group[]): string {
  return accounts.length > 0 ? ` (accounts: ${accounts.map(numberOf).join(", ")})` : "";
}
