import { FormatError } from "@banking-tool/sdk";
import { ask, likelyDirection } from "@banking-tool/table";
import type { Part } from "./accounts.ts";
import { gapBetween, type Line, overlap } from "./lines.ts";
import type { Proved } from "./proof.ts";
import { balanceOf, type Row, type Side } from "./readings.ts";
import type { Section } from "./sections.ts";
import { isDirectedByTotal } from "./totals.ts";
import { amountOf } from "./units.ts";
import { ASSET, DEBT, plain, THANKS } from "./vocabulary.ts";

// Balances cannot tell a card from a savings account: with every sign flipped, they still add up.

/** What the statement's own labels say of the account. Advertisements come in sentences. */
export function sideIn(lines: readonly Line[]): Side | undefined {
  const labels = lines.flatMap((line, at) => {
    const next = lines[at + 1];
    const below = next?.index === line.index + 1 && gapBetween(line, next) < 0.5 ? next.tokens : [];
    // A label may wrap.
    const wrapped = line.tokens.map(
      (token) => `${token.text} ${below.find((each) => overlap(each, token) > 0)?.text ?? ""}`,
    );
    return [...line.tokens.map(({ text }) => text), ...wrapped].flatMap((text) =>
      text.length < 50 ? plain(text) : [],
    );
  });
  if (labels.some((label) => DEBT.test(label))) return "debt";
  return labels.some((label) => ASSET.test(label)) ? "asset" : undefined;
}

/** Only a card thanks for a payment, which it marks off from the many purchases. */
export function sideOfRows(sections: readonly Section[]): Side | undefined {
  const entries = sections.flatMap((section) => section.entries);
  const marked = entries.filter(({ amount }) => amount?.sign === "minus" || amount?.sign === "credit");
  const isThanked = marked.some(({ texts }) => THANKS.test(plain(texts[0]?.map(({ text }) => text).join(" ") ?? "")));
  return isThanked && marked.length * 3 < entries.length ? "debt" : undefined;
}

/** One of the readings that are proved equally well. `invert` is what the user has said of this account's signs. */
export function chooseReading(
  { proved, figures }: Pick<Part, "proved" | "figures">,
  stated: Side | undefined,
  invert: boolean | undefined,
): Proved {
  const [asset, debt] = (["asset", "debt"] as const).map((side) => sole(proved.filter((each) => each.side === side)));
  const only = asset ?? debt;
  if (!only) throw new RangeError("There is no reading to choose from.");
  // The columns of a card that only ever gains money are named from the bank's side.
  const isTurned = stated === "debt" && !debt && invert === undefined && isGaining(only);
  // A current account's balance does not rise with what is paid out.
  const isNoCard = stated === "asset" || (!stated && only.tried);
  const isContrary = isNoCard && !asset && invert === undefined && only.proof === "balances";
  if (isTurned || isContrary) throw askSigns(only);
  if (!asset || !debt) return only;
  if (agree(asset, debt)) return stated === "debt" && !asset.opening?.money.sign.match(/credit|debit/) ? debt : asset;
  if (invert !== undefined) return invert ? debt : asset;
  const [totalled, other] = [asset, debt].filter((reading) => isDirectedByTotal(reading, figures));
  if (totalled && !other && totalled.side === (stated ?? "asset")) return totalled;
  const chosen = stated === "debt" && isOwed(debt) ? debt : asset;
  const [agreeing, opposing] = votesOn(chosen.rows);
  const incomes = chosen.rows.filter(({ amount }) => amount > 0n).length;
  // A total of bare amounts says nothing of their direction, and on a current account they may go either way.
  const isSaid =
    stated === "debt" || (stated === "asset" && (chosen.proof !== "totals" || incomes < chosen.rows.length));
  const isPlausible = isSaid || chosen.worded || agreeing > 2 * opposing || incomes * 2 <= chosen.rows.length;
  // A card in credit throughout looks like one whose bank writes debt with a minus, but for its purchases.
  const isInCredit = stated === "debt" && chosen === asset && incomes * 2 > chosen.rows.length && !chosen.worded;
  if (isPlausible && !(isInCredit && agreeing <= opposing) && (opposing < 2 || opposing <= 2 * agreeing)) return chosen;
  throw askSigns(asset);
}

function isGaining({ rows, opening, closing, worded }: Proved): boolean {
  const isInCredit = [opening, closing].every((figure) => !figure || figure.money.sign === "none");
  const incomes = rows.filter(({ amount }) => amount > 0n).length;
  return (
    isInCredit && ((!worded && opening !== undefined) || incomes > 2 * rows.filter(({ amount }) => amount < 0n).length)
  );
}

function askSigns(asset: Proved): FormatError {
  const error = ask("ambiguous-signs", {
    reason: "the balances add up whether the amounts are money in or money out.",
    text: "How is spending written?",
    choices: [
      ["spending is positive, as on a card", { invert: true }],
      ["spending is negative", { invert: false }],
    ],
  });
  error.question?.rows.push(...asset.rows.slice(0, 5).map(({ entry }) => entry.line.tokens.map(({ text }) => text)));
  return error;
}

/** A few banks write a card's debt with its minus. */
function isOwed({ opening, closing, rows }: Proved): boolean {
  const ends = [opening, closing].map((figure) => (figure ? balanceOf(figure.money, "debt") : 0n));
  const [owes, isInCredit] = [ends.some((end) => end < 0n), ends.some((end) => end > 0n)];
  return owes === isInCredit ? rows.filter(({ amount }) => amount < 0n).length * 2 >= rows.length : owes;
}

function votesOn(rows: readonly Row[]): [agreeing: number, opposing: number] {
  const votes = rows.flatMap(({ entry, amount }) => {
    const direction = likelyDirection(
      entry.texts
        .flat()
        .map(({ text }) => text)
        .join(" "),
    );
    return direction && amount !== 0n ? (direction === "out") === amount < 0n : [];
  });
  return [votes.filter(Boolean).length, votes.filter((vote) => !vote).length];
}

function agree(one: Proved, other: Proved): boolean {
  return !differing(one, other);
}

function differing(one: Proved, other: Proved): Row | undefined {
  const amounts = new Map(other.rows.map(({ entry, amount }) => [entry, amount]));
  return one.rows.find(({ entry, amount }) => (amounts.get(entry) ?? 0n) !== amount);
}

function sole([first, ...others]: readonly Proved[]): Proved | undefined {
  const row = first && others.map((other) => differing(first, other) ?? differing(other, first)).find(Boolean);
  if (!row) return first;
  const reason = `page ${row.entry.line.page}: the figures add up in two ways, which differ in the row of ${amountOf(row.amount)}. Download the statement as CSV or OFX.`;
  throw new FormatError("unproved", reason);
}
