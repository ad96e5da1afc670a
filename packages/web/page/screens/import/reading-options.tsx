import type { Answers } from "@banking-tool/client";
import type { FileChoices } from "@banking-tool/web";
import type { VNode } from "preact";
import { type Choices, Field, Form, Select, type Values } from "../../parts/forms.tsx";

const COLUMNS = {
  date: "Date",
  amount: "Amount",
  debit: "Money out",
  credit: "Money in",
  payee: "Payee",
  purpose: "Purpose",
  balance: "Balance",
};

const DETECTED = ["", "As detected"] as const;
const DATE_ORDERS: Choices = [DETECTED, ["dmy", "Day first"], ["mdy", "Month first"], ["ymd", "Year first"]];
const SIGNS: Choices = [DETECTED, ["false", "As written"], ["true", "The opposite"]];
const MARKS: Choices = [DETECTED, ["point", "Point: 12.50"], ["comma", "Comma: 12,50"]];

interface Props {
  choices: FileChoices;
  onChange(changes: Partial<FileChoices>): Promise<void>;
}

/** Overrules what was detected or answered. */
export function ReadingOptions({ choices: { answers, account, currency }, onChange }: Props): VNode {
  function apply(values: Values): Promise<void> {
    const others = Object.entries(answers.columns ?? {}).filter(([field]) => !(field in COLUMNS));
    const columns = [
      ...others,
      ...Object.keys(COLUMNS).flatMap((field) => (values[field] ? [[field, values[field]]] : [])),
    ];
    return onChange({
      account: values.account,
      currency: values.currency,
      answers: {
        ...answers,
        dateOrder: values.dateOrder as Answers["dateOrder"],
        decimal: values.decimal as Answers["decimal"],
        invert: values.invert ? values.invert === "true" : undefined,
        columns: columns.length > 0 ? Object.fromEntries(columns) : undefined,
      },
    });
  }
  return (
    <details>
      <summary>Read it differently</summary>
      <Form submit="Read again" keepsScreen onSubmit={apply}>
        <Field label="Account" name="account" initial={account} placeholder="As the file says" />
        <Field label="Currency" name="currency" initial={currency} placeholder="As the file says" />
        <Select label="Dates" name="dateOrder" initial={answers.dateOrder} choices={DATE_ORDERS} />
        <Select label="Signs" name="invert" initial={answers.invert?.toString()} choices={SIGNS} />
        <Select label="Decimal mark" name="decimal" initial={answers.decimal} choices={MARKS} />
        {Object.entries(COLUMNS).map(([field, label]) => (
          <Field
            key={field}
            label={`${label} column`}
            name={field}
            initial={answers.columns?.[field]}
            placeholder="Its title or number"
          />
        ))}
      </Form>
    </details>
  );
}
