import type { VNode } from "preact";
import { formatMoney } from "../../amounts.ts";
import { useLoad } from "../../loading.ts";
import { Dialog } from "../../parts/dialog.tsx";
import { RowFacts } from "../../parts/row-facts.tsx";
import { Loaded } from "../../parts/states.tsx";
import { formatDay, formatInstant, originOf, sentence, titleOf } from "../../wording.ts";

export function WhyDialog({ id, onClose }: { id: string; onClose(): void }): VNode {
  return (
    <Dialog title="Why is it here?" onClose={onClose}>
      <Loaded load={useLoad("why", { id })}>
        {({ transaction, review, sightings }) => (
          <>
            <RowFacts row={transaction} accountId={transaction.accountId} />
            {review && <p>{sentence(review)}.</p>}
            <h3>Where it was seen</h3>
            <ol class="trail">
              {sightings.map(({ delivery, row, reason }) => (
                <li key={JSON.stringify([delivery, row])}>
                  <strong>{delivery ? originOf(delivery) : "Entered by hand"}</strong>{" "}
                  <span class="muted">{delivery && formatInstant(delivery.at)}</span>
                  <p>{[formatDay(row.date), formatMoney(row.amount, row.currency), titleOf(row)].join(" · ")}</p>
                  <p class="muted">{sentence(reason)}</p>
                </li>
              ))}
            </ol>
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
