import type { Status } from "../ipc/protocol.ts";
import type { Verdict } from "./verdict.ts";

export function lockerChecks(status: Status | undefined): Promise<Record<string, Verdict>> {
  void status;
  return Promise.resolve({});
}
