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
  command: string[];
  truncated: boolean;
  launchedBy: { pid: number; name: string } | null;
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
  | { type: "PROMPT"; text: string; echo: boolean }
  | { type: "NOTICE"; level: "info" | "error"; text: string }
  | { type: "SUCCESS"; silent: boolean }
  | { type: "FAILURE"; input: Input; cause: string }
  /** No answer can help: the account is barred, or the helper is broken. */
  | { type: "FAULT"; code: "account_refused" | "helper_failed"; cause: string };

export interface Conversation {
  /** Takes ownership of the buffer and wipes it. */
  answer(answer: Buffer): void;
  close(): void;
}

/** Starts one run of PAM. polkit's cookie lives in this closure, out of the machine's sight. */
export type Converse = (user: Identity, emit: (event: ConversationEvent) => void) => Conversation;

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
  | "key_failed"
  | "fingerprint_failed"
  | "attempts_used"
  | "device_attempts_used"
  | "pam_refused"
  | "account_refused"
  | "helper_failed"
  | "general";

export interface Problem {
  code: ProblemCode;
  method: Method;
  message: string;
  /** The helper's or the agent's diagnosis. Safe to log, unlike what PAM modules say. */
  cause: string;
  /** What PAM said in the conversation that failed. */
  pamSaid: string[];
}

/** How far a request has come. It never holds an answer. */
export interface Progress extends Description {
  /** The chosen one of `identities`, or null until they are known. */
  identity: Identity | null;
  method: Method;
  prompt: Prompt | null;
  notices: Notice[];
  failedAttempts: number;
  methodFailure: { method: Method; reason: string } | null;
  problem: Problem | null;
  /** Why it was dismissed. */
  dismissal: string;
}

export interface Request extends Facts, Progress {
  /** The random name that frontends know it by, and call `cookie`. */
  handle: string;
  state: State;
  maxAttempts: number;
  outcome: Outcome | null;
}

export interface Policy {
  maxAttempts: number;
  /** 0 waits for ever. */
  timeoutMs: number;
  confirmSilentSuccess: boolean;
}

/** A request from polkitd or a preview scenario, as the queue takes it. */
export interface Incoming {
  facts: Facts;
  converse: Converse;
  /** Called exactly once. */
  settle(outcome: Outcome, reason: string): void;
}

export interface Ticket {
  describe(description: Description): void;
  dismiss(reason: string): void;
  deny(cause: string): void;
}
