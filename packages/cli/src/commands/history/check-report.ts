import { type AccountCheck, type Difference, oneLine } from "@banking-tool/client";
import { type Style, styled } from "../../messages.ts";
import type { Session } from "../../session.ts";
import { money } from "../../wording.ts";
import { forJson } from "./rows.ts";

const STYLES: Record<AccountCheck["status"], Style> = { agrees: "green", differs: "red", unverifiable: "yellow" };

/** Prints the results, and fails if any differs. */
export async function reportChecks(session: Session, checks: readonly AccountCheck[], json?: boolean): Promise<void> {
  if (json) await session.output.json(checks.map(toJson));
  else await session.output.lines(checks.flatMap(linesOf));
  if (checks.every(({ status }) => status !== "differs")) return;
  session.fail(
    "The rows do not fit the balances. Import those days again or enter what is missing, look at `banking-tool review`, " +
      "or accept the difference with `banking-tool check --accept`.",
  );
}

function toJson({ confirmed, differences, unproved, ...check }: AccountCheck): object {
  return {
    ...check,
    differences: differences.map(forJson),
    unproved: unproved.map(forJson),
    confirmed: confirmed.map(forJson),
  };
}

function linesOf({ accountId, accountNumber, status, checked, differences, gaps, notes }: AccountCheck): string[] {
  const details = [
    ...(checked && status === "agrees"
      ? [`The balances bear out the rows from ${checked.from} to ${checked.to}.`]
      : []),
    ...differences.map(describeDifference),
    ...gaps.map(({ from, to }) => `Gap: no delivery covers ${from} to ${to}.`),
    ...notes,
  ];
  const heading = `${oneLine(accountNumber ?? `Account ${accountId}`)}: ${styled(process.stdout, STYLES[status], status)}`;
  return [heading, ...details.map((detail) => `  ${oneLine(detail)}`)].map((line) => `${line}\n`);
}

function describeDifference(difference: Difference): string {
  const { from, to } = difference;
  return `From ${from} to ${to}, the balance moved by ${money(difference)} that no row accounts for.`;
}
