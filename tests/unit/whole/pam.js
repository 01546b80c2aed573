// A stand-in for libpam and its modules, which runs the stacks below. The agent's predictions are the real PAM walk's.
import { PLAIN_PLAN } from "../../../src/trusted/auth/progress.ts";
import { withPassword } from "../../../src/trusted/pam/deferred.ts";
import { forecast } from "../../../src/trusted/pam/forecast.ts";
import { traitsOf } from "../../../src/trusted/pam/traits.ts";
import { couldPassWithoutTouch, couldPassWithoutRightPassword } from "../../../src/trusted/pam/unasked.ts";
import { couldPassOnWrongAnswers, cueProvesWrongPassword } from "../../../src/trusted/pam/wrong-answers.ts";
import { DEMO } from "../trusted/pam-rig.js";

/** The user's one password. What they type for a lock screen is spelt differently, so that it can be traced. */
export const [PASSWORD, UNLOCK_PASSWORD] = ["pw", "UU"];
const KEY_CUE = "Please touch the FIDO authenticator.";
const FINGER_CUE = "Place your finger on the fingerprint reader";
const CHECK_MS = 60;

export const STACKS = {
  password: ["required pam_unix"],
  "finger or password": ["sufficient pam_fprintd", "required pam_unix"],
  "key or password": ["sufficient pam_u2f cue", "required pam_unix"],
  "scripted key or password": [
    `optional pam_echo ${KEY_CUE}`,
    "sufficient pam_exec /key",
    "required pam_unix",
  ],
  "password or finger": ["sufficient pam_unix", "sufficient pam_fprintd", "required pam_deny"],
  "password or key": ["sufficient pam_unix", "sufficient pam_u2f cue", "required pam_deny"],
  "password and key": ["required pam_unix", "required pam_u2f cue"],
  "finger, face or password": ["sufficient pam_fprintd", "sufficient pam_gaze", "required pam_unix"],
};

function remembering(compute) {
  const results = new Map();
  return (_user, ...args) => {
    const key = JSON.stringify(args);
    if (!results.has(key)) results.set(key, compute(...args));
    return results.get(key);
  };
}

/** The walk reads files, so each of its answers is kept. */
const predictionsFor = remembering((name) => {
  const stack = STACKS[name].map((line) => {
    const [control, module, ...args] = line.split(" ");
    return { control, module, args, installed: true, file: "polkit-1", line };
  });
  return {
    stack,
    plan: remembering(() => ({ ...PLAIN_PLAN, ...forecast(DEMO, stack, DEMO), ...traitsOf(stack) })),
    lockout: () => ({ failuresLeft: Infinity, until: 0 }),
    couldPassWithoutTouch: remembering((cue) => couldPassWithoutTouch(DEMO, cue, stack, DEMO)),
    couldPassWithoutRightPassword: remembering((quiet) =>
      couldPassWithoutRightPassword(DEMO, quiet, stack, DEMO),
    ),
    couldPassOnWrongAnswers: remembering((asked, spoke) =>
      couldPassOnWrongAnswers(asked, spoke, stack, DEMO),
    ),
    cueProvesWrongPassword: remembering((cue) => cueProvesWrongPassword(cue, stack, DEMO)),
  };
});

/** One run of the helper. `passedBy` has what made its modules succeed: "password", "touch" or "face". */
class Helper {
  passedBy = [];
  /** What it waits for: "password", "touch" or "face". */
  waitsFor;
  #input = "none";
  #closed = false;
  #steps;

  constructor(system, stack, emit, events) {
    Object.assign(this, { system, emit, events });
    this.#steps = this.#run(stack);
    system.helpers.add(this);
    setTimeout(() => this.resume(), 10);
  }

  resume(succeeded) {
    if (this.#closed) return;
    if (succeeded) this.passedBy.push(this.waitsFor);
    this.waitsFor = undefined;
    this.waitsFor = this.#steps.next(succeeded).value;
  }

  answer(bytes) {
    const text = String(bytes);
    bytes.fill(0);
    this.#input = "guess";
    this.events.gotAnswer(text);
    setTimeout(() => this.resume(text === PASSWORD || text === UNLOCK_PASSWORD), CHECK_MS);
  }

  close() {
    this.#closed = true;
    this.system.helpers.delete(this);
  }

  *#module({ module, args }) {
    const say = (text) => this.emit({ type: "NOTICE", level: "info", text });
    if (module === "pam_deny") return false;
    if (module === "pam_echo") return say(args.join(" "));
    if (module === "pam_gaze") return yield "face";
    if (module === "pam_unix") {
      setTimeout(() => this.#closed || this.emit({ type: "PROMPT", text: "Password: ", echo: false }), 0);
      return yield "password";
    }
    // fprintd gives the reader to one conversation at a time.
    if (module === "pam_fprintd" && this.system.waitingFor("touch")) return false;
    if (module !== "pam_exec") say(module === "pam_fprintd" ? FINGER_CUE : KEY_CUE);
    return yield "touch";
  }

  *#run(stack) {
    let failed = false;
    for (const rule of stack) {
      const succeeded = yield* this.#module(rule);
      if (rule.control === "required" && !succeeded) failed = true;
      if (rule.control === "sufficient" && succeeded && !failed) break;
    }
    if (this.#closed) return;
    this.close();
    if (!failed) this.events.succeeded(this.passedBy);
    this.emit(
      failed
        ? { type: "FAILURE", input: this.#input, cause: "pam_authenticate failed" }
        : { type: "SUCCESS", input: this.#input },
    );
  }
}

export class SimulatedPam {
  helpers = new Set();

  constructor(stackName) {
    this.predictions = predictionsFor(undefined, stackName);
  }

  waitingFor(what) {
    return [...this.helpers].find(({ waitsFor }) => waitsFor === what);
  }

  /** `events` hears `started`, `gotAnswer` and `succeeded`. */
  forRequest(events) {
    const start = (emit) => {
      events.started();
      return new Helper(this, this.predictions.stack, emit, events);
    };
    return {
      ...this.predictions,
      converse: (_, emit, password) => (password ? withPassword(password, start, emit) : start(emit)),
    };
  }
}
