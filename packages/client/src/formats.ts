import { existsSync } from "node:fs";
import { join } from "node:path";
import { type ContextOptions, type ExportRequest, type ExportResult, exportContext } from "@banking-tool/books";
import { type FileInput, loadFile, makeFolder, type PluginFailure, type Registry } from "@banking-tool/core";
import {
  BankingError,
  type Context,
  messageOf,
  type ProviderDefinition,
  quote,
  type ReadOptions,
  type ReadResult,
  type Statement,
  saveFile,
  UsageError,
  type WriteOptions,
} from "@banking-tool/sdk";

/** One thing that a plugin offers. */
export interface PluginPart {
  kind: "provider" | "importer" | "exporter" | "profile";
  name: string;
  description?: string;
  /** The plugin that offers it. */
  plugin: string;
}

/** Reading and writing files, with nothing stored. */
export class Formats {
  readonly #registry: Registry;
  readonly #settings: { currency?: string };

  /** @internal */
  constructor(registry: Registry, settings: { currency?: string }) {
    this.#settings = settings;
    this.#registry = registry;
  }

  /** Outside plugins that could not be loaded. */
  get failures(): readonly PluginFailure[] {
    return this.#registry.failures;
  }

  /** The installed providers, with the settings and secrets that each takes. */
  get providers(): readonly ProviderDefinition[] {
    return this.#registry.providers;
  }

  /** Detects a file's format by its content and reads it. */
  async read(file: FileInput, options: ReadOptions = {}): Promise<ReadResult> {
    return this.#registry.read(await loadFile(file), options);
  }

  /** The context in a format, piece by piece. `warn` hears of what the format cannot hold. */
  write(
    format: string,
    context: Context,
    options: WriteOptions & { warn?(message: string): void } = {},
  ): Promise<Iterable<string>> {
    const warn = options.warn ?? ((message: string): void => process.emitWarning(message));
    return this.#registry.write(format, context, { ...options, warn, now: new Date() });
  }

  /** Exports what files hold as `convert` does: with rules, for some days, to a file or a journal. */
  export(context: Context, request: ExportRequest & ContextOptions): Promise<ExportResult> {
    const currency = request.currency ?? this.#settings.currency;
    const accounts = context.accounts.map((statement) => withCurrency(statement, currency));
    return exportContext({ ...context, accounts }, request, (...what) => this.write(...what));
  }

  /** Saves the layout that was detected in a file as the user's own profile, and returns its path. */
  saveProfile(read: ReadResult, name: string): Promise<string> {
    return this.#save(read, name, false);
  }

  /**
   * Saves the answers that a file needed as a profile with a free name like `wanted`, and returns its path.
   * It holds only where a file leaves things open, since another bank may use the same header.
   */
  saveAnswers(read: ReadResult, wanted: string): Promise<string> {
    const stem =
      wanted
        .toLowerCase()
        .match(/[a-z]+/g)
        ?.slice(0, 3)
        .join("-") ?? "table";
    const isTaken = (name: string): boolean =>
      this.#registry.profileFolders.some((folder) => existsSync(join(folder, `${name}.yaml`)));
    let name = stem;
    for (let count = 2; isTaken(name); count++) name = `${stem}-${count}`;
    return this.#save(read, name, true);
  }

  async #save(read: ReadResult, name: string, ifOpen: boolean): Promise<string> {
    if (!/^[\w-]+$/.test(name)) throw new UsageError("bad-name", "A profile's name takes letters, digits, - and _.");
    if (!read.profile)
      throw new BankingError("no-profile", `A ${read.format} file has no layout to save as a profile.`);
    const [folder = ""] = this.#registry.profileFolders;
    const file = join(folder, `${name}.yaml`);
    try {
      makeFolder(folder, 0o700);
      await saveFile(file, read.profile(name, ifOpen), { overwrite: false });
      return file;
    } catch (error) {
      const exists = (error as BankingError).code === "file-exists";
      throw new BankingError(
        "profile-not-saved",
        `The profile ${quote(name)} ${exists ? `exists already: ${file}` : `cannot be saved: ${messageOf(error)}`}`,
      );
    }
  }

  /** All providers, importers, exporters and profiles. */
  async list(): Promise<PluginPart[]> {
    const { plugins, profileFolders } = this.#registry;
    const parts: PluginPart[] = [];
    for (const kind of ["provider", "importer", "exporter"] as const) {
      for (const plugin of plugins) {
        for (const { name, description } of plugin[`${kind}s`] ?? [])
          parts.push({ kind, name, description, plugin: plugin.name });
      }
    }
    for (const plugin of plugins) {
      for (const importer of plugin.importers ?? []) {
        for (const { name, description } of (await importer.profiles?.(profileFolders)) ?? []) {
          parts.push({ kind: "profile", name, description, plugin: plugin.name });
        }
      }
    }
    return parts;
  }
}

function withCurrency(statement: Statement, currency: string | undefined): Statement {
  const { transactions, balances } = statement;
  if (!currency || statement.currency || transactions.some((row) => row.currency)) return statement;
  return {
    ...statement,
    currency,
    transactions: transactions.map((row) => ({ ...row, currency })),
    balances: balances.map((balance) => ({ ...balance, currency: balance.currency ?? currency })),
  };
}
