import type { Api, Failure, Reply } from "@banking-tool/web";
import { Shared } from "./shared-state.ts";

export type Input<Name extends keyof Api> = Parameters<Api[Name]>[0];
export type Output<Name extends keyof Api> = Awaited<ReturnType<Api[Name]>>;

const TOKEN = "token";

/** Whether the page lacks the token of this run. */
export const lockedOut = new Shared(false);

export class CallError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** Moves the token from the address into this tab's own storage. Gives whether there was one. */
export function adoptToken(): boolean {
  const token = new URLSearchParams(location.hash.slice(1)).get(TOKEN);
  if (token) {
    sessionStorage.setItem(TOKEN, token);
    history.replaceState(null, "", location.pathname + location.search);
  }
  lockedOut.set(!sessionStorage.getItem(TOKEN));
  return Boolean(token);
}

export async function call<Name extends keyof Api>(
  name: Name,
  input?: Input<Name>,
  file?: File,
): Promise<Output<Name>> {
  const text = JSON.stringify(input ?? {});
  const beside = file && { "x-file-name": encodeURIComponent(file.name), "x-input": encodeURIComponent(text) };
  const response = await fetch(`/api/${name}`, {
    method: "POST",
    headers: { authorization: `Bearer ${sessionStorage.getItem(TOKEN)}`, ...beside },
    body: file ?? text,
    // With no referrer at all, some browsers send the origin "null".
    referrerPolicy: "strict-origin",
  }).catch(() => {
    const causes = file ? "Has the file changed, or has banking-tool stopped?" : "Is `banking-tool web` still running?";
    throw new CallError({ code: "unreachable", message: `There was no answer. ${causes}` });
  });
  if (response.status === 401) lockedOut.set(true);
  const reply: Reply<Output<Name>> = await response.json();
  if (reply.failure) throw new CallError(reply.failure);
  return reply.result;
}
