// pkexec finds its program with a PATH and a folder that are closed to us. The path is only in polkit's translated message.
import { folderOf, SYSTEM_FOLDERS, type Launch } from "./launch.ts";
import { nameOf, readCommand } from "./programs.ts";

export const EXEC_ACTION = "org.freedesktop.policykit.exec";

/** In the message, a longer command keeps this many of its first and last bytes. */
const [LIMIT, HEAD, TAIL, GAP] = [80, 38, 37, " ... "];
const OPENING_QUOTE = /[`"„“”«»「‘]/;
const ANY_QUOTE = /['`"„“”«»「」‘’]/;

/** With a character for each byte, since pkexec counts those. */
const toBytes = (text: string): string => Buffer.from(text).toString("latin1");
const fromBytes = (bytes: string): string => Buffer.from(bytes, "latin1").toString();
const shortened = (line: string): string =>
  line.length > LIMIT ? line.slice(0, HEAD) + GAP + line.slice(-TAIL) : line;

/** pkexec takes no abbreviation, no "=" and no "--". */
function readOptions(args: string[]): { user: string; command: string[]; keepsFolder: boolean } {
  let [user, at, keepsFolder] = ["root", 0, false];
  for (; ; at++) {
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

/** The path that `typed` was found at, or else the folder that it lies somewhere below. */
function findPath(message: string, [typed = "", ...args]: string[]): { path: string } | { below: string } {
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
    return { below: fromBytes(folderOf(path ?? quoted.slice(0, HEAD))) };
  }
  // Before polkit 123, the message has no arguments. A path with a space could then be a path and arguments.
  const path =
    paths.find((path) => isAll(path + rest)) ?? paths.find((path) => !path.includes(" ") && isAll(path));
  // The user's full name follows, and may hold anything. So a path must end before the first quote does.
  const [unquoted = ""] = fromBytes(quoted.split(GAP)[0] ?? "").split(ANY_QUOTE);
  return path && unquoted.startsWith(fromBytes(path))
    ? { path: fromBytes(path) }
    : { below: folderOf(unquoted.split(" ")[0] ?? "") };
}

export interface PkexecRequest {
  actionId: string;
  message: string;
  /** pkexec's own, which nobody but root can change. */
  command: string[];
  truncated: boolean;
  /** The program that the action is for, if it is for one. */
  actionPath: string;
}

export function pkexecLaunch({
  actionId,
  message,
  command: [, ...args],
  truncated,
  actionPath,
}: PkexecRequest): Launch {
  const { user, command, keepsFolder } = readOptions(args);
  // pkexec changes to the user's home.
  const folder = user === "root" && !keepsFolder ? "/root" : undefined;
  // An action for one program has a message of its own, which says more than the program's name.
  const plain = actionId === EXEC_ACTION && !truncated;
  const launch = { user, command, folder, variables: [], besides: [], plain };
  const [typed, ...rest] = command;
  if (typed === undefined) return truncated ? { ...launch, user: null, command: undefined } : launch;
  // What a wrapper runs may lie past the cut.
  if (truncated && readCommand(command).kind !== "program") return { ...launch, command: undefined };
  if (typed.startsWith("/")) return launch;
  if (actionPath) return { ...launch, command: [actionPath, ...rest] };
  const found = findPath(message, command);
  if ("path" in found) return { ...launch, command: [found.path, ...rest] };
  return { ...launch, doubtedFolder: found.below, plain: false };
}
