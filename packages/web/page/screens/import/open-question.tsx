import type { OpenQuestion } from "@banking-tool/client";
import type { FileReply } from "@banking-tool/web";
import type { VNode } from "preact";
import { ActionButton } from "../../parts/buttons.tsx";
import { Field, Form } from "../../parts/forms.tsx";
import { sentence } from "../../wording.ts";

type Choice = OpenQuestion["choices"][number];

/** The column, from 0, that a choice names by its title or number. */
function columnOf({ answers }: Choice, header: string[]): number {
  const [reference, ...more] = Object.values(answers.columns ?? {});
  if (reference === undefined || more.length > 0) return -1;
  return /^\d+$/.test(reference) ? Number(reference) - 1 : header.findIndex((title) => title.trim() === reference);
}

interface Props {
  question: OpenQuestion;
  onReply(reply: FileReply): Promise<void>;
}

/** Where the answer is a column, its button stands on top of it. */
export function OpenQuestionForm({ question, onReply }: Props): VNode {
  const { text, rows, choices, typed } = question;
  const places = choices.map((choice) => columnOf(choice, rows[0] ?? []));
  const isPointing = choices.length > 0 && !places.includes(-1) && new Set(places).size === places.length;
  const columns = Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, (_, index) => index);
  const button = ({ label, answers }: Choice, caption: string): VNode => (
    <ActionButton key={label} label={isPointing ? `${caption}: ${label}` : undefined} run={() => onReply({ answers })}>
      {caption}
    </ActionButton>
  );
  return (
    <>
      <h3>{text}</h3>
      {rows.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and must do so by keyboard too.
        <section class="sheet" tabIndex={0} aria-label="The file’s first rows">
          <table>
            <thead>
              <tr>
                {columns.map((column) => {
                  const choice = isPointing && choices[places.indexOf(column)];
                  return (
                    <th key={column} scope="col">
                      {choice ? button(choice, "This column") : column + 1}
                    </th>
                  );
                })}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, line) => (
                <tr key={line}>
                  {columns.map((column) => (
                    <td key={column} class={places.includes(column) ? "offered" : undefined}>
                      {row[column]}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </section>
      )}
      {typed ? (
        <Form submit="Continue" keepsScreen onSubmit={({ value = "" }) => onReply({ question, typed: value })}>
          <Field label={typed.kind === "year" ? "Year" : "Currency code"} name="value" required />
        </Form>
      ) : (
        !isPointing && <div class="actions">{choices.map((choice) => button(choice, sentence(choice.label)))}</div>
      )}
    </>
  );
}
