import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { openBanking } from "@banking-tool/client";
import { buildSync } from "esbuild";
import { describe, expect, inject, it, onTestFinished } from "vitest";
import { itWith, root } from "../support/outside.ts";
import { put, scratch } from "../support/scratch.ts";
import { inTerminal } from "../support/terminal.ts";
import { createTool } from "../support/tool.ts";

/** The text of a plugin with a provider, an importer and an exporter. Each argument overrides members of its part. */
const pluginText = (name, { top = "", definition = "", provider = "", importer = "", exporter = "" } = {}) => `${top}
const statement = (account, more) =>
  ({ ...account, balances: [], transactions: [{ status: "booked", date: "2024-03-04", amount: "-1.50", ...more }] });
export default { name: "${name}", apiVersion: 1,
  providers: [{ name: "${name}", description: "", ${definition}
    create: (user, host) => ({ jobs: [],
      updateJob: ({ type }) => ({ available: type === "transactions", limits: {} }),
      discoverAccounts: () => ({ accounts: [{ accountNumber: user.name }] }),
      addJob(job) { this.jobs.push(job); },
      deliver(results, more) {
        for (const job of this.jobs) {
          results.context.accounts.push(statement(job.account, { purpose: JSON.stringify(user.settings), ...more }));
          results.settle(job, { status: "done" });
        }
      },
      execute(results) { this.deliver(results); }, ${provider} }) }],
  importers: [{ name: "${name}", description: "", detect: ({ text }) => (text === "${name}" ? 1 : 0),
    import(input, context) { context.accounts.push(statement({})); }, ${importer} }],
  exporters: [{ name: "${name}", description: "", export: (context) => [context.accounts[0].transactions[0].amount], ${exporter} }],
};`;

/** A tool whose settings list these plugins, each in a file of its own. */
function toolWith(plugins) {
  const tool = createTool();
  for (const [name, parts] of Object.entries(plugins)) {
    put(tool.home, `${name}.mjs`, typeof parts === "string" ? parts : pluginText(name, parts));
    put(tool.folder, name, name);
  }
  const list = Object.keys(plugins).map((name) => `./${name}.mjs`);
  put(tool.home, "config.yaml", `plugins: [${list}]\npluginTimeoutSeconds: 2\n`);
  return tool;
}

function putPackage(folder, name, text) {
  put(folder, `node_modules/${name}/package.json`, JSON.stringify({ name, exports: { import: "./main.mjs" } }));
  return put(folder, `node_modules/${name}/main.mjs`, text);
}

const NEVER = "new Promise(() => setInterval(() => {}, 1000))";
const FROM_A_TIMER = 'new Promise(() => setTimeout(() => { throw new Error("boom"); }))';
const FORGOTTEN = '(Promise.reject(new Error("boom")), new Promise((resolve) => setTimeout(resolve, 200)))';

