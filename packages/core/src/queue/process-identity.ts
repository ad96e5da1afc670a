import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";

/** Enough about a process to prove, on its own machine, that it has ended. */
export interface ProcessIdentity {
  pid: number;
  /** Process ids mean the same within one boot and PID namespace. Other systems have only their name. */
  space: string;
  /** Tells the process from a later one with the same id. Linux only. */
  started?: string;
}

let own: ProcessIdentity | undefined;

export function thisProcess(): ProcessIdentity {
  own ??= identify();
  return own;
}

function identify(): ProcessIdentity {
  const { pid } = process;
  if (process.platform !== "linux") return { pid, space: `${process.platform} ${hostname()}` };
  try {
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
    return { pid, space: `${boot} ${readlinkSync("/proc/self/ns/pid")}`, started: statOf(pid)?.started };
  } catch {
    // Without /proc nothing can be proved, and this process's leases expire instead.
    return { pid, space: `unknown ${Math.random()}` };
  }
}

/** False whenever there is doubt. */
export function isProvablyGone(other: ProcessIdentity): boolean {
  if (other.space !== thisProcess().space) return false;
  try {
    process.kill(other.pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
  const stat = other.started === undefined ? undefined : statOf(other.pid);
  return stat !== undefined && (stat.started !== other.started || stat.state === "Z");
}

function statOf(pid: number): { state?: string; started?: string } | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "utf8");
    // The command's name, in brackets, may itself hold spaces and brackets.
    const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
    return { state: fields[0], started: fields[19] };
  } catch {
    return undefined;
  }
}
