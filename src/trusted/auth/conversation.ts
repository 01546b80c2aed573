// One run of PAM as an XState actor, so that leaving its state by any route closes the helper.
// It passes the user's answers on, and gathers the facts that the consent rule needs. It decides nothing about a grant.
import { fromCallback } from "xstate";
import { NEVER, now } from "../../base/time/clock.ts";
import { PASSWORD_PROMPT } from "../lines.ts";
import type { Success } from "./consent.ts";
import { asCue } from "./cues.ts";
import { AWAITS_ENTER, HOWDY_MATCHED, mayBeHowdysEnter } from "./face.ts";
import type { HeldPassword } from "./held.ts";
import type { ConversationEvent, Cue, Identity, Input, Lockout, Pam, Plan } from "./types.ts";

export type Answer = { type: "ANSWER"; answer: Buffer };

/** The cause that is logged for a wrong password that PAM itself has not reported yet. */
const WRONG_BY_WALK = "PAM went on to a module that a right password does not reach";

type Heard =
  | Exclude<ConversationEvent, { type: "SUCCESS" }>
  | { type: "SUCCESS"; success: Success }
  /** PAM has not failed yet, but goes on with a device that a right password would not have reached. */
  | { type: "WRONG_PASSWORD"; input: "guess"; cause: string };

/** What a conversation tells the request's machine. */
export type PamEvent = Heard & {
  /** It comes from the second conversation, which checks a password while the first waits for a device. */
  second: boolean;
  /** The prompts that have been answered in this conversation. */
  asked: string[];
  lockout: Lockout;
};

interface ConversationInput {
  pam: Pam | null;
  identity: Identity | null;
  plan: Plan;
  /** It is given only to the second conversation, which starts with this password. */
  held?: HeldPassword;
}

/** What has been said in one conversation. It never holds an answer. */
interface Transcript {
  asked: string[];
  answeredAt: number;
  lastAnswerWasBlank: boolean;
  openPrompt: string | undefined;
  /** PAM's last message, if that was a notice and not a prompt. */
  lastNotice: string | undefined;
  /** Whether an answer is known to be the user's. Howdy can press Enter by itself, and that is no act of theirs. */
  userAnswered: boolean;
  answeredByAgent: boolean;
}

function successOf(transcript: Transcript, input: Input, pam: Pam, user: Identity, plan: Plan): Success {
  const { asked, openPrompt, lastNotice } = transcript;
  const promptIsOpen = openPrompt !== undefined;
  const cue = lastNotice === undefined || promptIsOpen ? undefined : asCue(lastNotice, plan.keyCues);
  const answered = input !== "none" && !promptIsOpen && (transcript.userAnswered || !plan.face);
  const startedBehindLock = plan.startedBehindLock === true;
  const passwordCameFirst = answered && input === "guess" && asked[0] === PASSWORD_PROMPT;
  const nothingSaidSincePassword = asked.length === 1 && lastNotice === undefined;
  return {
    at: now(),
    startedBehindLock,
    provenByPassword:
      startedBehindLock &&
      passwordCameFirst &&
      !cue &&
      !pam.couldPassWithoutRightPassword(user, nothingSaidSincePassword),
    answeredAt: answered ? transcript.answeredAt : null,
    answersMayBeWrong: answered && pam.couldPassOnWrongAnswers(user, asked, lastNotice !== undefined),
    endedWithCue: cue !== undefined,
    provenByTouch: !answered && cue !== undefined && !pam.couldPassWithoutTouch(user, cue),
    answeredByAgent: transcript.answeredByAgent,
  };
}

export const conversation = fromCallback<Answer, ConversationInput>(({ input, sendBack, receive }) => {
  const { pam, identity, plan, held } = input;
  if (!pam || !identity) throw new Error("the request has no PAM or no identity");
  const second = held !== undefined;
  const password = held?.take();
  const transcript: Transcript = {
    asked: second ? [PASSWORD_PROMPT] : [],
    answeredAt: second ? now() : NEVER,
    lastAnswerWasBlank: password?.length === 0,
    openPrompt: undefined,
    lastNotice: undefined,
    userAnswered: second,
    answeredByAgent: false,
  };
  let wrongPasswordWasReported = false;

  const report = (event: Heard): void =>
    sendBack({ ...event, second, asked: [...transcript.asked], lockout: pam.lockout(identity) });

  /** A face module that has its match waits for an Enter. The agent gives it, so that Allow is the user's only Enter. */
  function answerFaceModule(): void {
    transcript.openPrompt = undefined;
    transcript.userAnswered = false;
    transcript.answeredByAgent = true;
    helper.answer(Buffer.alloc(0));
  }

  const provesWrongPassword = (cue: Cue | undefined): boolean => {
    const { asked, openPrompt, lastAnswerWasBlank } = transcript;
    // An empty Enter is how one asks for the device on such a stack, and is no typo.
    if (!cue || openPrompt !== undefined || lastAnswerWasBlank) return false;
    return asked.length === 1 && asked[0] === PASSWORD_PROMPT && pam.cueProvesWrongPassword(identity, cue);
  };

  function hearNotice(notice: Extract<ConversationEvent, { type: "NOTICE" }>): void {
    // Howdy tells of its match after pressing Enter, so whatever that Enter sent was not sent by the user.
    if (plan.face?.howdysEnter === "and announces the match" && HOWDY_MATCHED.test(notice.text))
      transcript.userAnswered = false;
    if (plan.face && transcript.openPrompt === PASSWORD_PROMPT && AWAITS_ENTER.test(notice.text)) {
      answerFaceModule();
      // Howdy words its wait as an error, which is none to the user now that the Enter is given.
      if (notice.level === "error") return;
    }
    transcript.lastNotice = notice.text;
    if (wrongPasswordWasReported || !provesWrongPassword(asCue(notice.text, plan.keyCues)))
      return report(notice);
    wrongPasswordWasReported = true;
    // The first conversation waits at the device already, so the second has nothing more to do.
    if (second) return report({ type: "FAILURE", input: "guess", cause: WRONG_BY_WALK });
    report(notice);
    report({ type: "WRONG_PASSWORD", input: "guess", cause: WRONG_BY_WALK });
  }

  const hear = (event: ConversationEvent): void => {
    switch (event.type) {
      case "NOTICE":
        return hearNotice(event);
      case "PROMPT":
        transcript.openPrompt = event.text;
        transcript.lastNotice = undefined;
        return report(event);
      case "SUCCESS":
        return report({ type: "SUCCESS", success: successOf(transcript, event.input, pam, identity, plan) });
      case "FAILURE": {
        // A failure that followed only the agent's own Enter must not be retried, or it would go round for ever.
        const unasked = transcript.answeredByAgent && transcript.asked.length === 0;
        return report(unasked ? { ...event, input: "none" } : event);
      }
      case "FAULT":
        return report(event);
    }
  };

  const helper = pam.converse(identity, hear, password);
  receive(({ answer }) => {
    const { openPrompt } = transcript;
    // The user's answer has raced with the agent's own, and must not wait in the helper for some later prompt.
    if (transcript.answeredByAgent && openPrompt === undefined) {
      answer.fill(0);
      return;
    }
    transcript.userAnswered ||= !plan.face || !mayBeHowdysEnter(plan.face, openPrompt, answer);
    transcript.asked.push(openPrompt ?? "");
    transcript.openPrompt = undefined;
    transcript.answeredAt = now();
    transcript.lastAnswerWasBlank = answer.length === 0;
    helper.answer(answer);
  });
  return () => helper.close();
});
