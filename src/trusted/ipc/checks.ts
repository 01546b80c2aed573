import type { Request } from "../auth/types.ts";
import { errorText } from "../../base/text/display.ts";
import type { Client } from "./clients.ts";
import type { ToFrontend } from "./protocol.ts";

const MAX_OPEN_CHECKS = 16;

/** Runs `check_authorization`, and sees that each check is answered exactly once. */
export class Checks {
  private open: { actionId: string }[] = [];
  /** The actions of the checks that needed a prompt. The result of that prompt was broadcast, so they get no second reply. */
  private announced: string[] = [];

  constructor(private readonly ask: (actionId: string) => Promise<boolean>) {}

  start(actionId: string, client: Client<ToFrontend>): void {
    if (this.open.length >= MAX_OPEN_CHECKS)
      throw new Error(`too many open checks (${MAX_OPEN_CHECKS} at most)`);
    const check = { actionId };
    this.open.push(check);
    const finish = (reply: ToFrontend): void => {
      this.open = this.open.filter((other) => other !== check);
      const at = this.announced.indexOf(actionId);
      if (at === -1) client.send(reply);
      else this.announced.splice(at, 1);
    };
    this.ask(actionId).then(
      (authorized) => finish({ type: "authorization_result", cookie: "", action_id: actionId, authorized }),
      (error: unknown) => finish({ type: "authorization_error", error: errorText(error) }),
    );
  }

  resultSent({ actionId, requester }: Request): void {
    const ours = requester.pid === process.pid && this.open.some((check) => check.actionId === actionId);
    if (ours) this.announced.push(actionId);
  }
}
