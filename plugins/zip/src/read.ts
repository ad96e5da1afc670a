import { listMembers, type Member } from "@banking-tool/archive";
import type { Context, ImportInput } from "@banking-tool/sdk";
import { appendContext, FormatError, isFormatError, LIMITS } from "@banking-tool/sdk";

// Folders, and what file managers leave behind.
const LITTER = /[/\\]$|(?:^|[/\\])(?:__MACOSX[/\\]|\._[^/\\]*$|(?:\.DS_Store|Thumbs\.db|desktop\.ini)$)/i;
// What is named like a statement and is none has most likely been damaged, or replaced by a login page.
const STATEMENT_NAME = /\.(?:ofx|qfx|ofc|qif|sta|mt94[02]|94[02]|swi|camt|c5[234]|ctx|csv|tsv|xlsx?|ods|zip)$/i;

// Archives within archives count against the limit of the outermost.
const allowances = new WeakMap<Uint8Array, { bytes: number }>();

/** Reads each file in the archive; their statements stay apart. */
export async function readArchive(input: ImportInput, context: Context): Promise<void> {
  const members = (await listMembers(input.bytes)).filter(({ name }) => !LITTER.test(name));
  const allowance = allowances.get(input.bytes) ?? { bytes: LIMITS.unpackedBytes };
  spend(allowance, members);
  const unknown: FormatError[] = [];
  // Beside other statements, a PDF is their printout.
  const isPdf = ({ name }: Member): boolean => /\.pdf$/i.test(name);
  let hasOthers = false;
  for (const member of members.toSorted((a, b) => Number(isPdf(a)) - Number(isPdf(b)))) {
    if (hasOthers && isPdf(member)) {
      context.warnings.push(
        `Skipped ${input.name}/${member.name}: this is a PDF beside statements in another format. To read it too, give it by itself.`,
      );
      continue;
    }
    const bytes = await member.unpack();
    allowances.set(bytes, allowance);
    try {
      appendContext(context, await input.readMember({ name: member.name, bytes }));
      hasOthers ||= !isPdf(member);
    } catch (error) {
      if (!isFormatError(error) || error.code !== "unknown-format" || STATEMENT_NAME.test(member.name)) throw error;
      unknown.push(error);
    }
  }
  if (unknown.length === members.length) throw unknown[0] ?? new FormatError("unknown-format", "the archive is empty.");
  for (const error of unknown) context.warnings.push(`Skipped ${error.message}`);
}

/** Unpacking holds each member to its stated size, so an archive that is too big is refused before any work. */
function spend(allowance: { bytes: number }, members: readonly Member[]): void {
  for (const { size } of members) allowance.bytes -= size;
  if (allowance.bytes >= 0) return;
  const limit = `${LIMITS.unpackedBytes / 2 ** 20} MB`;
  throw new FormatError(
    "limit-exceeded",
    `the archive unpacks to more than the limit of ${limit}. Give its files one by one.`,
  );
}
