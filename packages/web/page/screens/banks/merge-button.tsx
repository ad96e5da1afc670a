import type { VNode } from "preact";
import { call } from "../../connection.ts";
import { AskingButton } from "../../parts/buttons.tsx";
import { useSetup } from "../../setup.ts";
import { fullAccountName } from "../../wording.ts";

export function MergeButton({ from, into }: { from: string; into: string }): VNode {
  const { accountOf } = useSetup();
  const [leaving, staying] = [accountOf(from), accountOf(into)];
  const changesLogin = leaving?.user && staying?.user && leaving.user !== staying.user;
  const login = changesLogin
    ? ` Only the login “${staying.user}” then fetches and pays for it, and “${leaving.user}” no longer does.`
    : "";
  return (
    <AskingButton
      question="Merge the two accounts?"
      consequence={`${fullAccountName(leaving)} becomes part of ${fullAccountName(staying)}, with one history.${login} This cannot be undone.`}
      confirm="Merge"
      run={() => call("mergeAccounts", { from, into })}
    >
      Merge them
    </AskingButton>
  );
}
