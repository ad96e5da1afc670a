import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { itWith } from "../support/outside.ts";
import { freePort } from "../support/postgres-server.ts";
import { essence, openFor, settingsFor, startBank, withLogin } from "../support/sandbox.ts";
import { scratch } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const once = { timing: { retryDelaysMs: [] } };
const payment = { type: "transfer", amount: "5:USD", party: { accountNumber: "1002" } };

function privateAuthority() {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(scratch(), name));
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "ignore" });
  return { caFile: cert, tls: { key: readFileSync(key, "utf8"), cert: readFileSync(cert, "utf8") } };
}

/** A proxy that tunnels to the bank, and to nowhere else. */
async function startProxy(bank) {
  const proxy = { tunnels: 0, refuses: false };
  const server = createServer().on("connect", (request, client) => {
    client.on("error", () => {});
    if (proxy.refuses || request.url !== new URL(bank.url).host) return client.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    proxy.tunnels++;
    const upstream = connect(Number(new URL(bank.url).port), "127.0.0.1", () => {
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      client.pipe(upstream).pipe(client);
    });
    return upstream.on("error", () => client.destroy());
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}` });
}

describe("connections", () => {
  itWith("openssl")("trust a private authority only when told to, also through a proxy", async () => {
    const { caFile, tls } = privateAuthority();
    const bank = await startBank({ tls });
    const proxy = await startProxy(bank);
    const tool = createTool();
    const banking = await openFor(tool, once);
    const add = (settings) =>
      banking.users.add({
        name: "bank",
        provider: "ofx",
        settings: { ...settingsFor(bank), ...settings },
        secrets: { password: bank.password },
      });
    await expect(add({})).rejects.toThrow(/--ca-file/);
    await expect(add({ proxy: proxy.url })).rejects.toThrow(/--ca-file/);
    expect(bank.requests).toEqual([]);

    proxy.tunnels = 0;
    const { accounts } = await add({ caFile, proxy: proxy.url });
    // The command has an undici of its own.
    await tool.ok("request --balance --account 1001 -x");
    expect(proxy.tunnels).toBe(bank.requests.length);
    await banking.queue.enqueue({ ...payment, account: accounts[0] });
    expect((await banking.queue.execute()).jobs).toMatchObject([{ status: "done" }]);

    proxy.refuses = true;
    await banking.queue.enqueue({ ...payment, account: accounts[0], key: "second" });
    expect((await banking.queue.execute()).jobs).toMatchObject([{ status: "failed" }]);
    expect(bank.payments()).toHaveLength(1);
  });

  it("to this machine pass by the environment's proxy", async () => {
    const { tool } = await withLogin();
    const dead = `http://127.0.0.1:${await freePort()}`;
    expect((await tool.run("sync", { env: { HTTP_PROXY: dead, HTTPS_PROXY: dead } })).code).toBe(0);
  });

  it("over plain HTTP to another machine, or with a password in the address, are refused when they are set up", async () => {
    const banking = await openFor(createTool());
    for (const url of [
      "http://bank.example/ofx",
      "http://127.0.0.1.bank.example/",
      "https://me:secret@bank.example/",
    ]) {
      const user = { name: "bank", provider: "ofx", settings: { url, login: "me" }, check: false };
      await expect(banking.users.add(user)).rejects.toMatchObject({ code: "bad-setting" });
    }
  });

  it("follow no redirect", async () => {
    const { bank, banking } = await withLogin();
    const elsewhere = await startBank();
    bank.fault({ kind: "http-status", status: 307, headers: { location: elsewhere.url } });
    expect((await banking.sync()).failures).not.toEqual([]);
    expect(elsewhere.requests).toEqual([]);
  });

  it.each([
    [{ kind: "silent" }, "timeout"],
    [{ kind: "trickle", ms: 200 }, "timeout"],
    [{ kind: "endless" }, "limit-exceeded"],
    [{ kind: "drop", partWay: true }, "connection-lost"],
  ])("to a bank that does %j end with %s", async (fault, code) => {
    const { bank, banking } = await withLogin({ library: once });
    await banking.users.edit("bank", { settings: { timeout: code === "timeout" ? 1 : 60, maxReplySize: 1_000_000 } });
    bank.fault(fault);
    expect((await banking.sync()).failures[0]).toMatchObject({ code, user: "bank" });
    expect(await banking.history.imports()).toEqual([]);
  });

  it.each(["gzip", "deflate", "br"])(
    "unpack a reply that comes as %s, up to the limit on its size",
    async (encoding) => {
      const { bank, banking } = await withLogin({ library: once });
      bank.fault({ kind: "compressed", encoding });
      expect((await banking.sync()).failures).toEqual([]);
      const rows = await banking.history.transactions({ accounts: { accountNumber: "1001" } });
      expect(essence(rows)).toEqual(essence(bank.rows("1001")));

      await banking.users.edit("bank", { settings: { maxReplySize: 2500 } });
      expect((await banking.sync({ from: "2000-01-01" })).failures[0]).toMatchObject({ code: "limit-exceeded" });
    },
  );

  it("call a reply damaged that cannot be unpacked", async () => {
    const { bank, banking } = await withLogin({ library: once });
    bank.fault({ kind: "http-status", status: 200, body: "plain", headers: { "content-encoding": "gzip" } });
    expect((await banking.sync()).failures[0].message).toContain("compressed reply");
  });

  it("name this program, unless the provider names another or none", async () => {
    const { bank, banking } = await withLogin({ settings: { userAgent: "none" } });
    await banking.users.add({ name: "feed", provider: "simplefin", secrets: { token: bank.simplefinToken() } });
    const agents = bank.requests.map(({ path, headers }) => `${path.split("/")[1]} ${headers["user-agent"]}`);
    expect(new Set(agents)).toEqual(new Set(["ofx undefined", "simplefin banking-tool"]));
  });

  it("that are refused fail a payment, so that it cannot go out later", async () => {
    const { bank, banking, account } = await withLogin({ profile: "nobody" });
    const job = await banking.queue.enqueue({ ...payment, account });
    await banking.users.edit("bank", { settings: { url: `http://127.0.0.1:${await freePort()}/ofx` } });
    await banking.queue.execute();
    expect((await banking.queue.get(job.id)).history.map(({ status }) => status)).toEqual([
      "waiting",
      "running",
      "failed",
    ]);
    await banking.users.edit("bank", { settings: { url: bank.url } });
    await banking.queue.execute();
    expect(bank.payments()).toEqual([]);
    await banking.queue.retry(job.id);
    expect((await banking.queue.execute()).jobs).toMatchObject([
      { status: "done", order: { reference: job.order.reference } },
    ]);
  });
});