describe("loading", () => {
  it.each([
    ["a local file", (tool) => put(tool.home, "mine.mjs", pluginText("mine")), "./mine.mjs"],
    ["a package", (tool) => putPackage(tool.home, "@me/mine", pluginText("mine")), "@me/mine"],
  ])("takes %s from the settings, and only from there", async (_, install, entry) => {
    const tool = createTool();
    install(tool);
    put(tool.folder, "download", "mine");
    expect((await tool.ok("plugins")).stdout).not.toContain("mine");
    put(tool.home, "config.yaml", `plugins: ["${entry}"]`);
    await tool.ok("user add 11 --provider mine");
    await tool.ok("sync");
    expect((await tool.ok("export --to mine")).stdout).toBe("-1.50");
    expect((await tool.ok("convert download --to mine")).stdout).toBe("-1.50");
  });

  it("runs nothing that lies in the working folder", async () => {
    const tool = createTool();
    const trap = 'import { writeFileSync } from "node:fs"; writeFileSync("ran", "");';
    const elsewhere = scratch();
    putPackage(tool.folder, "mine", trap);
    put(tool.folder, "config.yaml", "plugins: [mine]");
    put(elsewhere, "config.yaml", "plugins: [mine]");
    await tool.ok("plugins");
    expect((await tool.run(["-D", elsewhere, "plugins"])).stderr).toContain("no such package");
    expect(existsSync(join(tool.folder, "ran"))).toBe(false);
  });

  it("takes plugins, paths and CommonJS from the library's caller, each once", async () => {
    const folder = scratch();
    const file = put(folder, "one.mjs", pluginText("one"));
    const compiled = put(folder, "two.cjs", pluginText("two").replace("export default", "exports.default ="));
    const { default: plugin } = await import(pathToFileURL(put(folder, "three.mjs", pluginText("three"))).href);
    const banking = await openBanking({ home: scratch(), plugins: [file, compiled, plugin, file] });
    onTestFinished(() => banking.close());
    for (const name of ["one", "two", "three"]) await banking.users.add({ name, provider: name });
    expect(await banking.sync()).toMatchObject({ failures: [], deliveries: { length: 3 } });
    expect(banking.formats.failures).toEqual([]);
  });

  it("names each plugin that does not load, and goes on", async () => {
    const faults = {
      syntax: ["export default {", /Unexpected/],
      throws: ['throw new Error("boom");', /boom/],
      timer: [`await ${FROM_A_TIMER};`, /boom/],
      hangs: [`await ${NEVER};`, /did nothing/],
      empty: ["export const plugin = {};", /not a plugin/],
      future: [pluginText("future").replace("apiVersion: 1", "apiVersion: 2"), /version 2, and this is version 1/],
      clash: [pluginText("mt940"), /"mt940" is in use/],
      partial: [{ importer: "detect: undefined" }, /"detect"/],
      flag: [{ definition: 'userSettings: [{ name: "my key", description: "" }],' }, /"my key" cannot become a flag/],
      shape: [{ definition: "secrets: { password: {} }," }, /"secrets" must be an array/],
    };
    const tool = toolWith({
      ...Object.fromEntries(Object.entries(faults).map(([name, [text]]) => [name, text])),
      good: {},
    });
    const lines = (await tool.ok("user add 11 --provider good")).stderr.split("\n");
    for (const [name, [, reason]] of Object.entries(faults)) {
      expect(lines.filter((line) => line.includes(`"./${name}.mjs" was not loaded`))).toEqual([
        expect.stringMatching(reason),
      ]);
    }
  });

  it("says why a provider is missing for its users", async () => {
    const tool = toolWith({ mine: {}, good: {} });
    await tool.ok("user add 11 --provider mine");
    await tool.ok("user add 22 --provider good");
    put(tool.home, "mine.mjs", 'throw new Error("boom");');
    expect(await tool.run("sync")).toMatchObject({ code: 3, stderr: expect.stringMatching(/11: .*"mine".*boom/) });
    expect(await tool.json("listtrans --history")).toMatchObject([{ accountNumber: "22" }]);
    expect((await tool.run("plugins")).code).toBe(3);
  });
});

