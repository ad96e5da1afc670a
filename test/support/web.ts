import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished } from "vitest";
import { findProgram } from "./outside.ts";
import { packedProject } from "./packed.ts";

const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 375, height: 740 };

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** Starts the packed command on a tool's data, and gives the address that it prints. */
export async function startPage(tool, words = ["web", "--no-open"], env = {}) {
  const cli = join(await packedProject(), "node_modules/banking-tool/dist/cli.js");
  const child = spawn(process.execPath, [cli, ...words, ...(words.includes("--no-open") ? ["--json"] : [])], {
    cwd: tool.folder,
    env: { ...tool.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const closed = once(child, "close");
  const stop = async () => {
    child.kill("SIGINT");
    return { code: (await closed)[0], stderr };
  };
  onTestFinished(stop);
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), closed.then(() => [])]);
  if (!line) throw new Error(stderr);
  return { url: line.startsWith("{") ? JSON.parse(line).url : line, stop };
}

/** Chromium's build without windows, where it is installed, takes far less time. */
async function launchChromium() {
  const { chromium } = await import("playwright-core");
  const executablePath = findProgram("chromium-headless-shell") ?? findProgram("chromium");
  return chromium.launch({ executablePath });
}

/** Opens the page. `errors` gathers all that it logs, and `replies` all that the server tells it. */
export async function openPage(url, options = {}) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const context = await browser.newContext({ viewport: DESKTOP, locale: "en-GB", reducedMotion: "reduce", ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(40_000);
  const [errors, replies] = [[], []];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on("response", (response) =>
    response.text().then(
      (text) => replies.push(text),
      () => {},
    ),
  );
  await page.goto(url);

  const named = (role) => (name) => page.getByRole(role, { name, exact: typeof name === "string" });
  const [link, button] = [named("link"), named("button")];
  const field = (label) => page.getByLabel(label, { exact: true });
  const sees = (text) => page.getByText(text).locator("visible=true").first().waitFor();

  async function faults() {
    if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(AXE);
    return page.evaluate(async () => {
      // A finding is as grave as its rule, and only serious and critical ones count.
      const slight = window.axe._audit.rules.filter(({ impact }) => impact === "minor" || impact === "moderate");
      const rules = Object.fromEntries(slight.map(({ id }) => [id, { enabled: false }]));
      const { violations } = await window.axe.run({ rules, preload: false, resultTypes: ["violations"] });
      const tooWide = [document.documentElement, ...document.querySelectorAll("dialog, .card")]
        .filter((box) => box.scrollWidth > box.clientWidth + 1)
        .map((box) => `${box.tagName} is too wide`);
      return [...tooWide, ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))];
    });
  }

  /** Checks the screen light on a desktop and dark on a phone. With SCREENSHOTS set to a folder, it saves both. */
  async function inspect(name) {
    await page.waitForFunction(() => document.querySelector("h1") && !document.querySelector("div[aria-busy=true]"));
    for (const [colorScheme, size] of [
      ["dark", PHONE],
      ["light", DESKTOP],
    ]) {
      await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize(size)]);
      expect.soft(await faults(), `${name}, ${colorScheme}`).toEqual([]);
      const folder = process.env.SCREENSHOTS;
      if (folder) await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`), caret: "initial" });
    }
  }

  return {
    page,
    errors,
    replies,
    link,
    button,
    field,
    sees,
    inspect,
    /** Follows links, such as a screen's and then a tab's. */
    async visit(...names) {
      for (const name of names) await page.getByRole("navigation").getByRole("link", { name }).first().click();
    },
    async fill(values) {
      for (const [label, value] of Object.entries(values)) await field(label).fill(value);
    },
    /** Takes the files' contents by their names. */
    drop(files) {
      const all = Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: "text/plain",
        buffer: Buffer.from(content),
      }));
      return page.locator("input[type=file]").setInputFiles(all);
    },
  };
}
