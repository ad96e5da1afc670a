import { type Draft, draft } from "@banking-tool/fints-wire";
import { BankingError, NeedsPersonError } from "@banking-tool/sdk";
import type { Dialogue } from "../dialogue.ts";
import { type TanMethod, tanMethodsOf } from "../parameters/tan-methods.ts";
import type { Reply } from "../reply.ts";
import { meaningOf } from "../return-codes.ts";
import type { BankChallenge } from "./challenge.ts";

/** Sends a message that answers a challenge. */
export type SendAnswer = (segment: Draft, tan?: string) => Promise<Reply>;

/** Keeps a bank that asks for no wait from being asked without pause. */
const SHORTEST_WAIT_MS = 100;

/** The segment that asks the bank for a challenge, if the order needs one. None when the PIN alone is used. */
export function tanRequest({ credentials }: Dialogue, order: string): Draft[] {
  if (!credentials?.method) return [];
  const unused = Array<undefined>(8).fill(undefined);
  return [draft("HKTAN", credentials.method.version, 4, order, ...unused, credentials.medium)];
}

/** Gets the TAN or waits for the approval, and returns the reply that holds the order's result. */
export async function answerChallenge(
  dialogue: Dialogue,
  challenge: BankChallenge,
  subject: string,
  send: SendAnswer = (segment, tan) => dialogue.send([segment], { subject, tan }),
): Promise<Reply> {
  const { login } = dialogue;
  const { host, settings, known } = login;
  const method = dialogue.credentials?.method;
  if (!method) throw new BankingError("tan-required", `${subject}: the bank wants a TAN, and offers no method for it.`);
  const expiresAt = new Date(host.now().getTime() + settings.approvalTimeout * 1000);
  const segment = draft(
    "HKTAN",
    method.version,
    challenge.isApproval ? "S" : 2,
    "",
    "",
    "",
    challenge.reference,
    false,
  );
  const text = challenge.text && `\n${challenge.text}`;
  if (challenge.isApproval) {
    const message = `${subject}: approve it in ${method.name}.${text}`;
    const poll = (): Promise<Reply> => send(segment);
    // The reply to a login may have brought new parameters.
    const current = tanMethodsOf(known.bank).find(({ code }) => code === method.code) ?? method;
    return awaitApproval(dialogue, current, { subject, message, expiresAt }, poll);
  }
  const caution = login.hadWrongTan ? "The last TAN was refused, and a few wrong ones lock the method. " : "";
  const question = { message: `${caution}${subject}: enter the TAN (${method.name}).${text}`, secret: true, expiresAt };
  const { picture: image } = challenge;
  if (!host.canAsk(image ? "image" : "text")) {
    throw new NeedsPersonError("tan-needed", `${subject}: the bank wants a TAN, and nobody is there to enter it.`);
  }
  const typed = await host.challenge(image ? { ...question, kind: "image", image } : { ...question, kind: "text" });
  const tan = typed.replace(/\s/g, "");
  // The bank would count an empty TAN as a wrong one.
  if (!tan) throw new NeedsPersonError("challenge-cancelled", `${subject}: no TAN was entered.`);
  host.secrets.conceal(tan);
  const reply = await send(segment, tan);
  login.hadWrongTan = reply.codes.some((said) => meaningOf(said).error === "tan-refused");
  return reply;
}

async function awaitApproval(
  { login: { host } }: Dialogue,
  { polling }: TanMethod,
  { subject, ...request }: { subject: string; message: string; expiresAt: Date },
  poll: () => Promise<Reply>,
): Promise<Reply> {
  const pollUntilAnswered = async (wait: (polls: number) => Promise<unknown>): Promise<Reply> => {
    for (let polls = 0; polls < polling.mostPolls; polls++) {
      await wait(polls);
      const reply = await poll();
      if (!isStillWaiting(reply)) return reply;
    }
    throw new NeedsPersonError("challenge-expired", `${subject}: it was not approved in time.`);
  };
  if (!polling.isAutomatic) {
    const message = `${request.message}\nThis bank must not be asked before you have. Press Enter then.`;
    return pollUntilAnswered(() => host.challenge({ ...request, kind: "text", message }));
  }
  return host.awaitApproval(request, (signal) =>
    pollUntilAnswered((polls) => {
      const wait = polls === 0 ? polling.firstWait * 1000 : Math.max(polling.laterWait * 1000, SHORTEST_WAIT_MS);
      return host.sleep(wait, signal);
    }),
  );
}

function isStillWaiting(reply: Reply): boolean {
  if (reply.error) return false;
  return reply.has("3956") || (reply.has("3955", "3957") && !reply.has("0020", "0900"));
}
