import type { AccountType, KnownAccount } from "@banking-tool/client";
import type { Login, ProviderInfo } from "@banking-tool/web";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { AskingButton } from "../../parts/buttons.tsx";
import { Dialog } from "../../parts/dialog.tsx";
import { AccountSelect, Field, Form, Select, type Values } from "../../parts/forms.tsx";
import { Loaded } from "../../parts/states.tsx";
import { tell } from "../../parts/toasts.tsx";
import { useSetup } from "../../setup.ts";
import { accountName, fullAccountName } from "../../wording.ts";
import { MergeButton } from "./merge-button.tsx";
import { SettingField, settingsIn } from "./setting-field.tsx";

const TYPES: Record<AccountType, string> = {
  checking: "Checking",
  savings: "Savings",
  creditcard: "Credit card",
  creditline: "Credit line",
  moneymarket: "Money market",
  investment: "Investments",
  loan: "Loan",
  cash: "Cash",
};

const DETAILS = ["name", "currency", "type", "iban", "owner", "user"] as const;

interface Props {
  /** Without one, a new one is added. */
  account?: KnownAccount;
  onClose(): void;
}

export function AccountDialog({ account, onClose }: Props): VNode {
  const providers = useLoad("providers");
  const logins = useLoad("logins", undefined, providers);
  return (
    <Dialog title={account ? fullAccountName(account) : "Add an account"} onClose={onClose}>
      <Loaded load={logins}>
        {(all) => <AccountForm account={account} logins={all} providers={providers.data ?? []} onClose={onClose} />}
      </Loaded>
      {account && <MergeOrRemove account={account} />}
    </Dialog>
  );
}

function AccountForm(props: Props & { logins: Login[]; providers: readonly ProviderInfo[] }): VNode {
  const { account, logins, providers, onClose } = props;
  const { defaultCurrency } = useSetup();
  const [user, setUser] = useState(account?.user ?? "");
  const login = logins.find(({ name }) => name === user);
  const specs = providers.find(({ name }) => name === login?.provider)?.accountSettings ?? [];
  const isMoved = account?.user !== undefined && account.user !== user;

  async function save(values: Values): Promise<void> {
    // An empty text clears a field.
    const changed = DETAILS.filter((field) => values[field] !== account?.[field]);
    const details = Object.fromEntries(changed.map((field) => [field, values[field] ?? ""]));
    const changes = { ...details, settings: settingsIn(values, specs) };
    if (account) await call("editAccount", { id: account.id, changes });
    else await call("addAccount", { ...changes, name: values.name ?? "" });
    tell(account ? "The account is saved." : "The account is added.");
    onClose();
  }

  return (
    <Form submit="Save" onSubmit={save} onCancel={onClose}>
      <Field
        label="Name"
        name="name"
        required={!account}
        initial={account?.name}
        placeholder={account ? accountName(account) : "Wallet"}
      />
      <Field
        label="Currency"
        name="currency"
        required={!account}
        initial={account ? account.currency : defaultCurrency}
      />
      <Select
        label="Type"
        name="type"
        initial={account?.type}
        choices={[["", "Not known"], ...Object.entries(TYPES)]}
      />
      <Select
        label="Login"
        name="user"
        value={user}
        onChange={setUser}
        choices={[["", "None"], ...logins.map(({ name }) => [name, name] as const)]}
        hint={isMoved ? "Saving cancels the account’s waiting jobs." : "It fetches and pays for this account."}
      />
      <Field label="IBAN" name="iban" initial={account?.iban} hint="SEPA payments need it." />
      <Field label="Owner" name="owner" initial={account?.owner} hint="As the bank knows the holder." />
      {specs.map((spec) => (
        <SettingField key={user + spec.name} spec={spec} settings={isMoved ? {} : (account?.settings ?? {})} />
      ))}
    </Form>
  );
}

function MergeOrRemove({ account }: { account: KnownAccount }): VNode {
  const { id } = account;
  const others = useSetup().accounts.filter((other) => other.id !== id);
  const [into, setInto] = useState("");
  return (
    <details>
      <summary>Merge or remove it</summary>
      <div class="form">
        {others.length > 0 && (
          <div class="fields">
            <AccountSelect label="It is the same account as" any="No other" among={others} onChange={setInto} />
          </div>
        )}
        <div class="actions">
          {into && <MergeButton from={id} into={into} />}
          <AskingButton
            question={`Remove ${fullAccountName(account)}?`}
            consequence="Its waiting jobs are cancelled. This cannot be undone."
            confirm="Remove the account"
            overruling={{
              "has-history": "Delete its transactions too, and forget which payments it has made",
              "has-payments": "Forget which payments it has made",
            }}
            run={(force) => call("removeAccount", { id, force })}
          >
            Remove
          </AskingButton>
        </div>
      </div>
    </details>
  );
}
