import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLUB_IBAN, CREDITOR_ID, camt, ibanOf, MEMBERS, openClub } from "../support/club.ts";
import { itWith, itWithSharedAnd, shared } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { cliPath } from "../support/tool.ts";

const TRANSFER = `transfer --rname Ida --riban ${ibanOf(0)} --value 25`;
const DUES = [
  "rname;riban;value;mandate-id;mandate-date",
  ...MEMBERS.map(({ party, mandate }) => `${party.name};${party.iban};45;${mandate.id};2022-05-01`),
].join("\n");

const fileOf = ({ tool, files }) => readFileSync(join(tool.folder, "out", files()[0]), "utf8");

describe("the exit code", () => {
  it("is 3 for a context file that cannot be written, and nothing is queued", async () => {
    const { tool, banking } = await openClub();
    expect(await tool.run(`${TRANSFER} -x -c missing/x.ctx`)).toMatchObject({
      code: 3,
      stderr: expect.stringContaining("Nothing was queued"),
    });
    expect(await banking.queue.list()).toEqual([]);
  });

  it.skipIf(!existsSync("/dev/full"))("tells the payment's fate although nothing can be written", async () => {
    const { tool, statuses } = await openClub();
    const full = openSync("/dev/full", "w");
    const run = (words) =>
      spawnSync(process.execPath, [cliPath(), ...words.split(" ")], {
        env: tool.env,
        stdio: ["ignore", full, "ignore"],
      }).status;
    expect([run(`${TRANSFER} --key a -x -c /dev/full`), run(`${TRANSFER} --key b`)]).toEqual([99, 0]);
    expect(await statuses()).toEqual(["pending", "waiting"]);
    expect(run("exec")).toBe(99);
    closeSync(full);
  });

  it("is 3 once all of an order has come back, and 4 while only a part is paid", async () => {
    const club = await openClub();
    put(club.tool.folder, "dues.csv", DUES);
    const collect = () => club.tool.run("debitnote --from dues.csv --key dues -x --json");
    const { order } = JSON.parse((await collect()).stdout);
    const returns = order.payments.map(({ endToEndId: id }) => ({ amount: "-45.00", id, reason: "AM04" }));
    await club.receive(camt(club.day(), [{ amount: "135.00", batch: order.reference }, ...returns.slice(1)]));
    expect(await collect()).toMatchObject({ code: 4, stderr: expect.stringContaining("2 of its 3 payments failed") });
    await club.receive(camt(club.day(1), returns.slice(0, 1)));
    expect(await collect()).toMatchObject({ code: 3, stderr: expect.stringContaining("came back") });
  });

  it("is not that of another job of the same run", async () => {
    const { tool, banking, account } = await openClub();
    await banking.queue.enqueue({ type: "transactions", account });
    put(tool.folder, "in/broken.xml", "<Document><BkToCstmrStmt>");
    expect(await tool.run(`${TRANSFER} -x`)).toMatchObject({ code: 99, stderr: expect.stringContaining("broken.xml") });
  });
});

it("returned dues are listed, and collected again from the list", async () => {
  const club = await openClub();
  const { tool } = club;
  put(tool.folder, "dues.csv", DUES);
  const { order } = JSON.parse((await tool.run("debitnote --from dues.csv --key dues -x --json")).stdout);
  expect(await tool.run("debitnote --from dues.csv --key other -x")).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/Job 1 holds 3 of these 3.*jobs resolve 1 --not-sent.*--allow-repeat/),
  });
  const back = { amount: "-48.00", id: order.payments[1].endToEndId, reason: "AM04" };
  await club.receive(camt(club.day(), [{ amount: "135.00", batch: order.reference }, back]));
  expect(await tool.json("payments --job 1 --status returned")).toMatchObject([
    { jobId: "1", name: "Jan Jung", mandateId: "K-2" },
  ]);
  await tool.ok("payments --status returned,rejected --csv -o again.csv");
  expect((await tool.run("debitnote --from again.csv --key again -x")).code).toBe(99);
  await tool.ok("debitnote --from dues.csv --key twice --allow-repeat");
  expect((await club.statuses()).join(" ")).toBe("paid returned paid pending waiting waiting waiting");
});

