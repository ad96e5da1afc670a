import { execFileSync, spawn } from "node:child_process";
import { closeSync, openSync, readFileSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { findProgram } from "./outside.ts";

/** Both ends of a pipe that blocks, which Node's own do not. */
function openPipe(name) {
  const path = join(inject("outside"), `${name}-${process.pid}`);
  execFileSync("mkfifo", [path]);
  const both = openSync(path, "r+");
  const ends = { reading: openSync(path, "r"), writing: openSync(path, "w") };
  closeSync(both);
  return ends;
}

/** Beancount takes a fifth of a second to start, so its Python stays. It ends when this process does. */
function start() {
  const [python, ...flags] = /^#!\s*(.*)/.exec(readFileSync(findProgram("bean-query"), "utf8"))[1].split(" ");
  const [questions, answers] = [openPipe("questions"), openPipe("answers")];
  spawn(python, [...flags, join(import.meta.dirname, "bean-query.py")], {
    env: { PATH: process.env.PATH, LANG: "C.UTF-8", BEANCOUNT_DISABLE_LOAD_CACHE: "1" },
    stdio: [questions.reading, answers.writing, "inherit"],
  }).unref();
  for (const end of [questions.reading, answers.writing]) closeSync(end);
  return { input: questions.writing, output: answers.reading };
}

let running = null;

/** The rows of a query, as text. Throws if Beancount finds fault with the ledger. */
export function beanQuery(file, query) {
  running ??= start();
  writeSync(running.input, `${JSON.stringify([file, query])}\n`);
  const piece = Buffer.alloc(2 ** 16);
  let answer = "";
  while (!answer.endsWith("\n")) {
    const length = readSync(running.output, piece);
    if (length === 0) throw new Error(`Beancount crashed on ${file}`);
    answer += piece.toString("ascii", 0, length);
  }
  const { errors, rows } = JSON.parse(answer);
  if (errors.length > 0) throw new Error(errors.join(""));
  return rows;
}
