import { closeSync, openSync } from "node:fs";
import { type Logger, messageOf, SetupError } from "@banking-tool/sdk";

export interface LogOptions {
  level: "debug" | "info" | "warn" | "error";
  /** Appended to, and private to its owner. By default standard error. */
  file?: string;
}

/** A pino logger that writes lines of JSON. At `debug` it gets each conversation, with secrets removed. */
export async function createLogger({ level, file }: LogOptions): Promise<Logger> {
  const { default: pino } = await import("pino");
  try {
    if (file) closeSync(openSync(file, "a", 0o600));
  } catch (error) {
    throw new SetupError("bad-log-file", `The log file cannot be opened: ${messageOf(error)}`);
  }
  const options = { level, base: { pid: process.pid }, timestamp: pino.stdTimeFunctions.isoTime };
  const logger: Logger = pino<never>(options, pino.destination({ dest: file ?? 2, sync: true }));
  return logger;
}
