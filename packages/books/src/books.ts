import {
  type AccountSelector,
  checkRange,
  type HistoryFilter,
  type PageOptions,
  type StoredTransaction,
} from "@banking-tool/core";
import type { Balance, Context, Statement } from "@banking-tool/sdk";
import { type AccountBalance, type BalanceQuery, readBalances } from "./balances/balances.ts";
import { Categorizer, type CategorizerOptions } from "./categorizer.ts";
import { editRows, type RowChanges, type Undo, undoTransfer } from "./editing.ts";
import type { ExportRequest, ExportResult, WriteFormat } from "./export/export.ts";
import { exportHistory } from "./export/history.ts";
import { Forms } from "./forms/forms.ts";
import { type AccountHolding, holdingsOf } from "./holdings.ts";
import { type JournalOptions, type JournalResult, type JournalSource, keepJournal } from "./journal/keep.ts";
import { contextOf, type Layered, layer, layerWhole, type RulesOptions } from "./layered.ts";
import { withEdits } from "./layers.ts";
import { markLoanPayments } from "./loans.ts";
import { searchPending } from "./pending.ts";
import { Prices, pricesFor } from "./prices/prices.ts";
import type { BooksQuery } from "./query.ts";
import { isWithin, readLines, type Scope, type Store, today, withDefaultRules } from "./reader.ts";
import { type Debt, debtsIn } from "./reports/owed.ts";
import { findRecurring, type Recurring } from "./reports/recurring.ts";
import { type ReportGrouping, type ReportQuery, type ReportRow, readReport } from "./reports/report.ts";
import { readYearEnd, type YearEnd, type YearEndOptions } from "./reports/year-end.ts";
import { rulesPath, saveRule } from "./rules/file.ts";
import { previewRule, type RuleHit } from "./rules/preview.ts";
import type { NewRule } from "./rules/save.ts";
import { type RuleTrace, traceOf } from "./rules/trace.ts";
import { type SearchPage, type SearchResult, search, searchPage } from "./search.ts";
import { listTransfers, type Transfer } from "./transfers/list.ts";

interface Sources extends Store {
  formats: { write: WriteFormat };
}

/** The history as the user's books see it: with rules and edits laid over the bank's text. */
export class Books {
  readonly prices: Prices;
  readonly forms: Forms;
  readonly #store: Sources;

  /** @internal */
  constructor(store: Sources) {
    this.#store = store;
    this.prices = new Prices(store);
    this.forms = new Forms(store);
  }

