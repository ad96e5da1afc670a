import { checkContext, failingOnStrays, Watchdog } from "@banking-tool/core";
import { type Exporter, type Importer, messageOf, oneLine } from "@banking-tool/sdk";

/** For a fault that fails nothing, and has no run to be reported in. */
function warnOf(plugin: string, error: unknown): void {
  process.emitWarning(oneLine(`The plugin "${plugin}" failed: ${messageOf(error)}`), "PluginWarning");
}

/** Calls a plugin, giving up when it hangs or throws from a timer. */
export function watched<Result>(
  plugin: string,
  timeoutMs: number,
  call: () => Result | Promise<Result>,
): Promise<Result> {
  return new Watchdog(plugin, timeoutMs).watch(() => failingOnStrays(call, (error) => warnOf(plugin, error)));
}

export function guardImporter(importer: Importer, plugin: string, timeoutMs: number): Importer {
  // Every importer is asked about every file, and for its profiles: a fault here must not stop the others.
  const excuse = <Fallback>(error: unknown, fallback: Fallback): Fallback => {
    warnOf(plugin, error);
    return fallback;
  };
  return {
    name: importer.name,
    aliases: importer.aliases,
    description: importer.description,
    detect(head): number {
      try {
        const score = Number(importer.detect(head) ?? 0);
        return score >= 0 && score <= 1 ? score : excuse("detect must return a number from 0 to 1.", 0);
      } catch (error) {
        return excuse(error, 0);
      }
    },
    async import(input, context): Promise<void> {
      await watched(plugin, timeoutMs, () => importer.import(input, context));
      checkContext(context, plugin);
    },
    profiles: (folders) =>
      watched(plugin, timeoutMs, async () => [...((await importer.profiles?.(folders)) ?? [])]).catch(
        (error: unknown) => excuse(error, []),
      ),
  };
}

export function guardExporter(exporter: Exporter, plugin: string, timeoutMs: number): Exporter {
  return {
    name: exporter.name,
    aliases: exporter.aliases,
    description: exporter.description,
    marksCorrections: exporter.marksCorrections,
    export: async (context, options) =>
      onlyText(await watched(plugin, timeoutMs, () => exporter.export(context, options))),
  };
}

function* onlyText(pieces: Iterable<unknown>): Iterable<string> {
  for (const piece of typeof pieces === "string" ? [pieces] : pieces) {
    if (typeof piece !== "string") throw new Error(`it gave ${String(piece)} in place of a text.`);
    yield piece;
  }
}
