import type { Request } from "../auth/types.ts";
import { errorText } from "../../base/text/display.ts";
import type { Client } from "./clients.ts";
import type { ToFrontend } from "./protocol.ts";

const MAX_OPEN_CHECKS = 16;

interface Check {
  actionId: string;
  client: Client<ToFrontend>;
  /** It needed a prompt, and its client has been sent that prompt's result, which serves as the reply. */
  answered: boolean;
}

/** Runs `check_authorization`, and sees that each check is answered exactly once. */
export class Checks {
  private readonly open = new Set<Check>();

  constructor(private readonly ask: (actionId: string) => Promise<boolean>) {}

  start(actionId: string, client: Client<ToFrontend>): void {
    if (this.open.size >= MAX_OPEN_CHECKS)
      throw new Error(`too many open checks (${MAX_OPEN_CHECKS} at most)`);
    const check = { actionId, client, answered: false };
    this.open.add(check);
    const finish = (reply: ToFrontend): void => {
      this.open.delete(check);
      if (!check.answered) client.send(reply);
    };
    this.ask(actionId).then(
      (authorized) => finish({ type: "authorization_result", cookie: "", action_id: actionId, authorized }),
      (error: unknown) => finish({ type: "authorization_error", error: errorText(error) }),
    );
  }

  /** `told` are the clients that were sent the request's result. One that was never shown the request is not among them. */
  resultSent({ actionId, requester }: Request, told: Client<ToFrontend>[]): void {
    if (requester.pid !== process.pid) return;
    const oldest = this.open.values().find((check) => check.actionId === actionId && !check.answered);
    if (oldest && told.includes(oldest.client)) oldest.answered = true;
  }
}
