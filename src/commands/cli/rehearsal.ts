// V8 compiles each function at its first call, which would cost the first request of a login some 15 ms.
import { Socket } from "node:net";
import { shortHeadline } from "../../describe/summary/headline.ts";
import { EXEC_ACTION, pkexecLaunch } from "../../describe/summary/pkexec.ts";
import { risksOf } from "../../describe/summary/warnings.ts";
import { createAgent } from "../../trusted/agent.ts";
import type { Facts, Pam, Policy, Words } from "../../trusted/auth/types.ts";
import { helperConversation } from "../../trusted/pam/conversation.ts";
import { forecast } from "../../describe/pam/forecast.ts";
import { parseChallenge, type Challenge } from "../../trusted/polkit/agent-object.ts";
import { ownUid } from "../../base/users/users.ts";

/**
 * Plays a made-up request as far as its answer, and dismisses it. It has a queue of its own, which neither
 * polkitd nor PAM nor any frontend is connected to.
 */
export function rehearse(policy: Policy, words: Words, factsOf: (challenge: Challenge) => Facts): void {
  const identity = { uid: ownUid(), name: "rehearsal", realName: "", avatar: "" };
  const pid = String(process.pid);
  const details = { "polkit.caller-pid": pid, "polkit.subject-pid": pid };
  const challenge = parseChallenge(["", "", "", details, "", [["unix-user", { uid: { value: 0 } }]]]);
  if (!challenge) return;
  const asked = { message: "`/usr/bin/id'", command: ["pkexec", "id"], truncated: false };
  const launch = pkexecLaunch({ ...asked, actionId: EXEC_ACTION, actionPath: "" });
  risksOf(launch);
  shortHeadline(launch);

  let helperSays: (chunk: Buffer) => void = () => undefined;
  const pam: Pam = {
    plan: (user) => ({
      ...forecast(user),
      keyCues: [],
      mayBeBlank: false,
      abandoned: false,
      failuresToLock: Infinity,
    }),
    lockout: () => ({ failuresLeft: Infinity, until: 0 }),
    couldPassUnasked: () => true,
    couldPassWrong: () => true,
    converse: (_, emit) =>
      helperConversation((events) => {
        helperSays = (chunk) => events.output(chunk);
        return { send: () => undefined, close: () => undefined };
      }, emit),
  };

  const { queue, frontends, add } = createAgent({
    policy,
    words,
    checkAuthorization: () => Promise.resolve(false),
    debug: () => undefined,
  });
  const frontend = Object.assign(new Socket(), { write: () => true });
  const frontendSays = (message: object) =>
    frontend.emit("data", Buffer.from(`${JSON.stringify(message)}\n`));
  frontends.clients.accept(frontend);
  frontendSays({ type: "hello", features: ["presence"] });

  const ticket = add({ facts: factsOf(challenge), pam, settle: () => undefined });
  const cookie = queue.requests()[0]?.handle;
  ticket.describe({ identities: [identity], action: { description: "", vendor: "", vendorUrl: "" } });
  frontendSays({ type: "presence", cookie, seen: true });
  helperSays(Buffer.from("PAM_PROMPT_ECHO_OFF Password: \n"));
  frontendSays({ type: "submit_authentication", cookie, response: "" });
  ticket.dismiss("the rehearsal is over");
  frontend.destroy();
}
