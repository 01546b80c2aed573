// The types of a request. With those that it passes on, they are all that other code may import of src/trusted/auth.
import type { Summary } from "../../base/text/summary.ts";
import type { FrontendState } from "./frontend-types.ts";
import type { Identity, Lockout, Method, Pam, Plan } from "./pam-types.ts";

export type * from "./frontend-types.ts";
export type * from "./pam-types.ts";

/** A request's state as the protocol names it. */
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

export type Outcome = "granted" | "dismissed" | "denied";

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
  /** The parent's `executable`. It helps where the process is pkexec, whose own the kernel withholds. */
  launcherExecutable?: string;
}

/** The desktop app that a request seems to come from. Any process can pose as one. */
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

export interface Problem {
  code: ProblemCode;
  method: Method;
  /** The helper's or the agent's diagnosis. It is safe to log, unlike what PAM modules say. */
  cause: string;
  /** What PAM said in the conversation that failed. */
  pamSaid: string[];
  /** The prompts that were answered in that conversation. */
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

/** The password field while PAM waits at a device. It is `held` where the password has to wait for a security key. */
export type Offer = { status: "open"; prompt: Prompt } | { status: "none" | "checking" | "held" };

/** The state of the request's machine: see machine.ts. */
export type Phase = "waiting" | "askingAhead" | "conversing" | "judging" | "confirming" | "ended";

export interface Request extends Facts, Progress {
  /** The random name that frontends know the request by. They call it `cookie`, but it is not polkit's cookie. */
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
  /** With 0, a request never times out. */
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

/** All that code outside the trusted path gets of the queue: it can read, dismiss and deny. */
export interface QueueView {
  requests(): Request[];
  size(): number;
  /** Copies of the connected frontends and of those that can show a request, and logind's `LockedHint`. */
  frontends(): { all: FrontendState[]; able: FrontendState[]; locked: boolean };
  subscribe(listener: (changed?: Request) => void): void;
  /** These three return how many requests they ended. */
  dismiss(handle: string | undefined): number;
  dismissAll(reason: string): number;
  denyAll(cause: string): number;
}

/** Lets the code that describes a request add to it, or end it without a grant. */
export interface Ticket {
  describe(description: Description): void;
  amend(news: Partial<Pick<Request, "app" | "message" | "summary">>): void;
  dismiss(reason: string): void;
  callerLeft(): void;
  deny(cause: string): void;
}
