import type { KnownAccount } from "@banking-tool/client";
import type { ComponentChildren, Ref, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { useAction } from "../loading.ts";
import { useSetup } from "../setup.ts";
import { fullAccountName } from "../wording.ts";
import { Icon } from "./icons.tsx";
import { Problem } from "./states.tsx";
import { warn } from "./toasts.tsx";

/** By the controls' names. What was left empty is absent. */
export type Values = Record<string, string | undefined>;

export function valuesOf(form: HTMLFormElement): Values {
  const isSecret = (name: string): boolean => (form.elements.namedItem(name) as HTMLInputElement).type === "password";
  const entries = [...new FormData(form)].map(([name, value]) => [name, isSecret(name) ? value : String(value).trim()]);
  return Object.fromEntries(entries.filter(([, value]) => value !== ""));
}

interface FormProps {
  submit: string;
  onSubmit(values: Values, form: HTMLFormElement): unknown;
  onCancel?(): void;
  /** More buttons. */
  extra?: ComponentChildren;
  keepsScreen?: boolean;
  children?: ComponentChildren;
}

export function Form({ submit, onSubmit, onCancel, extra, keepsScreen, children }: FormProps): VNode {
  const action = useAction({ keepsScreen });
  function send(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
    const form = event.currentTarget as HTMLFormElement;
    void action.run(() => onSubmit(valuesOf(form), form));
  }
  return (
    <form class="form" onSubmit={send}>
      <div class="fields">{children}</div>
      <Problem error={action.error} />
      <div class="actions">
        <button type="submit" class="primary" aria-busy={action.isBusy}>
          {submit}
        </button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
        {extra}
      </div>
    </form>
  );
}

interface Labelled {
  label: string;
  name?: string;
  hint?: string;
  required?: boolean;
  /** Takes a whole row of its form. */
  whole?: boolean;
  /** What it starts with. */
  initial?: string;
  /** What it shows, for a control that follows something else. */
  value?: string;
  onChange?(value: string): void;
}

function Labelling({ id, label, hint, whole, children }: Labelled & { id: string; children: VNode }): VNode {
  return (
    <div class={whole ? "field whole" : "field"}>
      <label for={id}>{label}</label>
      {children}
      {hint && (
        <span class="hint" id={`${id}-hint`}>
          {hint}
        </span>
      )}
    </div>
  );
}

interface FieldProps extends Labelled {
  type?: "text" | "date" | "password" | "search";
  placeholder?: string;
  /** Texts, or texts with what each stands for. */
  suggestions?: readonly (string | Choices[number])[];
  inputRef?: Ref<HTMLInputElement>;
}

export function Field(props: FieldProps): VNode {
  const { name, hint, required, initial, onChange, type = "text", placeholder, suggestions, inputRef } = props;
  const id = useId();
  return (
    <Labelling {...props} id={id}>
      <span class="control">
        <input
          {...{ id, name, required, placeholder, type: type as "text" }}
          {...(props.value === undefined ? { defaultValue: initial } : { value: props.value })}
          ref={inputRef}
          list={suggestions && `${id}-list`}
          autocomplete="off"
          spellcheck={false}
          aria-describedby={hint && `${id}-hint`}
          onInput={(event) => onChange?.(event.currentTarget.value)}
        />
        {suggestions && (
          <datalist id={`${id}-list`}>
            {suggestions.map((each) => {
              const [text, meaning] = typeof each === "string" ? [each] : each;
              return <option key={text} value={text} label={meaning} />;
            })}
          </datalist>
        )}
      </span>
    </Labelling>
  );
}

export type Choices = readonly (readonly [value: string, label: string])[];

export function Select(props: Labelled & { choices: Choices }): VNode {
  const { name, hint, required, initial, onChange, choices } = props;
  const id = useId();
  const [chosen, setChosen] = useState(initial);
  function change(value: string): void {
    setChosen(value);
    onChange?.(value);
  }
  return (
    <Labelling {...props} id={id}>
      <select
        {...{ id, name, required }}
        value={props.value ?? chosen ?? choices[0]?.[0]}
        aria-describedby={hint && `${id}-hint`}
        onChange={(event) => change(event.currentTarget.value)}
      >
        {choices.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </Labelling>
  );
}

/** `any` names the choice of none in particular. */
export function AccountSelect(props: Partial<Labelled> & { any?: string; among?: KnownAccount[] }): VNode {
  const { accounts } = useSetup();
  const choices = (props.among ?? accounts).map((account) => [account.id, fullAccountName(account)] as const);
  return (
    <Select label="Account" name="account" {...props} choices={props.any ? [["", props.any], ...choices] : choices} />
  );
}

interface CheckboxProps {
  name: string;
  initial?: boolean;
  children: ComponentChildren;
}

export function Checkbox({ name, initial, children }: CheckboxProps): VNode {
  return (
    <label class="checkbox whole">
      <input type="checkbox" name={name} defaultChecked={initial} /> <span>{children}</span>
    </label>
  );
}

interface FileDropProps {
  label: string;
  hint: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}

export function FileDrop({ label, hint, multiple, onFiles }: FileDropProps): VNode {
  const { fileLimit } = useSetup();
  const [isOver, setOver] = useState(false);
  function take(input: HTMLInputElement): void {
    const files = [...(input.files ?? [])];
    const limit = `the limit of ${fileLimit / 2 ** 20} MB`;
    warn(...files.flatMap(({ name, size }) => (size > fileLimit ? `${name} is larger than ${limit}.` : [])));
    onFiles(files.filter(({ size }) => size <= fileLimit));
    input.value = "";
  }
  // The input covers the whole area, so the browser itself takes a click, a key or a drop.
  return (
    <label class={isOver ? "drop whole over" : "drop whole"}>
      <input
        type="file"
        multiple={multiple}
        onChange={(event) => take(event.currentTarget)}
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
      />
      <span class="halo">
        <Icon name="upload" />
      </span>
      <span class="title">{label}</span>
      <span class="muted">{hint}</span>
    </label>
  );
}
