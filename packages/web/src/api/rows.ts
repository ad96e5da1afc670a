import type {
  Banking,
  BooksQuery,
  Explanation,
  Form,
  FormValues,
  History,
  ManualEntry,
  NewRule,
  ReviewItem,
  RowChanges,
  RuleHit,
  SearchPage,
  StoredTransaction,
  Undo,
} from "@banking-tool/client";

const PAGE_ROWS = 50;
const SHOWN_HITS = 8;

export type ReviewAnswer = Awaited<ReturnType<History["keep"]>>;

export interface RowCalls {
  rows(input: { query: BooksQuery; cursor?: string; limit?: number }): Promise<SearchPage>;
  /** The newest first. */
  pendingRows(query: BooksQuery): Promise<StoredTransaction[]>;
  editRows(input: { ids: string[]; changes: RowChanges }): Promise<Undo>;
  undoEdit(input: { undo: Undo }): Promise<void>;
  undoTransfer(input: { id: string }): Promise<Undo>;
  why(input: { id: string }): Promise<Explanation>;
  previewRule(rule: NewRule): Promise<{ count: number; overruled: number; hits: RuleHit[] }>;
  saveRule(rule: NewRule): Promise<void>;
  toReview(): Promise<ReviewItem[]>;
  decide(input: { id: string; verdict: "merge" | "keep" | "drop"; into?: string }): Promise<ReviewAnswer>;
  retract(answer: ReviewAnswer): Promise<void>;
  forms(): Promise<Form[]>;
  fillForm(input: { name: string; values: FormValues }): Promise<StoredTransaction>;
  addRow(entry: ManualEntry): Promise<StoredTransaction>;
  removeRow(input: { id: string }): Promise<void>;
}

export function rowCalls({ books, history }: Banking): RowCalls {
  return {
    rows: ({ query, cursor, limit = PAGE_ROWS }) => books.page(query, { cursor, limit }),
    pendingRows: async (query) => (await books.pending(query)).reverse(),
    editRows: ({ ids, changes }) => books.edit(ids, changes),
    undoEdit: ({ undo }) => books.undo(undo),
    undoTransfer: ({ id }) => books.undoTransfer(id),
    why: ({ id }) => history.explain(id),
    async previewRule(rule) {
      const hits = await books.previewRule(rule);
      const overruled = hits.filter((hit) => hit.overruled).length;
      return { count: hits.length, overruled, hits: hits.slice(0, SHOWN_HITS) };
    },
    saveRule: (rule) => books.saveRule(rule),
    toReview: () => history.review(),
    decide: ({ id, verdict, into }) =>
      verdict === "merge" ? history.merge(id, into) : verdict === "drop" ? history.drop(id) : history.keep(id),
    retract: (answer) => history.retract(answer),
    forms: () => books.forms.list(),
    fillForm: ({ name, values }) => books.forms.add(name, values),
    addRow: (entry) => history.add(entry),
    removeRow: ({ id }) => history.remove(id),
  };
}
