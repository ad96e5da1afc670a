import { expect, vi } from "vitest";
import { itWith } from "../support/outside.ts";
import { openFor } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";
import { openPage, startPage } from "../support/web.ts";

vi.setConfig({ testTimeout: 400_000 });

const CARD = `Date,Payee,Amount,Status
2025-03-03,Elm Pharmacy,-20.10,booked
2025-03-04,Harbour Hotel,-90.00,pending
`;

itWith("chromium")("accounts show before their balances, and pending rows are listed apart", async () => {
  const tool = createTool();
  const { url } = await startPage(tool);
  const { history } = await openFor(tool);
  await history.import({ name: "card.csv", bytes: Buffer.from(CARD) }, { account: "card", currency: "EUR" });
  expect(await history.pending()).toMatchObject([{ payee: "Harbour Hotel", status: "pending", currency: "EUR" }]);

  const { page, errors, link, sees, inspect, visit } = await openPage(url);
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/api/balances", (route) => released.then(() => route.continue()));
  await page.reload();
  await link("card").waitFor();
  expect(await page.locator(".headline").count()).toBe(0);
  release();
  await sees(/Updated/);

  await visit("Transactions");
  const table = (name) => page.getByRole("table", { name, exact: true }).innerText();
  expect(await table("Pending transactions")).toMatch(/Harbour Hotel.*-€90\.00/s);
  expect(await table("Transactions")).not.toContain("Harbour Hotel");
  await inspect("pending");
  expect(errors).toEqual([]);
});
