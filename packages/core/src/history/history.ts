import {
  type Account,
  BankingError,
  type Context,
  compareDays,
  type Edit,
  type Proof,
  quote,
  type ReadResult,
} from "@banking-tool/sdk";
import { publicAccount } from "../accounts/accounts.ts";
import { type AccountSelector, matchesSelector } from "../accounts/selector.ts";
import { type ImportOptions, importFile } from "../deliveries/import-file.ts";
import type { Environment } from "../environment.ts";
import { type FileInput, loadFile } from "../formats/source-file.ts";
import { idBefore, limitOf, type Page, type PageOptions, pageOf } from "../paging.ts";
import { type KnownAccount, selectAccounts } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { selectDeliveries, selectDeliveriesBefore } from "../store/history/deliveries.ts";
import { selectShown } from "../store/history/transactions.ts";
import { acceptFindings, checkAccount } from "./check/check.ts";
import { readCoverage } from "./coverage.ts";
import { type DayBalance, type HoldingReport, readDayBalances, readHoldingReports } from "./day-balances.ts";
import { addRow, editRow, editRows, type RowEdit, removeRow } from "./entries.ts";
import { explain } from "./explain.ts";
import {
  accountFields,
  present,
  readBalances,
  readContext,
  readPage,
  readPendingRows,
  readRows,
  requireRecord,
} from "./reading.ts";
import { recordBalance } from "./reconcile.ts";
import { dropRow, keepRow, listForReview, mergeRow, type ReviewAnswer, retractAnswer } from "./review.ts";
import type {
  Acceptance,
  AccountCheck,
  AccountCoverage,
  Delivery,
  DeliverySummary,
  Explanation,
  HistoryFilter,
  ManualEntry,
  ReviewItem,
  StatementBalance,
  StoredTransaction,
  UndoResult,
} from "./types.ts";
import { undoDelivery } from "./undo.ts";

export interface ImportResult extends Delivery {
  newAccounts: KnownAccount[];
  /** What the file held, each statement with its account's id. */
  context: Context;
  /** How the file was understood. */
  read: ReadResult;
  /** For a table or a PDF: the weakest proof among its accounts. */
  proof?: Proof;
}

const WEAKEST_FIRST: readonly Proof[] = ["none", "totals", "balances"];

/** Every transaction that was ever delivered, once. A method that takes an id also takes one that was merged away. */
export class History {
  readonly #env: Environment;

  /** @internal */
  constructor(env: Environment) {
    this.#env = env;
  }

  /** Detects a file's format and stores it, all or nothing. */
  async import(file: FileInput, options: ImportOptions = {}): Promise<ImportResult> {
    const { delivery, newAccounts, context, read } = await importFile(this.#env, await loadFile(file), options);
    const proof = WEAKEST_FIRST.find((kind) => context.accounts.some((account) => account.proof === kind));
    return { ...delivery, newAccounts: newAccounts.map(publicAccount), context, read, proof };
  }

  /** Each account once, with its rows in the bank's text, all its balances, and its latest holdings and orders. */
  async context(filter: HistoryFilter = {}): Promise<Context> {
    const accounts = await this.#findAccounts(filter.accounts);
    return this.#env.db.snapshot((tx) => readContext(tx, accounts, filter));
  }

  /** Each account with only its latest balance of each type, or its latest within `days`. */
  async balances(selector?: AccountSelector, days: Pick<HistoryFilter, "from" | "to"> = {}): Promise<Context> {
    const accounts = await this.#findAccounts(selector);
    return this.#env.db.snapshot((tx) => readBalances(tx, accounts, days));
  }

  /** The balances that were stated for the ends of days, account by account and oldest first. */
  async dayBalances(selector?: AccountSelector): Promise<DayBalance[]> {
    return (await this.#readEach(selector, readDayBalances)).flat();
  }

  /** The holdings of every statement that lists them. */
  async holdingReports(selector?: AccountSelector): Promise<HoldingReport[]> {
    return (await this.#readEach(selector, readHoldingReports)).flat();
  }

  /** The rows of all chosen accounts, by date. Held rows are left out. */
  async transactions(filter: HistoryFilter = {}): Promise<StoredTransaction[]> {
    const lists = await this.#readEach(filter.accounts, async (tx, account) => {
      const fields = accountFields(account);
      return (await readRows(tx, account, filter)).map((row) => Object.assign(row, fields, { id: row.id ?? "" }));
    });
    return lists.flat().sort((a, b) => compareDays(a.date, b.date));
  }

  /** The same rows a page at a time, newest first. */
  async page(filter: HistoryFilter = {}, options: PageOptions = {}): Promise<Page<StoredTransaction>> {
    const accounts = await this.#findAccounts(filter.accounts);
    return this.#env.db.snapshot((tx) => readPage(tx, accounts, filter, options));
  }

  /** The rows that the bank has announced and not yet booked, by date. */
  async pending(selector?: AccountSelector): Promise<StoredTransaction[]> {
    return (await this.#readEach(selector, readPendingRows)).flat().sort((a, b) => compareDays(a.date, b.date));
  }

  /** Undefined if there is none, or if it was deleted or has vanished. */
  async get(id: string): Promise<StoredTransaction | undefined> {
    const accounts = await this.#findAccounts();
    return this.#env.db.snapshot(async (tx) => {
      const record = await selectShown(tx, id);
      const isGone = !record || record.state === "deleted" || record.state === "vanished";
      return isGone ? undefined : present(tx, record, accounts);
    });
  }

  /** Why a transaction is there: which deliveries saw it, and which rule matched them. */
  async explain(id: string): Promise<Explanation> {
    const accounts = await this.#findAccounts();
    return this.#env.db.snapshot((tx) => explain(tx, id, accounts));
  }

