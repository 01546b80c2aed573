import type { ConversationEvent, Pam, Plan } from "../../trusted/auth/types.ts";

/** What PAM does next: says something, or takes this many milliseconds. After a prompt it waits for an answer. */
export type Step = ConversationEvent | number;

const PLAIN: Plan = {
  opensWith: "NONE",
  password: {},
  keyCues: [],
  emptyFails: true,
  mayBeBlank: false,
  countsBreakOff: false,
  hasBrokenOffBefore: false,
  breakOffsToLock: Infinity,
};

/** Plays the steps in PAM's place. It wipes each answer without looking at it. */
function scripted(conversations: Step[][]): Pam["converse"] {
  let count = 0;
  return (_, emit, password) => {
    password?.fill(0);
    const steps = [...(conversations[count++] ?? conversations.at(-1) ?? [])];
    let timer = setTimeout(next, 100);
    function next(): void {
      const step = steps.shift();
      if (step === undefined) return;
      if (typeof step === "number" || step.type === "NOTICE")
        timer = setTimeout(next, typeof step === "number" ? step : 0);
      if (typeof step !== "number") emit(step);
    }
    return {
      answer(answer) {
        answer.fill(0);
        timer = setTimeout(next, 0);
      },
      close: () => clearTimeout(timer),
    };
  };
}

/** `conversations` has the steps of the first, second … one. The last is repeated. */
export function scriptedPam(conversations: Step[][], plan?: Partial<Plan>): Pam {
  return {
    converse: scripted(conversations),
    plan: () => ({ ...PLAIN, ...plan }),
    lockout: () => ({ failuresLeft: Infinity, until: 0 }),
    couldPassWithoutTouch: () => false,
    couldPassWithoutRightPassword: () => false,
    couldPassOnWrongAnswers: () => false,
    cueProvesWrongPassword: () => false,
  };
}
