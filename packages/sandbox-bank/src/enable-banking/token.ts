import { Buffer } from "node:buffer";
import { type KeyObject, verify } from "node:crypto";
import { Refused } from "./refused.ts";

const LONGEST_LIFE_SECONDS = 86_400;

export interface RegisteredKey {
  applicationId: string;
  key: KeyObject;
}

/** Checks a request's JWT. Without a registered key, it checks the form alone. */
export function checkToken(authorization: string | undefined, registered: RegisteredKey | undefined, now: Date): void {
  const [, head, body, signature] = /^Bearer ([\w-]+)\.([\w-]+)\.([\w-]+)$/.exec(authorization ?? "") ?? [];
  if (!head || !body || !signature) throw new Refused(401, "AUTHORIZATION_NOT_PROVIDED", "No token is given");
  const refuse = (message: string): never => {
    throw new Refused(401, "UNAUTHORIZED_ACCESS", message);
  };
  const decode = (part: string): Record<string, unknown> => JSON.parse(Buffer.from(part, "base64url").toString());
  const { typ, alg, kid } = decode(head);
  const { iss, aud, iat, exp } = decode(body);
  if (typ !== "JWT" || alg !== "RS256" || !kid) refuse("The token's header is wrong");
  if (iss !== "enablebanking.com" || aud !== "api.enablebanking.com") refuse("The token's claims are wrong");
  if (!(Number(exp) - Number(iat) <= LONGEST_LIFE_SECONDS)) refuse("The token lives too long");
  if (!registered) return;
  if (kid !== registered.applicationId) refuse("The application does not exist");
  const seconds = now.getTime() / 1000;
  if (Number(iat) > seconds || Number(exp) <= seconds) refuse("The token is not valid now");
  const isSigned = verify(
    "sha256",
    Buffer.from(`${head}.${body}`),
    registered.key,
    Buffer.from(signature, "base64url"),
  );
  if (!isSigned) refuse("Wrong signature");
}
