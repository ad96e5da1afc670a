import { field, type Group } from "@banking-tool/gwen-db";
import type { TranslatedUser } from "./ofx-user.ts";

/** The settings of a PIN/TAN user. The bank's parameters and a system id are fetched anew at the first login. */
export function translateFintsUser(user: Group, productId: string | undefined): TranslatedUser {
  const own = user.group("data/backend");
  const [address, login, customerId] = [field(own, "server"), field(user, "userId"), field(user, "customerId")];
  const given = {
    url: address && (address.includes("://") ? address : `https://${address}`),
    bankCode: field(user, "bankCode"),
    login,
    customerId: customerId === login ? undefined : customerId,
    productId,
    // AqBanking writes the version of HKTAN in front of the method.
    tanMethod: /9\d\d$/.exec(field(own, "selectedTanMethod") ?? "")?.[0],
    tanMedium: field(own, "tanMediumId"),
  };
  const notes: string[] = [];
  if (!productId)
    notes.push(
      "It needs a product id, since AqBanking's is AqBanking's own. Get one at fints.org and set --product-id.",
    );
  if (Number(field(own, "hbciVersion")) < 300) notes.push("It uses FinTS 3.0 here, where AqBanking used HBCI 2.");
  const known = Object.entries(given).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return { settings: Object.fromEntries(known), notes };
}
