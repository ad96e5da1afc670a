const MEGABYTE = 1024 * 1024;

/** Bounds on input, well above real use. Past one, reading stops with the code `limit-exceeded`. */
export const LIMITS = Object.freeze({
  fileBytes: 400 * MEGABYTE,
  /** The default for a bank's reply; a user's `maxReplySize` changes it. */
  replyBytes: 64 * MEGABYTE,
  /** All members of a ZIP or XLSX file together. */
  unpackedBytes: 400 * MEGABYTE,
  /** Levels of elements or groups within each other. */
  nesting: 64,
  /** Characters in one value, cell or tag. */
  fieldLength: 65_536,
  /** Characters in one line of a format that is read line by line. */
  lineLength: MEGABYTE,
  amountDigits: 40,
});
