import type { VNode } from "preact";
import { Card } from "./layout.tsx";
import { Link } from "./links.tsx";
import { Empty } from "./states.tsx";

export function NoAccounts(): VNode {
  const action = (
    <Link class="button primary" to="/import">
      Import a statement
    </Link>
  );
  return (
    <Card>
      <Empty icon="upload" title="Nothing here yet" action={action}>
        This fills once you have imported a file or fetched from a bank.
      </Empty>
    </Card>
  );
}
