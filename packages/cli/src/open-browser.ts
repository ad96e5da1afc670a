import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { saveFile } from "@banking-tool/client";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

/**
 * Opens an address by way of a private file, since every user of the machine can read a command line.
 * Gives the function that removes the file.
 */
export async function openBrowser(url: string, onFailure: () => void): Promise<() => void> {
  const folder = mkdtempSync(join(tmpdir(), "banking-web-"));
  const file = join(folder, "open.html");
  const page = `<!doctype html><meta http-equiv="refresh" content="0;url=${url}"><a href="${url}">Open banking-tool</a>\n`;
  await saveFile(file, page);
  // The browser outlives us, and has no use for our secrets.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("BANKING_")));
  spawn(OPENERS[process.platform] ?? "xdg-open", [file], { env, stdio: "ignore", detached: true })
    .on("error", onFailure)
    .unref();
  return () => rmSync(folder, { recursive: true, force: true });
}
