import type { TradeAction } from "@banking-tool/sdk";

/** What an investment record's N line means. QIF writes its amount and units without a sign. */
export interface Action {
  name: string;
  /** Absent when only cash moves. */
  trade?: TradeAction;
  cash: "in" | "out" | "none";
  units?: "in" | "out";
  incomeType?: string;
}

/** Of two with one meaning, the first is written. */
export const ACTIONS: readonly Action[] = [
  { name: "Buy", trade: "buy", cash: "out", units: "in" },
  { name: "CvrShrt", trade: "buy", cash: "out", units: "in" },
  { name: "Sell", trade: "sell", cash: "in", units: "out" },
  { name: "ShtSell", trade: "sell", cash: "in", units: "out" },
  { name: "MiscInc", trade: "income", cash: "in" },
  { name: "Div", trade: "income", cash: "in", incomeType: "dividend" },
  { name: "IntInc", trade: "income", cash: "in", incomeType: "interest" },
  { name: "CGLong", trade: "income", cash: "in", incomeType: "capital-gain" },
  { name: "CGMid", trade: "income", cash: "in", incomeType: "capital-gain" },
  { name: "CGShort", trade: "income", cash: "in", incomeType: "capital-gain" },
  { name: "ReinvDiv", trade: "reinvest", cash: "none", units: "in", incomeType: "dividend" },
  { name: "ReinvInt", trade: "reinvest", cash: "none", units: "in", incomeType: "interest" },
  { name: "ReinvLg", trade: "reinvest", cash: "none", units: "in", incomeType: "capital-gain" },
  { name: "ReinvMd", trade: "reinvest", cash: "none", units: "in", incomeType: "capital-gain" },
  { name: "ReinvSh", trade: "reinvest", cash: "none", units: "in", incomeType: "capital-gain" },
  { name: "ShrsIn", trade: "transfer", cash: "none", units: "in" },
  { name: "ShrsOut", trade: "transfer", cash: "none", units: "out" },
  { name: "StkSplit", trade: "split", cash: "none" },
  { name: "MiscExp", trade: "expense", cash: "out" },
  { name: "MargInt", trade: "expense", cash: "out" },
  { name: "RtrnCap", trade: "other", cash: "in" },
  ...["Grant", "Vest", "Expire", "Reprice", "Exercise", "Reminder"].map(
    (name): Action => ({ name, trade: "other", cash: "none" }),
  ),
  { name: "Cash", cash: "in" },
  { name: "XIn", cash: "in" },
  { name: "ContribX", cash: "in" },
  { name: "XOut", cash: "out" },
  { name: "WithdrwX", cash: "out" },
];

// German Quicken's words, and other programs' spellings.
const SYNONYMS = new Map([
  ["kauf", "buy"],
  ["verkauf", "sell"],
  ["aktzu", "shrsin"],
  ["aktab", "shrsout"],
  ["aktsplit", "stksplit"],
  ["kapgew", "cglong"],
  ["k.gewsp", "cgshort"],
  ["reinvzin", "reinvint"],
  ["reinvkur", "reinvlg"],
  ["reinvksp", "reinvsh"],
  ["reinvsg", "reinvsh"],
  ["erinnerg", "reminder"],
  ["int", "intinc"],
  ["exercis", "exercise"],
]);

const BY_NAME = new Map(ACTIONS.map((action) => [action.name.toLowerCase(), action]));

export function actionNamed(written: string): Action | undefined {
  const name = written.toLowerCase();
  return BY_NAME.get(SYNONYMS.get(name) ?? name);
}
