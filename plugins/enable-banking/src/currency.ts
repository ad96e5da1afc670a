/** Some banks give `XXX`, ISO 4217's code for no currency, where they do not know it. */
export function currencyOf(text: string | undefined): string | undefined {
  const code = text?.toUpperCase() ?? "";
  return /^[A-Z]{3}$/.test(code) && code !== "XXX" ? code : undefined;
}
