import type { SecretSpec, SettingSpec } from "@banking-tool/client";
import type { Login, ProviderInfo } from "@banking-tool/web";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../connection.ts";
import { Dialog } from "../../parts/dialog.tsx";
import { Field, Form, type Values } from "../../parts/forms.tsx";
import { tell, tellOfRun, warn } from "../../parts/toasts.tsx";
import { settingLabel } from "../../wording.ts";
import { SettingField, settingsIn } from "./setting-field.tsx";

const PROVIDER_TITLES: Record<string, string> = {
  ofx: "OFX",
  fints: "FinTS",
  file: "Folders",
  simplefin: "SimpleFIN",
  "enable-banking": "Enable Banking",
};

const providerTitle = ({ name }: ProviderInfo): string => PROVIDER_TITLES[name] ?? name;

function SecretField({ spec, required }: { spec: SecretSpec; required?: boolean }): VNode {
  return (
    <Field
      label={settingLabel(spec.name)}
      name={`secret.${spec.name}`}
      type="password"
      hint={spec.description}
      required={required}
    />
  );
}

/** What a provider declares: what most people need, then the rest. */
function ProviderFields({ provider, login }: { provider: ProviderInfo; login?: Login }): VNode {
  const { userSettings = [], secrets = [] } = provider;
  const settings = login?.settings ?? {};
  const isMain = (spec: SettingSpec): boolean => Boolean(spec.required || spec.common || spec.name in settings);
  const field = (spec: SettingSpec): VNode => <SettingField key={spec.name} spec={spec} settings={settings} />;
  const rest = userSettings.filter((spec) => !isMain(spec));
  return (
    <>
      {userSettings.filter(isMain).map(field)}
      {!login && secrets.map((spec) => spec.required && <SecretField key={spec.name} spec={spec} required />)}
      {rest.length > 0 && (
        <details class="whole">
          <summary>More settings</summary>
          <div class="fields">{rest.map(field)}</div>
        </details>
      )}
    </>
  );
}

function secretsIn(values: Values, { secrets = [] }: ProviderInfo): Record<string, string> {
  return Object.fromEntries(secrets.map(({ name }) => [name, values[`secret.${name}`]]).filter(([, secret]) => secret));
}

export function AddLogin({ providers, onClose }: { providers: readonly ProviderInfo[]; onClose(): void }): VNode {
  const [provider, setProvider] = useState<ProviderInfo>();
  if (!provider) {
    return (
      <Dialog key="choose" title="How do you reach your bank?" onClose={onClose}>
        {providers.map((each) => (
          <button key={each.name} type="button" class="option" onClick={() => setProvider(each)}>
            <strong>{providerTitle(each)}</strong> <span class="muted">{each.description}</span>
          </button>
        ))}
      </Dialog>
    );
  }
  const add = async (values: Values): Promise<void> => {
    const { name = "", timeZone } = values;
    const given = { settings: settingsIn(values, provider.userSettings), secrets: secretsIn(values, provider) };
    const { warnings, needsAuthorization } = await call("addLogin", {
      name,
      provider: provider.name,
      timeZone,
      ...given,
    });
    onClose();
    warn(...warnings);
    const fetching = needsAuthorization ? call("authorize", { name }) : call("sync", { user: name });
    await fetching.then(tellOfRun, (error: Error) => warn(error.message));
  };
  return (
    <Dialog key="fill" title={`Add a login: ${providerTitle(provider)}`} onClose={onClose}>
      <Form submit="Connect" onSubmit={add} onCancel={() => setProvider(undefined)}>
        <Field label="Name" name="name" required hint="Your own name for this login" />
        <Field
          label="Time zone"
          name="timeZone"
          initial={Intl.DateTimeFormat().resolvedOptions().timeZone}
          hint="In which the bank’s days begin"
        />
        <ProviderFields provider={provider} />
      </Form>
    </Dialog>
  );
}

interface EditProps {
  login: Login;
  provider: ProviderInfo;
  onClose(): void;
}

export function EditSettings({ login, provider, onClose }: EditProps): VNode {
  async function save(values: Values): Promise<void> {
    await call("editLogin", { name: login.name, settings: settingsIn(values, provider.userSettings) });
    tell("The settings are saved.");
    onClose();
  }
  return (
    <Dialog title={`Settings of ${login.name}`} onClose={onClose}>
      <Form submit="Save" onSubmit={save} onCancel={onClose}>
        <ProviderFields provider={provider} login={login} />
      </Form>
    </Dialog>
  );
}

export function EditSecrets({ login, provider, onClose }: EditProps): VNode {
  async function save(values: Values): Promise<void> {
    const secrets = secretsIn(values, provider);
    if (Object.keys(secrets).length === 0) throw new Error("Nothing was typed.");
    warn(...(await call("setSecrets", { name: login.name, secrets })).warnings);
    tell("It is stored, and will be used next time.");
    onClose();
  }
  return (
    <Dialog title={`Password of ${login.name}`} onClose={onClose}>
      <p class="muted">This replaces what is stored here. It changes nothing at the bank.</p>
      <Form submit="Store" onSubmit={save} onCancel={onClose}>
        {provider.secrets?.map((spec) => (
          <SecretField key={spec.name} spec={spec} />
        ))}
      </Form>
    </Dialog>
  );
}
