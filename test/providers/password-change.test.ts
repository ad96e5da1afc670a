import { expect, it } from "vitest";
import { changing, openUser } from "../support/ofx-bank.ts";
import { withLogin } from "../support/sandbox.ts";

const NEW = "new <&> sesame";
const changes = (bank) => bank.requests.filter(({ text }) => text.includes("<PINCHRQ>"));
const signOnCode = (code) => (reply) => reply.replace(/<CODE>0/, `<CODE>${code}`);

it.each([15000, 15507])("a login halted by status %d works again after its password is changed", async (code) => {
  const { bank, relay, banking, ask } = await openUser({ rewrite: changing("<STMTRQ>", signOnCode(code)) });
  await ask(["balance", "1001"]);
  expect((await banking.users.get("home")).halt).toMatchObject({ message: expect.stringContaining("--at-bank") });

  relay.rewrite = changing("<PINCHRQ>", signOnCode(code));
  await banking.users.changePassword("home", NEW);
  expect(bank.password).toBe(NEW);
  expect((await ask(["balance", "1001"])).failures).toEqual([]);
});

it("keeps the old password when the bank refuses the new one", async () => {
  const { bank, banking, ask } = await openUser({
    rewrite: (text, forward) => forward(text.replace(/(<NEWUSERPASS>)[^<]*/, "$1open-sesame-42")),
  });
  await expect(banking.users.changePassword("home", NEW)).rejects.toThrow("15503");
  expect(bank.password).toBe("open-sesame-42");
  expect((await ask(["balance", "1001"])).failures).toEqual([]);
});

it.each([
  ["is an error page", () => ({ status: 502 })],
  ["does not mention it", (reply) => reply.replace(/<PINCHTRNRS>.*<\/PINCHTRNRS>/s, "")],
])("sends a change once, and says that it is in doubt, when the reply %s", async (_, change) => {
  const { bank, banking } = await openUser({ rewrite: changing("<PINCHRQ>", change) });
  await expect(banking.users.changePassword("home", NEW)).rejects.toMatchObject({ code: "password-unconfirmed" });
  expect(changes(bank)).toHaveLength(1);
});

it("does not send a rejected password again in order to change it", async () => {
  const { bank, banking } = await openUser();
  bank.changePassword("changed elsewhere");
  await expect(banking.users.changePassword("home", NEW)).rejects.toMatchObject({ code: "login-rejected" });
  await expect(banking.users.changePassword("home", NEW)).rejects.toMatchObject({ code: "login-halted" });
  expect(changes(bank)).toHaveLength(1);
});

it("`user password --at-bank` changes and stores it, and logs neither password", async () => {
  const { bank, tool } = await withLogin();
  const [{ name }] = await tool.json("user list");
  const { stderr } = await tool.ok(`--loglevel debug user password ${name} --at-bank --password-stdin`, { input: NEW });
  expect(stderr).toContain("PINCHRQ");
  expect(stderr).not.toContain("sesame");
  expect(bank.password).toBe(NEW);
  await tool.ok("sync");
});
