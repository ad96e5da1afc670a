import { createHash } from "node:crypto";
import type { Remedy } from "./remedy.ts";

/** What an item is about. */
export interface Subject {
  userId?: string;
  accountId?: string;
  jobId?: string;
  schedule?: string;
  file?: string;
}

/** Something that needs a person, as a finder derives it or as it is raised. */
export interface Finding extends Subject {
  /** Stable, in kebab case. */
  code: string;
  /**
   * With the code and the subject it makes the id. It names the occurrence, so that a new one shows
   * although an old one was dismissed. By default the message.
   */
  key?: string;
  /** What happened, with no command in it. */
  message: string;
  remedy: Remedy;
  /** False when only dealing with its cause ends it. */
  dismissible?: boolean;
}

/** Something that needs a person. */
export interface Item extends Omit<Subject, "userId"> {
  /** The same for as long as the item lasts. */
  id: string;
  code: string;
  message: string;
  remedy: Remedy;
  dismissible: boolean;
  user?: string;
  /** When it was raised, in ISO 8601. Items that follow from the present state have none. */
  since?: string;
}

export function idOf({ code, key, message, userId, accountId, jobId, schedule, file }: Finding): string {
  const identity = JSON.stringify([code, key ?? message, userId, accountId, jobId, schedule, file]);
  return createHash("sha256").update(identity).digest("hex").slice(0, 10);
}
