import type { FoundRow, NewRule, RuleHit } from "@banking-tool/client";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { CategoryField } from "../../parts/category-field.tsx";
import { Dialog } from "../../parts/dialog.tsx";
import { Field, Form, Select } from "../../parts/forms.tsx";
import { rowColumns } from "../../parts/row-columns.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { tell } from "../../parts/toasts.tsx";
import { count } from "../../wording.ts";

const PAUSE_MS = 400;

type SimpleRule = NewRule & { category: string };

export function RuleDialog({ found, onClose, onSaved }: { found: FoundRow; onClose(): void; onSaved(): void }): VNode {
  const suggestion = useLoad("suggestRule", { row: found.original });
  return (
    <Dialog title="Make a rule" onClose={onClose}>
      <Loaded load={suggestion}>
        {(match) => (
          <RuleForm initial={{ ...match, category: found.row.category ?? "" }} onClose={onClose} onSaved={onSaved} />
        )}
      </Loaded>
    </Dialog>
  );
}

function RuleForm({ initial, onClose, onSaved }: { initial: SimpleRule; onClose(): void; onSaved(): void }): VNode {
  const [rule, setRule] = useState(initial);
  const [previewed, setPreviewed] = useState(initial);
  useEffect(() => {
    const timer = setTimeout(() => setPreviewed(rule), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [rule]);
  const change = (name: keyof SimpleRule) => (value: string) => setRule({ ...rule, [name]: value.trim() });
  async function save(): Promise<void> {
    await call("saveRule", rule);
    tell("The rule is saved in rules.yaml.");
    onSaved();
  }
  return (
    <Form submit="Save the rule" onSubmit={save} onCancel={onClose}>
      <Select
        label="When the"
        initial={initial.field}
        onChange={change("field")}
        choices={[
          ["payee", "payee"],
          ["purpose", "purpose"],
        ]}
      />
      <Field label="contains" initial={initial.text} required onChange={change("text")} />
      <CategoryField
        label="give it the category"
        initial={initial.category}
        required
        whole
        onChange={change("category")}
      />
      <div class="whole">{previewed.text && <Hits rule={previewed} />}</div>
    </Form>
  );
}

function Hits({ rule }: { rule: SimpleRule }): VNode {
  // Which rows it hits does not depend on the category.
  const preview = useLoad("previewRule", { ...rule, category: "Preview" });
  return (
    <Loaded load={preview}>
      {({ count: all, overruled, hits }) => (
        <>
          <p role="status">
            <strong>It would hit {count(all, "transaction")}.</strong>
            {overruled > 0 && ` Your own category stays on ${overruled} of them.`}
          </p>
          {all > 0 && (
            <Table label="The newest of them" rows={hits} columns={rowColumns((hit: RuleHit) => hit.before)} />
          )}
        </>
      )}
    </Loaded>
  );
}
