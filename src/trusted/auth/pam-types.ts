// What the request's machine needs of PAM. src/trusted/pam provides it.

/** How the user authenticates. FIDO stands for any security key. */
export type Method = "NONE" | "FIDO" | "PASSWORD" | "FINGERPRINT";
export type Device = "FIDO" | "FINGERPRINT";

/** A user whose password polkit will accept for a request. */
export interface Identity {
  uid: number;
  name: string;
  realName: string;
  avatar: string;
}

/**
 * What PAM was sent in one conversation. "keypress" is only an Enter at a visible prompt, such as pam_u2f's
 * "Insert your device, then press ENTER". Any other answer is a "guess", which uses up an attempt if PAM fails.
 */
export type Input = "none" | "keypress" | "guess";

export type ConversationEvent =
  /** With `ahead`, the agent shows pam_unix's prompt before PAM has been started. */
  | { type: "PROMPT"; text: string; echo: boolean; ahead?: true }
  | { type: "NOTICE"; level: "info" | "error"; text: string }
  | { type: "SUCCESS"; input: Input }
  | { type: "FAILURE"; input: Input; cause: string }
  /** Another attempt would not help: the account has expired, or the helper is broken. */
  | { type: "FAULT"; code: "account_refused" | "helper_failed"; cause: string };

export type Emit = (event: ConversationEvent) => void;

export interface Conversation {
  /** Takes ownership of the buffer and wipes it. */
  answer(answer: Buffer): void;
  close(): void;
}

/** A PAM message that tells the user to touch a device. */
export interface Cue {
  text: string;
  method: Device;
}

/** What the stack's face modules are expected to do. */
export interface Camera {
  /** A face module is the first thing that the user meets. */
  first: boolean;
  /** A face module comes first, and pam_unix's password would do in its place. */
  orPassword: boolean;
  /** A face module shows the password prompt while its camera looks. */
  asksToo: boolean;
}

/** The settings of a stack's modules that change what their messages mean. */
export interface StackTraits {
  /** Cues that the stack words itself, with pam_u2f's `cue_prompt`. */
  keyCues: string[];
  /**
   * It is set where the stack has a face module. For Howdy, it says whether Howdy presses Enter after a match, and
   * if so, whether it then prints a message about the match.
   */
  face?: { howdysEnter?: "never" | "and announces the match" | "silently" };
}

/** What the PAM walk expects one user's stack to do. */
export interface Forecast {
  /** The method that the user meets first. It is "NONE" where that can't be told. */
  opensWith: Method;
  camera?: Camera;
  /** For each device that comes before pam_unix: whether the password will do instead of it, or is needed as well. */
  password: Partial<Record<Device, "instead" | "as_well">>;
  /** An empty answer to pam_unix's prompt can only end in failure. */
  emptyFails: boolean;
  /** pam_faillock may count a conversation that is broken off as a failed login. */
  countsBreakOff: boolean;
}

/** All that is known of the next conversation before it starts. */
export interface Plan extends Forecast, StackTraits {
  /** The account may have an empty password that pam_unix accepts. It is checked only for a prompt shown ahead of PAM. */
  mayBeBlank: boolean;
  /** A conversation that the agent broke off earlier is still in pam_faillock's tally. */
  hasBrokenOffBefore: boolean;
  /** How many more broken-off conversations would lock the account. It is Infinity where those are not counted. */
  breakOffsToLock: number;
  /** The conversation is started behind a lock, so only the password may start it or make it succeed. */
  startedBehindLock?: boolean;
}

/** What pam_faillock's tally says of an account. */
export interface Lockout {
  /** How many more failures lock the account. It is undefined where the tally can't be read. */
  failuresLeft: number | undefined;
  /** When the account's lock ends, in milliseconds since the epoch. It is 0 where no lock is known. */
  until: number;
}

/** PAM, for one request. polkit's cookie is kept in here, where the request's machine can't see it. */
export interface Pam {
  /** Reads the stack afresh. */
  plan(user: Identity): Plan;
  lockout(user: Identity): Lockout;
  /** Starts a conversation. A `password` goes to its first prompt if that is pam_unix's, and is wiped in any case. */
  converse(user: Identity, emit: Emit, password?: Buffer): Conversation;
  /** Whether the stack could have succeeded after this cue without the touch. */
  couldPassWithoutTouch(user: Identity, cue: Cue): boolean;
  /**
   * Whether the stack could have succeeded after a wrong password. This one is for a success behind a lock, and says
   * true in any doubt. `quiet` is whether PAM has printed and asked nothing since the password.
   */
  couldPassWithoutRightPassword(user: Identity, quiet: boolean): boolean;
  /** Whether the stack could have succeeded although each answer to the prompts in `asked` was wrong. */
  couldPassOnWrongAnswers(user: Identity, asked: string[], pamSpokeSince: boolean): boolean;
  /** Whether no right password could have led to this cue. */
  cueProvesWrongPassword(user: Identity, cue: Cue): boolean;
}
