import { type Variables, writeGroup } from "@banking-tool/gwen-db";

/** Holds what AqBanking has no field for. It ignores the group; we read it back. */
export function extraGroup(depth: number, variables: Variables, inner = ""): string {
  const isEmpty = inner === "" && Object.values(variables).every((value) => value === undefined);
  return isEmpty ? "" : writeGroup("extra", depth, variables, inner);
}

export function flag(value: boolean | undefined): number | undefined {
  return value === undefined ? undefined : Number(value);
}
