import { parseOfx } from "@banking-tool/ofx-wire";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { decodeText } from "@banking-tool/sdk";
import { onTestFinished } from "vitest";

export const tag = (name, ...content) => `<${name}>${content.join("")}</${name}>`;
export const tags = (fields) => Object.entries(fields).reduce((text, [name, value]) => text + tag(name, value), "");
export const wrapped = (name, trnuid, body) => tag(`${name}TRNRQ`, tag("TRNUID", trnuid), body);

/** A sandbox bank with a bare OFX client, which shares nothing with the provider. */
export async function bankWithRawClient(options = {}) {
  const bank = await startSandboxBank({ today: "2025-06-17", ...options });
  onTestFinished(bank.close);

  /** `sets` maps a message set, such as BANK, to its requests. */
  function post(sets, { version = 203, newFileUid = "NONE", oldFileUid = "NONE", headers, signal, ...signOn } = {}) {
    const { login = bank.login, password = bank.password, fid = bank.fid, extra = "" } = signOn;
    const header =
      version < 200
        ? `OFXHEADER:100\r\nDATA:OFXSGML\r\nVERSION:${version}\r\nNEWFILEUID:${newFileUid}\r\n\r\n`
        : `<?OFX OFXHEADER="200" VERSION="${version}" OLDFILEUID="${oldFileUid}" NEWFILEUID="${newFileUid}"?>`;
    const credentials = tags({ USERID: login, USERPASS: password, FI: tags({ ORG: bank.org, FID: fid }) });
    const all = { ...sets, SIGNON: tag("SONRQ", credentials, extra) + (sets.SIGNON ?? "") };
    const body = header + tag("OFX", ...Object.entries(all).map(([set, content]) => tag(`${set}MSGSRQV1`, content)));
    return fetch(bank.url, { method: "POST", body, headers, signal });
  }

  const text = async (sets, options) => decodeText(new Uint8Array(await (await post(sets, options)).arrayBuffer()));
  const ask = async (sets, options) => parseOfx(await text(sets, options)).root;

  const account = (number, side = "FROM", bankCode = bank.bankCode) =>
    tag(`BANKACCT${side}`, tags({ BANKID: bankCode, ACCTID: number, ACCTTYPE: "CHECKING" }));
  const statement = (number, range = {}) =>
    wrapped("STMT", number, tag("STMTRQ", account(number), tag("INCTRAN", tags({ ...range, INCLUDE: "Y" }))));
  const transfer = (trnuid, fields = { TRNAMT: "12.34" }) =>
    wrapped("INTRA", trnuid, tag("INTRARQ", tag("XFERINFO", account("1001"), account("1002", "TO"), tags(fields))));
  const sync = (name, fields, ...requests) =>
    tag(`${name}SYNCRQ`, tags({ REJECTIFMISSING: "N", ...fields }), account("1001"), ...requests);

  return { bank, post, text, ask, account, statement, transfer, sync };
}

/** Every status code in a reply, the sign-on's first. */
export const codes = (reply) => reply.findAll("CODE").map((code) => Number(code.value));
