// The texts of the summary, the terminal prompt, the notification and the bars.
// The comment above a text is its translator's context.
import { msgid, tr, trn } from "./catalogue.ts";

// The dialog's headline. %1 is a command. run0 is a program like sudo.
const RUN0_HEADLINE = msgid("Authentication is required to run “%1” with run0");

export const RUN0 = {
  /** A template of the user's own is left alone. */
  headline: (template: string) => (template === RUN0_HEADLINE ? tr(template) : template),
  // Stands for the command in the headline about run0, when that opens a command-line shell.
  shell: () => tr("a shell"),
};

export const SUMMARY = {
  // The dialog's headline: what is asked for, not an order. %1 is a program or "a shell", %2 a login name such as root.
  run: (program: string, user: string) => tr("Run %1 as %2", program, user),
  // The dialog's headline, above a few lines of shell code. %1 is a login name such as root.
  runScript: (user: string) => tr("Run a script as %1", user),
  // The same. %1 is the path of the interpreter, %2 a login name.
  runScriptWith: (program: string, user: string) => tr("Run a script with %1 as %2", program, user),
  // The same, where it is not known as which user it runs.
  runScriptAsAnyone: () => tr("Run a script"),
  // The dialog's headline, above a long command line. %1 is a login name such as root.
  runCommand: (user: string) => tr("Run a command as %1", user),
  // The same. %1 is a program that starts another, such as timeout, and %2 a login name.
  runCommandWith: (program: string, user: string) => tr("Run a command with %1 as %2", program, user),
  // The same, where it is not known as which user it runs.
  runCommandAsAnyone: () => tr("Run a command"),
  // The dialog's headline, where only the start of the program's path is known. %2 is a login name such as root.
  runPathStart: (start: string, user: string) =>
    tr("Run a program whose path starts with %1 as %2", start, user),
  // On a card that follows one that was allowed, so that nobody thinks that they have mistyped the password.
  followsGrant: () => tr("This program’s last step was allowed. It now asks for the next one."),
  // A command in your language's quotation marks.
  quoted: (command: string) => tr("“%1”", command),
  // Stands for %1 in "For up to %1".
  minutes: (count: number) => trn("%1 minute", "%1 minutes", count),
  // The effect of a grant. %1 is "5 minutes", %2 a program, %3 the description of an action.
  kept: (...values: [string, string, string]) =>
    tr("For up to %1, %2 may do this without being asked: %3", ...values),
  // The effect of a grant. %1 is "5 minutes", %2 a program.
  keptAnything: (...values: [string, string]) =>
    tr("For up to %1, %2 may run anything as root without being asked.", ...values),
  // The effect of a grant, until the program exits. %1 is "5 minutes", %2 a program, %3 the description of an action.
  keptByProcess: (...values: [string, string, string]) =>
    tr("For up to %1, %2 may do this without being asked: %3. This ends with that process.", ...values),
  // The effect of a grant, until the program exits. %1 is "5 minutes", %2 a program.
  keptAnythingByProcess: (...values: [string, string]) =>
    tr(
      "For up to %1, %2 may run anything as root without being asked. This ends with that process.",
      ...values,
    ),
  // Stands for the program in "For up to 5 minutes, %2 may…", so the verb must fit both. %1 is a program that runs in a terminal.
  wholeTerminal: (program: string) => tr("%1 and others in its terminal", program),
  // The subject of "For up to 5 minutes, %2 may…", where the program's name is not known.
  unknownProgram: () => tr("an unidentified program"),
  // The headline after "Don’t remember this" has failed. %1 is the description of an action.
  stillKept: (action: string) => tr("This may still be allowed without asking: %1", action),
  // A warning. root is the administrator's account. Keep it to one line.
  changeableProgram: () => tr("This program can be changed without root."),
  // A warning. root is the administrator's account. Keep it to one line.
  changeableScript: () => tr("This script can be changed without root."),
  // A warning: the command is a shell such as bash, or an interpreter such as Python. Keep it to one line.
  shell: () => tr("This opens a shell or interpreter, to run anything."),
  // A warning. %1 is an environment variable such as LD_PRELOAD. Keep it to one line.
  loadsCode: (variable: string) => tr("This sets %1, which loads other code.", variable),
  // A warning. %1 is a file or folder that the command names, such as /etc/sudoers. Keep it to one line.
  rootAccess: (path: string) => tr("This names %1, which decides who may be root.", path),
  // A warning: the look at the program's files failed. Keep it to one line.
  unchecked: () => tr("What this runs could not be checked."),
};

