import type { Summary } from "../../base/text/summary.ts";

export type State =
  | "IDLE"
  | "INITIATED"
  | "WAITING_FOR_PASSWORD"
  | "AUTHENTICATING"
  | "AUTHENTICATION_FAILED"
  | "MAX_RETRIES_EXCEEDED"
  | "COMPLETED"
  | "CANCELLED"
  | "ERROR"
  | "WAITING_FOR_CONFIRMATION";

export type Method = "NONE" | "FIDO" | "PASSWORD" | "FINGERPRINT";

export type Outcome = "granted" | "dismissed" | "denied";

export interface Identity {
  uid: number;
  name: string;
  realName: string;
  avatar: string;
}

export interface Action {
  description: string;
  vendor: string;
  vendorUrl: string;
}

/** What a process says about itself. It can rewrite its own command line, so this is a claim. */
export interface Requester {
  pid: number;
  name: string;
  /** The program that the kernel says it runs, or "" where that can't be read. */
  executable: string;
  command: string[];
  truncated: boolean;
  launchedBy: { pid: number; name: string } | null;
  /** The same as `executable`, for its parent. That of pkexec itself is withheld. */
  launcherExecutable?: string;
}

/** The desktop app that a request seems to come from. It is a claim too. */
export interface App {
  id: string;
  name: string;
  icon: string;
}

/** What is known the moment a request arrives. */
export interface Facts {
  actionId: string;
  message: string;
  /** polkit's own message. It differs from `message` for run0. */
  originalMessage: string;
  iconName: string;
  requester: Requester;
}

/** What has to be looked up, and may improve while the request is shown. */
export interface Description {
  identities: Identity[];
  action: Action;
}

/** The most that PAM took in one conversation. A keypress is an empty answer to a visible prompt. */
export type Input = "none" | "keypress" | "guess";

export type ConversationEvent =
  /** With `ahead`, it is shown before PAM has asked. */
  | { type: "PROMPT"; text: string; echo: boolean; ahead?: true }
  | { type: "NOTICE"; level: "info" | "error"; text: string }
  | { type: "SUCCESS"; input: Input }
  | { type: "FAILURE"; input: Input; cause: string }
  /** No answer can help: the account is barred, or the helper is broken. */
  | { type: "FAULT"; code: "account_refused" | "helper_failed"; cause: string };

export interface Conversation {
  /** Takes ownership of the buffer and wipes it. */
  answer(answer: Buffer): void;
  close(): void;
}

export type Emit = (event: ConversationEvent) => void;

/** The forecast, and what pam_faillock would make of one more conversation that is hung up on. */
export interface Plan extends Forecast, StackTraits {
  /** Whether pam_unix may let the account in without asking. Looked into only where its prompt is shown ahead. */
  mayBeBlank: boolean;
  /** Whether an earlier one is still on the tally. */
  abandoned: boolean;
  /** How many more would lock the account. Infinity where they don't count. */
  failuresToLock: number;
  /** The desktop is locked: PAM starts only on the password, and nothing else may bring its success. */
  passwordOnly?: boolean;
}

/** How an account stands with pam_faillock. */
export interface Lockout {
  /** How many more failures lock it. Undefined where the tally can't be read. */
  failuresLeft: number | undefined;
  /** When its lock ends, in milliseconds since the epoch. 0 where none is known of. */
  until: number;
}

/** PAM, for one request. polkit's cookie lives in here, out of the machine's sight. */
export interface Pam {
  plan(user: Identity): Plan;
  lockout(user: Identity): Lockout;
  /** Starts one run. A `password` goes to its first prompt if that is pam_unix's, and is wiped in any case. */
  converse(user: Identity, emit: Emit, password?: Buffer): Conversation;
  /** Whether the stack could have succeeded after this cue without the touch. */
  couldPassUnasked(user: Identity, cue: { text: string; method: Device }): boolean;
  /** Whether it could have succeeded after a wrong password. `quiet` is that PAM has said nothing since it asked. */
  couldPassWrong(user: Identity, quiet: boolean): boolean;
}

export interface Prompt {
  id: number;
  text: string;
  echo: boolean;
}

export interface Notice {
  id: number;
  level: "info" | "error";
  text: string;
  method: Method;
}

export type ProblemCode =
  | "wrong_answer"
  | "wrong_code"
  | "wrong_password_or_code"
  | "wrong_pin"
  | "answer_refused"
  | "home_failed"
  | "sandboxed"
  | "key_failed"
  | "fingerprint_failed"
  | "attempts_used"
  | "device_attempts_used"
  | "pam_refused"
  | "account_refused"
  | "account_locked"
  | "helper_failed"
  | "still_kept"
  | "old_kernel"
  | "general";

/** What the agent itself has to tell the user. Its words are in `language`. */
export type AdviceCode =
  | "finger_and_password"
  | "key_and_password"
  | "held_for_key"
  | "enter_for_reader"
  | "enter_for_key"
  | "enter_to_start"
  | "start_may_lock"
  | "cancel_may_lock"
  | "failure_will_lock"
  | "locked"
  | "look_at_camera";