  /** The history's context. Rows that a rule skips stay in, unless it is `forExport`. */
  async view(filter: HistoryFilter = {}, options: RulesOptions & { forExport?: boolean } = {}): Promise<Context> {
    const context = await this.#store.history.context(filter);
    const settled = withDefaultRules(this.#store, options);
    if (!settled.rules) return withEdits(context);
    const layered = await layer(context, settled, await this.#store.accounts.find());
    return contextOf(context, layered, ({ skip }) => !(skip && options.forExport));
  }

  /** A dry run: which rules hit each row, and which hit none. */
  async traceRules(filter: HistoryFilter = {}, options: RulesOptions = {}): Promise<RuleTrace> {
    const { history, accounts } = this.#store;
    return traceOf(
      await layer(await history.context(filter), withDefaultRules(this.#store, options), await accounts.find()),
    );
  }

  /** Writes the booked rows as an hledger, Ledger or Beancount journal, or adds to one what it lacks. */
  async journal(options: JournalOptions & { accounts?: AccountSelector }): Promise<JournalResult> {
    const isSelected = await this.#selection(options.accounts);
    return keepJournal(async (): Promise<JournalSource> => {
      const layered = await this.#whole(options);
      const checks = options.assertions ? await this.#store.history.check(options.accounts) : [];
      const confirmedBalances = (statement: Statement): Balance[] =>
        worthAsserting(checks.find(({ accountId }) => accountId === statement.id)?.confirmed ?? [], statement);
      const prices = await pricesFor(
        this.#store,
        layered.registers.filter(({ statement }) => isSelected(statement)),
      );
      return { ...layered, prices, isHistory: true, isSelected, confirmedBalances };
    }, options);
  }

  /** Writes the history in any format, with rules and edits. */
  export(request: ExportRequest): Promise<ExportResult> {
    const { history, accounts, formats } = this.#store;
    return exportHistory(request, {
      context: (filter) => history.context(filter),
      layer: async (context) => {
        const layered = await layer(context, withDefaultRules(this.#store, request), await accounts.find());
        for (const register of layered.registers) markLoanPayments(register);
        return layered;
      },
      journal: (format) => this.journal({ ...request, format }),
      write: (...what) => formats.write(...what),
    });
  }

  /** Income and spending per currency. Transfers between own accounts, trades and skipped rows are neither. */
  async report(by: ReportGrouping, query: ReportQuery = {}): Promise<ReportRow[]> {
    return readReport(this.#store, by, { ...query, ...checkRange(query) });
  }

  /** For each currency, the year's opening balances, categories and closing balances, which add up. */
  yearEnd(year: number, options: YearEndOptions = {}): Promise<YearEnd[]> {
    return readYearEnd(this.#store, year, options);
  }

  /** What each account holds at the end of a day, or of each period. `netWorth` adds them up. */
  balances(query: BalanceQuery = {}): Promise<AccountBalance[]> {
    return readBalances(this.#store, query);
  }

  /** The booked rows that fit, oldest first, each with a running total and its account's balance. */
  async search(query: BooksQuery = {}): Promise<SearchResult[]> {
    return search(this.#store, { ...query, ...checkRange(query) });
  }

  /** The same rows a page at a time, newest first. */
  async page(query: BooksQuery = {}, options: PageOptions = {}): Promise<SearchPage> {
    return searchPage(this.#store, { ...query, ...checkRange(query) }, options);
  }

  /** The rows that fit and that the bank has not booked yet, oldest first. */
  async pending(query: BooksQuery = {}): Promise<StoredTransaction[]> {
    return searchPending(this.#store, { ...query, ...checkRange(query) });
  }

  /** What is taken for money between the user's own accounts, and why. */
  async transfers(scope: Scope = {}): Promise<Transfer[]> {
    const { registers, selected } = await readLines(this.#store, scope);
    const chosen = new Set(selected);
    const days = checkRange(scope);
    return listTransfers(registers, ({ row }, register) => chosen.has(register) && isWithin(days, row.date));
  }

  /** Says that a row and its other side are no transfer. */
  undoTransfer(id: string, options: RulesOptions = {}): Promise<Undo> {
    return undoTransfer(this.#store, id, options);
  }

  /** Subscriptions and other payments at even intervals. */
  async recurring(scope: Scope = {}): Promise<Recurring[]> {
    return findRecurring((await readLines(this.#store, scope)).selected, checkRange(scope));
  }

  /** Who owes whom, from the categories below `Assets:Owed`. */
  async owed(scope: Scope = {}): Promise<Debt[]> {
    return debtsIn((await readLines(this.#store, scope)).selected, checkRange(scope));
  }

  /** The securities that each account held when the bank last said. */
  async holdings(accounts?: AccountSelector): Promise<AccountHolding[]> {
    await this.#store.accounts.select(accounts);
    // No rows are needed, and a range of one day reads next to none.
    const day = today(this.#store);
    return holdingsOf(await this.#store.history.context({ accounts, from: day, to: day }));
  }

  /** Makes the same changes to all these rows, or to none. */
  edit(ids: readonly string[], changes: RowChanges): Promise<Undo> {
    return editRows(this.#store, ids, changes);
  }

  /** Takes back what `edit` or `undoTransfer` did. */
  async undo(earlier: Undo): Promise<void> {
    await this.#store.history.editMany(earlier, { replace: true });
  }

  /** The rows that a new rule would hit, newest first. Nothing is saved. */
  previewRule(rule: NewRule, options: RulesOptions = {}): Promise<RuleHit[]> {
    return previewRule(this.#store, rule, options);
  }

  /** Adds a rule at the end of the rules file, whose other lines stay as they are. */
  async saveRule(rule: NewRule, options: RulesOptions = {}): Promise<void> {
    await saveRule(options.rules ?? rulesPath(this.#store.home), rule);
  }

  /** Guesses come from earlier edits and rules, and from the entries of `journal`. */
  async categorizer(options: CategorizerOptions = {}): Promise<Categorizer> {
    return new Categorizer(this.#store, { ...options, ...checkRange(options) }).learn();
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
    return layerWhole(context, withDefaultRules(this.#store, options), await accounts.find());
  }
}

/** Those that closed a statement. Of the balances beside rows, which come daily, each month's last is enough. */
function worthAsserting(confirmed: readonly Balance[], { balances }: Statement): Balance[] {
  const stated = new Set(balances.filter(({ type }) => type === "booked").map(({ date }) => date));
  return confirmed.filter(
    ({ date }, index) => stated.has(date) || date.slice(0, 7) !== confirmed[index + 1]?.date.slice(0, 7),
  );
}
