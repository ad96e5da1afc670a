import { expect, it } from "vitest";
import { Guesser } from "./guess.ts";
import { cleanPayee } from "./payees.ts";

it.each([
  ["POS GREEN GROCER 0012 SPRINGFIELD", "GREEN GROCER"],
  ["CHECKCARD 0314 FUEL STOP #4471 AUSTIN TX", "FUEL STOP"],
  ["PURCHASE AUTHORIZED ON 03/14 TACO HUT SAN DIEGO CA S3840 CARD 1234", "TACO HUT"],
  ["SQ *CORNER CAFE PORTLAND OR", "CORNER CAFE"],
  ["TST* NOODLE BAR - 0042", "NOODLE BAR"],
  ["NOODLE BAR SALT LAKE CITY UT", "NOODLE BAR"],
  ["NOODLE BAR NEW YORK NY", "NOODLE BAR"],
  ["MEGASTORE Mktp US*2K4LL1AB2", "MEGASTORE Mktp"],
  ["FRISCHMARKT SAGT DANKE. 46400123//Kiel/DE", "FRISCHMARKT"],
  ["Baeckerei Korn//Kiel/DE 2024-03-04T10:11:12", "Baeckerei Korn"],
  ["CARTE X1234 14/03 BOULANGERIE DU PONT", "BOULANGERIE DU PONT"],
  ["CARD PAYMENT TO CORNER SHOP ON 14-03-2024", "CORNER SHOP"],
  ["CITY WATER       BILLPAY    PPD ID: 123456", "CITY WATER BILLPAY"],
])("cleans %s", (text, name) => {
  expect(cleanPayee(text)).toBe(name);
});

it.each([
  "Studio 54",
  "7-ELEVEN",
  "1&1 Telecom GmbH",
  "ACME TRADING CO",
  "JANE ROE MD",
  "Posthotel Adler",
  "Visa",
  "4711",
])("leaves %s as it is", (name) => {
  expect(cleanPayee(name)).toBe(name);
});

it.each([
  ["SOUNDWAVE NEW YORK NY", "NOODLE BAR NEW YORK NY"],
  ["SOUNDWAVE BERLIN", "NOODLE BAR BERLIN"],
  ["NEW YORK PIZZA", "NEW YORK GYM"],
  ["CITY POWER", "CITY FUEL"],
  ["CHECK 101", "CHECK 102"],
  ["PAYPAL INST XFER YARN", "PAYPAL INST XFER GAMES"],
])("makes no guess from %s for %s", (learned, asked) => {
  const guesser = new Guesser();
  guesser.learn({ payee: learned }, "Learned");
  expect(guesser.guess({ payee: asked })).toBeUndefined();
});
