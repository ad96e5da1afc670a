import { expect, it } from "vitest";
import { inPageWords } from "../../packages/web/page/messages.ts";

it.each([
  ["Correct --org and --fid.", "Correct “Org” and “FID”."],
  ["Set --tan-method to one of: 942.", "Set “TAN method” to one of: 942."],
  ["Give --creditor-id, here or once with `banking-tool account edit`.", "Fill in “Creditor id”."],
  ["Say which with --date-order dmy or --date-order mdy.", "Say which with “Dates” under “Read it differently”."],
  ["Name one with `banking-tool user edit NAME --outbox DIR`.", "Name one with “Outbox” in the login’s settings."],
  ["Say which with --importer.", "Say which with “Format” under “Read it differently”."],
  ["Make sure that it has ended, then add --force.", "Make sure that it has ended, then tick the box."],
  ["If not, name it with --ignore-column.", "If not, name it under “Columns to leave out”."],
  ["Choose one with --profile.", "Choose one with the command line’s --profile."],
])("advice is given in the page's words: %s", (message, words) => {
  expect(inPageWords(message)).toBe(words);
});

it.each([
  'The payee "Shop --url --riban" is unknown.',
  "Run `banking-tool account edit --iban IBAN`.",
  'A 5" nail, well--made',
])("quoted text and whole commands stay: %s", (message) => expect(inPageWords(message)).toBe(message));
