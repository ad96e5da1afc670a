import type { Answers } from "@banking-tool/client";
import type { FileChoices } from "@banking-tool/web";
import type { VNode } from "preact";
import { useLoad } from "../../loading.ts";
import { Checkbox, type Choices, Field, Form, Select, type Values } from "../../parts/forms.tsx";

const COLUMNS = {
  date: "Date",
  amount: "Amount",
  debit: "Money out",
  credit: "Money in",
  direction: "Direction",
  payee: "Payee",
  purpose: "Purpose",
  balance: "Balance",
};

const DETECTED = ["", "As detected"] as const;
const DATE_ORDERS: Choices = [DETECTED, ["dmy", "Day first"], ["mdy", "Month first"], ["ymd", "Year first"]];
const SIGNS: Choices = [DETECTED, ["false", "As written"], ["true", "The opposite"]];
const MARKS: Choices = [DETECTED, ["point", "Point: 12.50"], ["comma", "Comma: 12,50"]];
const CHARSETS = ["utf-8", "windows-1252", "windows-1250", "windows-1251", "utf-16le"];

interface Props {
  /** For a file that is refused as it stands. */
  isOpen: boolean;
  choices: FileChoices;
  onChange(changes: Partial<FileChoices>): Promise<void>;
}

/** Overrules what was detected or answered. */
export function ReadingOptions({ isOpen, choices, onChange }: Props): VNode {
  const { answers, account, currency, importer, encoding, skipBadRows } = choices;
  const formats = (useLoad("importers").data ?? []).map((name) => [name, name.toUpperCase()] as const);
  function apply(values: Values): Promise<void> {
    const others = Object.entries(answers.columns ?? {}).filter(([field]) => !(field in COLUMNS));
    const columns = [
      ...others,
      ...Object.keys(COLUMNS).flatMap((field) => (values[field] ? [[field, values[field]]] : [])),
    ];
    return onChange({
      account: values.account,
      currency: values.currency,
      importer: values.importer,
      encoding: values.encoding,
      skipBadRows: Boolean(values.skipBadRows),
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
    <details open={isOpen}>
      <summary>Read it differently</summary>
      <Form submit="Read again" keepsScreen onSubmit={apply}>
        <Field label="Account" name="account" initial={account} placeholder="As the file says" />
        <Field label="Currency" name="currency" initial={currency} placeholder="As the file says" />
        <Select label="Format" name="importer" initial={importer} choices={[DETECTED, ...formats]} />
        <Field
          label="Character set"
          name="encoding"
          initial={encoding}
          placeholder="As detected"
          suggestions={CHARSETS}
        />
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
        <Checkbox name="skipBadRows" initial={skipBadRows}>
          Skip the rows that cannot be read
        </Checkbox>
      </Form>
    </details>
  );
}
