import { type Draft, draft } from "@banking-tool/fints-wire";
import { BankingError, quote } from "@banking-tool/sdk";
import { bankText } from "../bank-text.ts";
import { type Login, SettingNeeded } from "../login.ts";
import { bestOffer } from "../parameters/bank.ts";
import { NO_TAN, type TanMethod, tanMethodsOf } from "../parameters/tan-methods.ts";
import type { Reply } from "../reply.ts";

/** Undefined when the login goes by its PIN alone, as at a bank that describes no current method. */
export async function chooseMethod(login: Login): Promise<TanMethod | undefined> {
  const { settings, known, host, label } = login;
  if (settings.tanMethod === NO_TAN) return undefined;
  const allowed = tanMethodsOf(known.bank).filter(({ code }) => known.allowedMethods?.includes(code) ?? true);
  const usable = allowed.every(({ needsDevice }) => needsDevice)
    ? allowed
    : allowed.filter(({ needsDevice }) => !needsDevice);
  if (usable.length === 0) return undefined;
  const chosen = allowed.find(({ code }) => code === (settings.tanMethod ?? known.tanMethod));
  if (chosen) return chosen;
  const list = usable.map(({ code, name }) => `${code} (${name})`).join(", ");
  if (settings.tanMethod) {
    const message = `The bank does not allow the TAN method ${quote(settings.tanMethod)} for ${label}. Set --tan-method to one of: ${list}.`;
    throw new SettingNeeded(login, "tanMethod", message);
  }
  if (usable.length === 1) return usable[0];
  if (!host.canAsk("choice")) {
    throw new SettingNeeded(
      login,
      "tanMethod",
      `The bank allows several TAN methods for ${label}. Set --tan-method to one of: ${list}.`,
    );
  }
  const choices = usable.map(({ code, name, isApproval }) => ({
    value: code,
    label: `${name} (${code}${isApproval ? ", approval in the app" : ""})`,
  }));
  const tanMethod = await host.challenge({ kind: "choice", message: "Which TAN method do you use?", choices });
  await login.learn({ tanMethod, tanMedium: undefined });
  return usable.find(({ code }) => code === tanMethod);
}

/** Undefined when the bank does not list TAN media. */
export function mediaOrder({ known }: Login): Draft | undefined {
  const offer = bestOffer(known.bank, "HKTAB", [4, 5]);
  return offer && draft("HKTAB", offer.version, 0, "A");
}

/** The names of the media that are active. */
export function readMedia(reply: Reply): string[] {
  const names = reply.all("HITAB").flatMap((segment) => {
    const active = segment.groupsFrom(2).filter(([, status]) => status === "1" || status === "3");
    return active.flatMap((fields) => fields[segment.version >= 5 ? 13 : 12] || []);
  });
  return [...new Set(names)];
}

export async function chooseMedium(login: Login, media: readonly string[]): Promise<string | undefined> {
  const { host, label } = login;
  if (media.length <= 1) return media[0];
  if (!host.canAsk("choice")) throw mediumNeeded(login, `The bank has several TAN media for ${label}.`, media);
  const choices = media.map((name) => ({ value: name, label: bankText(name) }));
  const medium = await host.challenge({ kind: "choice", message: "Which phone or card do your TANs go to?", choices });
  if (!media.includes(medium)) throw new BankingError("bad-answer", "That is none of the bank's TAN media.");
  return medium;
}

/** The bank's own spelling of the medium that the user named. An empty list rules out none. */
export function listedMedium(login: Login, named: string, media: readonly string[]): string {
  if (media.length === 0 || media.includes(named)) return named;
  const listed = media.find((name) => bankText(name) === named);
  if (listed) return listed;
  throw mediumNeeded(login, `The bank has no TAN medium ${quote(named)} for ${login.label}.`, media);
}

function mediumNeeded(login: Login, reason: string, media: readonly string[]): SettingNeeded {
  const list = media.map((name) => quote(bankText(name))).join(", ");
  return new SettingNeeded(login, "tanMedium", `${reason} Set --tan-medium to one of: ${list}.`);
}
