// Reads sudo's command line as sudo does. It stops at the command, whose own words are never looked at.
import { PASSWORD_REQUIRED, SudoError } from "./failures.ts";

export interface SudoOptions {
  /** A name, or "#" and a uid. */
  user: string;
  reason: string | undefined;
  /** "caller" for -s, and "login" for -i. */
  shell: "caller" | "login" | undefined;
  /** Each is NAME=value. */
  variables: string[];
  command: string[];
}

/** The options that are understood, by their long names, each with its letter. */
const LETTERS: Record<string, string> = {
  askpass: "A",
  "set-home": "H",
  login: "i",
  "remove-timestamp": "K",
  "reset-timestamp": "k",
  "non-interactive": "n",
  prompt: "p",
  stdin: "S",
  shell: "s",
  user: "u",
  validate: "v",
  "preserve-env": "E",
};
const TAKES_VALUE = ["prompt", "user", "reason"];
/** sudo takes any unambiguous start of a long option, so its other options decide which starts are ambiguous. */
const OTHER_LONG_NAMES =
  `auth-type background bell chdir chroot close-from command-timeout edit group help host list
  login-class no-update other-user preserve-groups role type version`.split(/\s+/);

const USAGE = "sudo [--reason TEXT] [-u USER] [-s | -i] [NAME=value...] [--] COMMAND...";

function unsupported(option: string): SudoError {
  return new SudoError(`${option} is not supported by this sudo, which asks through polkit. Use: ${USAGE}`);
}

function longName(typed: string): string {
  if (typed === "reason" || Object.hasOwn(LETTERS, typed)) return typed;
  const [name, ...others] = [...Object.keys(LETTERS), ...OTHER_LONG_NAMES].filter((known) =>
    known.startsWith(typed),
  );
  if (name === undefined || others.length > 0 || !Object.hasOwn(LETTERS, name))
    throw unsupported(`--${typed}`);
  return name;
}

/** The options that were given, by their long names. A switch has an empty value. */
type Given = Map<string, string>;

function record(given: Given, name: string, value: string | undefined): void {
  if (name === "preserve-env") {
    throw new SudoError(
      "-E and --preserve-env are not supported, because the values would show in ps and in the log. " +
        "Pass each variable that is no secret as NAME=value before the command.",
    );
  }
  if (value === undefined) throw new SudoError(`--${name} needs a value. Use: ${USAGE}`);
  if (name === "user" && given.has(name)) throw new SudoError("-u may be given only once.");
  given.set(name, value);
}

function readLongOption(word: string, rest: string[], given: Given): void {
  const [, typed = "", value] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  const name = longName(typed);
  const takesValue = TAKES_VALUE.includes(name);
  record(given, name, takesValue ? (value ?? rest.shift()) : "");
  if (!takesValue && value !== undefined) throw new SudoError(`--${name} takes no value.`);
}

function readLetters(word: string, rest: string[], given: Given): void {
  const letters = Array.from(word.slice(1));
  for (let letter; (letter = letters.shift()) !== undefined;) {
    const name = Object.keys(LETTERS).find((known) => LETTERS[known] === letter);
    if (name === undefined) throw unsupported(`-${letter}`);
    if (TAKES_VALUE.includes(name)) return record(given, name, letters.join("") || rest.shift());
    record(given, name, "");
  }
}

/** Options and variables may come in any order. After `--`, even NAME=value is the command. */
function readWords(args: string[]): { given: Given; variables: string[]; command: string[] } {
  const given: Given = new Map();
  const variables: string[] = [];
  const rest = [...args];
  for (let word; (word = rest.shift()) !== undefined && word !== "--";) {
    if (word.startsWith("--")) readLongOption(word, rest, given);
    else if (word.startsWith("-") && word !== "-") readLetters(word, rest, given);
    else if (/^[^/=][^=]*=/.test(word)) variables.push(word);
    else return { given, variables, command: [word, ...rest] };
  }
  return { given, variables, command: rest };
}

function shellIn(given: Given): SudoOptions["shell"] {
  if (given.has("shell") && given.has("login")) throw new SudoError("give -s or -i, but not both.");
  if (given.has("login")) return "login";
  return given.has("shell") ? "caller" : undefined;
}

/** Returns undefined for a call that succeeds at once, and throws a `SudoError` for one that is refused. */
export function parseSudoOptions(args: string[]): SudoOptions | undefined {
  const { given, variables, command } = readWords(args);
  const shell = shellIn(given);
  const runsSomething = command.length > 0 || shell !== undefined;
  const managesTimestamp = given.has("validate") || given.has("remove-timestamp");

  if (given.has("stdin") && !given.has("non-interactive")) {
    throw new SudoError(
      "-S is not supported, because the user answers in a dialog. Leave out -S, and pipe in no password.",
    );
  }
  if (runsSomething && managesTimestamp) throw new SudoError("-v and -K take no command.");
  if (!runsSomething && !managesTimestamp && !given.has("reset-timestamp"))
    throw new SudoError(`no command was given. Use: ${USAGE}`);
  if (given.has("non-interactive") && (runsSomething || given.has("validate")))
    throw new SudoError(PASSWORD_REQUIRED);
  // No authorization is ever kept, so there is none to renew or to drop.
  if (!runsSomething) return undefined;
  return { user: given.get("user") ?? "root", reason: given.get("reason"), shell, variables, command };
}
