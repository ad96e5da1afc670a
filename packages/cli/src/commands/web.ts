import { once } from "node:events";
import { messageOf } from "@banking-tool/client";
import type { WebOptions } from "@banking-tool/web";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { openBrowser } from "../open-browser.ts";
import { countOption } from "../options.ts";
import type { Session } from "../session.ts";

export interface PageOptions {
  port?: number;
  open: boolean;
  json?: boolean;
}

export function pageOptions(): Option[] {
  return [
    countOption("--port <number>", "by default a free one"),
    new Option("--no-open", "print the page's address, and open no browser"),
    new Option("--json", "print the address as one line of JSON, and open no browser"),
  ];
}

export function webCommand(): Command {
  return defineCommand<PageOptions>({
    usage: "web",
    summary: "See and settle it all in your browser, until Ctrl-C",
    details: "The page is served to this machine alone. Its address holds a key, which is new at each start.",
    options: pageOptions(),
    examples: ["web", "web --port 8643 --no-open"],
    run: (session, options) => servePage(session, options, (page) => session.banking(page)),
  });
}

export async function servePage(session: Session, options: PageOptions, open: WebOptions["open"]): Promise<void> {
  const { messages, output } = session;
  const signal = session.signal();
  const { serveWeb } = await import("@banking-tool/web");
  const onBug = (error: unknown): void =>
    messages.error(`Unexpected failure: ${(error instanceof Error && error.stack) || messageOf(error)}`);
  const { url, close } = await serveWeb({ open, port: options.port, onBug });
  let tidy: (() => void) | undefined;
  try {
    await output.write(`${options.json ? JSON.stringify({ url }) : url}\n`);
    messages.info("The page is at that address until Ctrl-C. Whoever has the address can see your data and pay.");
    if (options.open && !options.json) tidy = await openBrowser(url, () => messages.info("Open it in your browser."));
    if (!signal.aborted) await once(signal, "abort");
  } finally {
    tidy?.();
    await close();
  }
}
