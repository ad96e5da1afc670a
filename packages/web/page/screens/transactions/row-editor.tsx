import type { FoundRow, RowChanges, SplitPart } from "@banking-tool/client";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { readAmount, typedForm } from "../../amounts.ts";
import { call } from "../../connection.ts";
import { ActionButton, AskingButton } from "../../parts/buttons.tsx";
import { CategoryField } from "../../parts/category-field.tsx";
import { Field, Form, type Values } from "../../parts/forms.tsx";
import { tell } from "../../parts/toasts.tsx";
import { saveChanges, tagsIn } from "./edits.ts";
import { RuleDialog } from "./rule-dialog.tsx";
import { WhyDialog } from "./why-dialog.tsx";

interface TypedPart {
  category: string;
  size: string;
}

const NO_PART: TypedPart = { category: "", size: "" };

function partOf({ category, size }: TypedPart): SplitPart {
  if (size === "") return { category };
  return /[%/]/.test(size) ? { category, share: size.replace(",", ".") } : { category, amount: readAmount(size) };
}

export function RowEditor({ found, onClose }: { found: FoundRow; onClose(): void }): VNode {
  const { row, transfer } = found;
  const id = row.id ?? "";
  const splits = (row.items ?? []).flatMap(({ category, amount }) =>
    category ? { category, size: typedForm(amount) } : [],
  );
  const [parts, setParts] = useState<TypedPart[]>(splits);
  const [dialog, setDialog] = useState<"rule" | "why">();
  const first = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    first.current?.focus();
    return () => {
      // A search that is being typed closes the editor too, and keeps the focus.
      if (!document.activeElement?.closest("search")) opener?.focus();
    };
  }, []);

  /** Only what was changed becomes an edit, so that rules still decide the rest. */
  async function save(values: Values): Promise<void> {
    const changes: RowChanges = {};
    for (const name of ["payee", "note"] as const) {
      if (values[name] !== row[name]?.replaceAll("\n", "").trim()) changes[name] = values[name] ?? null;
    }
    if (tagsIn(values.tags).join() !== (row.tags ?? []).join()) changes.tags = tagsIn(values.tags);
    const typed = parts
      .map((_, index) => ({ category: values[`category${index}`] ?? "", size: values[`size${index}`] ?? "" }))
      .filter(({ category, size }) => category || size);
    if (typed.some(({ category }) => !category)) throw new Error("Give each part a category.");
    if (typed.length > 1) {
      if (JSON.stringify(typed) !== JSON.stringify(splits)) changes.category = typed.map(partOf);
    } else {
      const category = typed[0]?.category ?? values.category;
      if (category !== row.category || splits.length > 0) changes.category = category ?? null;
    }
    await saveChanges([id], changes);
    onClose();
  }

  async function markTransfer(): Promise<void> {
    if (!transfer) return saveChanges([id], { transfer: true });
    const undo = await call("undoTransfer", { id });
    tell("It no longer counts as a transfer.", () => call("undoEdit", { undo }));
  }

  const plain = (text: string, onClick: () => void): VNode => (
    <button type="button" class="quiet" onClick={onClick}>
      {text}
    </button>
  );
  const more = (
    <>
      <span class="grow" />
      {parts.length === 0
        ? plain("Split", () => setParts([{ category: row.category ?? "", size: "" }, NO_PART]))
        : plain("Add a part", () => setParts([...parts, NO_PART]))}
      {plain("Make a rule", () => setDialog("rule"))}
      <ActionButton kind="quiet" run={markTransfer}>
        {transfer ? "Not a transfer" : "Mark as transfer"}
      </ActionButton>
      {plain("Why is it here?", () => setDialog("why"))}
    </>
  );
  return (
    <>
      <Form submit="Save" onSubmit={save} onCancel={onClose} extra={more}>
        {parts.length === 0 && <CategoryField initial={row.category} inputRef={first} />}
        <Field label="Payee" name="payee" initial={row.payee} />
        <Field label="Tags" name="tags" initial={row.tags?.join(" ")} />
        <Field label="Note" name="note" initial={row.note} />
        {parts.map(({ category, size }, index) => (
          <div key={index} class="fields whole">
            <CategoryField label={`Category of part ${index + 1}`} name={`category${index}`} initial={category} />
            <Field
              label={`Amount of part ${index + 1}`}
              name={`size${index}`}
              initial={size}
              placeholder="The rest, or an amount, 40% or 1/3"
            />
          </div>
        ))}
      </Form>
      {row.manual && (
        <AskingButton
          kind="quiet"
          question="Remove this entry?"
          consequence="You entered it by hand, and the bank has not delivered it."
          confirm="Remove"
          run={() => call("removeRow", { id })}
        >
          Remove this entry
        </AskingButton>
      )}
      {dialog === "rule" && <RuleDialog found={found} onClose={() => setDialog(undefined)} onSaved={onClose} />}
      {dialog === "why" && <WhyDialog id={id} onClose={() => setDialog(undefined)} />}
    </>
  );
}
