import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, SetupError } from "@banking-tool/sdk";

export interface Listening {
  origin: string;
  close(): Promise<void>;
}

export async function listenOnLoopback(
  listener: RequestListener,
  port: number,
  tls: { key: string; cert: string } | undefined,
): Promise<Listening> {
  const server = tls ? (await import("node:https")).createServer(tls, listener) : createServer(listener);
  // Closing an idle connection could cross a client's next request, a fault that no test asked for.
  server.keepAliveTimeout = 0;
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (cause) {
    const message = `The sandbox bank cannot listen on port ${port}: ${messageOf(cause)}. Choose another port.`;
    throw new SetupError("port-unavailable", message, { cause });
  }
  return {
    origin: `${tls ? "https" : "http"}://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
