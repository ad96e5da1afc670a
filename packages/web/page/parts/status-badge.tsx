import type { DueStatus, JobStatus, PaymentStatus } from "@banking-tool/client";
import type { VNode } from "preact";
import { sentence } from "../wording.ts";
import { Badge, type Tone } from "./layout.tsx";

type Status = JobStatus | PaymentStatus | DueStatus;

const TONES: Record<Status, Tone> = {
  waiting: "plain",
  running: "plain",
  sending: "plain",
  cancelled: "plain",
  pending: "warn",
  "needs-person": "warn",
  short: "warn",
  over: "warn",
  unknown: "bad",
  failed: "bad",
  rejected: "bad",
  returned: "bad",
  missing: "bad",
  done: "good",
  paid: "good",
};

export function StatusBadge({ status }: { status: Status }): VNode {
  return <Badge tone={TONES[status]}>{status === "needs-person" ? "Needs you" : sentence(status)}</Badge>;
}
