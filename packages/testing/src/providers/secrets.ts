import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Trial, type TrialCheck, USER } from "./trial.ts";

// Anything shorter turns up by chance.
const SHORTEST = 8;

export const LOGIN_CHECKS: Record<string, TrialCheck> = {
  async "halts when the bank refuses the login"(trial): Promise<void> {
    await refuseLogin(trial);
    const { failures } = await trial.banking.sync();
    const { halt } = await trial.banking.users.get(USER);
    assert.ok(halt, `It gave no LoginError, so the secret would be tried again. ${failures[0]?.message ?? ""}`);
  },
};

export const SECRET_CHECKS: Record<string, TrialCheck> = {
  async "keeps secrets out of logs, errors and stored data"(trial): Promise<void> {
    const { bank, banking, spy, said } = trial;
    said.push(await banking.sync());
    if (bank.refuseLogin || !trial.subject.provider.local) await refuseLogin(trial);
    said.push(await banking.sync());
    const secrets = [...Object.values(bank.secrets ?? {}), ...spy.secrets].flatMap(partsOf);
    assert.ok(secrets.length > 0, `Give the bank a secret of at least ${SHORTEST} characters to look for.`);
    const files = readdirSync(banking.home, { withFileTypes: true }).filter((entry) => entry.isFile());
    const places = {
      "a log, a message or a result": Buffer.from(JSON.stringify(said)),
      "the data folder": Buffer.concat(files.map(({ name }) => readFileSync(join(banking.home, name)))),
    };
    for (const [place, bytes] of Object.entries(places)) {
      assert.ok(!secrets.flatMap(spellingsOf).some((text) => bytes.includes(text)), `A secret is in ${place}.`);
    }
  },
};

async function refuseLogin({ bank }: Trial): Promise<void> {
  assert.ok(bank.refuseLogin, "The provider declares secrets, so the bank needs `refuseLogin`.");
  await bank.refuseLogin();
}

function partsOf(secret: string): string[] {
  const inAddress = URL.canParse(secret) ? new URL(secret).password : "";
  return [secret, inAddress].filter((part) => part.length >= SHORTEST);
}

/** Also as it appears within a longer text in base64, such as an Authorization header. */
function spellingsOf(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const inBase64 = [0, 1, 2].map((start) =>
    bytes.toString("base64", start, bytes.length - ((bytes.length - start) % 3)),
  );
  return [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret), bytes.toString("hex"), ...inBase64];
}
