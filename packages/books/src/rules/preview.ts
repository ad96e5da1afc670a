import { type AccountDetails, compareDays, detailsOf, type Transaction } from "@banking-tool/sdk";
import { type RulesOptions, warnerOf } from "../layered.ts";
import { layOver } from "../layers.ts";
import { readAllLines, type Store } from "../reader.ts";
import { rulesPath, withNewRule } from "./file.ts";
import type { NewRule } from "./save.ts";

/** A row that a rule would hit. */
export interface RuleHit {
  account: AccountDetails;
  before: Transaction;
  after: Transaction;
  /** The user's own category stays, whatever the rule says. */
  overruled: boolean;
}

/** Newest first. Nothing is saved. */
export async function previewRule(store: Store, rule: NewRule, options: RulesOptions): Promise<RuleHit[]> {
  const { registers, rules: present } = await readAllLines(store, options);
  const { rules } = await withNewRule(options.rules ?? rulesPath(store.home), rule);
  const added = rules.rules.at(-1);
  const changed = await layOver(registers, { ...rules, module: present?.module }, warnerOf(options));
  const hits = changed.flatMap(({ statement, lines }, place) =>
    lines.flatMap(({ row, hits: names, categoryBy }, index): RuleHit[] => {
      const before = registers[place]?.lines[index]?.row;
      if (!before || !added || !names.includes(added)) return [];
      return [{ account: detailsOf(statement), before, after: row, overruled: categoryBy === "edit" }];
    }),
  );
  return hits.sort((a, b) => compareDays(b.after.date, a.after.date));
}
