import { execFile } from "node:child_process";
import { FormatError, oneLine } from "@banking-tool/sdk";
import type { Word } from "./pages.ts";

const PAGE_SECONDS = 120;
const MOST_OUTPUT = 2 ** 24;
const [LINE, WORD] = ["4", "5"];

/** The words on an image, from the system's tesseract. */
export async function recognize(image: Uint8Array, dpi: number): Promise<Word[]> {
  const words: Word[] = [];
  const points = (pixels: number): number => (pixels * 72) / dpi;
  let line = { top: 0, bottom: 0 };
  for (const entry of (await tesseract(image, dpi)).split("\n")) {
    const [level, ...fields] = entry.split("\t");
    const [left = 0, top = 0, width = 0, height = 0] = fields.slice(5, 9).map(Number);
    // A word takes its line's height, so that a page that lies askew keeps its rows.
    if (level === LINE) line = { top: points(top), bottom: points(top + height) };
    // A table's rules are read as bars.
    const text = fields[10]?.replace(/^[|_\s]+|[|_\s]+$/g, "");
    if (level === WORD && text) words.push({ text, left: points(left), right: points(left + width), ...line });
  }
  return words;
}

function tesseract(image: Uint8Array, dpi: number): Promise<string> {
  // Mode 6 takes the page as one block, and so keeps each row on one line.
  const args = ["stdin", "stdout", "--psm", "6", "--dpi", String(dpi), "tsv"];
  // Its threads only wait for each other on a busy machine.
  const options = {
    timeout: PAGE_SECONDS * 1000,
    maxBuffer: MOST_OUTPUT,
    env: { ...process.env, OMP_THREAD_LIMIT: "1" },
  };
  return new Promise((resolve, reject) => {
    const child = execFile("tesseract", args, options, (error, output, complaint) => {
      if (!error) return resolve(output);
      const missing = "this PDF is a scan. Install tesseract to read it, or download the statement from the bank.";
      if (error.code === "ENOENT") return reject(new FormatError("needs-tesseract", missing));
      const cause = error.killed ? `a page took more than ${PAGE_SECONDS} seconds` : oneLine(complaint).slice(0, 200);
      reject(new FormatError("scan-unreadable", `this PDF is a scan, and tesseract failed on it: ${cause}`));
    });
    child.stdin?.on("error", () => {}).end(image);
  });
}
