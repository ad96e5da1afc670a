import type { UncategorizedRow } from "@banking-tool/client";
import type { Step } from "@banking-tool/web";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { call } from "../../connection.ts";
import { useAction } from "../../loading.ts";
import { CategoryField, noteCategories } from "../../parts/category-field.tsx";
import { Checkbox, Form } from "../../parts/forms.tsx";
import { Card } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { rowColumns } from "../../parts/row-columns.tsx";
import { RowFacts } from "../../parts/row-facts.tsx";
import { Empty, Problem, Skeleton } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { count } from "../../wording.ts";
import { useKeys } from "./keys.ts";

export function Categorise(): VNode {
  const [step, setStep] = useState<Step>();
  const action = useAction({ keepsScreen: true });
  function show(next: Step): void {
    noteCategories(next.categories);
    setStep(next);
  }
  useEffect(() => void action.run(() => call("startCategorizing").then(show)), []);
  const move = (name: "categorizeLater" | "undoCategory") => (): unknown =>
    step && action.run(() => call(name, { round: step.round }).then(show));
  const [later, undo] = [move("categorizeLater"), move("undoCategory")];
  useKeys({ "Alt+L": later, "Alt+U": undo });
  if (!step) return action.error ? <Problem error={action.error} /> : <Skeleton />;

  const { current, left, upcoming, canUndo } = step;
  const actions = (
    <div class="actions">
      {canUndo && (
        <button type="button" onClick={undo} aria-keyshortcuts="Alt+U">
          Undo <kbd>Alt U</kbd>
        </button>
      )}
      {left > 1 && (
        <button type="button" onClick={later} aria-keyshortcuts="Alt+L">
          Later <kbd>Alt L</kbd>
        </button>
      )}
      {!current && (
        <Link class="button primary" to="/reports">
          See the reports
        </Link>
      )}
    </div>
  );
  return (
    <>
      <Problem error={action.error} />
      {current ? (
        <Card title={`${count(left, "transaction")} without a category`} actions={actions}>
          <div class="halves">
            <div class="panel marked" aria-live="polite">
              <RowFacts row={current.row} accountId={current.account.id} />
            </div>
            <Choosing key={current.row.id} round={step.round} current={current} onNext={show} />
          </div>
        </Card>
      ) : (
        <Card>
          <Empty icon="check" title="Everything has a category" action={actions} />
        </Card>
      )}
      {upcoming.length > 0 && (
        <Card title="Up next">
          <Table label="Up next" rows={upcoming} columns={rowColumns(({ row }: UncategorizedRow) => row)} />
        </Card>
      )}
    </>
  );
}

interface ChoosingProps {
  round: string;
  current: NonNullable<Step["current"]>;
  onNext(step: Step): void;
}

function Choosing({ round, current: { row, guess, rule }, onNext }: ChoosingProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);
  return (
    <Form
      submit="Save and go on"
      keepsScreen
      onSubmit={({ category = "", asRule }) =>
        call("categorize", { round, id: row.id ?? "", category, asRule: Boolean(asRule) }).then(onNext)
      }
    >
      <CategoryField
        whole
        required
        inputRef={input}
        initial={guess}
        hint={guess ? "Guessed from earlier ones. Enter takes it." : "Pick one or type a new one, then press Enter."}
      />
      {rule.text && (
        <Checkbox name="asRule">
          Always, when the {rule.field} contains “{rule.text}”
        </Checkbox>
      )}
    </Form>
  );
}
