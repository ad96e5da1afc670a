import type { ComponentChildren, VNode } from "preact";
import { addressOf, go, useAddress } from "../address.ts";

interface LinkProps {
  to: string;
  children?: ComponentChildren;
  class?: string;
  title?: string;
  "aria-current"?: "page";
  "aria-label"?: string;
}

export function Link({ to, ...rest }: LinkProps): VNode {
  function follow(event: MouseEvent): void {
    event.preventDefault();
    go(to);
  }
  // Another tab would lack the token, so every click stays in this one.
  return <a href={to} onClick={follow} {...rest} />;
}

/** A bank's address. Anything but a web address stays text. */
export function OutsideLink({ url, children }: { url: string; children: ComponentChildren }): VNode {
  if (!/^https?:\/\//i.test(url)) return <code>{url}</code>;
  return (
    <a class="button" href={url} title={url} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

export interface Tab {
  name: string;
  title: string;
  View(): VNode;
}

/** The parts of a screen. The chosen one is kept in the address. */
export function Tabs({ tabs, first }: { tabs: Tab[]; first?: string }): VNode {
  const { path, params } = useAddress();
  const chosen = tabs.find(({ name }) => name === (params.tab ?? first)) ?? tabs[0];
  return (
    <>
      <nav class="tabs" aria-label="Parts of this screen">
        {tabs.map((tab) => (
          <Link
            key={tab.name}
            to={addressOf(path, { tab: tab.name })}
            aria-current={tab === chosen ? "page" : undefined}
          >
            {tab.title}
          </Link>
        ))}
      </nav>
      {chosen && <chosen.View key={chosen.name} />}
    </>
  );
}
