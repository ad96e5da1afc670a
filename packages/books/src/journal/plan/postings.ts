import { absoluteAmount, isNegative, negateAmount, subtractAmounts, sumAmounts, ZERO } from "@banking-tool/sdk";
import type { Booking } from "../../investments/booking.ts";
import { TRADE_CATEGORIES } from "../../investments/postings.ts";
import type { Line } from "../../lines.ts";
import { type Posting, postingsOf } from "../../postings.ts";
import type { NewPosting } from "../entry.ts";
import { ACCOUNTS, legalCommodity } from "../names.ts";
import type { Comparison } from "./comparison.ts";
import type { AccountMapping } from "./mappings.ts";

/** A trade's booking, and the postings for its units. */
export interface BookedUnits extends Booking {
  postings: NewPosting[];
}

/** A row's postings under the journal's names, the bank account's first. They balance exactly. */
export function namedPostings(
  comparison: Comparison,
  mapping: AccountMapping,
  line: Line,
  units?: BookedUnits,
): NewPosting[] {
  const { row } = line;
  const commodity = mapping.commodity(row.currency);
  const named = postingsOf(units ? { ...line, gain: ZERO } : line).flatMap((posting): NewPosting[] => {
    const { kind, amount, foreign } = posting;
    const account = accountFor(comparison, line, posting);
    const plain = { account, amount: negateAmount(amount), commodity };
    if (kind === "securities" && units) return unitPostings(comparison, plain, units);
    if (!foreign || legalCommodity(foreign.currency) === legalCommodity(row.currency ?? "")) return [plain];
    const price = { amount: absoluteAmount(amount), commodity, per: "total" } as const;
    const other = kind === "transfer" ? mapping.commodity(foreign.currency) : legalCommodity(foreign.currency);
    return [{ account, amount: negateAmount(foreign.amount), commodity: other, price }];
  });
  return [{ account: mapping.name, amount: row.amount, commodity }, ...named];
}

/** `cash` is what the units came to. What neither they nor the gain account for stays in its account. */
function unitPostings({ book, naming }: Comparison, cash: NewPosting, units: BookedUnits): NewPosting[] {
  const { changes, gain = ZERO } = units;
  const rest = subtractAmounts(sumAmounts([cash.amount, gain]), sumAmounts(changes.map(({ value }) => value ?? ZERO)));
  // Beancount works the gain out from the lots that it has.
  const elided = book.dialect === "beancount" && units.gain !== undefined;
  const gained = { ...cash, account: naming.standard(TRADE_CATEGORIES.gain), amount: negateAmount(gain), elided };
  return [
    ...units.postings,
    ...(rest === ZERO ? [] : [{ ...cash, amount: rest }]),
    ...(gain !== ZERO || elided ? [gained] : []),
  ];
}

function accountFor(comparison: Comparison, line: Line, posting: Posting): string {
  const { naming, skipped, bankNames } = comparison;
  if (posting.kind === "securities") return naming.standard(ACCOUNTS.units);
  if (posting.kind === "transfer") {
    // With the other side left out, this entry has to move the money on its own.
    return (line.partner && skipped.get(line.partner)?.name) ?? clearingAccount(comparison, line);
  }
  const account = naming.category(posting, line.categoryBy);
  // That bank will report its own side.
  return bankNames.has(account) ? naming.standard(ACCOUNTS.transfers) : account;
}

/** One that the user named on either side, the paying side first; else ours. */
function clearingAccount({ naming, bankNames }: Comparison, { row, partner }: Line): string {
  const sides = isNegative(row.amount) ? [row, partner] : [partner, row];
  const named = sides.flatMap((side) =>
    side?.category && naming.isOnBalanceSheet(side.category) ? [naming.legal(side.category, "Equity")] : [],
  );
  return named.find((account) => !bankNames.has(account)) ?? naming.standard(ACCOUNTS.transfers);
}
