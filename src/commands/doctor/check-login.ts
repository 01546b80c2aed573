// Whether the agent serves the login that doctor is run in.
import type { Session } from "../../desktop/login/logind.ts";
import type { Status } from "../../trusted/ipc/protocol.ts";
import { autostartRemedy } from "../install/autostart.ts";
import { fault, warning, type Verdict } from "./verdict.ts";

/** Undefined where it does, or where that can't be told. */
export function otherLogin(
  own: Session | undefined,
  status: Status | undefined,
  hasDisplay: boolean,
): Verdict | undefined {
  if (!own || !status?.session || status.session === own.id) return undefined;
  const detail = `this is session ${own.id}, and the agent serves session ${status.session}`;
  return hasDisplay
    ? fault(`${detail}, so this desktop has none`, autostartRemedy())
    : warning(
        detail,
        "Here pkexec and run0 ask in their own terminal. To check a desktop, run doctor in it.",
      );
}
