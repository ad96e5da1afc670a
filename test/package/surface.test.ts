import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, inject, it } from "vitest";
import { buildProgram } from "../../packages/cli/src/program.ts";
import { root } from "../support/outside.ts";
import { openFor } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";

// What these snapshots hold is promised to users. Lines may be added, and none may ever go.

function methodsOf(object) {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === Object.prototype) return [];
  return [...Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor"), ...methodsOf(prototype)];
}

function* commandLines(command, path) {
  const flagsOf = ({ options }) => options.map(({ flags }) => flags);
  const globalFlags = command.parent ? flagsOf(command.parent.parent ?? command.parent) : [];
  const words = command.registeredArguments.map((word) => (word.required ? `<${word.name()}>` : `[${word.name()}]`));
  yield [path, ...words].join(" ");
  for (const alias of command.aliases()) yield `${path} = ${alias}`;
  for (const flags of flagsOf(command).sort())
    if (!globalFlags.includes(flags) && flags !== "--acceptvalidcerts") yield `  ${flags}`;
  for (const subcommand of command.commands) yield* commandLines(subcommand, `${path} ${subcommand.name()}`);
}

/** Types leave no trace in the built package's modules, so they are read from the source. */
function typesExportedBy(file) {
  const source = readFileSync(file, "utf8");
  const found = (pattern) => [...source.matchAll(pattern)];
  const listed = found(/^export (type )?\{([^}]*)\}/gm).flatMap(([, allTypes, list]) =>
    list.split(",").filter((name) => allTypes || /^\s*type /.test(name)),
  );
  return [
    ...found(/^export (?:type|interface) (\w+)/gm).map(([, name]) => name),
    ...listed.flatMap((name) => name.match(/\w+(?=\s*$)/) ?? []),
    ...found(/^export (?:type )?\* from "(.*)"/gm).flatMap(([, path]) =>
      typesExportedBy(createRequire(file).resolve(path)),
    ),
  ];
}

it("the exported types are those of the snapshot", async () => {
  const lines = [
    ["banking-tool", "packages/client/src/index.ts"],
    ["banking-tool/plugin", "packages/sdk/src/index.ts"],
    ["banking-tool/testing", "packages/testing/src/index.ts"],
  ].flatMap(([entry, file]) =>
    typesExportedBy(join(root, file))
      .sort()
      .map((name) => `${entry}: ${name}`),
  );
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("../surface/types.txt");
});

it("the library's exports and methods are those of the snapshot", async () => {
  const lines = [];
  for (const [entry, file] of [
    ["banking-tool", "index"],
    ["banking-tool/plugin", "plugin"],
    ["banking-tool/testing", "testing"],
  ]) {
    const exported = await import(pathToFileURL(join(inject("dist"), `${file}.js`)).href);
    lines.push(
      ...Object.keys(exported)
        .sort()
        .map((name) => `${entry}: ${name}`),
    );
  }
  const banking = await openFor(createTool());
  const parts = Object.entries(banking).filter(([, part]) => typeof part === "object");
  for (const [path, object] of [["banking", banking], ...parts.map(([name, part]) => [`banking.${name}`, part])]) {
    lines.push(
      ...methodsOf(object)
        .sort()
        .map((method) => `${path}.${method}`),
    );
  }
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("../surface/library.txt");
});

it("the commands and flags are those of the snapshot", async () => {
  const { formats } = await openFor(createTool());
  const lines = [...commandLines(await buildProgram("0", formats.providers), "banking-tool")];
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("../surface/commands.txt");
});
