import type { FileChoices, FileReply, ImportPreview } from "@banking-tool/web";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../../connection.ts";
import { useAction } from "../../loading.ts";
import { ActionButton } from "../../parts/buttons.tsx";
import { Field, Form } from "../../parts/forms.tsx";
import { Card } from "../../parts/layout.tsx";
import { Problem, Skeleton, Warnings } from "../../parts/states.tsx";
import { tell } from "../../parts/toasts.tsx";
import { useSetup } from "../../setup.ts";
import { accountName, count } from "../../wording.ts";
import { OpenQuestionForm } from "./open-question.tsx";
import { Plan } from "./plan.tsx";
import { ReadingOptions } from "./reading-options.tsx";

/** The obstacles that one typed answer removes. */
const ASKED = ["account-missing", "password-needed"];

/** One file, from its dry run through its open questions to the import. */
export function FileCard({ file, others, onDone }: { file: File; others: number; onDone(): void }): VNode {
  const { accounts } = useSetup();
  const [choices, setChoices] = useState<FileChoices>({ answers: {} });
  const [preview, setPreview] = useState<ImportPreview>();
  const reading = useAction({ keepsScreen: true });
  const { plan, obstacle } = preview ?? {};
  const isRefused = obstacle !== undefined && !obstacle.question && !ASKED.includes(obstacle.code);

  async function read(changes: Partial<FileChoices>, reply?: FileReply): Promise<void> {
    const next = await call("previewImport", { ...choices, ...changes, reply }, file);
    setChoices({ ...choices, ...changes, answers: next.answers, confirmations: next.confirmations });
    setPreview(next);
  }
  useEffect(() => void reading.run(() => read({})), []);

  async function store(): Promise<void> {
    const { id, added, review } = await call("importFile", choices, file);
    const toReview = review > 0 ? `, and ${review} to review` : "";
    const news =
      added + review > 0 ? `Imported ${count(added, "new transaction")}${toReview}.` : "Imported. Nothing was new.";
    tell(news, () => call("undoImport", { id }));
    onDone();
  }

  function ask(name: "account" | "password" | "currency", field: Parameters<typeof Field>[0]): VNode {
    return (
      <Form key={name} submit="Continue" keepsScreen onSubmit={({ value }) => read({ [name]: value })}>
        <Field {...field} name="value" required />
      </Form>
    );
  }

  function whatIsOpen(): VNode | undefined {
    if (plan?.lacksCurrency) {
      return ask("currency", { label: "Which currency is it in?", placeholder: "EUR", hint: "The file does not say." });
    }
    if (!obstacle) return undefined;
    const { code, message, question } = obstacle;
    if (question)
      return <OpenQuestionForm key={question.text} question={question} onReply={(reply) => read({}, reply)} />;
    if (code === "account-missing") {
      return ask("account", {
        label: "Which account is this?",
        hint: "The file does not say. Choose one, or type a name for a new one.",
        suggestions: accounts.flatMap((account) => {
          const word = account.aliases[0] ?? account.accountNumber ?? account.iban;
          return word ? [[word, accountName(account)] as const] : [];
        }),
      });
    }
    if (code !== "password-needed") return <Warnings tone="bad" texts={[message]} />;
    const hint = choices.password ? "That password did not open it." : "It is used for this file only, and not stored.";
    return ask("password", { label: "The file’s password", type: "password", hint });
  }

  const actions = (
    <>
      {others > 0 && <span class="muted">{count(others, "more file")} waiting</span>}
      <button type="button" onClick={onDone}>
        Discard
      </button>
      {plan && !plan.lacksCurrency && (
        <ActionButton kind="primary" run={store}>
          Confirm import
        </ActionButton>
      )}
    </>
  );
  return (
    <Card title={file.name} actions={actions}>
      {reading.isBusy && <Skeleton />}
      <Problem error={reading.error} />
      {whatIsOpen()}
      {plan && <Plan plan={plan} />}
      {preview && <ReadingOptions key={JSON.stringify(choices)} isOpen={isRefused} choices={choices} onChange={read} />}
    </Card>
  );
}
