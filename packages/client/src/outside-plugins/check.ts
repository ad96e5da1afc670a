import { API_VERSION, type Exporter, type Importer, type Plugin, type ProviderDefinition } from "@banking-tool/sdk";

const METHODS = { providers: ["create"], importers: ["detect", "import"], exporters: ["export"] } as const;
const FORMAT_NAME = /^[^A-Z\s]+$/;
// It must come back from its flag as it went in, and `--no-cache` would come back as `cache`.
const SETTING_NAME = /^(?!no[A-Z])[a-z]\w*$/;

type Kind = keyof typeof METHODS;
type Part = ProviderDefinition | Importer | Exporter;

/** Types do not bind JavaScript. This throws the reason why a value cannot stand beside the loaded plugins. */
export function checkPlugin(value: unknown, loaded: readonly Plugin[]): Plugin {
  const plugin = value as Plugin | undefined;
  if (typeof plugin?.name !== "string") throw new Error("its default export is not a plugin: it has no name.");
  if (plugin.apiVersion !== API_VERSION) {
    throw new Error(`it is written for interface version ${plugin.apiVersion}, and this is version ${API_VERSION}.`);
  }
  for (const kind of Object.keys(METHODS) as Kind[]) {
    const taken = loaded.flatMap((other) => (other[kind] ?? []).flatMap(namesOf));
    for (const part of listOf<Part>(plugin[kind], kind)) {
      checkPart(part, kind);
      const clash = namesOf(part).find((name) => taken.includes(name));
      if (clash) throw new Error(`the name "${clash}" is in use among the ${kind}.`);
      taken.push(...namesOf(part));
    }
  }
  for (const provider of plugin.providers ?? []) checkSpecs(provider);
  return plugin;
}

function checkPart(part: Part, kind: Kind): void {
  const lacking = METHODS[kind].find((method) => typeof Reflect.get(Object(part), method) !== "function");
  if (lacking) throw new Error(`each of its ${kind} needs a function "${lacking}".`);
  if (!namesOf(part).every((name) => typeof name === "string" && FORMAT_NAME.test(name))) {
    throw new Error(`each of its ${kind} needs a name without capitals or spaces.`);
  }
}

/** These become flags of commands that all providers share. */
function checkSpecs(provider: ProviderDefinition): void {
  for (const kind of ["userSettings", "accountSettings", "secrets"] as const) {
    for (const spec of listOf<{ name: string; description: string; choices?: readonly string[] }>(
      provider[kind],
      kind,
    )) {
      if (typeof spec?.name !== "string" || !SETTING_NAME.test(spec.name)) {
        throw new Error(`"${spec?.name}" cannot become a flag. Name ${kind} like bankCode, and not like noCache.`);
      }
      if (typeof spec.description !== "string") throw new Error(`"${spec.name}" needs a description.`);
      if (listOf(spec.choices, "choices").some((choice) => typeof choice !== "string")) {
        throw new Error(`the choices of "${spec.name}" must be texts.`);
      }
    }
  }
}

function namesOf(part: Part): string[] {
  return [part.name, ...listOf("aliases" in part ? part.aliases : undefined, "aliases")];
}

function listOf<Item>(value: readonly Item[] | undefined, name: string): readonly Item[] {
  if (value === undefined || Array.isArray(value)) return value ?? [];
  throw new Error(`"${name}" must be an array.`);
}
