import { PAYMENT_STATUSES, type PaymentRecord, type PaymentStatus, writePaymentFile } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import type { Style } from "../../messages.ts";
import { jsonOption, outfileOption, type SelectorOptions, selectorOf, selectorOptions } from "../../options.ts";
import type { Column } from "../../table.ts";
import { money } from "../../wording.ts";

interface Options extends SelectorOptions {
  job?: string;
  status?: PaymentStatus[];
  csv?: boolean;
  json?: boolean;
  outfile?: string;
}

const STYLES: Partial<Record<PaymentStatus, Style>> = {
  paid: "green",
  pending: "yellow",
  unknown: "red",
  rejected: "red",
  returned: "red",
};

const COLUMNS: Column<PaymentRecord>[] = [
  { title: "Job", cell: ({ jobId }) => jobId, right: true },
  { title: "Name", cell: ({ name }) => name ?? undefined, shrinks: true },
  { title: "Account", cell: ({ party }) => party.iban ?? party.accountNumber ?? party.payeeId },
  { title: "Amount", cell: money, right: true },
  { title: "Mandate", cell: ({ mandateId }) => mandateId ?? undefined },
  { title: "Status", cell: ({ status }) => status, style: ({ status }) => STYLES[status] },
  { title: "Reason", cell: ({ reason }) => reason ?? undefined, shrinks: true },
];

export function paymentsCommand(): Command {
  const status = new Option("--status <status>", `${PAYMENT_STATUSES.join(", ")}; several with commas`);
  return defineCommand<Options>({
    usage: "payments",
    summary: "List each payment and what became of it, those in batches too",
    details: "--json adds each payment's end-to-end id and trail.",
    options: [
      new Option("--job <id>", "those of this job"),
      status.argParser((text, earlier: string[] = []) => [...earlier, ...text.split(",")]),
      new Option("--csv", "write a batch file that --from takes").conflicts("json"),
      jsonOption(),
      outfileOption(),
      ...selectorOptions(),
    ],
    examples: ["payments --job 17", "payments --job 17 --status returned,rejected --csv -o again.csv"],
    async run(session, options) {
      const { payments } = await session.banking();
      const listed = await payments.list({ accounts: selectorOf(options), jobId: options.job, status: options.status });
      if (options.csv) return session.output.write(await writePaymentFile(listed), options.outfile);
      return session.output.list(listed, COLUMNS, options);
    },
  });
}