export type Device = "FIDO" | "FINGERPRINT";

/** What the stack's face modules are expected to do. */
export interface Camera {
  /** Whether it is what the user meets first. */
  first: boolean;
  /** Whether it is, and pam_unix's password does as well. */
  orPassword: boolean;
  /** Whether one asks for the password while it looks. */
  asksToo: boolean;
}

/** What the consent rule has to know of a stack. */
export interface StackTraits {
  /** Cues that the stack itself words, such as pam_u2f's `cue_prompt`. */
  keyCues: string[];
  /** Set with a face module. With Howdy, whether it presses Enter after a match, and then tells of the match. */
  face?: { howdysEnter?: "never" | "telling" | "silently" };
}

/** What one user's PAM stack is expected to do. It only predicts: PAM decides. */
export interface Forecast {
  /** What the user meets first. "NONE" where that can't be told. */
  opensWith: Method;
  camera?: Camera;
  /** How pam_unix's password stands to each device that comes before it, where that can be told. */
  password: Partial<Record<Device, "instead" | "as_well">>;
  /** Whether an empty answer to pam_unix's prompt can only end in failure. */
  emptyFails: boolean;
  /** Whether pam_faillock may count a conversation that is hung up on. */
  countsBreakOff: boolean;
}

export interface Problem {
  code: ProblemCode;
  method: Method;
  /** The helper's or the agent's diagnosis. Safe to log, unlike what PAM modules say. */
  cause: string;
  /** What PAM said in the conversation that failed. */
  pamSaid: string[];
  /** The prompts that it had answers to. */
  asked: string[];
}

/** How far a request has come. It never holds an answer. */
export interface Progress extends Description {
  /** The chosen one of `identities`, or null until they are known. */
  identity: Identity | null;
  method: Method;
  prompt: Prompt | null;
  notices: Notice[];
  failedAttempts: number;
  /** With no `reason`, the problem is the reason. */
  methodFailure: { method: Method; reason?: string } | null;
  problem: Problem | null;
  /** Why it was dismissed. */
  dismissal: string;
  callerLeft: boolean;
  lockout: Lockout;
}

/** What a frontend should know of the open prompt or offer. docs/protocol.md explains each. */
export interface Hints {
  emptyFails: boolean;
  typeAhead: boolean;
  reader?: "free" | "counted";
}

/** A password that may be typed while a reader or a key waits. */
export type Offer = { status: "open"; prompt: Prompt } | { status: "none" | "checking" | "held" };

export interface Request extends Facts, Progress {
  /** The random name that frontends know it by, and call `cookie`. */
  handle: string;
  app: App | null;
  summary?: Summary;
  state: State;
  offer: Offer;
  /** While PAM waits to be started: the method that an empty answer starts. */
  starts: Method | null;
  advice: AdviceCode[];
  hints: Hints;
  maxAttempts: number;
  outcome: Outcome | null;
}

/** Whether a dialog is on screen right now. It is unknown where no frontend that could say is connected. */
export type Proof = "drawn" | "doubted" | "unknown";

export interface Policy {
  maxAttempts: number;
  /** 0 waits for ever. */
  timeoutMs: number;
  confirmSilentSuccess: boolean;
}

/** A request from polkitd or a preview scenario, as the queue takes it. */
export interface Incoming {
  facts: Facts;
  pam: Pam;
  /** Called exactly once. */
  settle(outcome: Outcome, reason: string): void;
}

/** What the user is told. It is chosen outside the trusted path, and decides nothing. */
export interface Words {
  problem(request: Request): { code: ProblemCode; message: string };
  advice(code: AdviceCode, request: Request): string;
  /** A negative number of its own for each code. */
  adviceId(code: AdviceCode): number;
}

export interface Report {
  /** Undefined while a window comes up, and where a terminal can't tell. */
  seen?: boolean;
  /** It is drawn, but another window has taken the keyboard. */
  displaced?: boolean;
  typing?: boolean;
}

export interface FrontendState {
  /** Windows and terminals report whether they are seen. A `silent` one can't. */
  kind: "joining" | "legacy" | "window" | "terminal";
  /** Whether it is the bundled dialog. */
  isBundled: boolean;
  /** Its last word on this request, if it has said one and has not frozen since. */
  report?: Report;
  frozen: boolean;
}

/** All that code outside the trusted path gets of the queue: it can read, dismiss and deny. */
export interface QueueView {
  requests(): Request[];
  size(): number;
  /** Copies of the connected frontends, and of those that can show a request. */
  frontends(): { all: FrontendState[]; able: FrontendState[]; locked: boolean };
  subscribe(listener: (changed?: Request) => void): void;
  /** Each returns how many requests that was. */
  dismiss(handle: string | undefined): number;
  dismissAll(reason: string): number;
  denyAll(cause: string): number;
}

export interface Ticket {
  describe(description: Description): void;
  amend(news: Partial<Pick<Request, "app" | "message" | "summary">>): void;
  dismiss(reason: string): void;
  callerLeft(): void;
  deny(cause: string): void;
}
