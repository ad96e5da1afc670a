import { expect, it } from "vitest";
import { inPageWords } from "../../packages/web/page/messages.ts";

it.each([
  ["Correct --org and --fid.", "Correct “Org” and “FID”."],
  ["Set --tan-method to one of: 942.", "Set “TAN method” to one of: 942."],
  ["Give --creditor-id, here or once with `banking-tool account edit`.", "Fill in “Creditor id”."],
  ["Say which with --date-order dmy or --date-order mdy.", "Say which with “Dates” under “Read it differently”."],
  ["Name one with `banking-tool user edit NAME --outbox DIR`.", "Name one with “Outbox” in the login’s settings."],
  ["Say which with --importer.", "Say which with the command line’s --importer."],
])("advice is given in the page's words: %s", (message, words) => {
  expect(inPageWords(message)).toBe(words);
});

it.each([
  'The payee "Shop --url --riban" is unknown.',
  "Run `banking-tool account edit --iban IBAN`.",
  'A 5" nail, well--made',
])("quoted text and whole commands stay: %s", (message) => expect(inPageWords(message)).toBe(message));
