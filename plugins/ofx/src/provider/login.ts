import { type Account, type Host, type ProviderUser, quote } from "@banking-tool/sdk";
import type { AccountServices } from "./account-list.ts";
import type { Profile } from "./profile.ts";
import type { OfxSettings } from "./settings.ts";

/** What is kept about a login between runs. Nothing here is secret. */
type Facts = {
  clientUid?: string;
  /** The bank has accepted a sign-on, so that a token for the first one is no longer due. */
  signedOn?: boolean;
  /** The bank wants its authentication token in every request of a run, not just the first. */
  repeatsAuthToken?: boolean;
  /** The bank has been seen to want a cookie or a challenge answered before it does any work. */
  needsGreeting?: boolean;
  /** The last attempt to get the profile, and the settings that it was made with. */
  profile?: { askedAt: string; askedWith: string; needsLogin?: boolean; answer?: Profile };
  accounts?: AccountServices[];
  /** The address at which the bank has been seen to answer a repeated file from its records. */
  recoversFilesAt?: string;
  /** The NEWFILEUID of the latest payment, if it went to such an address. */
  recoverableFile?: string;
  /** The user's answer for each other host that the profile names. */
  consents?: Record<string, boolean>;
};

const FACTS_KEY = "facts";

/** One user at one bank: the settings, and what earlier runs learned. */
export class Login {
  readonly host: Host;
  readonly settings: OfxSettings;
  readonly accounts: readonly Account[];
  /** How messages name it. */
  readonly label: string;
  facts: Facts = {};

  constructor(user: ProviderUser, host: Host) {
    this.host = host;
    this.settings = user.settings as OfxSettings;
    this.accounts = user.accounts;
    this.label = `login ${quote(this.settings.login)} (user ${quote(user.name)})`;
  }

  get version(): number {
    return Number(this.settings.ofxVersion);
  }

  /** Changes when a setting does that the profile depends on. */
  get profileKey(): string {
    const { url, org, fid, ofxVersion, bankProfile } = this.settings;
    return JSON.stringify([url, org, fid, ofxVersion, bankProfile]);
  }

  get profile(): Profile | undefined {
    const { profile } = this.facts;
    return profile?.askedWith === this.profileKey ? profile.answer : undefined;
  }

  async load(): Promise<void> {
    this.facts = ((await this.host.data.get(FACTS_KEY)) ?? {}) as Facts;
  }

  async remember(news: Facts): Promise<void> {
    const facts = { ...this.facts, ...news };
    if (JSON.stringify(facts) === JSON.stringify(this.facts)) return;
    await this.host.data.set(FACTS_KEY, facts);
    this.facts = facts;
  }
}
