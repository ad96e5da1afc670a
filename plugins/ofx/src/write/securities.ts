import { aggregate, leaf, type OfxNode } from "@banking-tool/ofx-wire";
import type { Holding, Security } from "@banking-tool/sdk";
import { dayLeaf, plainText, textLeaf } from "./values.ts";

/** A trade or a holding. */
type Mention = Pick<Holding, "securityId" | "ticker" | "name">;

/** The securities of a document. OFX wants every one that is mentioned in its list. */
export class SecurityList {
  private readonly securities: Map<string, Security>;

  constructor(known: readonly Security[]) {
    this.securities = new Map(known.map((security) => [security.id, security]));
  }

  /** The SECID for a trade or holding, unless it names no security. */
  mention({ securityId, ticker, name }: Mention): OfxNode | undefined {
    const id = securityId ?? ticker ?? name ?? "";
    if (!plainText(id)) return undefined;
    const security = this.securities.get(id) ?? { id, ticker, name };
    this.securities.set(id, security);
    return securityIdNode(security);
  }

  /** Lazy, so that it includes what the statements before it mentioned. */
  *entries(): Generator<OfxNode> {
    for (const security of this.securities.values()) {
      const info = aggregate("SECINFO", [
        securityIdNode(security),
        textLeaf("SECNAME", plainText(security.name) || security.id, 120),
        textLeaf("TICKER", security.ticker, 32),
        leaf("UNITPRICE", security.unitPrice),
        dayLeaf("DTASOF", security.priceDate),
      ]);
      yield aggregate("OTHERINFO", [info]);
    }
  }
}

function securityIdNode({ id, idType }: Security): OfxNode {
  return aggregate("SECID", [leaf("UNIQUEID", id), textLeaf("UNIQUEIDTYPE", idType ?? "OTHER", 10)]);
}