export const TERMINAL = {
  // The first line of the terminal prompt.
  waiting: () => tr("Waiting for requests. Ctrl-C dismisses one, or exits when there is none."),
  // An error: the command named "prompt" was run from a script. Leave that name as it is.
  needsTerminal: () => tr("prompt needs a terminal, to keep what you type hidden."),
  // An error in the terminal. The agent is this program's background service.
  stopped: () => tr("The agent has stopped."),
  // A label in the terminal, before the command line that asks.
  command: () => tr("Command:"),
  // In the terminal, under a long command whose start may have scrolled out of sight.
  commandRows: (count: number) =>
    trn("The command above has %1 line.", "The command above has %1 lines.", count),
  // A label in the terminal, before the path of the folder that the command will run in.
  folder: () => tr("Folder:"),
  reason: (text: string) => tr("The program’s own reason: “%1”", text),
  fromApp: (name: string) => tr("From %1", name),
  // A label in the terminal, before the name of the process that asks.
  program: () => tr("Program:"),
  // A label in the terminal, before the id of what polkit is asked to allow.
  action: () => tr("Action:"),
  // A label in the terminal, before the name of a desktop application.
  app: () => tr("App:"),
  // A label in the terminal, before the program that asks.
  asker: () => tr("Asked by:"),
  // In the terminal. %1 is a whole sentence.
  warning: (text: string) => tr("Warning: %1", text),
  adminPassword: () => tr("An administrator’s password, not yours"),
  // %1 is an application's name, which any program could claim.
  unverified: (name: string) => tr("%1 (not verified)", name),
  // %1 is a program, %2 its process id.
  process: (name: string, pid: number) => tr("%1 (pid %2)", name, pid),
  // %1 is a program, %2 its process id, %3 the program that started it.
  launched: (name: string, pid: number, by: string) => tr("%1 (pid %2), launched by %3", name, pid, by),
  // Follows a command that was cut off.
  truncated: () => tr("[too long to show in full]"),
  // %1 is the system's own wording of the request. polkit is a name.
  original: (message: string) => tr("polkit says: %1", message),
  identity: (name: string) => tr("Authenticating as %1.", name),
  // Tab is the keyboard key. %1 lists the other users whose password would do.
  others: (names: string) => tr("Tab switches to %1.", names),
  confirm: () => tr("No password was needed. Allow this?"),
  orPassword: () => tr("Or type your password"),
  authorized: () => tr("Authorized."),
  notAuthorized: () => tr("Not authorized."),
  // What was typed was dropped, because it was meant for the request before.
  newRequest: () => tr("This is a new request. Read it, then answer again."),
  tooLong: (bytes: number) => tr("An answer can be at most %1 bytes.", bytes),
  refused: () => tr("That did not go through. Please try again."),
  // A request is held until the user switches to this terminal's window.
  unfocused: () => tr("Waiting until this terminal has the focus."),
  // The desktop's screen is locked or off, and this terminal is elsewhere, as over SSH. Enter is the keyboard key.
  locked: () => tr("The desktop is locked or out of sight. Press Enter to answer here, by password only."),
  // The password was typed before its prompt came, and is held back. Enter is the keyboard key.
  needsEnter: () => tr("Press Enter to send what you typed, or type it again."),
  // Above the password prompt, after the reader has timed out. Enter is the keyboard key.
  readerAgain: () => tr("Press Enter alone to try the fingerprint reader again."),
  // The program that asked for the password has stopped waiting for it.
  callerLeft: () => tr("The program gave up waiting."),
  // The request ended while the user typed, and the rest of the password is dropped.
  keysIgnored: () => tr("Keys are ignored until you stop typing."),
};

export const MISSED = {
  // The title of a desktop notification: requests for a password have ended while the user was not looking.
  title: (count: number) =>
    trn("%1 missed authentication request", "%1 missed authentication requests", count),
};

export const STATUS = {
  // In a status bar: no program is there to ask for passwords. Keep it short.
  offline: () => tr("no polkit agent"),
  // In a status bar: requests for authentication that have no answer yet.
  requests: (count: number) => trn("%1 request waiting", "%1 requests waiting", count),
  // In a status bar: permissions that the system remembers for a few minutes. "until 14:05" follows.
  authorizations: (count: number) => trn("%1 authorization", "%1 authorizations", count),
  // In a status bar. %1 is a permission's id or "2 authorizations", %2 a time such as 14:05.
  until: (what: string, time: string) => tr("%1 until %2", what, time),
  // A request that has no answer yet. %1 is its message, %2 its action's id.
  waiting: (message: string, action: string) => tr("Waiting: %1 (%2)", message, action),
  // The same. %3 is the application that it seems to come from.
  waitingFrom: (...values: [string, string, string]) =>
    tr("Waiting: %1 (%2), from %3 (not verified)", ...values),
  // A permission that the system remembers. %1 is a time such as 14:05, %2 and %3 are ids.
  kept: (time: string, action: string, id: string) => tr("Kept until %1: %2 (%3)", time, action, id),
  // Follows a waiting request, in lower case. %1 is the name of a program.
  askedBy: (program: string) => tr("asked by %1", program),
  // Follows a permission that the system remembers, in lower case. %1 is the name of the program that has it.
  heldBy: (program: string) => tr("held by %1", program),
  // A program whose requests are turned down unseen. %1 is a time such as 14:05, %2 the program, %3 its process id.
  muted: (time: string, name: string, pid: number) => tr("Muted until %1: %2 (pid %3)", time, name, pid),
  // A frontend is a program that can show the password dialog.
  frontends: (count: number) => trn("%1 frontend connected", "%1 frontends connected", count),
  // The status when nothing is going on.
  idle: () => tr("No request waits and no authorization is kept"),
};
