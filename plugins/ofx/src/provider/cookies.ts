import type { HttpResponse } from "@banking-tool/sdk";

/** Holds cookies for one run, and returns each only to the origin that set it. */
export class CookieJar {
  readonly #origins = new Map<string, Map<string, string>>();

  header(url: string): string | undefined {
    const cookies = this.#origins.get(new URL(url).origin);
    return cookies?.size ? [...cookies.values()].join("; ") : undefined;
  }

  store(url: string, response: HttpResponse): void {
    const { origin } = new URL(url);
    const cookies = this.#origins.get(origin) ?? new Map<string, string>();
    for (const line of [response.headers["set-cookie"] ?? []].flat()) {
      const pair = line.split(";", 1)[0]?.trim() ?? "";
      const equals = pair.indexOf("=");
      if (equals > 0) cookies.set(pair.slice(0, equals), pair);
    }
    this.#origins.set(origin, cookies);
  }
}
