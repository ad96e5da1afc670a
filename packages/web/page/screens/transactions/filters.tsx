import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { setParams, useAddress } from "../../address.ts";
import { AccountSelect, Field } from "../../parts/forms.tsx";
import { Icon } from "../../parts/icons.tsx";

const PAUSE_MS = 250;

/** The filters that a report's link sets, in words. Empty where a field shows it. */
const FROM_LINKS: Record<string, (value: string) => string> = {
  categoryIs: (value) => value || "No category",
  categoryBelow: (value) => `Within ${value}`,
  payeeIs: (value) => value || "No payee",
  payee: (value) => `Payee: ${value}`,
  tag: (value) => (value ? "" : "No tag"),
  currency: (value) => value,
  counted: () => "Income and spending only",
};

const filterBy = (changes: Record<string, string | undefined>): void =>
  setParams({ ...changes, cursor: undefined }, { replace: true });

export function Filters(): VNode {
  const { params } = useAddress();
  const chips = Object.entries(FROM_LINKS).filter(([name, words]) => params[name] !== undefined && words(params[name]));
  return (
    <search>
      <div class="filters">
        <TypedFilter name="text" label="Search" type="search" placeholder="Payee, purpose or note" />
        <AccountSelect
          any="All accounts"
          value={params.account ?? ""}
          onChange={(id) => filterBy({ account: id || undefined })}
        />
        <TypedFilter name="category" label="In category" placeholder="Any" />
        <TypedFilter name="tag" label="With tag" placeholder="Any" />
        <TypedFilter name="amount" label="Of amount" placeholder="Any" />
        <TypedFilter name="from" label="From" type="date" />
        <TypedFilter name="to" label="To" type="date" />
      </div>
      <div class="actions">
        {chips.map(([name, words]) => (
          <button key={name} type="button" class="chip" onClick={() => filterBy({ [name]: undefined })}>
            <span class="unseen">Remove the filter </span>
            {words(params[name] ?? "")} <Icon name="close" />
          </button>
        ))}
        {params.categoryIs === undefined && (
          <button type="button" class="chip off" onClick={() => filterBy({ categoryIs: "", counted: "yes" })}>
            Only without a category
          </button>
        )}
      </div>
    </search>
  );
}

interface TypedProps {
  name: string;
  label: string;
  type?: "search" | "date";
  placeholder?: string;
}

/** Goes into the address after a pause in typing. */
function TypedFilter(props: TypedProps): VNode {
  const inAddress = useAddress().params[props.name] ?? "";
  const [typed, setTyped] = useState<string>();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  function change(text: string): void {
    setTyped(text);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      filterBy({ [props.name]: text || undefined });
      setTyped(undefined);
    }, PAUSE_MS);
  }
  return <Field {...props} value={typed ?? inAddress} onChange={change} />;
}
