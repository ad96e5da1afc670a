import { existsSync, readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { inTerminal, KEYS } from "../support/terminal.ts";
import { createTool } from "../support/tool.ts";

const PLUGIN = `
const create = (user, host) => {
  const jobs = [];
  return {
    updateJob: ({ type }) => ({ available: type === "balance", limits: {} }),
    discoverAccounts: async () => ({ accounts: [{ accountNumber: "4711" }] }),
    addJob: (job) => void jobs.push(job),
    async execute(results) {
      await host.awaitApproval({ message: "Agree in the app." }, () => host.sleep(1));
      const choices = [{ value: "sms", label: "Text message" }, { value: "photo", label: "Picture" }];
      const method = await host.challenge({ kind: "choice", message: "Which method?", choices });
      const image = { bytes: Buffer.from("picture"), mimeType: "image/png" };
      const tan = await host.challenge({ kind: "image", message: "Type the TAN.", image, secret: true });
      if (method + tan === "photo424242") results.settle(jobs[0], { status: "done" });
    },
  };
};
export default { name: "tan", apiVersion: 1, providers: [{ name: "tan", description: "Asks", create }] };
`;

async function withAskingBank() {
  const tool = createTool();
  put(tool.home, "tan.mjs", PLUGIN);
  put(tool.home, "config.yaml", "plugins: [./tan.mjs]\n");
  await tool.ok("user add bank --provider tan");
  return tool;
}

it("shows an approval without a terminal, and leaves a question for a person", async () => {
  const tool = await withAskingBank();
  const said = /bank: Agree in the app\.\n.*Which method\? Run `banking-tool exec` on a terminal/s;
  expect(await tool.run("sync --quiet")).toMatchObject({ code: 3, stderr: expect.stringMatching(said) });
  expect(await tool.json("jobs list")).toMatchObject([{ status: "needs-person" }]);
});

itWith("script")("asks on a terminal, with the image in a private file until it is answered", async () => {
  const terminal = inTerminal(await withAskingBank(), "sync");
  await terminal.answer("Which method?", KEYS.down);
  await terminal.waitFor("Type the TAN.");
  const file = fileURLToPath(/file:\S+\.png/.exec(terminal.screen())[0]);
  expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777]).toEqual(["picture", 0o600]);
  terminal.type(`424242${KEYS.enter}`);
  const { code, screen } = await terminal.done;
  expect([code, screen.includes("424242"), existsSync(file)]).toEqual([0, false, false]);
});
