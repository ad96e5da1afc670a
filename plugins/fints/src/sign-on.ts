import { type Draft, draft } from "@banking-tool/fints-wire";
import { quote } from "@banking-tool/sdk";
import { bankText } from "./bank-text.ts";
import { type Credentials, Dialogue } from "./dialogue.ts";
import { type Login, SettingNeeded } from "./login.ts";
import { readBankParameters } from "./parameters/bank.ts";
import { readUserParameters } from "./parameters/user.ts";
import { badReply, type Reply } from "./reply.ts";
import { errorFor, loginErrorFor } from "./return-codes.ts";
import { answerChallenge, tanRequest } from "./tan/answer.ts";
import { challengeIn } from "./tan/challenge.ts";
import { chooseMedium, chooseMethod, mediaOrder, readMedia } from "./tan/choice.ts";

const GERMANY = 280;
const ANONYMOUS = "9999999999";
/** Banks take five characters at most. */
const PRODUCT_VERSION = "1";
const PRODUCT_ID_LENGTH = 25;

interface Opened {
  dialogue: Dialogue;
  /** After any TAN. */
  reply: Reply;
}

/** Opens a dialogue that takes orders, after whatever set-up the login still lacks. */
export async function signOn(login: Login): Promise<Dialogue> {
  const { productId } = login.settings;
  if (!productId || productId.length > PRODUCT_ID_LENGTH) {
    const fault = productId ? `has more than ${PRODUCT_ID_LENGTH} characters` : "is missing";
    const message = `The product id of ${login.label} ${fault}. Register one, for free, at fints.org and set --product-id.`;
    throw new SettingNeeded(login, "productId", message);
  }
  const pin = await login.host.secrets.get("password", `PIN for ${login.label}`);
  const isNew = !login.known.systemId || !login.known.bank;
  if (isNew) await synchronise(login, pin);
  let opened = await open(login, await credentialsFor(login, pin), "HKIDN");
  if (!isNew && opened.reply.error?.code === "9391") {
    await synchronise(login, pin);
    opened = await open(login, await credentialsFor(login, pin), "HKIDN");
  }
  check(login, opened.reply);
  return opened.dialogue;
}

/** Gets an id for this installation, the bank's parameters and the user's TAN methods. */
async function synchronise(login: Login, pin: string): Promise<void> {
  await login.learn({ systemId: undefined });
  const request = draft("HKSYN", 3, 0);
  let { dialogue, reply } = await open(login, { pin }, "HKIDN", request);
  if (["9075", "9955"].includes(reply.error?.code ?? "") && reply.has("3920")) {
    // The PIN was right, since the bank names the user's methods. It wants one of them even here.
    if (!login.known.bank) await fetchParameters(login);
    const credentials = { pin, method: await chooseMethod(login), medium: login.settings.tanMedium };
    if (credentials.method) ({ dialogue, reply } = await open(login, credentials, "HKIDN", request));
  }
  check(login, reply);
  const systemId = reply.first("HISYN")?.text(1);
  if (systemId) await login.learn({ systemId });
  await dialogue.end();
  if (!systemId) throw badReply(subjectOf(login), "it names no system id");
  if (!login.known.bank) await fetchParameters(login);
}

/** Some banks give their parameters only to a visitor without a name. */
async function fetchParameters(login: Login): Promise<void> {
  const dialogue = new Dialogue(login, undefined);
  const { bankCode, productId } = login.settings;
  const subject = `The bank's parameters for ${login.label}`;
  const segments = [
    draft("HKIDN", 2, [GERMANY, bankCode], ANONYMOUS, 0, 0),
    draft("HKVVB", 3, 0, 0, 0, productId, PRODUCT_VERSION),
    // Without it, they leave out their current TAN methods.
    draft("HKTAN", 6, 4, "HKIDN"),
  ];
  const reply = await dialogue.send(segments, { subject });
  await dialogue.end();
  if (reply.error) throw errorFor(reply.error, subject);
  const bank = readBankParameters(reply.segments);
  if (!bank) throw badReply(subject, "it holds none");
  await login.learn({ bank });
}

async function credentialsFor(login: Login, pin: string): Promise<Credentials> {
  const method = await chooseMethod(login);
  const { settings, known } = login;
  if (!method || method.medium === "never") return { pin, method };
  if (method.medium === "optional" || settings.tanMedium) return { pin, method, medium: settings.tanMedium };
  if (!known.tanMedium)
    await login.learn({ tanMedium: await chooseMedium(login, await listMedia(login, { pin, method })) });
  return { pin, method, medium: login.known.tanMedium };
}

/** Takes a dialogue of its own, since an ordinary one must already name the medium. */
async function listMedia(login: Login, credentials: Credentials): Promise<string[]> {
  const order = mediaOrder(login);
  if (!order) return [];
  const { dialogue, reply } = await open(login, credentials, "HKTAB");
  check(login, reply);
  const subject = `The TAN media of ${login.label}`;
  const list = await dialogue.send([order], { subject });
  await dialogue.end();
  if (list.error) throw errorFor(list.error, subject);
  return readMedia(list);
}

async function open(login: Login, credentials: Credentials, purpose: string, ...more: Draft[]): Promise<Opened> {
  const { settings, known } = login;
  const dialogue = new Dialogue(login, credentials);
  const subject = subjectOf(login);
  const segments = [
    draft("HKIDN", 2, [GERMANY, settings.bankCode], settings.customerId ?? settings.login, known.systemId ?? 0, 1),
    draft("HKVVB", 3, known.bank?.version ?? 0, known.user?.version ?? 0, 0, settings.productId, PRODUCT_VERSION),
    ...tanRequest(dialogue, purpose),
    ...more,
  ];
  const first = await dialogue.send(segments, { subject });
  await learnFrom(login, first);
  const challenge = first.error ? undefined : challengeIn(first, credentials.method);
  if (!challenge) return { dialogue, reply: first };
  try {
    const reply = await answerChallenge(dialogue, challenge, subject);
    await learnFrom(login, reply);
    // The PIN was right, or there would have been no challenge: a refusal now halts nothing by itself.
    if (reply.error) throw errorFor(reply.error, subject);
    return { dialogue, reply };
  } catch (error) {
    await dialogue.end();
    throw error;
  }
}

function check(login: Login, reply: Reply): void {
  if (!reply.error) return;
  const error = loginErrorFor(reply.error, reply.codes, subjectOf(login));
  if (error.kind === "halt") login.halt = error;
  throw error;
}

async function learnFrom(login: Login, reply: Reply): Promise<void> {
  const { known, host, settings, user } = login;
  const methods = reply.code("3920")?.parameters.filter(Boolean);
  await login.learn({
    bank: readBankParameters(reply.segments) ?? known.bank,
    user: readUserParameters(reply.segments) ?? known.user,
    allowedMethods: methods?.length ? methods : known.allowedMethods,
  });
  const [name, customerId] = reply.code("3072")?.parameters.map(bankText) ?? [];
  if (name && name !== settings.login) {
    const ids = `the user id ${quote(name)}${customerId && customerId !== name ? ` and the customer id ${quote(customerId)}` : ""}`;
    const message = `The bank has given ${login.label} ${ids}. The old one will stop working.`;
    login.warnings.add(message);
    const remedy = { action: "edit-user" as const, user: user.name, settings: ["login", "customerId"] };
    await host.attention.raise({ code: "login-renamed", key: settings.login, message, remedy });
    await login.learn({ isRenamed: true });
  } else if (!known.isRenamed && !reply.error) await host.attention.clear("login-renamed");
}

function subjectOf({ label }: Login): string {
  return `The login of ${label}`;
}
