import { useLayoutEffect } from "preact/hooks";

/** By key, such as `K` or `Alt+Z`. A key alone does nothing while text is being typed. */
export function useKeys(keys: Record<string, (() => unknown) | undefined>): void {
  useLayoutEffect(() => {
    function press(event: KeyboardEvent): void {
      if (event.ctrlKey || event.metaKey || event.repeat || document.querySelector("dialog[open]")) return;
      if (!event.altKey && event.target instanceof HTMLInputElement) return;
      // The letter as printed on the key, but with Alt a Mac gives another character.
      const letter = /^\w$/.test(event.key) ? event.key : event.code.replace(/^Key|^Digit/, "");
      const act = keys[`${event.altKey ? "Alt+" : ""}${letter.toUpperCase()}`];
      if (!act) return;
      event.preventDefault();
      act();
    }
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  });
}
