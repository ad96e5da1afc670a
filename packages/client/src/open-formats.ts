import { DEFAULT_TIMING, Registry, type Timing } from "@banking-tool/core";
import { BUILT_IN_PLUGINS } from "./built-in-plugins.ts";
import { type Config, loadConfig } from "./config.ts";
import { Formats } from "./formats.ts";
import type { FormatsOptions } from "./options.ts";
import { loadPlugins } from "./outside-plugins.ts";
import { dataFolder, profileFolders } from "./places.ts";

export interface Setup {
  home: string;
  config: Config;
  timing: Timing;
  registry: Registry;
}

/** Reads the settings and loads the plugins. It creates and changes nothing. */
export async function loadSetup(options: FormatsOptions): Promise<Setup> {
  const home = dataFolder(options.home);
  const config = await loadConfig(home, options.configFile);
  const timing: Timing = {
    ...DEFAULT_TIMING,
    ...(config.leaseSeconds && { leaseMs: config.leaseSeconds * 1000 }),
    ...(config.pluginTimeoutSeconds && { pluginTimeoutMs: config.pluginTimeoutSeconds * 1000 }),
    ...options.timing,
  };
  const sources = [
    ...config.plugins.map((plugin) => ({ plugin, folder: config.folder })),
    ...(options.plugins ?? []).map((plugin) => ({ plugin, folder: process.cwd() })),
  ];
  const { plugins, failures } = await loadPlugins(BUILT_IN_PLUGINS, sources, timing.pluginTimeoutMs);
  return { home, config, timing, registry: new Registry(plugins, failures, profileFolders(home)) };
}

/** The importers and exporters alone, for converting files. No data folder is needed or made. */
export async function openFormats(options: FormatsOptions = {}): Promise<Formats> {
  const { registry, config } = await loadSetup(options);
  return new Formats(registry, config);
}
