import {
  BankingError,
  type Context,
  type Exporter,
  type Importer,
  isBankingError,
  messageOf,
  type Plugin,
  type ProviderDefinition,
  type ReadOptions,
  type ReadResult,
  SetupError,
  type SourceFile,
  type WriteOptions,
} from "@banking-tool/sdk";
import { consolidate } from "./consolidate.ts";
import { applyCorrections } from "./corrections.ts";
import { findFormat, readStatements } from "./reading.ts";

export interface PluginFailure {
  plugin: string;
  message: string;
}

/** The installed providers, importers and exporters. */
export class Registry {
  readonly providers: readonly ProviderDefinition[];
  readonly importers: readonly Importer[];
  readonly exporters: readonly Exporter[];

  constructor(
    readonly plugins: readonly Plugin[],
    readonly failures: readonly PluginFailure[],
    readonly profileFolders: string[],
  ) {
    this.providers = plugins.flatMap((plugin) => plugin.providers ?? []);
    this.importers = plugins.flatMap((plugin) => plugin.importers ?? []);
    this.exporters = plugins.flatMap((plugin) => plugin.exporters ?? []);
  }

  provider(name: string): ProviderDefinition {
    const provider = this.providers.find((candidate) => candidate.name === name);
    if (provider) return provider;
    const installed = `Installed: ${this.providers.map((candidate) => candidate.name).join(", ")}.`;
    const failures = this.failures.map((failure) => ` ${failure.message}`).join("");
    throw new SetupError("unknown-provider", `There is no provider "${name}". ${installed}${failures}`);
  }

  read(file: SourceFile, options: ReadOptions = {}): Promise<ReadResult> {
    return readStatements(this.importers, file, { profileFolders: this.profileFolders, ...options });
  }

  /** The context in a format, piece by piece. */
  async write(
    format: string,
    context: Context,
    options: WriteOptions & { now: Date; warn(message: string): void },
  ): Promise<Iterable<string>> {
    const exporter = findFormat(this.exporters, format);
    const named = (error: unknown): Error =>
      isBankingError(error)
        ? error
        : new BankingError("exporter-crashed", `The ${exporter.name} exporter failed: ${messageOf(error)}`);
    const whole = consolidate(context);
    for (const warning of whole.warnings.slice(context.warnings.length)) options.warn(warning);
    const writable = exporter.marksCorrections ? whole : applyCorrections(whole, options.warn);
    try {
      return naming(await exporter.export(writable, { profileFolders: this.profileFolders, ...options }), named);
    } catch (error) {
      throw named(error);
    }
  }
}

function* naming(pieces: Iterable<string>, named: (error: unknown) => Error): Iterable<string> {
  try {
    yield* pieces;
  } catch (error) {
    throw named(error);
  }
}
