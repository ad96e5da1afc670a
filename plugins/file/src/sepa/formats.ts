/** The versions that can be written, the default first. */
export const TRANSFER_FORMATS = ["pain.001.001.09", "pain.001.001.03"] as const;
export const DEBIT_FORMATS = ["pain.008.001.08", "pain.008.001.02"] as const;
