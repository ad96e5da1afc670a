import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { withinTime } from "./goals.mjs";
import { median, PASSPHRASE, runProcess } from "./measure.mjs";
import { writeStatement } from "./statements.mjs";

const settled = () => !document.querySelector("[aria-busy=true]");

/** The page in Chromium, on one account with ten years of rows up to today. Each round has a new server. */
async function browsing(bench) {
  const file = join(bench.folder, "past.ofx");
  const lastDay = new Date().toISOString().slice(0, 10);
  const { count } = await writeStatement(file, "ofx1", bench.scaled(200_000), { lastDay });
  await runProcess(bench.folder, bench.tool("home", "import", file));
  const browser = await chromium.launch({ executablePath: execFileSync("which", ["chromium"]).toString().trim() });
  const times = new Map();
  try {
    for (let round = 0; round < bench.repeats; round++) {
      const [node, ...words] = bench.tool("home", "web", "--json");
      const server = spawn(node, words, {
        env: { BANKING_PASSPHRASE: PASSPHRASE },
        stdio: ["ignore", "pipe", "ignore"],
      });
      try {
        const [line] = await once(createInterface(server.stdout), "line");
        const page = await browser.newPage();
        await visit(page, JSON.parse(line).url, (work, since) => {
          times.set(work, [...(times.get(work) ?? []), (performance.now() - since) / 1000]);
        });
        await page.close();
      } finally {
        server.kill();
        await once(server, "close");
      }
    }
  } finally {
    await browser.close();
  }
  return [...times].map(([work, seconds], index) => {
    const title = index === 0 ? `${work}, ${count.toLocaleString("en")} rows` : `  ${work}`;
    return { ...withinTime(title, { seconds: median(seconds) }, 1), ours: undefined };
  });
}

async function visit(page, url, note) {
  const shown = (selector) => page.waitForFunction((wanted) => document.querySelector(wanted), selector);
  let since = performance.now();
  await page.goto(url);
  await shown(".headline .money");
  note("first screen", since);
  await shown(".chart");
  await page.waitForFunction(settled);
  note("with its checks and chart", since);

  const turn = async (work, selector, text) => {
    const before = await page.evaluate(() => document.querySelector("tbody").textContent);
    since = performance.now();
    await (text ? page.fill(selector, text) : page.dispatchEvent(selector, "click"));
    await page.waitForFunction(
      (old) => document.querySelector(".row-opener") && document.querySelector("tbody").textContent !== old,
      before,
    );
    note(work, since);
    assert.equal(await page.locator(".row-opener").count(), 50);
  };
  await turn("the first page of rows", "nav a[href='/transactions']");
  await turn("the next page", "text=Older");
  await turn("a search", "input[type=search]", "Quill Books");
}

export const WEB_ROWS = { web: browsing };
