import type { Amount, Day, Form as EntryForm, FormField, StoredTransaction } from "@banking-tool/client";
import type { VNode } from "preact";
import { addressOf } from "../address.ts";
import { formatMoney, readAmount, typedForm } from "../amounts.ts";
import { call } from "../connection.ts";
import { useLoad } from "../loading.ts";
import { CategoryField } from "../parts/category-field.tsx";
import { AccountSelect, type Choices, Field, Form, Select, type Values } from "../parts/forms.tsx";
import { Card, Screen } from "../parts/layout.tsx";
import { Link } from "../parts/links.tsx";
import { Loaded } from "../parts/states.tsx";
import { tell } from "../parts/toasts.tsx";
import { useSetup } from "../setup.ts";
import { sentence, titleOf, today } from "../wording.ts";

const DIRECTIONS: Choices = [
  ["out", "Money out"],
  ["in", "Money in"],
];

export function Entry(): VNode {
  const { accounts, home } = useSetup();
  const addAccount = (
    <Link class="button" to={addressOf("/banks", { tab: "accounts", account: "new" })}>
      Add an account
    </Link>
  );
  return (
    <Screen title="Add entry" actions={addAccount}>
      {accounts.length > 0 ? <ByHand /> : <p class="lead">An entry needs an account, such as your wallet.</p>}
      <Loaded load={useLoad("forms")}>
        {(forms) =>
          forms.length > 0 ? (
            forms.map((form) => <OwnForm key={form.name} form={form} />)
          ) : (
            <p class="muted">
              For what you enter often, describe your own forms in forms.yaml in {home}. They show here.
            </p>
          )
        }
      </Loaded>
    </Screen>
  );
}

function added(row: StoredTransaction, form: HTMLFormElement): void {
  for (const input of form.querySelectorAll("input")) if (input.type !== "date") input.value = input.defaultValue;
  tell(`Added ${formatMoney(row.amount, row.currency)}, ${titleOf(row)}.`, () => call("removeRow", { id: row.id }));
}

function ByHand(): VNode {
  async function add(values: Values, form: HTMLFormElement): Promise<void> {
    const { account = "", date, direction, payee = "", category, note } = values;
    const size = readAmount(values.amount ?? "");
    if (size.startsWith("-")) throw new Error("Write the amount without a sign, and choose its direction.");
    const amount = (direction === "out" ? `-${size}` : size) as Amount;
    added(await call("addRow", { accountId: account, date: date as Day, amount, payee, category, note }), form);
  }
  return (
    <Card title="By hand">
      <p class="muted">
        For cash, or a cheque that the bank has yet to book. When the bank’s row comes, the two become one.
      </p>
      <Form submit="Add" onSubmit={add}>
        <AccountSelect />
        <Field label="Date" name="date" type="date" required initial={today()} />
        <Select label="Direction" name="direction" choices={DIRECTIONS} />
        <Field label="Amount" name="amount" required />
        <Field label="Payee" name="payee" required />
        <CategoryField />
        <Field label="Note" name="note" />
      </Form>
    </Card>
  );
}

function OwnForm({ form: { name, title, fields } }: { form: EntryForm }): VNode {
  async function add(typed: Values, form: HTMLFormElement): Promise<void> {
    const values = fields.map(({ name: field, type, choices }) => {
      const text = typed[field];
      return [field, text && type === "number" && !choices ? readAmount(text) : text];
    });
    added(await call("fillForm", { name, values: Object.fromEntries(values) }), form);
  }
  return (
    <Card title={title ?? sentence(name)}>
      <Form submit="Add" onSubmit={add}>
        {fields.map((field) => (
          <OwnField key={field.name} field={field} />
        ))}
      </Form>
    </Card>
  );
}

function OwnField({ field: { name, label, type, choices, default: usual } }: { field: FormField }): VNode {
  const { accounts } = useSetup();
  const common = { name, label: sentence(label), required: usual === undefined };
  if (choices) return <Select {...common} initial={usual} choices={choices.map((choice) => [choice, choice])} />;
  if (type === "date") return <Field {...common} type="date" hint={usual && `Empty for ${usual}.`} />;
  const numbers =
    type === "account" ? accounts.flatMap(({ accountNumber, iban }) => accountNumber ?? iban ?? []) : undefined;
  return <Field {...common} initial={usual && type === "number" ? typedForm(usual) : usual} suggestions={numbers} />;
}
