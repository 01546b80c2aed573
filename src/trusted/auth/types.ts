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

/** A PAM message that tells the user to touch a device. */
export interface Cue {
  text: string;
  method: Device;
}

/** PAM, for one request. polkit's cookie is kept in here, where the request's machine can't see it. */
export interface Pam {
  plan(user: Identity): Plan;
  lockout(user: Identity): Lockout;
  /** Starts one run. A `password` goes to its first prompt if that is pam_unix's, and is wiped in any case. */
  converse(user: Identity, emit: Emit, password?: Buffer): Conversation;
  /** Whether the stack could have succeeded after this cue without the touch. */
  couldPassUnasked(user: Identity, cue: Cue): boolean;
  /** Whether it could have succeeded after a wrong password. `quiet` is that PAM has said nothing since it asked. */
  couldPassWrong(user: Identity, quiet: boolean): boolean;
  /** Whether it could have succeeded although each answer to the prompts in `asked` was wrong. */
  couldPassOnWrongAnswers(user: Identity, asked: string[], pamSpokeSince: boolean): boolean;
  /** Whether no right password could have led to this cue. */
  cueProvesWrongPassword(user: Identity, cue: Cue): boolean;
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
  /** The notices of the current conversation are those with a higher id than this. */
  conversationStart: number;
  plan: Plan;
  failedAttempts: number;
  /** `reason` is PAM's own error message. `movedOn` is that PAM went from a device to the password without one. */
  methodFailure: { method: Method; reason?: string; movedOn?: true } | null;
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

/** The state of the request's machine: see machine.ts. */
export type Phase = "waiting" | "ready" | "conversing" | "judging" | "confirming" | "ended";

export interface Request extends Facts, Progress {
  /** The random name that frontends know it by, and call `cookie`. */
  handle: string;
  app: App | null;
  summary?: Summary;
  state: State;
  phase: Phase;
  offer: Offer;
  /** The device that PAM has mentioned, or else the method that the stack is expected to open with. */
  awaited: Method;
  /** Whether the user has typed or clicked on its card. */
  userActed: boolean;
  /** While PAM waits to be started: the method that an empty answer starts. */
  starts: Method | null;
  hints: Hints;
  maxAttempts: number;
  outcome: Outcome | null;
}

export interface Policy {
  maxAttempts: number;
  /** 0 waits for ever. */
  timeoutMs: number;
  confirmSilentSuccess: boolean;
}

/** A request as the queue takes it. With `failure` in place of `pam`, it is a card that shows that error and ends. */
export type Incoming = {
  facts: Facts;
  /** It is called exactly once. */
  settle(outcome: Outcome, reason: string): void;
} & ({ pam: Pam } | { failure: string });

/** What the user is told. It is chosen outside the trusted path, and decides nothing. */
export interface Words {
  problem(request: Request): { code: ProblemCode; message: string };
  /** Why `request.methodFailure` came about. */
  methodFailure(request: Request): string;
  /** PAM's notices that still hold, and the agent's own advice, whose ids are negative. */
  notices(request: Request): (Notice & { advice?: string })[];
  /** The prompt that asks only for an Enter, which starts PAM. */
  enterToStart(): string;
}

/** A `presence` message. docs/protocol.md explains each field. */
export interface PresenceReport {
  seen?: boolean;
  displaced?: boolean;
  typing?: boolean;
  focused?: boolean;
  relayed?: boolean;
  keystroke_age_ms?: number;
}

/** A `presence_proof` message. `drawn` counts only from a frontend that reports none of the rest. */
export interface PresenceProof {
  drawn: boolean;
  focused?: boolean;
  frame_waits_ms?: number[];
  input_age_ms?: number;
}

/** What a frontend's last `presence` message comes to. */
export interface Report {
  /** It is undefined while a window is opening, and where a terminal can't tell. */
  seen?: boolean;
  /** The window is drawn, but another has taken the keyboard. */
  displaced?: boolean;
  /** An answer is half typed. */
  typing?: boolean;
}

export interface FrontendState {
  /** A client is `joining` until its `hello`. One that announces no `presence` is a `legacy` frontend. */
  kind: "joining" | "legacy" | "window" | "terminal";
  /** Whether it is the bundled dialog. */
  isBundled: boolean;
  /** Its last report on the request that is on screen, if it has sent one and has not frozen since. */
  report?: Report;
  /** Its report is overdue. */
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