for (const [transferFormat, debitFormat] of [
  ["pain.001.001.09", "pain.008.001.08"],
  ["pain.001.001.03", "pain.008.001.02"],
]) {
  itWithSharedAnd("xmllint")(
    `addresses, references and dates are valid in ${transferFormat} and ${debitFormat}`,
    async () => {
      const { tool, banking, day } = await openClub();
      await banking.users.edit("club", { settings: { transferFormat, debitFormat } });
      const swiss =
        "--rname Urs --riban CH9300762011623852957 --rbic UBSWCHZH80A --rstreet Seeweg --rpostcode 8001 --rtown Zürich --rcountry CH";
      put(tool.folder, "two.csv", `rname,value,date\nUrs,5,${day(7)}\nUrs,5,${day(8)}\n`);
      const orders = {
        [transferFormat]: `transfer ${swiss} --from two.csv --instant --reference RF18539007547034`,
        [debitFormat]: `debitnote ${swiss} --from two.csv --mandate-id M1 --mandate-date 2022-05-01`,
      };
      for (const [format, words] of Object.entries(orders)) {
        const { preview: input } = await tool.json(`${words} --dry-run`);
        execFileSync("xmllint", ["--noout", "--nonet", "--schema", shared("schemas/sepa", `${format}.xsd`), "-"], {
          input,
          stdio: "pipe",
        });
        expect(input).toMatch(new RegExp(`${day(7)}.*<TwnNm>Zuerich<.*${day(8)}`, "s"));
        if (format === transferFormat) expect(input).toMatch(/<Cd>INST<.*<Cd>SCOR<.*<Ref>RF18539007547034</s);
      }
    },
  );
}

describe("AqBanking 6's commands", () => {
  it("sepatransfer sends its own order at once, and listtransfers lists it", async () => {
    const club = await openClub();
    const { tool } = club;
    await tool.ok(`${TRANSFER} --key other`);
    const date = club.day(7).replaceAll("-", "");
    const words = `-n sepatransfer -A ${CLUB_IBAN} --riban=${ibanOf(1)} --rname=Jan -v 12,50:EUR -p Rent -p May -E E-1 --execdate=${date} --noCheck -c r.ctx`;
    expect((await tool.run(words)).code).toBe(99);
    expect(fileOf(club)).toMatch(new RegExp(`${club.day(7)}.*>E-1<.*>12.50<.*>Rent May<`, "s"));
    expect((await tool.run(words)).code).toBe(3);
    const [header, ...rows] = (await tool.ok("listtransfers -c r.ctx")).stdout.trimEnd().split("\n");
    expect([header, rows]).toEqual([
      expect.stringContaining('"value_value"'),
      [expect.stringMatching(/"12.50";"EUR".*"Jan";"";"pending";"transfer"/)],
    ]);
    expect((await tool.ok("listtransfers --status=enqueued")).stdout).toMatch(/^.*\n.*"Ida".*\n$/);
  });

  itWith("aqbanking-cli")(
    "the batch commands read what AqBanking itself writes, and it reads our context",
    async () => {
      const club = await openClub();
      const { tool } = club;
      const aqbanking = (words) =>
        execFileSync("aqbanking-cli", ["-D", "aq", ...words.split(" ")], {
          cwd: tool.folder,
          env: tool.env,
          stdio: "pipe",
        });
      const mandate = `--creditorSchemeId=${CREDITOR_ID} --mandateId=K-1 --mandateDate=20220501 --sequenceType=following`;
      await tool.ok(
        `sepadebitnote --riban=${ibanOf(0)} --rname=Ida -v 45:EUR -p Dues ${mandate} --dryRun -c orders.ctx`,
      );
      aqbanking("export -c orders.ctx --exporter=csv --profile=sepadebitnotes -o debits.csv");
      expect((await tool.run("sepadebitnotes -f debits.csv")).code).toBe(99);
      expect(fileOf(club)).toMatch(/RCUR.*>45.00<.*K-1.*2022-05-01.*>Ida<.*>Dues</s);
      const [, row] = readFileSync(join(tool.folder, "debits.csv"), "utf8").split("\n");
      const repeats = [
        await tool.run("sepadebitnotes", { input: `any title\n${row}\n` }),
        await tool.run("sepadebitnotes -f orders.ctx --importer=ctxfile"),
      ];
      for (const repeat of repeats)
        expect(repeat).toMatchObject({ code: 3, stderr: expect.stringContaining("An equal payment") });
      const profile = "/usr/share/aqbanking/imexporters/csv/profiles/sepadebitnotes.conf";
      expect((await tool.ok(`sepatransfers -f debits.csv --profile-file=${profile} --dryRun`)).stdout).toMatch(
        /<CdtTrfTxInf>.*>45.00</s,
      );
    },
  );

  it.each([
    [`--iban=${CLUB_IBAN}`, 0],
    [`--iban=${CLUB_IBAN.slice(0, -1)}1`, 3],
    ["--iban=DE5137040044053201300", 3],
    ["-q", 1],
  ])("chkiban %s exits %i and prints nothing", async (flag, code) => {
    const { tool } = await openClub();
    expect(await tool.run(`chkiban ${flag}`)).toMatchObject({ code, stdout: "" });
  });
});
