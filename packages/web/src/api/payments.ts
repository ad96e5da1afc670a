import {
  type Banking,
  type BatchOptions,
  type Capability,
  type Due,
  orderTotals,
  type Party,
  type PaymentFields,
  type PaymentQuery,
  type PaymentRecord,
  type PaymentRequest,
  type PaymentType,
  type PreparedOrder,
  paymentFromFields,
  readDuesFile,
  readPaymentFile,
  requireOwnAccount,
  type SourceFile,
} from "@banking-tool/client";
import type { Activity } from "../activity.ts";
import { Recent } from "../recent.ts";
import { type RunSummary, summarize } from "./run-summary.ts";

const SHOWN_PAYMENTS = 500;

export interface OrderForm extends Pick<BatchOptions, "ignoreColumns"> {
  type: PaymentType;
  accountId: string;
  /** One payment, or with a file the defaults of its rows. */
  fields: PaymentFields;
  accountType?: Party["accountType"];
  instant?: boolean;
  allowRepeat?: boolean;
}

/** An order that has been checked and shown. Only `confirmOrder` queues it. */
export interface Draft {
  type: PaymentType;
  accountId: string;
  prepared: PreparedOrder;
  totals: ReturnType<typeof orderTotals>;
  /** Present once it is queued. */
  jobId?: string;
  /** Present once the run that was to send it has ended. */
  run?: RunSummary;
}

export interface PaymentCalls {
  /** By account id, for the accounts that have a login. */
  paymentAbilities(input: { type: PaymentType }): Promise<Record<string, Capability>>;
  /** Gives the draft's id. */
  draftOrder(form: OrderForm, file?: SourceFile): Promise<string>;
  draft(input: { id: string }): Promise<Draft>;
  confirmOrder(input: { id: string }): Promise<Draft>;
  /** The newest first. */
  payments(query: PaymentQuery): Promise<{ count: number; payments: PaymentRecord[] }>;
  dues(
    input: { accountId?: string; from?: string; to?: string; ignoreColumns?: string[] },
    file: SourceFile,
  ): Promise<{ dues: Due[]; warnings: string[] }>;
}

export function paymentCalls({ accounts, payments, queue }: Banking, activity: Activity): PaymentCalls {
  const drafts = new Recent<{ draft: Draft; request: PaymentRequest; sending?: Promise<Draft> }>(
    50,
    "This order is no longer open here. Look at the list of payments before you enter it again.",
  );

  async function requestOf(form: OrderForm, file?: SourceFile): Promise<[PaymentRequest, warnings: string[]]> {
    const { type, fields, instant, allowRepeat, accountType, ignoreColumns } = form;
    const account = await accounts.one({ id: form.accountId });
    // With no key, the library refuses a repeat of a recent order, such as one confirmed in another tab.
    const order = { type, account, date: fields.date, instant, allowRepeat };
    if (!file) {
      const payment = paymentFromFields(fields);
      return [{ ...order, ...payment, party: { ...payment.party, accountType } }, []];
    }
    const batch = await readPaymentFile(file, fields, { ignoreColumns });
    requireOwnAccount(batch, account);
    return [{ ...order, payments: batch.payments }, batch.warnings];
  }

  async function send(draft: Draft, request: PaymentRequest, signal: AbortSignal): Promise<Draft> {
    const { id } = await queue.enqueue(request);
    draft.jobId = id;
    draft.run = summarize(await queue.execute({ jobs: [id], signal }));
    return draft;
  }

  return {
    async paymentAbilities({ type }) {
      const abilities: Record<string, Capability> = {};
      for (const account of await accounts.find()) {
        if (!account.user) continue;
        abilities[account.id] = await queue
          .check({ type, account })
          .catch((error: Error) => ({ available: false, reason: error.message, limits: {} }));
      }
      return abilities;
    },
    async draftOrder(form, file) {
      const [request, warnings] = await requestOf(form, file);
      const preview = await queue.preview(request);
      if (!("prepared" in preview)) throw new Error("An order without a key was taken for an earlier one.");
      const prepared = { ...preview.prepared, notes: [...warnings, ...preview.prepared.notes] };
      const draft = { type: form.type, accountId: form.accountId, prepared, totals: orderTotals(prepared.order) };
      return drafts.add({ draft, request });
    },
    draft: async ({ id }) => drafts.get(id).draft,
    confirmOrder({ id }) {
      const held = drafts.get(id);
      // However often it is confirmed, a draft is queued and sent once, and every caller gets that one outcome.
      held.sending ??= activity.run("Sending the order", (signal) => send(held.draft, held.request, signal));
      return held.sending;
    },
    async payments(query) {
      const all = await payments.list(query);
      return { count: all.length, payments: query.jobId ? all : all.slice(-SHOWN_PAYMENTS).reverse() };
    },
    async dues({ accountId, from, to, ignoreColumns }, file) {
      const { payments: expected, warnings } = await readDuesFile(file, { ignoreColumns });
      return { dues: await payments.dues({ accounts: { id: accountId }, expected, from, to }), warnings };
    },
  };
}
