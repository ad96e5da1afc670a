import {
  type AccountSelector,
  type Accounts,
  checkRange,
  type HistoryFilter,
  type StoredHistory,
} from "@banking-tool/core";
import { type Balance, type Context, type Day, dayAt, type Statement } from "@banking-tool/sdk";
import { Categorizer } from "./categorizer.ts";
import type { ExportRequest, ExportResult, WriteFormat } from "./export/export.ts";
import { exportHistory } from "./export/history.ts";
import { type AccountHolding, holdingsOf } from "./holdings.ts";
import { type JournalOptions, type JournalResult, type JournalSource, keepJournal } from "./journal/keep.ts";
import { contextOf, type Layered, layer, layerWhole, type RulesOptions } from "./layered.ts";
import { withEdits } from "./layers.ts";
import type { Register } from "./lines.ts";
import { type ReportGrouping, type ReportRow, report } from "./report.ts";
import { rulesFileIn, rulesPath } from "./rules/file.ts";
import { type RuleTrace, traceOf } from "./rules/trace.ts";
import { type RowQuery, type SearchResult, search } from "./search.ts";

export interface BooksQuery extends RowQuery, RulesOptions {
  accounts?: AccountSelector;
}

/** What the books read from. */
interface Store {
  history: StoredHistory;
  accounts: Accounts;
  formats: { write: WriteFormat };
  /** The data folder. */
  home: string;
}

/** The history as the user's books see it: with rules and edits laid over the bank's text. */
export class Books {
  readonly #store: Store;

  /** @internal */
  constructor(store: Store) {
    this.#store = store;
  }

  /** The history's context. Rows that a rule skips stay in, unless it is `forExport`. */
  async view(filter: HistoryFilter = {}, options: RulesOptions & { forExport?: boolean } = {}): Promise<Context> {
    const context = await this.#store.history.context(filter);
    const settled = this.#withRules(options);
    if (!settled.rules) return withEdits(context);
    const layered = await layer(context, settled, await this.#store.accounts.find());
    return contextOf(context, layered, ({ skip }) => !(skip && options.forExport));
  }

  /** A dry run: which rules hit each row, and which hit none. */
  async traceRules(filter: HistoryFilter = {}, options: RulesOptions = {}): Promise<RuleTrace> {
    const { history, accounts } = this.#store;
    return traceOf(await layer(await history.context(filter), this.#withRules(options), await accounts.find()));
  }

  /** Writes the booked rows as an hledger, Ledger or Beancount journal, or adds to one what it lacks. */
  async journal(options: JournalOptions & { accounts?: AccountSelector }): Promise<JournalResult> {
    const isSelected = await this.#selection(options.accounts);
    return keepJournal(async (): Promise<JournalSource> => {
      const layered = await this.#whole(options);
      const checks = options.assertions ? await this.#store.history.check(options.accounts) : [];
      const confirmedBalances = (statement: Statement): Balance[] =>
        worthAsserting(checks.find(({ accountId }) => accountId === statement.id)?.confirmed ?? [], statement);
      return { ...layered, isHistory: true, isSelected, confirmedBalances };
    }, options);
  }

  /** Writes the history in any format, with rules and edits. */
  export(request: ExportRequest): Promise<ExportResult> {
    const { history, accounts, formats } = this.#store;
    return exportHistory(request, {
      context: (filter) => history.context(filter),
      layer: async (context) => layer(context, this.#withRules(request), await accounts.find()),
      journal: (format) => this.journal({ ...request, format }),
      write: (...what) => formats.write(...what),
    });
  }

  /** Income and spending per currency. Transfers between own accounts, trades and skipped rows are neither. */
  async report(by: ReportGrouping, query: BooksQuery = {}): Promise<ReportRow[]> {
    return report(await this.#selected(query), by, { ...query, ...checkRange(query) });
  }

  /** The booked rows that fit, oldest first, each with a running total and its account's balance. */
  async search(query: BooksQuery = {}): Promise<SearchResult[]> {
    return search(await this.#selected(query), { ...query, ...checkRange(query) });
  }

  /** The securities that each account held when the bank last said. */
  async holdings(accounts?: AccountSelector): Promise<AccountHolding[]> {
    await this.#store.accounts.select(accounts);
    // No rows are needed, and a range of one day reads next to none.
    const today = dayAt(new Date());
    return holdingsOf(await this.#store.history.context({ accounts, from: today, to: today }));
  }

  /** Guesses come from earlier edits and rules, and from the entries of `journal`. */
  async categorizer(
    options: RulesOptions & { accounts?: AccountSelector; from?: Day; to?: Day; journal?: string } = {},
  ): Promise<Categorizer> {
    const isSelected = await this.#selection(options.accounts);
    const { from, to } = checkRange(options);
    const inRange = (day: Day): boolean => !(from && day < from) && !(to && day > to);
    const categorizer = new Categorizer(this.#store.history, options.rules ?? rulesPath(this.#store.home), async () =>
      (await this.#whole(options)).registers.flatMap((register) =>
        register.lines.map((line) => ({
          register,
          line,
          selected: isSelected(register.statement) && inRange(line.row.date),
        })),
      ),
    );
    return categorizer.learn(options.journal);
  }

  #withRules(options: RulesOptions): RulesOptions {
    return { warn: options.warn, rules: options.rules ?? rulesFileIn(this.#store.home) };
  }

  async #selection(selector: AccountSelector | undefined): Promise<(statement: Statement) => boolean> {
    const ids = new Set<string | undefined>((await this.#store.accounts.select(selector)).map(({ id }) => id));
    return ({ id }) => ids.has(id);
  }

  /** All accounts and days, whichever are asked for: a transfer's other side and the balances may lie anywhere. */
  async #whole(options: RulesOptions): Promise<Layered> {
    const { history, accounts } = this.#store;
    const context = await history.context();
    const coverage = new Map((await history.coverage()).map(({ accountId, covered }) => [accountId, covered]));
    for (const statement of context.accounts) statement.coverage = { days: coverage.get(statement.id ?? "") };
    return layerWhole(context, this.#withRules(options), await accounts.find());
  }

  async #selected(query: BooksQuery): Promise<Register[]> {
    const isSelected = await this.#selection(query.accounts);
    return (await this.#whole(query)).registers.filter(({ statement }) => isSelected(statement));
  }
}

/** Those that closed a statement. Of the balances beside rows, which come daily, each month's last is enough. */
function worthAsserting(confirmed: readonly Balance[], { balances }: Statement): Balance[] {
  const stated = new Set(balances.filter(({ type }) => type === "booked").map(({ date }) => date));
  return confirmed.filter(
    ({ date }, index) => stated.has(date) || date.slice(0, 7) !== confirmed[index + 1]?.date.slice(0, 7),
  );
}
