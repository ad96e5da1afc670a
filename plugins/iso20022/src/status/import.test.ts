import { readStatements } from "@banking-tool/core";
import { expect, it } from "vitest";
import plugin from "../index.ts";

const tag = (name, content) => (content ? `<${name}>${content}</${name}>` : "");
const why = (code) => code && `<StsRsnInf><Rsn><Cd>${code}</Cd></Rsn></StsRsnInf>`;
const payment = (id, status, code = "") =>
  tag("TxInfAndSts", tag("OrgnlEndToEndId", id) + tag("TxSts", status) + why(code));
const block = (id, status, code = "", ...payments) =>
  tag("OrgnlPmtInfAndSts", tag("OrgnlPmtInfId", id) + tag("PmtInfSts", status) + why(code) + payments.join(""));
const group = (status, code = "") =>
  tag("OrgnlGrpInfAndSts", tag("OrgnlMsgId", "REF") + tag("GrpSts", status) + why(code));

async function read(parts, root = "CstmrPmtStsRpt") {
  const bytes = Buffer.from(tag("Document", tag(root, parts.join(""))));
  const { context } = await readStatements(plugin.importers, { name: "report", bytes });
  const rejections = context.paymentReports.filter((report) => report.status === "rejected");
  return {
    ...context,
    rejected: rejections.map(({ reference, endToEndId }) => [reference, endToEndId].join(" ").trim()),
  };
}

it.each([
  ["the file", [group("RJCT", "FF01")], ["REF"]],
  ["the file, with the payment at fault", [group("RJCT"), block("REF", "", "", payment("A", "RJCT", "AC01"))], ["REF"]],
  ["the file's only block", [group(), block("REF", "RJCT", "AM04")], ["REF"]],
  ["one payment", [group("PART"), block("REF", "PART", "", payment("A", "RJCT"), payment("B", "ACSC"))], ["REF A"]],
  ["one of several blocks", [group(), block("REF-2", "RJCT")], ["REF-2"]],
  ["the listed payments of such a block", [group(), block("REF-2", "RJCT", "", payment("A"))], ["REF-2", "REF A"]],
  [
    "no more than it must",
    [group("RJCT"), block("REF", "", "", payment("A", "RJCT"), payment("B", "ACSC"))],
    ["REF A"],
  ],
])("rejects %s", async (_, parts, rejected) => {
  expect((await read(parts)).rejected).toEqual(rejected);
});

it("gives the reason from wherever it stands", async () => {
  const { paymentReports } = await read([group("RJCT"), block("REF", "", "", payment("A", "RJCT", "AC01"))]);
  expect(paymentReports[0].reason).toBe("AC01: wrong account number");
});

it("reads version 2, which has no blocks", async () => {
  expect((await read([group("PART"), payment("A", "RJCT")], "pain.002.001.02")).rejected).toEqual(["REF A"]);
});

it.each(["RCVD", "PDNG", "PART", "ACTC", "ACSC"])("takes %s for no rejection", async (status) => {
  expect(await read([group(status)])).toMatchObject({ rejected: [], warnings: [] });
});

it.each([
  ["a file uploaded twice", [group("RJCT", "DU01")], /may have been paid/],
  [
    "a payment uploaded twice",
    [group("PART"), block("REF", "", "", payment("A", "RJCT", "AM05"))],
    /may have been paid/,
  ],
  ["a payment without its id", [group("PART"), block("REF", "", "", payment("NOTPROVIDED", "RJCT"))], /does not name/],
  ["a status that it does not know", [group("BLCK")], /BLCK/],
])("only warns of %s", async (_, parts, warning) => {
  expect(await read(parts)).toMatchObject({
    warnings: [expect.stringMatching(warning)],
    paymentReports: [{ reference: "REF", status: "unclear" }],
  });
});

it.each([
  [
    "one payee",
    [group("RVCM"), block("REF", "", "", payment("A", "RVNM"))],
    { endToEndId: "A", payeeCheck: "no-match" },
  ],
  ["a close match", [group("RVCM"), block("REF", "RVCM", "", payment("A", "RVMC"))], { payeeCheck: "close-match" }],
  ["payees that it does not name", [group("RVCM")], { reference: "REF", payeeCheck: "no-match" }],
  ["a check that is under way", [group("RVNC")], { payeeCheck: "unfinished" }],
  ["a cancelled file", [group("CANC"), block("REF", "", "", payment("A", "CANC"))], { status: "cancelled" }],
])("reports %s", async (_, parts, report) => {
  expect(await read(parts)).toMatchObject({ paymentReports: [report], warnings: [] });
});

it.each([
  ["unbalanced", `${group("RJCT")}<OrgnlPmtInfAndSts>`, "bad-xml"],
  ["nested too deeply", "<a>".repeat(100) + "</a>".repeat(100), "limit-exceeded"],
  ["with entities", '<!DOCTYPE a [<!ENTITY b "c">]>', "entities-refused"],
])("refuses a report that is %s", async (_, part, code) => {
  await expect(read([part])).rejects.toMatchObject({ code });
});

it("keeps ids as text, and reads entities and a bare ampersand", async () => {
  const words = "<StsRsnInf><AddtlInf>J&#228;ger &amp; Co & Sohn</AddtlInf></StsRsnInf>";
  const rejected = payment("0012E3", "RJCT").replace("</TxSts>", `</TxSts>${words}`);
  const { paymentReports } = await read([group("PART"), block("REF", "", "", rejected)]);
  expect(paymentReports).toMatchObject([{ endToEndId: "0012E3", reason: "Jäger & Co & Sohn" }]);
});

it("refuses a report that is about nothing", async () => {
  await expect(read(["<GrpHdr/>"])).rejects.toMatchObject({ code: "no-report" });
});
