import { ACCOUNT_TYPES, type AccountType, type Amount, type Context, type WriteOptions } from "@banking-tool/client";
import { Option } from "commander";
import { amountOption, countOption, pairsOption } from "./options.ts";
import type { Session } from "./session.ts";

export const FORMAT_NAMES = "json, ctx, csv, ofx, qif, mt940, camt, hledger, ledger or beancount";

export interface TargetOptions extends Pick<WriteOptions, "profile" | "profileFile" | "dateOrder"> {
  org?: string;
  fid?: string;
  ofxVersion?: number;
  outfile?: string;
  set?: Record<string, string>;
  type?: AccountType;
  balance?: Amount;
}

/** The flags that supply what a source lacks and a target needs, beyond the account's number and currency. */
export function targetOptions(): Option[] {
  return [
    new Option("--type <type>", "the account's type").choices(ACCOUNT_TYPES),
    amountOption("--balance <amount>", "the closing balance"),
    new Option("--org <name>", "OFX: the institution's name"),
    new Option("--fid <id>", "OFX: the institution's id"),
    countOption("--ofx-version <number>", "OFX: 1 or 102 for SGML, 2 or 203 for XML (the default)"),
    pairsOption("an option of the exporter"),
  ].map((option) => option.helpGroup("Supplying what the target needs:"));
}

export function writeOptionsOf(
  session: Session,
  options: TargetOptions,
): WriteOptions & { warn(message: string): void } {
  const { profile, profileFile, org, fid, ofxVersion, dateOrder } = options;
  const settings = {
    ...(org && { org }),
    ...(fid && { fid }),
    ...(ofxVersion !== undefined && { ofxVersion: `${ofxVersion}` }),
    ...options.set,
  };
  const { charset } = session.output;
  return { profile, profileFile, dateOrder, settings, charset, warn: (message) => session.messages.warn(message) };
}

/** Writes a context as it is to the output file or standard output. */
export async function writeContext(
  session: Session,
  format: string,
  context: Context,
  options: TargetOptions,
): Promise<void> {
  const formats = await session.formats();
  await session.output.write(await formats.write(format, context, writeOptionsOf(session, options)), options.outfile);
}
