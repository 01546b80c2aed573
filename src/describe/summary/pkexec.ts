// Reads pkexec's command line. pkexec is setuid, so we can't read the PATH and the folder with which it finds a program.
// The path that it has found appears only in polkit's translated message, and is taken from there.
import { recogniseSudoArguments, type SudoCall, type SudoCaller } from "../sudo-command-line.ts";
import { folderOf, PLAIN_USER_NAME, SYSTEM_FOLDERS, type Launch } from "./launch.ts";
import { resolvePath } from "./place.ts";
import { nameOf, readCommand } from "./programs.ts";

export const EXEC_ACTION = "org.freedesktop.policykit.exec";

// In the message, a command of more than LIMIT bytes keeps its first HEAD and last TAIL bytes, with GAP between them.
const LIMIT = 80;
const HEAD = 38;
const TAIL = 37;
export const GAP = " ... ";
const OPENING_QUOTE = /[`"„“”«»「‘]/;
const ANY_QUOTE = /['`"„“”«»「」‘’]/;

/** A string with one character for each byte, since pkexec counts bytes. */
const toBytes = (text: string): string => Buffer.from(text).toString("latin1");
const fromBytes = (bytes: string): string => Buffer.from(bytes, "latin1").toString();
const shortened = (line: string): string =>
  line.length > LIMIT ? line.slice(0, HEAD) + GAP + line.slice(-TAIL) : line;

/** pkexec takes no abbreviation, no "=" and no "--". */
function readOptions(args: string[]): { user: string; command: string[]; keepsFolder: boolean } {
  let user = "root";
  let keepsFolder = false;
  for (let at = 0; ; at++) {
    if (args[at] === "--user" || args[at] === "-u") user = args[++at] ?? "";
    else if (args[at] === "--keep-cwd") keepsFolder = true;
    else if (args[at] !== "--disable-internal-agent") return { user, command: args.slice(at), keepsFolder };
  }
}

/** The message from its first slash on, where that follows its first quote and so starts the command. */
function quotedIn(message: string): string {
  const before = message.slice(0, Math.max(0, message.indexOf("/"))).trimEnd();
  const isQuoted = before.search(OPENING_QUOTE) === before.length - 1 && before !== "";
  // A cut through a character leaves a replacement, and the bytes can then no longer be counted.
  return isQuoted && !message.includes("\uFFFD") ? toBytes(message.slice(message.indexOf("/"))) : "";
}

/** The path that `typed` was found at, or else as much of its start as the message proves. */
function findPath(message: string, [typed = "", ...args]: string[]): { path: string } | { start: string } {
  const quoted = quotedIn(message);
  const name = toBytes(`/${nameOf(typed)}`);
  const rest = toBytes(args.map((word) => ` ${word}`).join(""));
  // A folder's name may imitate the end of the message, but the real path then goes on after that.
  const isAll = (line: string): boolean =>
    quoted.startsWith(line) && !/^[\w.-]|\//.test(quoted.slice(line.length));
  const paths: string[] = [];
  for (let at = quoted.indexOf(name); at >= 0; at = quoted.indexOf(name, at + 1))
    paths.push(quoted.slice(0, at + name.length));

  if (quoted.startsWith(GAP, HEAD)) {
    // What was cut out may be more of the path, unless only root could have made such a folder.
    const path = paths.find(
      (path) => path.length < HEAD && path.length + rest.length > LIMIT && isAll(shortened(path + rest)),
    );
    if (path && SYSTEM_FOLDERS.includes(folderOf(path))) return { path: fromBytes(path) };
    return { start: fromBytes(path ?? quoted.slice(0, HEAD)).replace(/[ \uFFFD].*/s, "") };
  }
  // Before polkit 123, the message has no arguments. A path with a space could then be a path and arguments.
  const path =
    paths.find((path) => isAll(path + rest)) ?? paths.find((path) => !path.includes(" ") && isAll(path));
  // The user's full name follows, and may hold anything. So a path must end before the first quote does.
  const [unquoted = ""] = fromBytes(quoted.split(GAP)[0] ?? "").split(ANY_QUOTE);
  return path && unquoted.startsWith(fromBytes(path))
    ? { path: fromBytes(path) }
    : { start: unquoted.split(" ")[0] ?? "" };
}

export interface PkexecRequest {
  actionId: string;
  message: string;
  /** pkexec's own, which nobody but root can change. */
  command: string[];
  truncated: boolean;
  /** The program that the action is for, if it is for one. */
  actionPath: string;
  /** The agent's own user, who is the only one that our `sudo` can name as its caller. */
  caller: SudoCaller | undefined;
  homeOf: (user: string) => string | undefined;
}

function sudoLaunch({ user, folder, reason, variables, command }: SudoCall): Launch {
  const shownWords = [...variables, ...command];
  const launch = { user, folder, reason, shownWords, besides: [], plain: true };
  const [program = "", ...args] = command;
  if (program.includes("/")) {
    const path = folder === undefined ? program : resolvePath(folder, program);
    return { ...launch, variables, command: [path, ...args] };
  }
  // With a PATH of the caller's own, a bare name does not say which program runs. The headline then shows that PATH too.
  const setsPath = variables.some((variable) => variable.startsWith("PATH="));
  return setsPath
    ? { ...launch, variables: [], command: ["env", ...shownWords] }
    : { ...launch, variables, command };
}

export function pkexecLaunch({
  actionId,
  message,
  command: [, ...args],
  truncated,
  actionPath,
  caller,
  homeOf,
}: PkexecRequest): Launch {
  // An action for one program has a message of its own, which says more than the program's name.
  const plain = actionId === EXEC_ACTION && !truncated;
  const sudo = plain && caller && recogniseSudoArguments(args, caller);
  // The user's name is among the hidden words, so it must be one that a headline can show.
  if (sudo && PLAIN_USER_NAME.test(sudo.user)) return sudoLaunch(sudo);

  const { user, command, keepsFolder } = readOptions(args);
  // pkexec changes to the user's home.
  const folder = keepsFolder ? undefined : homeOf(user);
  const launch = { user, command, folder, variables: [], besides: [], plain };
  const [typed, ...rest] = command;
  if (typed === undefined) return truncated ? { ...launch, user: null, command: undefined } : launch;
  // What a wrapper runs may lie past the cut.
  if (truncated && readCommand(command).kind !== "program") return { ...launch, command: undefined };
  if (typed.startsWith("/")) return launch;
  if (actionPath) return { ...launch, command: [actionPath, ...rest] };
  const found = findPath(message, command);
  if ("path" in found) return { ...launch, command: [found.path, ...rest] };
  return { ...launch, doubtedPath: found.start, plain: false };
}
