import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { openFormats } from "@banking-tool/client";
import { expect, it } from "vitest";
import { buildProgram } from "../../packages/cli/src/program.ts";
import { namesIn, PAGES, RELEASED, read } from "../support/manual.ts";
import { root } from "../support/outside.ts";
import { scratch } from "../support/scratch.ts";

function unknownWords(program, text) {
  const lines = [...text.replaceAll("\\\n", " ").matchAll(/(?<![\w/"-])banking-tool ([a-z-][^\n`|&#]*)/g)];
  return lines.flatMap(([, line]) => {
    const words = line
      .replace(/'[^']*'|"[^"]*"/g, "TEXT")
      .trim()
      .split(/\s+/);
    let command = program;
    for (const word of words) command = command.commands.find((candidate) => candidate.name() === word) ?? command;
    const flags = ["--help", ...command.options.flatMap(({ long, short }) => [long, short])];
    const unknown = words.filter((word) => /^--?[a-zA-Z]/.test(word) && !flags.includes(word.split("=")[0]));
    return command === program && !line.startsWith("-") ? line : unknown.map((word) => `${word} in: ${line}`);
  });
}

function examplesIn(command) {
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  expect(help, command.name()).toContain("\nExamples:\n  banking-tool ");
  return [help.slice(help.indexOf("\nExamples:")), ...command.commands.flatMap(examplesIn)];
}

const loadProgram = async () => buildProgram("0", (await openFormats({ home: scratch() })).providers);

it("the docs' code and the help's examples use only commands and flags that exist", async () => {
  const program = await loadProgram();
  // The plugin guide's commands take the flags of its own provider, and its own test runs them.
  const code = PAGES.filter((page) => page !== "docs/plugins.md").flatMap(
    (page) => read(page).match(/```(?:sh|text\nbanking-tool).*?```|`banking-tool [^`\n]*`/gs) ?? [],
  );
  expect(code.length).toBeGreaterThan(20);
  expect([...code, ...examplesIn(program)].flatMap((text) => unknownWords(program, text))).toEqual([]);
});

it("the commands and flags that the released docs show still exist", async () => {
  expect(unknownWords(await loadProgram(), read(`${RELEASED}/commands.txt`))).toEqual([]);
});

it("the list of commands names every command and subcommand", async () => {
  const rows = read("docs/commands.md")
    .match(/^\| `[^|]*/gm)
    .map(namesIn);
  const paths = (await loadProgram()).commands.flatMap((command) => [
    [command.name()],
    ...command.commands.map((subcommand) => [command.name(), subcommand.name()]),
  ]);
  expect(paths.filter((words) => !rows.some((row) => words.every((word) => row.has(word))))).toEqual([]);
});

it.each(PAGES)("the links of %s lead somewhere", (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(root, target))) return true;
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/^#+ |[^\w -]/g, "")
        .replaceAll(" ", "-");
    return (
      anchor &&
      !read(target)
        .match(/^#+ .*/gm)
        .map(anchorOf)
        .includes(anchor)
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
