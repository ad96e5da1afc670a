import { readCount } from "@banking-tool/fints-wire";
import { bankText } from "../bank-text.ts";
import type { BankParameters, Offer } from "./bank.ts";

/** How the bank wants to be asked whether its app has been answered. Waits are in seconds. */
export interface Polling {
  mostPolls: number;
  firstWait: number;
  laterWait: number;
  /** False: only after the user has said that it is done. */
  isAutomatic: boolean;
}

export interface TanMethod {
  code: string;
  name: string;
  /** The version of HKTAN that it takes. */
  version: number;
  isApproval: boolean;
  /** It needs a flickering picture or a card reader on a cable, which this program cannot serve. */
  needsDevice: boolean;
  /** Whether a request for a TAN names the phone or card. */
  medium: "never" | "optional" | "required";
  polling: Polling;
}

/** Stands for logging in with the PIN alone. */
export const NO_TAN = "999";

const FIELDS_BY_VERSION = new Map([
  [6, 21],
  [7, 26],
]);
const USUAL_WAIT = 2;

/** The two-step methods that the bank describes, each in its highest version. */
export function tanMethodsOf(bank: BankParameters | undefined): TanMethod[] {
  const offers = bank?.offers.filter(({ order }) => order === "HKTAN").sort((a, b) => a.version - b.version) ?? [];
  return [...new Map(offers.flatMap(readMethods).map((method) => [method.code, method])).values()];
}

function readMethods({ version, parameters }: Offer): TanMethod[] {
  const length = FIELDS_BY_VERSION.get(version);
  const methods: TanMethod[] = [];
  for (let start = 3; length && start < parameters.length; start += length) {
    const field = (number: number): string => (number <= length && parameters[start + number - 1]) || "";
    // In process variant 1 the challenge comes before the order. Banks have given it up.
    if (!/^\d{3}$/.test(field(1)) || field(2) !== "2") continue;
    methods.push({
      code: field(1),
      name: bankText(field(6)),
      version,
      isApproval: /^decoupled/i.test(field(4)),
      needsDevice: /HHD.*(OPT|USB)/i.test(field(3) + field(4)),
      medium: field(19) === "2" ? "required" : field(19) === "1" ? "optional" : "never",
      polling: {
        mostPolls: readCount(field(22)) || Number.POSITIVE_INFINITY,
        firstWait: readCount(field(23)) ?? USUAL_WAIT,
        laterWait: readCount(field(24)) ?? USUAL_WAIT,
        isAutomatic: field(26) !== "N",
      },
    });
  }
  return methods;
}
