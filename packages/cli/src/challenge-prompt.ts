import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { oneLine, type PosedChallenge, saveFile } from "@banking-tool/client";

type Clack = typeof import("@clack/prompts");

// The bank names the type, and only a picture's ending is safe to open.
const ENDINGS: Record<string, string> = { "image/png": "png", "image/jpeg": "jpg", "image/gif": "gif" };

/** Asks a bank's question on the terminal. `say` prints a line that is not wrapped, so that an address can be copied. */
export async function askChallenge(
  clack: Clack,
  challenge: Exclude<PosedChallenge, { kind: "approval" }>,
  signal: AbortSignal,
  say: (line: string) => void,
): Promise<string | symbol> {
  const message = oneLine(`${challenge.user}: ${challenge.message}`);
  const common = { signal, output: process.stderr };
  const validate = (answer: string | undefined): string | undefined =>
    answer?.trim() ? undefined : "Type the answer, or press Ctrl-C to cancel.";
  const typed = async (question: string, secret?: boolean): Promise<string | symbol> => {
    const answer = await (secret ? clack.password : clack.text)({ message: question, validate, ...common });
    return typeof answer === "string" ? answer.trim() : answer;
  };
  switch (challenge.kind) {
    case "text":
      return typed(message, challenge.secret);
    case "choice": {
      const options = challenge.choices.map(({ value, label }) => ({ value, label: oneLine(label) }));
      return clack.select({ message, options, ...common });
    }
    case "redirect":
      say(message);
      say(challenge.url);
      return typed("Open that address, and paste the one at which your browser ends");
    case "image": {
      const folder = await mkdtemp(join(tmpdir(), "banking-tool-"));
      try {
        const file = join(folder, `challenge.${ENDINGS[challenge.image.mimeType.toLowerCase()] ?? "png"}`);
        await saveFile(file, challenge.image.bytes);
        say(`Open this image and scan it: ${pathToFileURL(file).href}`);
        return await typed(message, challenge.secret);
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    }
  }
}