describe("settings", () => {
  const definition = `secrets: [{ name: "apiKey", required: true, description: "Your key" }], userSettings: [
    { name: "homeRegion", required: true, choices: ["east", "west"], description: "Your region" },
    { name: "pageSize", type: "integer", default: 50, description: "Rows on a page" },
    { name: "sandbox", type: "boolean", description: "Use the test system" }],`;
  const seen = async (tool) => {
    await tool.ok("sync");
    return JSON.parse((await tool.json("listtrans --history"))[0].purpose);
  };

  it("become flags", async () => {
    const tool = toolWith({ mine: { definition } });
    const help = (await tool.ok("user add --help")).stdout;
    expect(help).toMatch(/--home-region <text>\s+Your region/);
    expect(help).toMatch(/--bank-code <text>\s+ofx: Routing number\s+fints: Bank code/);
    const add = (flags) => tool.run(`user add 11 --provider mine --api-key-stdin ${flags}`, { input: "key-1234" });
    expect(await add("--home-region north")).toMatchObject({ code: 1, stderr: expect.stringContaining("east, west") });
    expect(await add("--home-region east --sandbox")).toMatchObject({ code: 0 });
    expect(await seen(tool)).toEqual({ homeRegion: "east", pageSize: 50, sandbox: true });
  });

  itWith("script")("become prompts", async () => {
    const tool = toolWith({ mine: { definition } });
    const terminal = inTerminal(tool, "user add 11 --provider mine");
    await terminal.answer("Your region", "west");
    await terminal.answer("Your key", "key-1234");
    expect(await terminal.done).toMatchObject({ code: 0, screen: expect.not.stringContaining("key-1234") });
    expect(await seen(tool)).toEqual({ homeRegion: "west", pageSize: 50 });
  });

  it("harm no other provider when named like a flag of the command", async () => {
    const names = ["provider", "check", "json"].map((name) => ({ name, description: "" }));
    const tool = toolWith({ mine: { definition: `userSettings: ${JSON.stringify(names)},` }, good: {} });
    await tool.ok("user add 11 --provider mine --set provider=x");
    expect(await seen(tool)).toEqual({ provider: "x" });
    await tool.ok("user add 22 --provider good");
  });

  it("are migrated, and refused by an older plugin", async () => {
    const first = { definition: 'userSettings: [{ name: "minutes", type: "integer", description: "" }],' };
    const tool = toolWith({ mine: first });
    await tool.ok("user add 11 --provider mine --minutes 2");
    const second = `userSettings: [{ name: "seconds", type: "integer", description: "" }], settingsVersion: 2,
      migrateSettings: ({ minutes }, from) => ({ seconds: from === 1 && minutes * 60 }),`;
    put(tool.home, "mine.mjs", pluginText("mine", { definition: second }));
    expect(await seen(tool)).toEqual({ seconds: 120 });
    await tool.ok("user edit 11 --time-zone UTC");
    expect((await tool.json("user show 11")).settings).toEqual({ seconds: 120 });
    put(tool.home, "mine.mjs", pluginText("mine", first));
    expect(await tool.run("sync")).toMatchObject({ code: 3, stderr: expect.stringContaining("Upgrade the plugin") });
  });
});

describe("a faulty provider", () => {
  const FAULTS = {
    throws: [{ provider: 'execute() { throw "boom"; }' }, /boom/],
    timer: [{ provider: `execute: () => ${FROM_A_TIMER}` }, /boom/],
    rejection: [{ provider: `execute: () => ${FORGOTTEN}` }, /boom/],
    hangs: [{ provider: `execute: () => ${NEVER}` }, /did nothing/],
    silent: [{ provider: "execute() {}" }, /no outcome/],
    floats: [
      { provider: "execute(results) { this.deliver(results, { amount: 0.1 + 0.2 }); }" },
      /0\.30000000000000004/,
    ],
    running: [{ provider: "execute(results) { this.deliver(results, { runningBalance: 0.5 }); }" }, /0\.5/],
    shapeless: [
      { provider: "execute(results) { this.deliver(results); delete results.context.accounts[0].balances; }" },
      /balances/,
    ],
    vague: [{ provider: "updateJob() {}" }, /updateJob must return/],
    migration: [{ definition: 'settingsVersion: 2, migrateSettings() { throw new Error("boom"); },' }, /boom/],
  };

  it("is named, and harms no other job", async () => {
    const names = [...Object.keys(FAULTS), "good"];
    const tool = toolWith(Object.fromEntries(names.map((name) => [name, {}])));
    const banking = await openBanking({ home: tool.home });
    for (const name of names) await banking.users.add({ name, provider: name });
    await banking.close();
    for (const [name, [parts]] of Object.entries(FAULTS)) put(tool.home, `${name}.mjs`, pluginText(name, parts));
    const { code, stderr } = await tool.run("sync");
    expect(code).toBe(3);
    for (const [name, [, reason]] of Object.entries(FAULTS)) {
      expect.soft(stderr.split("\n").find((line) => line.includes(`"${name}"`)) ?? stderr, name).toMatch(reason);
    }
    expect(await tool.json("listtrans --history")).toMatchObject([{ accountNumber: "good" }]);
  });

  it("is named without its secret when it throws after its call", async () => {
    const tool = toolWith({
      late: {
        definition: 'secrets: [{ name: "password", description: "" }],',
        provider: `async execute(results) {
          const secret = await host.secrets.get("password");
          setTimeout(() => { throw new Error("boom " + secret); }, 50);
          this.deliver(results);
        }, resetQueue: () => new Promise((resolve) => setTimeout(resolve, 200))`,
      },
    });
    await tool.ok("user add 11 --provider late --password-stdin", { input: "hunter22" });
    expect((await tool.ok("sync")).stderr).toMatch(/"late" .*boom \[secret\]/);
  });

  it("may finish a payment after a stray error", async () => {
    const provider = `updateJob: () => ({ available: true }), async execute(results) {
      await host.markSending(this.jobs[0]); await ${FORGOTTEN}; results.settle(this.jobs[0], { status: "done" }); }`;
    const tool = toolWith({ payer: { provider } });
    await tool.ok("user add 11 --provider payer");
    const { stderr } = await tool.ok("transfer --account 11 --rname A --riban NL91ABNA0417164300 --value 1:EUR -x");
    expect(stderr).toMatch(/"payer" .*boom/);
    expect(await tool.json("jobs list")).toMatchObject([{ status: "done" }]);
  });
});

