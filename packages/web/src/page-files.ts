import { readFile } from "node:fs/promises";

export interface PageFile {
  type: string;
  bytes: Buffer;
}

const TYPES: Record<string, string> = {
  "index.html": "text/html; charset=utf-8",
  "page.js": "text/javascript; charset=utf-8",
  "page.css": "text/css; charset=utf-8",
  "icon.svg": "image/svg+xml",
};

/** The built page, which lies beside the bundle. It holds no data, and so needs no token. */
export async function loadPageFiles(): Promise<(path: string) => PageFile | undefined> {
  const files = new Map<string, PageFile>();
  for (const [name, type] of Object.entries(TYPES)) {
    files.set(`/${name}`, { type, bytes: await readFile(new URL(`web/${name}`, import.meta.url)) });
  }
  // Each screen has an address of its own.
  return (path) => files.get(/^\/[a-z]*$/.test(path) ? "/index.html" : path);
}
