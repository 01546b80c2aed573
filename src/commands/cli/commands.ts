// The command line as data: parsing, --help, the man page and the completions all come from here.

export const PROGRAM = "quickshell-polkit-agent";
export const TAGLINE = "polkit authentication agent for Quickshell and Wayland compositors";

export interface Option {
  help: string;
  /** An option with neither `choices` nor `value` is a switch. */
  choices?: readonly string[];
  /** For an option that takes any text: what the help calls that text. */
  value?: string;
}

export interface Invocation {
  flags: Record<string, string | boolean | undefined>;
  argument: string | undefined;
  /** Every word after the command's name, for a command that `runs` another program. Otherwise it is empty. */
  words: string[];
}

export interface Command {
  summary: string;
  /** A further sentence for the command's own help and the man page. */
  note?: string;
  argument?: Option & { name: string };
  options?: Record<string, Option>;
  /** Set for a command that runs another program. It reads its own words, so that the program's are left alone. */
  runs?: { usage: string; parameters: Record<string, string> };
}

export const SCENARIOS = [
  "password",
  "wrong-password",
  "key",
  "fingerprint",
  "finger-or-password",
  "face",
  "one-time-code",
  "lockout",
  "confirmation",
  "queue",
  "script",
  "warning",
  "kept",
  "mute",
] as const;

export const SHELLS = ["dms", "omarchy", "noctalia"] as const;

const json: Option = { help: "print JSON" };

export const COMMANDS: Record<string, Command> = {
  run: {
    summary: "Run the agent. This is the default",
    options: {
      debug: { help: "log every state change and socket event" },
      "debug-sensitive": { help: "log whole command lines" },
    },
  },
  start: {
    summary: "Give this login its agent. This is the line for a compositor's config",
  },
  install: {
    summary: "Set up and start the user service, and copy the QML",
    options: { shell: { help: "also put the dialog in this shell, as a plugin", choices: SHELLS } },
  },
  uninstall: {
    summary: "Undo install, keeping files that you edited",
    options: { shell: { help: "take out the plugin of this shell, and nothing else", choices: SHELLS } },
  },
  doctor: {
    summary: "Check the set-up and say how to mend it",
    options: { json },
  },
  prompt: {
    summary: "Answer requests in this terminal",
    options: { once: { help: "exit after one request" } },
  },
  preview: {
    summary: "Play made-up requests to a frontend, without polkitd or PAM",
    argument: { name: "SCENARIO", help: "the one to play; all of them by default", choices: SCENARIOS },
    options: { "no-dialog": { help: "wait for your own frontend in place of the bundled dialog" } },
  },
  sudo: {
    summary: "Run a command as root, asking in the dialog and never on a terminal",
    runs: {
      usage: "[--reason TEXT] [OPTION...] [NAME=value...] [--] COMMAND...",
      parameters: {
        "--reason TEXT": "say why, in one line that the dialog shows",
        "-u, --user USER": "run it as this user, by name or as #UID",
        "-s, --shell": "run it in your shell",
        "-i, --login": "run it in the user's login shell",
        "-n, --non-interactive": "run nothing, and fail as sudo does when it needs a password",
        "-v, -k, -K": "with no command, succeed at once, since no authorization is kept",
        "-H, -A, -p PROMPT": "accepted, and change nothing",
      },
    },
  },
  wrap: {
    summary: "Run a tool so that its calls of sudo ask in the dialog",
    runs: { usage: "[--] TOOL...", parameters: { "TOOL...": "the program to run, and its arguments" } },
  },
  status: {
    summary: "Show waiting requests and kept authorizations",
    options: { json },
  },
  listen: {
    summary: "Print a line for each change of status, for bars",
    options: {
      format: { help: "the form of each line; json by default", choices: ["json", "swaybar", "waybar"] },
      wait: { help: "wait for an agent that is not running yet" },
    },
  },
  history: {
    summary: "List past requests from the journal, newest last",
    note: "A grant by a polkit rule or by a kept authorization never reaches an agent, so it is not listed.",
    options: {
      since: { help: "leave out what is older than this, such as today, 2h or 2026-01-31", value: "TIME" },
      json: { help: "print one JSON object a line" },
    },
  },
  cancel: {
    summary: "Dismiss the request that is first in line",
    options: { all: { help: "dismiss every request" } },
  },
  revoke: {
    summary: "Take back authorizations that polkit keeps",
    argument: { name: "ID", help: "the one to take back, as status shows it; all of them by default" },
  },
  unmute: {
    summary: "Show the requests of a muted program again",
    argument: { name: "PID", help: "its process id, as status shows it; all of them by default" },
  },
};