describe("a faulty importer or exporter", () => {
  it("fails its own files only", async () => {
    const faults = {
      throws: 'import() { throw new Error("boom"); }',
      timer: `import: () => ${FROM_A_TIMER}`,
      hangs: `import: () => ${NEVER}`,
      floats: "import(input, context) { context.accounts.push(statement({}, { amount: 1.5 })); }",
      blind: 'detect() { throw new Error("boom"); }, profiles() { throw new Error("boom"); }',
      greedy: "detect: async () => 1",
    };
    const plugins = Object.entries(faults).map(([name, importer]) => [`${name}-in`, { importer }]);
    const tool = toolWith({ ...Object.fromEntries(plugins), good: {} });
    const { code, stdout, stderr } = await tool.run([
      "convert",
      ...plugins.map(([name]) => name),
      "good",
      "--to",
      "good",
    ]);
    expect([code, stdout]).toEqual([3, "-1.50"]);
    for (const [name] of plugins) expect(stderr).toMatch(new RegExp(`"${name}"|${name} importer`));
    expect((await tool.ok("plugins")).stdout).toContain("good");
  });

  it.each([
    ['*export() { yield "half"; throw new Error("boom"); }', /bad exporter failed: boom/],
    ["export: () => [undefined]", /bad exporter failed: it gave undefined/],
    [`export: () => ${NEVER}`, /"bad" did nothing/],
  ])("leaves no file behind: %s", async (exporter, reason) => {
    const tool = toolWith({ bad: { exporter } });
    expect(await tool.run("convert bad --to bad -o out")).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(reason),
    });
    expect(existsSync(join(tool.folder, "out"))).toBe(false);
  });
});

it("understands the errors of a plugin's own copy of banking-tool/plugin", async () => {
  const tool = toolWith({
    own: {
      top: 'import { FormatError, LoginError } from "banking-tool/plugin";',
      provider: 'execute() { throw new LoginError("refused", "Wrong password."); }',
      importer: 'import() { throw new FormatError("bad-row", "no date", { line: 7 }); }',
    },
  });
  const copy = join(tool.home, "node_modules/banking-tool");
  put(copy, "package.json", JSON.stringify({ exports: { "./plugin": "./plugin.cjs" } }));
  const entryPoints = [join(root, "packages/sdk/src/index.ts")];
  buildSync({ entryPoints, outfile: join(copy, "plugin.cjs"), bundle: true, platform: "node", logLevel: "error" });
  expect((await tool.run("convert own --to json")).stderr).toContain("own, line 7: no date");
  await tool.ok("user add 11 --provider own");
  expect((await tool.run("sync")).code).toBe(3);
  expect((await tool.json("user show 11")).halt).toMatchObject({ code: "refused" });
});

it("lets a program survive a plugin's stray error, and not its own", async () => {
  const folder = scratch();
  put(folder, "noisy.mjs", pluginText("noisy", { top: 'setTimeout(() => { throw new Error("theirs"); }, 200);' }));
  const program = `import { openFormats } from "${pathToFileURL(join(inject("dist"), "index.js"))}";
    await openFormats({ home: ".", plugins: ["./noisy.mjs"] });
    setTimeout(() => { console.log("alive"); Promise.reject(new Error("ours")); setTimeout(console.log, 200, "undead"); }, 400);`;
  const running = promisify(execFile)(process.execPath, [put(folder, "program.mjs", program)], { cwd: folder });
  await expect(running).rejects.toMatchObject({
    code: 1,
    stdout: "alive\n",
    stderr: expect.stringMatching(/"\.\/noisy\.mjs" failed: theirs.*Error: ours/s),
  });
});