  /** All files and downloads, oldest first. */
  imports(): Promise<DeliverySummary[]> {
    return selectDeliveries(this.#env.db);
  }

  /** The same a page at a time, newest first. */
  async importsPage(options: PageOptions = {}): Promise<Page<DeliverySummary>> {
    const limit = limitOf(options);
    return pageOf(await selectDeliveriesBefore(this.#env.db, idBefore(options), limit + 1), limit, ({ id }) => id);
  }

  /** Withdraws a file or download. A transaction lives on while another delivery has seen it. */
  undo(id: string): Promise<UndoResult> {
    return this.#env.db.transaction((tx) => undoDelivery(tx, id));
  }

  /** The rows that wait for the user's decision. */
  async review(filter: HistoryFilter = {}): Promise<ReviewItem[]> {
    return (await this.#readEach(filter.accounts, (tx, account) => listForReview(tx, account, filter))).flat();
  }

  /** Says that a row is the same as its candidate, or as the row `into`. */
  merge(id: string, into?: string): Promise<ReviewAnswer> {
    return this.#env.db.transaction((tx) => mergeRow(tx, id, into));
  }

  /** Says that a row is a transaction of its own. Given one that is not up for review, splits off what was merged into it. */
  keep(id: string): Promise<ReviewAnswer> {
    return this.#env.db.transaction((tx) => keepRow(tx, id));
  }

  /** Says that a row that is up for review is no transaction at all. */
  drop(id: string): Promise<ReviewAnswer> {
    return this.#env.db.transaction((tx) => dropRow(tx, id));
  }

  /** Takes back what `merge`, `keep` or `drop` decided, so that the row is up for review again. */
  retract(answer: ReviewAnswer): Promise<void> {
    return this.#env.db.transaction((tx) => retractAnswer(tx, answer));
  }

  /** Compares the rows with the bank's balances. */
  check(selector?: AccountSelector): Promise<AccountCheck[]> {
    return this.#readEach(selector, (tx, account) => checkAccount(tx, account, this.#env.now()));
  }

  /** Stores the balance that a statement shows, as a delivery that can be undone, and checks its account. */
  async reconcile(balance: StatementBalance): Promise<{ delivery: DeliverySummary; check: AccountCheck }> {
    const account = await this.#requireAccount(balance.accountId);
    return this.#env.db.transaction(async (tx) => {
      const { plan: _plan, ...delivery } = await recordBalance(tx, account, balance, this.#env.now());
      return { delivery, check: await checkAccount(tx, account, this.#env.now()) };
    });
  }

  /** Accepts the differences and gaps that `check` finds now, and returns them. New ones will still show. */
  async accept(selector?: AccountSelector): Promise<Acceptance[]> {
    const accounts = await this.#findAccounts(selector);
    return (
      await this.#env.db.transaction((tx) =>
        inTurn(tx, accounts, (_, account) => acceptFindings(tx, account, this.#env.now())),
      )
    ).flat();
  }

  /** Which days have been delivered, and from where to go on. */
  coverage(selector?: AccountSelector): Promise<AccountCoverage[]> {
    return this.#readEach(selector, (tx, account) => readCoverage(tx, account, this.#env.now()));
  }

  /** Lays changes over a row's earlier edits. The bank's text stays as it is. */
  async edit(id: string, changes: Edit): Promise<StoredTransaction> {
    const accounts = await this.#findAccounts();
    return this.#env.db.transaction(async (tx) => {
      await editRow(tx, id, changes);
      return present(tx, await requireRecord(tx, id), accounts);
    });
  }

  /** Edits all these rows or none, and returns their earlier edits. With `replace`, those are not kept beneath. */
  editMany(edits: readonly RowEdit[], { replace = false }: { replace?: boolean } = {}): Promise<RowEdit[]> {
    return this.#env.db.transaction((tx) => editRows(tx, edits, replace));
  }

  /** Enters a row by hand. When the bank's row arrives, it takes over the id and the edits. */
  async add(entry: ManualEntry): Promise<StoredTransaction> {
    const account = await this.#requireAccount(entry.accountId);
    return this.#env.db.transaction(async (tx) => {
      const id = await addRow(tx, account, entry, this.#env.now());
      return present(tx, await requireRecord(tx, id), [account]);
    });
  }

  /** Removes a row that was entered by hand and that the bank has not delivered. */
  remove(id: string): Promise<void> {
    return this.#env.db.transaction((tx) => removeRow(tx, id));
  }

  /** An account without a currency is in the default one. */
  async #findAccounts(selector: AccountSelector = {}): Promise<Account[]> {
    const { db, currency } = this.#env;
    const accounts = (await selectAccounts(db))
      .filter((account) => matchesSelector(account, selector))
      .map(publicAccount);
    return accounts.map((account) => (account.currency || !currency ? account : { ...account, currency }));
  }

  async #requireAccount(accountId: string): Promise<Account> {
    const account = (await this.#findAccounts()).find(({ id }) => id === accountId);
    if (account) return account;
    throw new BankingError("no-such-account", `There is no account with the id ${quote(accountId)}.`);
  }

  async #readEach<Result>(
    selector: AccountSelector | undefined,
    read: (tx: Queryable, account: Account) => Promise<Result>,
  ): Promise<Result[]> {
    const accounts = await this.#findAccounts(selector);
    return this.#env.db.snapshot((tx) => inTurn(tx, accounts, read));
  }
}

async function inTurn<Result>(
  tx: Queryable,
  accounts: readonly Account[],
  work: (tx: Queryable, account: Account) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const account of accounts) results.push(await work(tx, account));
  return results;
}
