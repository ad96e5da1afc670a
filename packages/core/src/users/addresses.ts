export function isLoopback(url: URL): boolean {
  return /^(localhost|\[::1\]|127(\.\d+){3})$/.test(url.hostname);
}

/** HTTPS anywhere, or plain HTTP that stays on this machine. */
export function isSafeForCredentials(url: URL): boolean {
  return url.protocol === "https:" || (url.protocol === "http:" && isLoopback(url));
}
