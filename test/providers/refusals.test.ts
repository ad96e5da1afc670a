import { expect, it } from "vitest";
import { withLogin } from "../support/sandbox.ts";

it("says once that a login was refused, with what to do", async () => {
  const { bank, tool } = await withLogin();
  bank.fault({ kind: "ofx-status", code: 15500 });
  const { stderr } = await tool.run("sync");
  expect(stderr.match(/^error: .*/gm)).toEqual([expect.stringMatching(/is halted: .*15500.*user resume/)]);
});
