import { fromCallback } from "xstate";
import { PASSWORD_PROMPT } from "../lines.ts";
import { cameByPassword, type Consent, type ConsentRule, type Evidence } from "./consent.ts";
import { AWAITS_ENTER, HOWDY_MATCHED, mayBeHowdys } from "./face.ts";
import type { HeldPassword } from "./held.ts";
import type { ConversationEvent, Identity, Lockout, Pam, StackTraits } from "./types.ts";

export type Answer = { type: "ANSWER"; answer: Buffer };

/** What PAM said, with the conversation that it came from. */
export type Heard = { second: boolean; asked: string[]; lockout: Lockout } & (
  Exclude<ConversationEvent, { type: "SUCCESS" }> | { type: "SUCCESS"; consent: Consent }
);

interface Setting extends StackTraits {
  pam: Pam;
  rule: ConsentRule;
  identity: Identity | null;
  passwordOnly?: boolean;
  /** For the second conversation, which starts with the password. */
  held?: HeldPassword;
}

/** One run of PAM as an actor, so that leaving its state by any route closes the helper. It gathers the evidence. */
export const conversation = fromCallback<Answer, Setting>(({ input: setting, sendBack, receive }) => {
  const { pam, rule, identity, keyCues, face, held } = setting;
  if (!identity) throw new Error("no identity is chosen");
  const asked = held ? [PASSWORD_PROMPT] : [];
  let answeredAt = held ? Date.now() : 0;
  let openPrompt: string | undefined;
  let lastWord: Evidence["lastWord"];
  /** Beside a face module, not every answer is the user's. */
  let acted = held !== undefined;
  let answeredByUs = false;

  /** Ends the prompt that holds a face's match back, so that our Allow is the one Enter that it takes. */
  function answerForUser(): void {
    [openPrompt, acted, answeredByUs] = [undefined, false, true];
    open.answer(Buffer.alloc(0));
  }

  const hear = (event: ConversationEvent): void => {
    if (face && event.type === "NOTICE") {
      if (face.howdysEnter === "telling" && HOWDY_MATCHED.test(event.text)) acted = false;
      if (openPrompt === PASSWORD_PROMPT && AWAITS_ENTER.test(event.text)) {
        answerForUser();
        if (event.level === "error") return;
      }
    }
    if (event.type === "PROMPT" || event.type === "NOTICE") lastWord = event;
    if (event.type === "PROMPT") openPrompt = event.text;
    const from = { second: held !== undefined, asked: [...asked], lockout: pam.lockout(identity) };
    if (event.type === "FAILURE" && answeredByUs && asked.length === 0)
      return sendBack({ ...event, ...from, input: "none" });
    if (event.type !== "SUCCESS") return sendBack({ ...event, ...from });
    const evidence: Evidence = {
      input: face && !acted ? "none" : event.input,
      answeredByUs,
      answeredAt,
      promptOpen: openPrompt !== undefined,
      lastWord,
      keyCues,
      couldPassUnasked: (cue) => pam.couldPassUnasked(identity, cue),
    };
    if (!setting.passwordOnly) sendBack({ type: "SUCCESS", consent: rule.judge(evidence), ...from });
    else if (cameByPassword(evidence, asked, (quiet) => pam.couldPassWrong(identity, quiet)))
      sendBack({ type: "SUCCESS", consent: "given", ...from });
    else
      sendBack({
        type: "DENY",
        cause: "the desktop is locked, and PAM's success may not have come from the password",
      });
  };

  const open = pam.converse(identity, hear, held?.take());
  receive(({ answer }) => {
    if (answeredByUs && openPrompt === undefined) return void answer.fill(0);
    acted ||= !face || !mayBeHowdys(face, openPrompt, answer);
    asked.push(openPrompt ?? "");
    openPrompt = undefined;
    answeredAt = Date.now();
    open.answer(answer);
  });
  return () => open.close();
});
