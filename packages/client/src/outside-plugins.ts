import { pathToFileURL } from "node:url";
import { guardDefinition, importUrl, type PluginFailure } from "@banking-tool/core";
import { messageOf, type Plugin } from "@banking-tool/sdk";
import { checkPlugin } from "./outside-plugins/check.ts";
import { guardExporter, guardImporter, watched } from "./outside-plugins/guard-formats.ts";
import { lendThisPackage, locate } from "./outside-plugins/locate.ts";

const LOAD_TIMEOUT_MS = 10_000;

/** A plugin itself, or its package name or path with the folder in which to start looking. */
export type PluginSource = { plugin: Plugin | string; folder: string };

type Module = { default?: Module; name?: string };

// Node loads a module once; this also waits only once for one that hangs.
const modules = new Map<string, Promise<Module>>();

/** The built-in plugins followed by those that load and fit. A failure is named and harms no other plugin. */
export async function loadPlugins(
  builtIn: readonly Plugin[],
  sources: readonly PluginSource[],
  timeoutMs: number,
): Promise<{ plugins: Plugin[]; failures: PluginFailure[] }> {
  const plugins = [...builtIn];
  const failures: PluginFailure[] = [];
  // The settings and the application may both name a plugin.
  const loaded = new Set<unknown>();
  for (const { plugin: source, folder } of sources) {
    const name = typeof source === "string" ? source : String(source?.name);
    try {
      const plugin = typeof source === "string" ? await importPlugin(source, folder, timeoutMs) : source;
      if (!loaded.has(plugin)) plugins.push(guarded(checkPlugin(plugin, plugins), timeoutMs));
      loaded.add(plugin);
    } catch (error) {
      failures.push({
        plugin: name,
        message: `The plugin "${name}" was not loaded: ${messageOf(error).split("\n")[0]}`,
      });
    }
  }
  const named = plugins.map((plugin) => ({ ...plugin, providers: plugin.providers?.map(guardDefinition) }));
  return { plugins: named, failures };
}

async function importPlugin(specifier: string, folder: string, timeoutMs: number): Promise<unknown> {
  const file = locate(specifier, folder);
  lendThisPackage(file);
  const loading: Promise<Module> =
    modules.get(file) ??
    watched(specifier, Math.min(timeoutMs, LOAD_TIMEOUT_MS), () => importUrl<Module>(pathToFileURL(file).href));
  modules.set(file, loading);
  const { default: exported } = await loading;
  // A module that was compiled to CommonJS has its default export one level down.
  return exported?.name === undefined ? exported?.default : exported;
}

function guarded(plugin: Plugin, timeoutMs: number): Plugin {
  const { name, apiVersion, providers, importers, exporters } = plugin;
  return {
    name,
    apiVersion,
    providers,
    importers: importers?.map((importer) => guardImporter(importer, name, timeoutMs)),
    exporters: exporters?.map((exporter) => guardExporter(exporter, name, timeoutMs)),
  };
}
