// V8 compiles each function at its first call, which would cost the first request of a login some 15 ms.
import { Socket } from "node:net";
import type { Summary } from "../../base/text/summary.ts";
import { findAsker } from "../../describe/summary/asker.ts";
import { EXEC_ACTION, pkexecLaunch } from "../../describe/summary/pkexec.ts";
import { summarize } from "../../describe/summary/summary.ts";
import { risksOf } from "../../describe/summary/warnings.ts";
import { createAgent } from "../../trusted/agent.ts";
import type { Facts, Pam, Policy, Words } from "../../trusted/auth/types.ts";
import { helperConversation } from "../../trusted/pam/conversation.ts";
import { forecast } from "../../trusted/pam/forecast.ts";
import { parseChallenge, type Challenge } from "../../trusted/polkit/agent-object.ts";
import { ownUid } from "../../base/users/users.ts";

/** `pkexec id`, from a script that a shell runs. */
function rehearseSummary(): Summary {
  const lineage = ["pkexec -u root id", "env -i id", "sh -c id", "node script"].map((line) => {
    const command = line.split(" ");
    const unknown = { executable: "", truncated: false, parentPid: 0, startTime: 0, terminal: 0 };
    return { pid: process.pid, name: command[0] ?? "", command, ...unknown };
  });
  const asker = findAsker(lineage, true)?.name ?? "";
  const asked = { actionId: EXEC_ACTION, message: "`/usr/bin/id'" };
  const launch = pkexecLaunch({ ...asked, command: ["pkexec", "id"], truncated: false, actionPath: "" });
  return summarize({
    ...{ ...asked, launch, asker, description: "", mayShorten: true, warnings: risksOf(launch).warnings },
    ...{ holder: { name: asker, hasTerminal: false }, keeping: { seconds: 300, coversTerminal: false } },
    ...{ checking: false, ownUid: ownUid(), forget: false, canMute: false },
  });
}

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
  const summary = rehearseSummary();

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
  ticket.amend({ summary });
  ticket.describe({ identities: [identity], action: { description: "", vendor: "", vendorUrl: "" } });
  frontendSays({ type: "presence", cookie, seen: true });
  helperSays(Buffer.from("PAM_PROMPT_ECHO_OFF Password: \n"));
  frontendSays({ type: "submit_authentication", cookie, response: "" });
  ticket.dismiss("the rehearsal is over");
  frontend.destroy();
}
