import type { Exporter, Importer } from "./formats.ts";
import type { ProviderDefinition } from "./providers.ts";

/** The version of the plugin interface. A plugin written for another is not loaded. */
export const API_VERSION = 1;

/** The default export of a plugin's module. */
export interface Plugin {
  name: string;
  apiVersion: number;
  providers?: ProviderDefinition[];
  importers?: Importer[];
  exporters?: Exporter[];
}
