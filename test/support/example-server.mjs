import { createServer } from "node:http";

/** The bank that the provider in docs/plugins.md talks to. */
export async function startServer() {
  const key = "example-key-0001";
  const rows = ["-3.10", "-3.10", "1200.00"].map((amount, id) => ({
    id: `r${id}`,
    date: "2024-03-04",
    amount,
    text: "Shop",
  }));
  const payments = [];
  let revoked = false;

  function answer({ method, url }) {
    if (url === "/accounts") return [{ number: "4711", currency: "EUR" }];
    if (url.startsWith("/accounts/4711?")) return { today: "2024-03-05", balance: "1193.80", rows };
    if (method !== "POST") return { state: payments.includes(url) ? "paid" : "none" };
    payments.push(url);
    return { state: "accepted" };
  }

  const server = createServer((request, response) => {
    if (revoked || request.headers.authorization !== `Bearer ${key}`) response.writeHead(401).end();
    else response.end(JSON.stringify(answer(request)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    key,
    rows,
    payments,
    revokeKey() {
      revoked = true;
    },
    close: () => void server.close().closeAllConnections(),
  };
}
