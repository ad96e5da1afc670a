import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, inject, it } from "vitest";
import { namesIn, RELEASED, read } from "../support/manual.ts";
import { openFor } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";

const { exports: entries } = JSON.parse(read("package.json"));
const built = (entry) =>
  import(pathToFileURL(join(inject("dist"), entries[entry].default.slice("./dist".length))).href);

/** Types leave no trace in the built modules, so they are read from the source, which must export by name. */
function namesExportedBy(entry) {
  const source = read(entries[entry].types.replace(/^\.\/dist\/types\/(.*)\.d\.ts$/, "$1.ts"));
  const lists = /^export (?:type )?\{([^}]*)\} from ".*";$/gm;
  expect(
    source
      .replace(lists, "")
      .replace(/^\/\/.*/gm, "")
      .trim(),
  ).toBe("");
  return [...source.matchAll(lists)].flatMap(([, list]) => list.match(/\w+(?=\s*(?:,|$))/g));
}

function methodsOf(object) {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === Object.prototype) return [];
  return [...Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor"), ...methodsOf(prototype)];
}

function* partsOf(object, path = []) {
  yield [path.join("."), object];
  for (const [name, part] of Object.entries(object)) {
    if (typeof part === "object" && !Array.isArray(part)) yield* partsOf(part, [...path, name]);
  }
}

it.each([
  [".", "docs/reference/library.md"],
  ["./plugin", "docs/reference/plugins.md"],
  ["./testing", "docs/reference/plugins.md"],
])("all that %s exports is named in %s", async (entry, page) => {
  const [exported, documented] = [namesExportedBy(entry), namesIn(read(page))];
  expect(exported).toEqual(expect.arrayContaining(Object.keys(await built(entry))));
  expect(exported.filter((name) => !documented.has(name))).toEqual([]);
});

it("each part of the library has the methods that its table in the reference names, and no others", async () => {
  const tables = read("docs/reference/library.md").match(/(?:^\|.*\n)+/gm);
  for (const [path, part] of partsOf(await openFor(createTool()))) {
    const title = path ? new RegExp(`^\\| \\w+ of \`${path}\` `) : /^\| Member \|/;
    const table = tables.find((text) => title.test(text)) ?? "";
    const named = table
      .match(/^\| `[^|]*/gm)
      ?.flatMap((cell) => cell.match(/(?<=`)\w+(?=[(`])/g))
      .filter((name) => !Object.hasOwn(part, name));
    expect(named?.sort(), path).toEqual(methodsOf(part).sort());
  }
});

it("the functions and methods that the released docs name are still there", async () => {
  const [library, plugin, testing] = await Promise.all([".", "./plugin", "./testing"].map(built));
  const amounts = ["sumAmounts", "compareAmounts", "formatAmount"];
  expect(Object.keys(library)).toEqual(expect.arrayContaining(["BankingError", ...amounts]));
  expect(Object.keys(plugin)).toEqual(expect.arrayContaining(["API_VERSION", "CONNECTION_SETTINGS", "LIMITS"]));
  expect(Object.keys(testing)).toEqual(expect.arrayContaining(["sampleChecks", "startSandboxBank"]));

  const banking = await openFor(createTool());
  const [table] = /^\| `users`.*^\| The object itself[^\n]*/ms.exec(read(`${RELEASED}/library.md`));
  for (const line of table.split("\n")) {
    const [, part, methods] = line.split("|");
    const names = methods.match(/(?<=`)\w+(?=`)/g);
    expect(methodsOf(banking[/\w+/.exec(part)[0]] ?? banking), part).toEqual(expect.arrayContaining(names));
  }
});
