import { isBankingError } from "@banking-tool/sdk";

/** Whether an error, thrown or stored with a job, stands for a bug rather than for bad input. */
export const isCrash = (error) => /-crashed$|^bad-plugin-data$/.test(error?.code ?? "");

/** The result of the work, or undefined where it is refused with a typed error. Any other error is thrown on. */
export async function unlessRefused(work) {
  try {
    return await work();
  } catch (error) {
    if (!isBankingError(error) || isCrash(error)) throw error;
  }
}
