import type { VNode } from "preact";
import { CategoryField } from "../../parts/category-field.tsx";
import { Dialog } from "../../parts/dialog.tsx";
import { Field, Form, type Values } from "../../parts/forms.tsx";
import { count } from "../../wording.ts";
import { saveChanges, tagsIn } from "./edits.ts";

export function BulkEditor({ ids, onClose, onSaved }: { ids: string[]; onClose(): void; onSaved(): void }): VNode {
  async function save({ payee, category, note, tags }: Values): Promise<void> {
    await saveChanges(ids, { payee, category, note, tags: tags ? tagsIn(tags) : undefined });
    onSaved();
    onClose();
  }
  return (
    <Dialog title={`Edit ${count(ids.length, "transaction")}`} onClose={onClose}>
      <p class="muted">What you leave empty stays as it is.</p>
      <Form submit="Save" onSubmit={save} onCancel={onClose}>
        <CategoryField />
        <Field label="Payee" name="payee" />
        <Field label="Tags" name="tags" hint="They replace the present ones." />
        <Field label="Note" name="note" />
      </Form>
    </Dialog>
  );
}
