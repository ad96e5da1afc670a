import { arch, hostname, type NetworkInterfaceInfo, networkInterfaces, release, type } from "node:os";
import { type OfxElement, writeOfxDateTime } from "@banking-tool/ofx-wire";
import { oneLine, type Prompt } from "@banking-tool/sdk";
import type { Login } from "./login.ts";

export interface Answer {
  phraseId: string;
  text: string;
}

// OFX numbers the common questions, and a bank may send the number alone.
const QUESTIONS = new Map([
  ["MFA1", "City of birth"],
  ["MFA2", "Date of birth (MM/DD/YYYY)"],
  ["MFA3", "Debit card number"],
  ["MFA4", "Father's middle name"],
  ["MFA5", "Favorite color"],
  ["MFA6", "First pet's name"],
  ["MFA7", "ZIP code (five digits)"],
  ["MFA8", "Maiden name of your father's mother"],
  ["MFA9", "Maiden name of your mother's mother"],
  ["MFA10", "Last four digits of your mobile number"],
  ["MFA11", "Last four digits of your daytime phone number"],
  ["MFA12", "Last four digits of your home phone number"],
  ["MFA13", "Last four digits of your social security number"],
  ["MFA14", "Last four digits of your tax id"],
  ["MFA15", "Birth month of your youngest sibling, in full"],
  ["MFA16", "Mother's maiden name"],
  ["MFA17", "Mother's middle name"],
  ["MFA18", "Your first employer"],
  ["MFA19", "Maker of your first car"],
  ["MFA20", "The street where you grew up"],
  ["MFA21", "Your high school's football team"],
  ["MFA22", "Amount of a recent deposit or withdrawal"],
  ["MFA23", "Year of birth (YYYY)"],
]);

const MACHINE_FACTS = new Map<string, (login: Login) => string>([
  ["MFA101", (login) => writeOfxDateTime(login.host.now())],
  ["MFA102", hostname],
  ["MFA103", () => outwardInterface()?.address ?? "127.0.0.1"],
  ["MFA104", () => outwardInterface()?.mac ?? "00:00:00:00:00:00"],
  ["MFA105", () => `${type()} ${release()}`],
  ["MFA106", arch],
  ["MFA107", (login) => login.settings.userAgent],
]);

function outwardInterface(): NetworkInterfaceInfo | undefined {
  return Object.values(networkInterfaces())
    .flat()
    .find((entry) => entry?.family === "IPv4" && !entry.internal);
}

/** Answers each MFACHALLENGE: the machine's facts by itself, the rest by asking. */
export async function answerChallenges(login: Login, prompt: Prompt, challenges: OfxElement[]): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (const challenge of challenges) {
    const phraseId = challenge.text("MFAPHRASEID") ?? "";
    let text = MACHINE_FACTS.get(phraseId)?.(login);
    if (text === undefined) {
      const question = challenge.text("MFAPHRASELABEL") ?? QUESTIONS.get(phraseId) ?? `Security question ${phraseId}`;
      text = await prompt.ask({ message: oneLine(question), secret: true });
      login.host.secrets.conceal(text);
    }
    answers.push({ phraseId, text });
  }
  return answers;
}
