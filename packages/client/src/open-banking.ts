import { existsSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { Concealer, DATABASE_FILE, type Environment, Mutex, openStore, unlessAborted, Vault } from "@banking-tool/core";
import type { Logger, Prompt } from "@banking-tool/sdk";
import { runAfterSync } from "./after-sync.ts";
import { Banking } from "./banking.ts";
import { loadSetup } from "./open-formats.ts";
import type { BankingOptions } from "./options.ts";
import { dataFolder } from "./places.ts";

const ignore = (): void => {};
const SILENT: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/** Opens the data folder, creating it if need be. */
export async function openBanking(options: BankingOptions = {}): Promise<Banking> {
  const { app = "library", now = () => new Date(), progress = ignore, logger } = options;
  const setup = await loadSetup(options);
  const pins = options.pinFile
    ? (await import("@banking-tool/gwen-db")).readPinFile(options.pinFile)
    : new Map<string, string>();
  const upgradeNotes: string[] = [];
  const db = await openStore(setup.home, options.database ?? process.env.BANKING_DATABASE_URL, now(), upgradeNotes);
  const concealer = new Concealer();
  const machine = setup.config.machine ?? hostname();
  const passphrase = options.passphrase ?? process.env.BANKING_PASSPHRASE;
  const passphraseFile = process.env.BANKING_PASSPHRASE_FILE;
  const { afterSync } = setup.config;
  const env: Environment = {
    db,
    app,
    machine,
    currency: setup.config.currency,
    registry: setup.registry,
    vault: new Vault(db, { passphrase, passphraseFile, machine, attended: options.prompt !== undefined }),
    concealer,
    pins,
    prompt: options.prompt && oneAtATime(options.prompt),
    progress(event): void {
      const message = concealer.clean(event.message);
      progress(message, { ...event, message });
    },
    afterSync: afterSync ? (news) => runAfterSync(afterSync, news) : undefined,
    log: logger ? concealer.guard(logger) : SILENT,
    now,
    timing: setup.timing,
  };
  for (const { plugin, message } of setup.registry.failures) env.log.info({ plugin }, message);
  return new Banking(env, setup, upgradeNotes);
}

/** Whether `openBanking` would find data there, rather than create it. */
export function hasData({
  home,
  database = process.env.BANKING_DATABASE_URL,
}: Pick<BankingOptions, "home" | "database"> = {}): boolean {
  return Boolean(database) || existsSync(join(dataFolder(home), DATABASE_FILE));
}

/** Logins run side by side, and a person answers one question at a time. */
function oneAtATime(prompt: Prompt): Prompt {
  const turn = new Mutex();
  const pose = prompt.challenge?.bind(prompt);
  return {
    challenge:
      pose &&
      (async (challenge, signal) => {
        // An approval is only shown, and holds up no question.
        if (challenge.kind === "approval") return pose(challenge, signal);
        return turn.run(() => {
          signal.throwIfAborted();
          return unlessAborted(signal, pose(challenge, signal));
        });
      }),
    ask: (question) => turn.run(() => prompt.ask(question)),
    confirm: (message) => turn.run(() => prompt.confirm(message)),
  };
}
