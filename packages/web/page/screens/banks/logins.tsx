import type { Login, ProviderInfo } from "@banking-tool/web";
import type { VNode } from "preact";
import { setParams, useAddress } from "../../address.ts";
import { call } from "../../connection.ts";
import { useLoad } from "../../loading.ts";
import { inPageWords } from "../../messages.ts";
import { ActionButton, AskingButton } from "../../parts/buttons.tsx";
import { Icon } from "../../parts/icons.tsx";
import { Badge, Card, Facts } from "../../parts/layout.tsx";
import { Empty, Loaded, Notice } from "../../parts/states.tsx";
import { tell, tellOfRun, warn } from "../../parts/toasts.tsx";
import { useSetup } from "../../setup.ts";
import { count, formatInstant, fullAccountName } from "../../wording.ts";
import { AddLogin, EditSecrets, EditSettings } from "./login-dialogs.tsx";

const open = (params: Record<string, string>) => (): void => setParams(params);
const close = (): void => setParams({ add: undefined, settings: undefined, password: undefined }, { replace: true });

export function Logins(): VNode {
  const { params } = useAddress();
  const providers = useLoad("providers");
  const logins = useLoad("logins", undefined, providers);
  const add = (
    <button type="button" class="primary" onClick={open({ add: "" })}>
      <Icon name="plus" /> Add a login
    </button>
  );
  return (
    <>
      <Loaded load={logins}>
        {(all) =>
          all.length === 0 ? (
            <Card>
              <Empty icon="bank" title="No bank is connected" action={add}>
                With a login, balances and transactions come straight from the bank.
              </Empty>
            </Card>
          ) : (
            <>
              <div class="actions">{add}</div>
              {all.map((login) => (
                <LoginCard
                  key={login.name}
                  login={login}
                  provider={providers.data?.find(({ name }) => name === login.provider)}
                />
              ))}
            </>
          )
        }
      </Loaded>
      {params.add !== undefined && providers.data && <AddLogin providers={providers.data} onClose={close} />}
    </>
  );
}

function LoginCard({ login, provider }: { login: Login; provider: ProviderInfo | undefined }): VNode {
  const { name, halt, retryAt, consentExpiresAt } = login;
  const { params } = useAddress();
  const accounts = useSetup().accounts.filter(({ user }) => user === name);
  async function findAccounts(): Promise<void> {
    const found = await call("findAccounts", { name });
    warn(...found.warnings);
    if (found.needsAuthorization) tellOfRun(await call("authorize", { name }));
    else tell(`The bank lists ${count(found.accounts.length, "account")}.`);
  }
  return (
    <Card title={name} actions={halt && <Badge tone="bad">Stopped</Badge>}>
      {halt && <Notice tone="bad">{inPageWords(halt.message)}</Notice>}
      <Facts
        facts={{
          Through: provider?.description ?? login.provider,
          Address: login.settings.url,
          Accounts: accounts.map(fullAccountName).join("\n") || "None yet",
          "Consent until": consentExpiresAt && formatInstant(consentExpiresAt),
          "Waits until": retryAt && formatInstant(retryAt),
        }}
      />
      <div class="actions">
        <ActionButton run={() => call("sync", { user: name }).then(tellOfRun)}>
          <Icon name="sync" /> Sync
        </ActionButton>
        {(halt || retryAt) && <ActionButton run={() => call("resumeLogin", { name })}>Resume</ActionButton>}
        {consentExpiresAt && (
          <ActionButton run={() => call("authorize", { name }).then(tellOfRun)}>Renew consent</ActionButton>
        )}
        <ActionButton kind="quiet" run={findAccounts}>
          Find accounts
        </ActionButton>
        <button type="button" class="quiet" onClick={open({ settings: name })}>
          Settings
        </button>
        {provider?.secrets?.length ? (
          <button type="button" class="quiet" onClick={open({ password: name })}>
            Password
          </button>
        ) : null}
        <AskingButton
          kind="quiet"
          question={`Remove ${name}?`}
          consequence="Its secrets are deleted and its waiting jobs cancelled. Its accounts and their transactions stay."
          confirm="Remove the login"
          run={() => call("removeLogin", { name }).then(({ warnings }) => warn(...warnings))}
        >
          Remove
        </AskingButton>
      </div>
      {provider && params.settings === name && <EditSettings login={login} provider={provider} onClose={close} />}
      {provider && params.password === name && <EditSecrets login={login} provider={provider} onClose={close} />}
    </Card>
  );
}
