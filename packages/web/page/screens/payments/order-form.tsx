import type { AccountType, Capability, PaymentType } from "@banking-tool/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { addressOf, setParams, useAddress } from "../../address.ts";
import { CallError, call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import {
  AccountSelect,
  Checkbox,
  type Choices,
  Field,
  FileDrop,
  Form,
  Select,
  type Values,
} from "../../parts/forms.tsx";
import { Card } from "../../parts/layout.tsx";
import { Link } from "../../parts/links.tsx";
import { Empty, Loaded, Warnings } from "../../parts/states.tsx";
import { useSetup } from "../../setup.ts";
import { fullAccountName } from "../../wording.ts";
import { LeftOutField, titlesIn } from "./left-out.tsx";
import { OrderReview } from "./order-review.tsx";

const TYPES: Choices = [
  ["transfer", "Transfers: pay them"],
  ["debitnote", "Direct debits: collect from them"],
];
const ACCOUNT_TYPES: Choices = [
  ["", "Checking"],
  ["savings", "Savings"],
  ["creditcard", "Credit card"],
];

export function NewOrder({ isBatch }: { isBatch: boolean }): VNode {
  const { draft } = useAddress().params;
  const [type, setType] = useState<PaymentType>("transfer");
  const abilities = useLoad("paymentAbilities", { type });
  // While an order is looked over, its form stays, so that going back finds it as it was.
  const [round, setRound] = useState(0);
  return (
    <>
      {draft && <OrderReview key={draft} id={draft} onConfirm={() => setRound(round + 1)} />}
      <div hidden={Boolean(draft)}>
        <Card>
          {isBatch && (
            <div class="fields">
              <Select label="Kind" value={type} choices={TYPES} onChange={(value) => setType(value as PaymentType)} />
            </div>
          )}
          <Loaded load={abilities}>
            {(all) => <OrderForm key={round} type={type} isBatch={isBatch} abilities={all} />}
          </Loaded>
        </Card>
      </div>
    </>
  );
}

function OrderForm({
  type,
  isBatch,
  abilities,
}: {
  type: PaymentType;
  isBatch: boolean;
  abilities: Record<string, Capability>;
}): VNode {
  const able = useSetup().accounts.filter(({ id }) => abilities[id]?.available);
  const [chosen, setChosen] = useState<string>();
  const [file, setFile] = useState<File>();
  const [isRepeat, setRepeat] = useState(false);
  const account = able.find(({ id }) => id === chosen) ?? able[0];
  if (!account) return <NoneAble type={type} abilities={abilities} />;
  const accountId = account.id;
  const { limits } = abilities[accountId] as Capability;

  async function check({ account: _id, instant, allowRepeat, accountType, leftOut, ...fields }: Values): Promise<void> {
    if (isBatch && !file) throw new Error("Choose a file first.");
    const wishes = {
      instant: instant ? true : undefined,
      allowRepeat: Boolean(allowRepeat),
      accountType: accountType as AccountType,
      ignoreColumns: titlesIn(leftOut),
    };
    try {
      setParams({ draft: await call("draftOrder", { type, accountId, fields, ...wishes }, file) });
    } catch (error) {
      setRepeat(error instanceof CallError && error.failure.code === "duplicate-payment");
      throw error;
    }
  }

  return (
    <Form submit="Check the order" keepsScreen onSubmit={check}>
      <div class="fields whole">
        <AccountSelect
          label={type === "transfer" ? "From account" : "Into account"}
          among={able}
          value={accountId}
          onChange={setChosen}
        />
        {limits.dated && <Field label="Date" name="date" type="date" hint="Empty for as soon as possible." />}
        {type === "debitnote" && (
          <Field label="Creditor id" name="creditorId" hint="Unless the account or the file has it." />
        )}
      </div>
      {isBatch ? (
        <>
          <FileDrop
            label={file?.name ?? "Drop a CSV file here, or choose it"}
            hint={`One payment in each row, with columns for name, IBAN, amount${type === "debitnote" ? ", mandate id, mandate date" : ""} and purpose.`}
            onFiles={([first]) => setFile(first)}
          />
          <Field label="Purpose" name="purpose" hint="For the rows that have none." />
          <LeftOutField />
        </>
      ) : (
        <>
          <div class="fields whole">
            <Field label="Payee’s name" name="rname" required={Boolean(account.iban)} />
            {account.iban ? (
              <Field label="IBAN" name="riban" required />
            ) : (
              <>
                <Field label="Account number" name="raccount" required />
                <Field label="Bank code" name="rbank" hint="Empty for your own bank." />
                <Select label="Account type" name="accountType" choices={ACCOUNT_TYPES} />
              </>
            )}
          </div>
          <div class="fields whole">
            <Field
              label={account.currency ? `Amount in ${account.currency}` : "Amount and currency"}
              name="value"
              required
            />
            <Field label="Purpose" name="purpose" />
          </div>
          {account.iban && <MoreDetails hasReference={Boolean(limits.creditorReference)} />}
        </>
      )}
      {limits.instant && <Checkbox name="instant">Instant transfer</Checkbox>}
      {isRepeat && <Checkbox name="allowRepeat">I mean to pay this a second time</Checkbox>}
    </Form>
  );
}

function NoneAble({ type, abilities }: { type: PaymentType; abilities: Record<string, Capability> }): VNode {
  const { accounts, hasLogins } = useSetup();
  const reasons = accounts.flatMap((account) => {
    const reason = abilities[account.id]?.reason;
    return reason ? `${fullAccountName(account)}: ${reason}` : [];
  });
  const action = (
    <Link class="button" to={addressOf("/banks", hasLogins ? { tab: "accounts" } : { add: "" })}>
      {hasLogins ? "See the accounts" : "Add a login"}
    </Link>
  );
  return (
    <>
      <Empty icon="send" title={`No account can ${type === "transfer" ? "pay" : "collect"} from here`} action={action}>
        It takes an account whose login accepts such orders, or has an outbox folder for SEPA files.
      </Empty>
      <Warnings tone="plain" texts={reasons} />
    </>
  );
}

function MoreDetails({ hasReference }: { hasReference: boolean }): VNode {
  return (
    <details class="whole">
      <summary>Reference, BIC and address</summary>
      <div class="fields">
        {hasReference && <Field label="Creditor reference" name="reference" hint="RF…, in place of a purpose." />}
        <Field label="BIC" name="rbic" />
        <Field label="Street" name="rstreet" />
        <Field label="Postcode" name="rpostcode" />
        <Field label="Town" name="rtown" />
        <Field label="Country" name="rcountry" />
      </div>
    </details>
  );
}
