import { execFile } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { codeOf, RELEASED, read } from "../support/manual.ts";
import { root } from "../support/outside.ts";
import { installPacked } from "../support/packed.ts";
import { withLogin } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";

const SLOW = { timeout: 600_000 };
const node = (args, options) => promisify(execFile)(process.execPath, args, options);

/** Writes the sources into the project, and compiles them strictly. Gives the compiler's complaints. */
function compile(project, sources) {
  for (const [name, source] of Object.entries(sources)) put(project, `${name}.ts`, source);
  const strict = ["--strict", "--module", "nodenext", "--target", "es2022", "--skipLibCheck", "false"];
  const node20 = ["--typeRoots", join(root, "node_modules/@types"), "--types", "node"];
  const files = Object.keys(sources).map((name) => `${name}.ts`);
  return node([join(root, "node_modules/typescript/bin/tsc"), ...strict, ...node20, ...files], { cwd: project }).then(
    () => "",
    ({ stdout, message }) => stdout || message,
  );
}

/** The released page's later examples are fragments, which go on from its first. */
function releasedExamples() {
  const [balance, pay, convert] = codeOf(`${RELEASED}/library.md`, "ts");
  const opening = `import { openBanking } from "banking-tool";
    const banking = await openBanking({ app: "my-app" });
    const account = await banking.accounts.one({ accountNumber: "firm" });`;
  return {
    "released-balance": balance,
    "released-pay": `${opening}\n${pay}console.log(undecided[0]?.status);\nawait banking.close();`,
    "released-convert": `import { openFormats } from "banking-tool";\n${convert}`,
  };
}

it(
  "the library's examples, today's and the released ones, compile and run against the packed package",
  SLOW,
  async () => {
    const project = await installPacked();
    const [balance, sync, pay, convert, question, ...unchecked] = codeOf("docs/library.md", "ts");
    expect(unchecked).toEqual([]);
    const [sandbox] = codeOf("docs/sandbox.md", "ts");
    expect(await compile(project, { balance, sync, pay, convert, question, sandbox, ...releasedExamples() })).toBe("");

    const { bank, tool, banking } = await withLogin();
    const run = async (name) => (await node([`${name}.js`], { cwd: project, env: tool.env })).stdout;
    for (const name of ["balance", "released-balance"]) expect(await run(name)).toContain(bank.balance("1001").booked);
    expect(await run("sync")).toMatch(/^Net: -?\d+\.\d\d\n.*spending/s);
    expect(readdirSync(project)).toContain("main.journal");

    const [inbox, outbox] = [join(project, "in"), join(project, "out")];
    for (const folder of [inbox, outbox]) mkdirSync(folder);
    await banking.users.add({ name: "files", provider: "file", settings: { inbox, outbox } });
    const firm = { user: "files", iban: "DE89370400440532013000", owner: "Lind Boats", currency: "EUR" };
    await banking.accounts.alias(await banking.accounts.add(firm), "firm");
    expect(await run("released-pay")).toBe("pending\n");
    expect(await run("pay")).toBe("Town Hall pending\n");
    expect(readdirSync(outbox)).toHaveLength(1);

    put(project, "statement.sta", read("plugins/swift/samples/german-sepa.sta"));
    for (const name of ["convert", "released-convert"]) expect(await run(name)).toContain("<STMTTRN>");
    const answered = await run("question");
    for (const day of ["2024-03-04", "2024-04-03"]) expect(answered).toContain(day);
    expect(await run("sandbox")).toBe("");
  },
);

it("the packed types refuse wrong arguments, helpers of our own and options for tests", SLOW, async () => {
  const wrong = [
    'import { openBanking } from "banking-tool";',
    'import { parseAmount } from "banking-tool/plugin";',
    "parseAmount(1.5);",
    "(await openBanking()).queue.archive(7);",
    "await openBanking({ timing: {} });",
    "await openBanking({ now: () => new Date() });",
    'import { flagOf } from "banking-tool";',
    'import { BankingError } from "banking-tool/plugin";',
    'new BankingError("a-code-of-an-outside-plugin", "").code === "another";',
    'const code: import("banking-tool").ErrorCode = "a-code-of-an-outside-plugin";',
  ];
  const complaints = await compile(await installPacked(), { wrong: wrong.join("\n") });
  expect(complaints.match(/(?<=^wrong\.ts\()\d+/gm)).toEqual(["3", "4", "5", "6", "7", "10"]);
});
