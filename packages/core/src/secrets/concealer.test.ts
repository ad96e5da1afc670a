import { expect, it } from "vitest";
import { Concealer } from "./concealer.ts";

const IBAN = "DE02120300000000202051";

it.each([
  ["202051", `PIN 202051 for ${IBAN}.`, `PIN [secret] for ${IBAN}.`],
  ["0000", `${IBAN}:0000`, `${IBAN}:[secret]`],
  ["202051", "DE03120300000000202051 99202051", "DE03120300000000[secret] 99[secret]"],
  ["73914", `${IBAN}73914`, `${IBAN}[secret]`],
  [IBAN, `It is ${IBAN}.`, "It is [secret]."],
])("the secret %s is taken out everywhere but from within a valid IBAN", (secret, text, cleaned) => {
  const concealer = new Concealer();
  concealer.add(secret);
  expect(concealer.clean(text)).toBe(cleaned);
});
