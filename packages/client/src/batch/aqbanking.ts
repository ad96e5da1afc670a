type Orders = typeof import("./aqbanking-orders.ts");

/** Orders in AqBanking's contexts and CSV profiles. Loaded late, since few commands need them. */
export function aqbankingOrders(): Promise<Orders> {
  return import("./aqbanking-orders.ts");
}
