import type { Failure } from "@banking-tool/web";
import type { ComponentChildren, VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { CallError } from "../connection.ts";
import { useAction } from "../loading.ts";
import { Dialog, ShowFailure } from "./dialog.tsx";
import { Checkbox, Form, type Values } from "./forms.tsx";

interface ButtonProps {
  run(): unknown;
  kind?: "primary" | "quiet";
  /** For a button that is one of many with the same text. */
  label?: string;
  children: ComponentChildren;
}

/** A button that changes something, shows that it is at work, and says why it failed. */
export function ActionButton({ run, kind, label, children }: ButtonProps): VNode {
  const action = useAction();
  const showFailure = useContext(ShowFailure);
  async function work(): Promise<void> {
    showFailure("");
    try {
      await run();
    } catch (error) {
      showFailure((error as Error).message);
    }
  }
  return (
    <button type="button" class={kind} aria-label={label} aria-busy={action.isBusy} onClick={() => action.run(work)}>
      {children}
    </button>
  );
}

interface AskingProps extends Omit<ButtonProps, "run"> {
  run(force: boolean): unknown;
  question: string;
  consequence: string;
  confirm: string;
  /** By a refusal's code, what a person must vouch for to overrule it. It is offered only after that refusal. */
  overruling?: Partial<Record<Failure["code"], string>>;
}

/** For what cannot be undone. */
export function AskingButton(props: AskingProps): VNode {
  const { question, consequence, confirm, overruling, run, kind, label, children } = props;
  const [isAsking, setAsking] = useState(false);
  const [vow, setVow] = useState<string>();
  function close(): void {
    setAsking(false);
    setVow(undefined);
  }
  async function proceed({ force }: Values): Promise<void> {
    try {
      await run(Boolean(force));
    } catch (error) {
      setVow(error instanceof CallError ? overruling?.[error.failure.code] : undefined);
      throw error;
    }
    close();
  }
  return (
    <>
      <button type="button" class={kind} aria-label={label} onClick={() => setAsking(true)}>
        {children}
      </button>
      {isAsking && (
        <Dialog title={question} onClose={close}>
          <Form submit={confirm} onSubmit={proceed} onCancel={close}>
            <p class="whole">{consequence}</p>
            {vow && (
              <Checkbox key={vow} name="force">
                {vow}
              </Checkbox>
            )}
          </Form>
        </Dialog>
      )}
    </>
  );
}
