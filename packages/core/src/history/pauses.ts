import type { Day } from "@banking-tool/sdk";
import { dayNumber } from "./days.ts";

/** How busy an account is, judged by the days from one row to the next within its files. */
export interface Rhythm {
  /** How many such steps there are. */
  steps: number;
  /** The days without a row within them. */
  quietDays: number;
  longestPause: number;
}

const UNLIKELY = 0.001;

/** Each list holds the days of one file's rows, each once and in order. */
export function rhythmOf(files: readonly (readonly Day[])[]): Rhythm {
  const rhythm = { steps: 0, quietDays: 0, longestPause: 0 };
  for (const days of files) {
    const numbers = days.map(dayNumber);
    for (const [index, number] of numbers.slice(1).entries()) {
      const pause = number - (numbers[index] ?? number) - 1;
      rhythm.steps++;
      rhythm.quietDays += pause;
      rhythm.longestPause = Math.max(rhythm.longestPause, pause);
    }
  }
  return rhythm;
}

/** Whether so many days without a row would hardly ever happen. By the rule of succession, so few rows prove little. */
export function isUnlikelyPause(days: number, { steps, quietDays }: Rhythm): boolean {
  let chance = 1;
  for (let day = 0; day < days && chance >= UNLIKELY; day++)
    chance *= (1 + quietDays + day) / (2 + steps + quietDays + day);
  return chance < UNLIKELY;
}
