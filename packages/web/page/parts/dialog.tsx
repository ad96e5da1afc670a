import { type ComponentChildren, createContext, type VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon } from "./icons.tsx";
import { Warnings } from "./states.tsx";
import { warn } from "./toasts.tsx";

/** Where a button's failure is shown: in its dialog, since that covers all else. */
export const ShowFailure = createContext<(message: string) => void>(warn);

interface DialogProps {
  title: string;
  /** Without it, the dialog stays until its question is settled. */
  onClose?(): void;
  children: ComponentChildren;
}

export function Dialog({ title, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [failure, setFailure] = useState("");
  const id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    const element = dialog.current;
    element?.showModal();
    // Never a button, so that one Enter too many neither agrees to a bank's question nor cancels it.
    (element?.querySelector<HTMLElement>("input, select") ?? element?.querySelector("h2"))?.focus();
    return () => {
      element?.close();
      opener?.focus();
    };
  }, []);
  function closed(): void {
    if (!dialog.current?.isConnected) return;
    if (onClose) onClose();
    else dialog.current.showModal();
  }
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={closed}>
      <div class="card-head">
        <h2 id={id} tabIndex={-1}>
          {title}
        </h2>
        {onClose && (
          <button type="button" class="quiet" aria-label="Close" onClick={onClose}>
            <Icon name="close" />
          </button>
        )}
      </div>
      <ShowFailure.Provider value={setFailure}>{children}</ShowFailure.Provider>
      <Warnings tone="bad" texts={failure ? [failure] : []} />
    </dialog>
  );
}
