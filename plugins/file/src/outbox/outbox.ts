import { stat } from "node:fs/promises";
import { join } from "node:path";
import {
  type Account,
  accountKeys,
  accountLabel,
  BankingError,
  type Capability,
  type ErrorCode,
  type Host,
  messageOf,
  type Outcome,
  type PaymentJob,
  type PaymentOrder,
  type PreparedOrder,
  removeDeadDrafts,
  type Settings,
  saveFile,
} from "@banking-tool/sdk";
import { checkOrder, NAME_LENGTH, type OrderRequest, PURPOSE_LENGTH, writeDocument } from "@banking-tool/sepa";

const LIMITS = {
  batchSize: 100_000,
  nameLength: NAME_LENGTH,
  purposeLength: PURPOSE_LENGTH,
  dated: true,
  recurring: false,
  instant: true,
  creditorReference: true,
  severalDates: true,
};
// After these it is certain that no link was made. After others, such as EIO on a network drive, it is not.
const REFUSALS = new Set(["EACCES", "EDQUOT", "ENOENT", "ENOSPC", "ENOSYS", "ENOTSUP", "EPERM", "EROFS"]);

/** A folder of SEPA files for the user to upload. An order's file appears at most once for each sending. */
export class Outbox {
  readonly #folder: string;
  readonly #settings: Settings;
  readonly #host: Host;

  constructor(settings: Settings, host: Host) {
    this.#settings = settings;
    this.#host = host;
    this.#folder = String(settings.outbox ?? "");
  }

  capability(account: Account): Capability {
    const reason = this.#obstacle(account);
    return { available: reason === undefined, reason, limits: LIMITS };
  }

  prepare(request: OrderRequest): PreparedOrder {
    const checked = checkOrder(request, this.#host.today());
    const { order, problems, notes } = checked;
    if (problems.length > 0) return { order, problems, notes };
    const format = request.type === "transfer" ? this.#settings.transferFormat : this.#settings.debitFormat;
    return { order, problems, notes, preview: writeDocument(request.type, checked, String(format), this.#host.now()) };
  }

  /** Throws only what `markSending` throws, and then nothing was handed over. */
  async send(job: PaymentJob): Promise<Outcome> {
    const obstacle = this.#obstacle(job.account);
    if (obstacle) return notSent("outbox-unavailable", obstacle);
    // Checked again, since the order's date may have passed while it waited.
    const { preview, problems } = this.prepare(job);
    if (!preview) {
      const reasons = problems.map((problem) => problem.message).join(" ");
      return notSent("order-outdated", `The order can no longer be sent as it is. ${reasons} Enter it anew.`);
    }
    return this.#handOver(job, preview);
  }

  /** The order's file, if it is in the outbox. */
  async locate({ reference }: PaymentOrder): Promise<string | undefined> {
    const path = pathOf(this.#folder, reference);
    return this.#folder && (await isPresent(path)) ? path : undefined;
  }

  /** Never writes. A file that is there was handed over; one that is not may have been uploaded and removed. */
  async poll({ order, status }: PaymentJob): Promise<Outcome> {
    const path = pathOf(this.#folder, order.reference);
    if (this.#folder) removeDeadDrafts(this.#folder);
    if (await this.locate(order)) return { status: "pending", message: `${path} is in the outbox.` };
    if (status === "pending") return { status: "pending" };
    return unknown(`${path} is not in the outbox, but may have been written and taken from it.`);
  }

  async #handOver(job: PaymentJob, document: string): Promise<Outcome> {
    const path = pathOf(this.#folder, job.order.reference);
    let stage = "writing" as "writing" | "marking" | "publishing";
    const beforePublish = async (): Promise<void> => {
      stage = "marking";
      await this.#host.markSending(job);
      stage = "publishing";
    };
    try {
      await saveFile(path, document, { overwrite: false, beforePublish });
      return { status: "pending", message: `Written to ${path}. Upload it to the bank, once.` };
    } catch (failure) {
      if (stage === "marking") throw failure;
      const error = (failure as Error).cause ?? failure;
      if (stage === "writing") return this.#unwritable(error);
      const code = (error as NodeJS.ErrnoException).code ?? "";
      if (code === "EEXIST") return { status: "pending", message: `${path} was there already, and is left as it is.` };
      return REFUSALS.has(code) ? this.#unwritable(error) : unknown(`Writing ${path} failed (${messageOf(error)}).`);
    }
  }

  #obstacle(account: Account): string | undefined {
    if (!this.#folder) return "The user has no outbox. Name one with `banking-tool user edit NAME --outbox DIR`.";
    if (this.#folder === this.#settings.inbox) return "The outbox must be another folder than the inbox.";
    const missing = [!accountKeys(account).iban && "--iban IBAN", !account.owner && "--owner NAME"].filter(Boolean);
    if (missing.length === 0) return undefined;
    const command = `banking-tool account edit --account ${accountLabel(account)} ${missing.join(" ")}`;
    return `SEPA files need the account's IBAN and owner. Add what is missing with \`${command}\`.`;
  }

  #unwritable(cause: unknown): Outcome {
    const advice = "It must exist, be writable, and lie on a file system with hard links. Nothing was sent.";
    // The system's message ends with the name of a hidden draft, which means nothing to the user.
    const reason = messageOf(cause).replace(/, \w+ '.*/s, "");
    return notSent("outbox-unwritable", `The outbox ${this.#folder} cannot be written (${reason}). ${advice}`);
  }
}

/** Where the order's file lies. Every attempt uses the same name. */
function pathOf(folder: string, reference: string): string {
  return join(folder, `${reference}.xml`);
}

function isPresent(path: string): Promise<boolean> {
  return stat(path).then(
    (stats) => stats.isFile(),
    () => false,
  );
}

function notSent(code: ErrorCode, message: string): Outcome {
  return { status: "not-sent", error: new BankingError(code, message) };
}

function unknown(reason: string): Outcome {
  const advice = "Look for the payment at the bank, then say what you found with `banking-tool jobs resolve`.";
  return { status: "unknown", error: new BankingError("payment-unknown", `${reason} ${advice}`) };
}
