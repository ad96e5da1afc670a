import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { promisify } from "node:util";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { expect, onTestFinished } from "vitest";
import { itWith } from "../support/outside.ts";
import { put, scratch } from "../support/scratch.ts";

itWith("aqbanking-cli")("aqbanking-cli finds the sandbox bank's accounts and fetches a statement", async () => {
  const bank = await startSandboxBank();
  onTestFinished(bank.close);
  const folder = scratch();
  const pins = put(folder, "pins", `OFX%3A%3Auserpass%3A%3A${bank.login} = "${bank.password}"\n`);
  const options = { cwd: folder, env: { PATH: process.env.PATH, HOME: folder, TZ: "UTC" } };
  const aqbanking = async (words) => {
    const args = ["-D", `${folder}/cfg`, "-n", "-P", pins, ...words.split(" ")];
    return (await promisify(execFile)("aqbanking-cli", args, options)).stdout;
  };

  const institution = `-b ${bank.bankCode} -s ${bank.url} -O ${bank.org} -F ${bank.fid}`;
  await aqbanking(`--control=aqofxconnect adduser -N Demo -u ${bank.login} ${institution} --headerver=102`);
  // It stores no account until it has one.
  const placeholder = put(folder, "cfg/settings6/accountspecs/000003e7.conf", "int uniqueId=999\n");
  await aqbanking("--control=aqofxconnect getaccounts -u 1");
  rmSync(placeholder);
  await aqbanking("request --account=1001 --transactions --fromdate=20000101 -c fetched.ctx");

  const listed = await aqbanking("listtrans -c fetched.ctx -T $(valutaDateAsString);$(valueAsString);$(remoteName)");
  const expected = bank.rows("1001").map((row) => [row.date.split("-").reverse().join("."), row.amount, row.payee]);
  expect(expected.length).toBeGreaterThan(200);
  expect(listed.trim().split("\n")).toEqual(expected.map((fields) => fields.join(";")));
  const booked = await aqbanking("listbal -c fetched.ctx -T $(valueAsString)");
  expect(booked).toContain(bank.balance("1001").booked);
});
