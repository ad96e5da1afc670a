import type { Banking, Categorizer, NewRule, Transaction, UncategorizedRow } from "@banking-tool/client";
import { Recent } from "../recent.ts";

const UPCOMING_ROWS = 5;

/** One pass through the rows without a category. */
interface Round {
  categorizer: Categorizer;
  /** Newest first. */
  open: UncategorizedRow[];
  answers: number;
}

export interface Step {
  round: string;
  left: number;
  current?: UncategorizedRow & { guess?: string; rule: Omit<NewRule, "category"> };
  upcoming: UncategorizedRow[];
  categories: string[];
  canUndo: boolean;
}

export interface CategoryCalls {
  categories(): Promise<string[]>;
  suggestRule(input: { row: Transaction }): Promise<Omit<NewRule, "category">>;
  startCategorizing(): Promise<Step>;
  categorize(input: { round: string; id: string; category: string; asRule: boolean }): Promise<Step>;
  categorizeLater(input: { round: string }): Promise<Step>;
  undoCategory(input: { round: string }): Promise<Step>;
}

export function categoryCalls({ books }: Banking): CategoryCalls {
  const rounds = new Recent<Round>(3, "This list has grown old. Reload the page.");
  const openRows = async (categorizer: Categorizer): Promise<UncategorizedRow[]> =>
    (await categorizer.uncategorized()).reverse();

  function stepOf(id: string): Step {
    const { categorizer, open, answers } = rounds.get(id);
    const [first, ...upcoming] = open.slice(0, UPCOMING_ROWS + 1);
    const current = first && { ...first, guess: categorizer.guess(first.row), rule: categorizer.ruleFor(first.row) };
    return {
      round: id,
      left: open.length,
      current,
      upcoming,
      categories: categorizer.categories,
      canUndo: answers > 0,
    };
  }

  return {
    categories: async () => (await books.categorizer()).categories,
    suggestRule: async ({ row }) => (await books.categorizer()).ruleFor(row),
    async startCategorizing() {
      const categorizer = await books.categorizer();
      return stepOf(rounds.add({ categorizer, open: await openRows(categorizer), answers: 0 }));
    },
    async categorize({ round: roundId, id, category: typed, asRule }) {
      const round = rounds.get(roundId);
      const { categorizer } = round;
      const row = round.open.find((each) => each.row.id === id)?.row;
      if (!row) return stepOf(roundId);
      const category = categorizer.known(typed) ?? typed;
      await categorizer.choose(row, category);
      round.answers++;
      round.open = round.open.filter((each) => each.row !== row);
      if (asRule) {
        const { field, text } = categorizer.ruleFor(row);
        await categorizer.saveRule(field, text, category);
        const left = new Set((await categorizer.uncategorized()).map((each) => each.row.id));
        round.open = round.open.filter((each) => left.has(each.row.id));
      }
      return stepOf(roundId);
    },
    async categorizeLater({ round }) {
      const { open } = rounds.get(round);
      open.push(...open.splice(0, 1));
      return stepOf(round);
    },
    async undoCategory({ round: roundId }) {
      const round = rounds.get(roundId);
      const undone = await round.categorizer.undo();
      if (undone) round.answers--;
      const isUndone = ({ row }: UncategorizedRow): number => Number(row.id === undone?.id);
      round.open = (await openRows(round.categorizer)).sort((a, b) => isUndone(b) - isUndone(a));
      return stepOf(roundId);
    },
  };
}
