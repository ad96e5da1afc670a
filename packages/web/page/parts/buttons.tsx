import type { ComponentChildren, VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { useAction } from "../loading.ts";
import { Dialog, ShowFailure } from "./dialog.tsx";
import { Form } from "./forms.tsx";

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

interface AskingProps extends ButtonProps {
  question: string;
  consequence: string;
  confirm: string;
}

/** For what cannot be undone. */
export function AskingButton({ question, consequence, confirm, run, kind, label, children }: AskingProps): VNode {
  const [isAsking, setAsking] = useState(false);
  const close = (): void => setAsking(false);
  async function proceed(): Promise<void> {
    await run();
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
          </Form>
        </Dialog>
      )}
    </>
  );
}
