// V8 compiles each function at its first call, which would cost the first request of a login some 15 ms.
import { Socket } from "node:net";
import { RequestQueue } from "../../trusted/auth/queue.ts";
import type { Facts, Pam, Policy, Words } from "../../trusted/auth/types.ts";
import { serveFrontends } from "../../trusted/ipc/frontends.ts";
import { helperConversation } from "../../trusted/pam/conversation.ts";
import { forecast } from "../../trusted/pam/forecast.ts";
import { parseChallenge, type Challenge } from "../../trusted/polkit/agent-object.ts";
import { ownUid } from "../../base/users/users.ts";

const HANDLE = "rehearsal";

/**
 * Plays a made-up request as far as its answer, and dismisses it. It has a queue of its own, which neither
 * polkitd nor PAM nor any frontend is connected to.
 */
export function rehearse(policy: Policy, words: Words, factsOf: (challenge: Challenge) => Facts): void {
  const identity = { uid: ownUid(), name: HANDLE, realName: "", avatar: "" };
  const pid = String(process.pid);
  const details = { "polkit.caller-pid": pid, "polkit.subject-pid": pid };
  const challenge = parseChallenge(["", "", "", details, "", [["unix-user", { uid: { value: 0 } }]]]);
  if (!challenge) return;

  let helperSays: (chunk: Buffer) => void = () => undefined;
  const pam: Pam = {
    plan: (user) => ({ ...forecast(user), abandoned: false, failuresToLock: Infinity }),
    couldPassUnasked: () => true,
    converse: (_, emit) =>
      helperConversation((events) => {
        helperSays = (chunk) => events.output(chunk);
        return { send: () => undefined, close: () => undefined };
      }, emit),
  };

  const queue = new RequestQueue(policy, () => HANDLE);
  const { clients } = serveFrontends(
    queue,
    words,
    () => Promise.resolve(false),
    () => undefined,
  );
  const frontend = Object.assign(new Socket(), { write: () => true });
  const frontendSays = (message: object) =>
    frontend.emit("data", Buffer.from(`${JSON.stringify(message)}\n`));
  clients.accept(frontend);
  frontendSays({ type: "hello", features: ["presence"] });

  const ticket = queue.add({ facts: factsOf(challenge), pam, settle: () => undefined });
  ticket.describe({ identities: [identity], action: { description: "", vendor: "", vendorUrl: "" } });
  frontendSays({ type: "presence", cookie: HANDLE, seen: true });
  helperSays(Buffer.from("PAM_PROMPT_ECHO_OFF Password: \n"));
  frontendSays({ type: "submit_authentication", cookie: HANDLE, response: "" });
  ticket.dismiss("the rehearsal is over");
  frontend.destroy();
}
