import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { addDays, dayAt } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { itWithSharedAnd, shared } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const IBAN = "DE89370400440532013000";
const THEIRS = "NL91ABNA0417164300";
const TODAY = dayAt(new Date());
const TRANSFER = `transfer --account 532013000 --rname Jäger&Co --riban ${THEIRS} --value 12,50:EUR --purpose Miete`;
const DEBITS = `rname,riban,rbic,value,purpose,mandate-id,mandate-date,sequence
Anna,${THEIRS},ABNANL2A,0.10:EUR,Dues,M1,2024-01-01,first
Bert,${THEIRS},,0.20:EUR,,M2,2024-01-01,
`;
const BATCH = "debitnote --account 532013000 --from debits.csv --key dues";

const texts = (xml, tag) => [...xml.matchAll(new RegExp(`<${tag}>([^<]*)<`, "g"))].map((match) => match[1]);

async function setUp(flags = "") {
  const tool = createTool();
  const [inbox, outbox] = ["in", "out"].map((name) => join(tool.folder, name));
  for (const folder of [inbox, outbox]) mkdirSync(folder);
  put(tool.folder, "debits.csv", DEBITS);
  await tool.ok(`user add club --provider file --inbox in --outbox out ${flags}`.trim());
  await tool.ok(
    `account add --user club --account 532013000 --iban ${IBAN} --owner Club --creditor-id DE98ZZZ09999999999`,
  );
  const files = () => readdirSync(outbox).map((name) => join(outbox, name));
  return {
    tool,
    inbox,
    outbox,
    files,
    job: async () => (await tool.json("jobs list")).find(({ type }) => type === "transfer" || type === "debitnote"),
    /** Sends an order, and gives its file's text. */
    async send(words) {
      const before = files();
      expect(await tool.run(`${words} -x`)).toMatchObject({ code: 99 });
      return readFileSync(
        files().find((file) => !before.includes(file)),
        "utf8",
      );
    },
    /** Runs `exec` in a process that has first run some code of the test's. */
    execAfter(code) {
      const imports = 'import fs from "node:fs/promises"; import { syncBuiltinESMExports } from "node:module";';
      const preload = put(tool.folder, "preload.mjs", `${imports} ${code}; syncBuiltinESMExports();`);
      return tool.run("exec", { nodeFlags: ["--import", preload] });
    },
  };
}

function statement(amount, direction, details) {
  return `<Document><BkToCstmrStmt><Stmt><Acct><Id><IBAN>${IBAN}</IBAN></Id></Acct>
    <Ntry><Amt Ccy="EUR">${amount}</Amt><CdtDbtInd>${direction}</CdtDbtInd><Sts>BOOK</Sts>
    <BookgDt><Dt>${TODAY}</Dt></BookgDt><NtryDtls>${details}</NtryDtls></Ntry></Stmt></BkToCstmrStmt></Document>`;
}

function report(xml, groupStatus, block = "") {
  return `<Document><CstmrPmtStsRpt><OrgnlGrpInfAndSts><OrgnlMsgId>${texts(xml, "MsgId")[0]}</OrgnlMsgId>
    ${groupStatus}</OrgnlGrpInfAndSts>${block}</CstmrPmtStsRpt></Document>`;
}

describe("the file", () => {
  it("appears once, private, and is not written again after it was taken", async () => {
    const { tool, files, job, send } = await setUp();
    const dry = await tool.ok(`${TRANSFER} --dry-run`);
    expect([dry.stdout, files()]).toEqual([expect.stringContaining("<Nm>Jaeger+Co</Nm>"), []]);
    const xml = await send(`${TRANSFER} --key rent`);
    expect(files()).toEqual([expect.stringContaining(`${texts(xml, "MsgId")[0]}.xml`)]);
    expect(statSync(files()[0]).mode & 0o777).toBe(0o600);
    rmSync(files()[0]);
    await tool.run(`${TRANSFER} --key rent -x`);
    await tool.ok("exec");
    expect([files(), (await job()).status]).toEqual([[], "pending"]);
  });

  for (const [transfers, debits] of [
    ["pain.001.001.09", "pain.008.001.08"],
    ["pain.001.001.03", "pain.008.001.02"],
  ]) {
    itWithSharedAnd("xmllint")(`is valid as ${transfers} and ${debits}, with exact control sums`, async () => {
      const { send } = await setUp(`--transfer-format ${transfers} --debit-format ${debits}`);
      const written = { [transfers]: await send(`${TRANSFER} --rbic ABNANL2A`), [debits]: await send(BATCH) };
      for (const [format, input] of Object.entries(written)) {
        const schema = shared("schemas/sepa", `${format}.xsd`);
        execFileSync("xmllint", ["--noout", "--nonet", "--schema", schema, "-"], { input, stdio: "pipe" });
      }
      expect(texts(written[debits], "CtrlSum")).toEqual(["0.30", "0.10", "0.20"]);
      expect(texts(written[debits], "SeqTp")).toEqual(["FRST", "RCUR"]);
    });
  }

  it("is not written for an order whose date passed while it waited", async () => {
    const { tool, files, job } = await setUp();
    const { stdout } = await tool.ok(`${TRANSFER} --date ${addDays(TODAY, 1)}`);
    const later = `const Real = Date; const now = () => Real.now() + 3 * 86400000;
      globalThis.Date = class extends Real { constructor(...given) { super(...(given.length ? given : [now()])); } static now = now; };`;
    const nodeFlags = ["--import", put(tool.folder, "later.mjs", later)];
    expect((await tool.run(`exec ${stdout.trim()}`, { nodeFlags })).code).toBe(3);
    expect([files(), await job()]).toMatchObject([[], { status: "failed", error: { code: "order-outdated" } }]);
  });
});

