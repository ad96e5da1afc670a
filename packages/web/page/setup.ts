import type { KnownAccount } from "@banking-tool/client";
import type { Setup } from "@banking-tool/web";
import { createContext } from "preact";
import { useContext } from "preact/hooks";

export const SetupContext = createContext<Setup>({
  accounts: [],
  hasLogins: false,
  toReview: 0,
  home: "",
  fileLimit: 0,
});

export function useSetup(): Setup & { accountOf(id: string | null | undefined): KnownAccount | undefined } {
  const setup = useContext(SetupContext);
  return { ...setup, accountOf: (id) => setup.accounts.find((account) => account.id === id) };
}
