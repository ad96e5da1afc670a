import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { request } from "node:http";
import { delimiter, join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, it, vi } from "vitest";
import { openFor } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";
import { startPage } from "../support/web.ts";

vi.setConfig({ testTimeout: 400_000 });

/** Unlike `fetch`, it sends any header as given. */
function send(origin, path, { method = "POST", headers = {}, body = "" } = {}) {
  return new Promise((resolve, reject) => {
    request(origin + path, { method, headers, agent: false }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on("error", reject)
      .end(body);
  });
}

it("the page's server answers only its own page", async () => {
  const tool = createTool();
  const opened = join(tool.folder, "opened");
  for (const name of ["xdg-open", "open"]) {
    chmodSync(put(tool.folder, `bin/${name}`, `#!/bin/sh\nprintf %s "$*" > "${opened}"\n`), 0o755);
  }
  const { users } = await openFor(tool);
  const settings = { url: "http://127.0.0.1/unused", login: "kim" };
  await users.add({ name: "bank", provider: "ofx", settings, passwordCommand: "echo hunter2", check: false });
  const { url, stop } = await startPage(tool, ["web"], { PATH: join(tool.folder, "bin") + delimiter + tool.env.PATH });
  const { origin, hostname, port, hash } = new URL(url);
  const token = hash.replace("#token=", "");
  const authorization = `Bearer ${token}`;
  const statusOf = async (headers, path = "/api/setup", more = {}) =>
    (await send(origin, path, { headers, ...more })).status;

  expect(hostname).toBe("127.0.0.1");
  expect(Buffer.from(token, "base64url")).toHaveLength(32);
  expect(await statusOf({ authorization })).toBe(200);
  expect(await statusOf({ authorization, origin })).toBe(200);
  for (const wrong of [
    {},
    { authorization: "Bearer " },
    { authorization: `${authorization}x` },
    { cookie: `token=${token}` },
  ]) {
    expect(await statusOf(wrong)).toBe(401);
  }
  for (const host of [`bank.example:${port}`, `localhost:${port}`, "127.0.0.1"]) {
    expect(await statusOf({ authorization, host })).toBe(403);
    expect(await statusOf({ host }, "/", { method: "GET" })).toBe(403);
  }
  for (const foreign of ["https://bank.example", "null", `http://127.0.0.1:${Number(port) + 1}`]) {
    expect(await statusOf({ authorization, origin: foreign })).toBe(403);
  }
  expect(await statusOf({ authorization }, "/api/sync", { method: "GET" })).toBe(405);
  for (const path of ["/api/constructor", "/..%2fcli.js"]) expect(await statusOf({ authorization }, path)).toBe(404);

  const tooLong = (bytes) => ({ authorization, "content-length": String(bytes + 1) });
  expect(await statusOf(tooLong(2 ** 20))).toBe(413);
  expect(await statusOf({ ...tooLong(400 * 2 ** 20), "x-file-name": "big.csv" }, "/api/importFile")).toBe(413);
  const garbled = await send(origin, "/api/addLogin", { headers: { authorization }, body: '{"password": hunter2' });
  const logins = await send(origin, "/api/logins", { headers: { authorization } });
  expect([garbled.status, JSON.parse(logins.body).result[0].name]).toEqual([400, "bank"]);
  expect(garbled.body + logins.body).not.toContain("hunter2");

  const page = await send(origin, "/", { method: "GET" });
  expect(page.body).not.toContain(token);
  for (const { headers } of [page, logins, await send(origin, "/api/setup", { method: "OPTIONS" })]) {
    expect(headers).toMatchObject({
      "content-security-policy":
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; base-uri 'none'; " +
        "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      "referrer-policy": "no-referrer",
    });
    expect(Object.keys(headers).filter((name) => /^access-control|cookie/.test(name))).toEqual([]);
  }

  // The browser gets a private file, and not the token, on its command line.
  await expect
    .poll(() => existsSync(opened) && readFileSync(opened, "utf8"), { timeout: 30_000 })
    .toMatch(/open\.html$/);
  const file = readFileSync(opened, "utf8");
  expect(file).not.toContain(token);
  expect(readFileSync(file, "utf8")).toContain(url);
  expect(statSync(file).mode & 0o077).toBe(0);

  expect(await tool.run(["web", "--no-open", "--port", port])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("Choose another port"),
  });
  expect(await stop()).toMatchObject({ code: 0 });
  expect(existsSync(file)).toBe(false);
});