describe("a fault while writing", () => {
  const die = 'process.kill(process.pid, "SIGKILL")';

  it.each([
    ["before the link", `fs.link = () => ${die}`, "unknown", 0],
    ["after the link", `const { link } = fs; fs.link = (...paths) => link(...paths).then(() => ${die})`, "pending", 1],
    ["of a file system without links", 'fs.link = async () => { throw { code: "EPERM" }; }', "failed", 0],
    ["that leaves it open", 'fs.link = async () => { throw { code: "EIO" }; }', "unknown", 0],
  ])("%s leaves a true status and at most one file", async (_, fault, status, count) => {
    const { tool, files, job, execAfter } = await setUp();
    await tool.ok(TRANSFER);
    await execAfter(fault);
    await tool.run("exec");
    expect([(await job()).status, files().length]).toEqual([status, count]);
  });
});

describe("the job", () => {
  it("is finished by a later statement, and a return is flagged", async () => {
    const { tool, inbox, job, send } = await setUp();
    const refs = `<Refs><EndToEndId>${texts(await send(TRANSFER), "EndToEndId")[0]}</EndToEndId></Refs>`;
    put(inbox, "paid.xml", statement("12.50", "DBIT", `<TxDtls>${refs}</TxDtls>`));
    await tool.ok("exec");
    expect((await job()).status).toBe("done");
    put(
      inbox,
      "back.xml",
      statement("12.50", "CRDT", `<TxDtls>${refs}<RtrInf><Rsn><Cd>AC04</Cd></Rsn></RtrInf></TxDtls>`),
    );
    await tool.run("sync");
    expect(await tool.run("status")).toMatchObject({ code: 3, stdout: expect.stringContaining("account closed") });
  });

  it("of a batch is finished when each of its blocks is booked as one row", async () => {
    const { tool, inbox, job, send } = await setUp();
    const [first, second] = texts(await send(BATCH), "PmtInfId").map((id) => `<Btch><PmtInfId>${id}</PmtInfId></Btch>`);
    expect((await tool.run(BATCH)).code).toBe(99);
    put(inbox, "first.xml", statement("0.10", "CRDT", first));
    put(inbox, "second.xml", statement("0.20", "CRDT", second));
    await tool.ok("exec");
    expect((await job()).status).toBe("done");
  });

  it("outlives an unreadable file and a repeated upload, and fails on a rejection", async () => {
    const { tool, inbox, job, send } = await setUp();
    const xml = await send(TRANSFER);
    const rejected = (code) => report(xml, `<GrpSts>RJCT</GrpSts><StsRsnInf><Rsn><Cd>${code}</Cd></Rsn></StsRsnInf>`);
    const junk = put(inbox, "junk.pdf", "%PDF-1.7");
    put(inbox, "twice.xml", rejected("DU01"));
    const { stderr } = await tool.run("exec");
    expect(stderr).toContain("junk.pdf");
    expect(stderr).toContain("may have been paid");
    expect((await job()).status).toBe("pending");
    rmSync(junk);
    put(inbox, "report.xml", rejected("AM04"));
    expect((await tool.run("exec")).code).toBe(3);
    expect(await job()).toMatchObject({
      status: "failed",
      error: { message: expect.stringContaining("insufficient") },
    });
  });

  it.each([
    ["pending", "the user's id", " --end-to-end-id INV-1"],
    ["failed", "an id of our making", ""],
  ])("is %s after the rejection of an unknown file that has %s", async (status, _, flag) => {
    const { tool, inbox, job, send } = await setUp();
    const [id] = texts(await send(TRANSFER + flag), "EndToEndId");
    const payment = `<TxInfAndSts><OrgnlEndToEndId>${id}</OrgnlEndToEndId><TxSts>RJCT</TxSts></TxInfAndSts>`;
    put(inbox, "report.xml", report("<MsgId>OTHER</MsgId>", "", `<OrgnlPmtInfAndSts>${payment}</OrgnlPmtInfAndSts>`));
    expect((await tool.run("exec")).stderr).toContain(status === "failed" ? "12.50 EUR to Jaeger+Co was rejected" : id);
    expect((await job()).status).toBe(status);
  });

  it("of a batch goes on when one block is rejected, which is flagged", async () => {
    const { tool, inbox, job, send } = await setUp();
    const xml = await send(BATCH);
    const block = `<OrgnlPmtInfId>${texts(xml, "PmtInfId")[0]}</OrgnlPmtInfId><PmtInfSts>RJCT</PmtInfSts>`;
    put(inbox, "report.xml", report(xml, "", `<OrgnlPmtInfAndSts>${block}</OrgnlPmtInfAndSts>`));
    await tool.run("exec");
    expect([(await job()).status, (await tool.run("status")).code]).toEqual(["pending", 3]);
  });
});
