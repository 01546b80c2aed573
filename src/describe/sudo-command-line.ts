// The pkexec command line of `quickshell-polkit-agent sudo`. The command builds it here and the daemon recognises it
// here, so the two can't drift apart. It is:
//
//   pkexec --disable-internal-agent --keep-cwd --user USER /usr/bin/env --default-signal=PIPE [-C FOLDER] --
//     PATH=… SUDO_USER=… SUDO_UID=… SUDO_GID=… [QUICKSHELL_POLKIT_REASON=…] [NAME=value…] PROGRAM [ARGUMENT…]
//
// The daemon learns everything, the reason included, from this line in /proc/PID/cmdline. pkexec is setuid, so the
// caller can't change the line after the card has shown it. There is no side channel between the two.
//
// Any program can imitate the line, and gains nothing by it. The words that the card hides are either constant or
// true facts about the caller. If one of them differs, the line is not recognised and the card shows all of it.

export const ENV_PROGRAM = "/usr/bin/env";
export const REASON_VARIABLE = "QUICKSHELL_POLKIT_REASON";
export const MAX_REASON_LENGTH = 200;

/** Only root can put a program in these folders. The last two are NixOS's. */
export const SAFE_PATH =
  "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:/run/wrappers/bin:/run/current-system/sw/bin";

/** Where the two parts that vary lie among pkexec's arguments. */
const USER_AT = 3;
const FOLDER_OPTION_AT = 6;

/** The user who runs `sudo`. The daemon passes its own user, never values that it has read from the command line. */
export interface SudoCaller {
  name: string;
  uid: number;
  /** The primary group, as in the passwd entry. */
  gid: number;
}

export interface SudoCall {
  /** The name of the user that the command runs as. */
  user: string;
  /** The absolute path that `env -C` changes to. Undefined where the command line does not enforce a folder. */
  folder: string | undefined;
  /** The caller's own claim about why it asks, as `cleanReason` leaves it. Empty if it gave none. */
  reason: string;
  /** The caller's NAME=value words. They come after the hidden ones and override them, so show and check each. */
  variables: string[];
  /** The program and its arguments. A bare name is looked for in `SAFE_PATH`, unless `variables` sets PATH. */
  command: string[];
}

/** Makes one line of plain text, of `MAX_REASON_LENGTH` characters at most. */
export function cleanReason(text: string): string {
  const line = text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[\p{Bidi_Control}\p{Cs}]/gu, "")
    .replace(/ +/g, " ")
    .trim();
  const characters = Array.from(line);
  if (characters.length <= MAX_REASON_LENGTH) return line;
  return `${characters.slice(0, MAX_REASON_LENGTH - 1).join("")}…`;
}

function pkexecOptions(user: string): string[] {
  return ["--disable-internal-agent", "--keep-cwd", "--user", user];
}

/** The part of the line from `env` on. */
export function buildEnvCommand(call: SudoCall, caller: SudoCaller): string[] {
  const reason = cleanReason(call.reason);
  return [
    ENV_PROGRAM,
    // pkexec ignores SIGPIPE and would pass that on, so that `sudo yes | head` ended with an error.
    "--default-signal=PIPE",
    ...(call.folder === undefined ? [] : ["-C", call.folder]),
    "--",
    `PATH=${SAFE_PATH}`,
    `SUDO_USER=${caller.name}`,
    `SUDO_UID=${caller.uid}`,
    `SUDO_GID=${caller.gid}`,
    ...(reason ? [`${REASON_VARIABLE}=${reason}`] : []),
    ...call.variables,
    ...call.command,
  ];
}

/** pkexec's arguments, without its own name. */
export function buildSudoArguments(call: SudoCall, caller: SudoCaller): string[] {
  return [...pkexecOptions(call.user), ...buildEnvCommand(call, caller)];
}

/** The reason in a word, if the card would show that word's whole value. Any other word stays a visible variable. */
function reasonIn(word: string): string {
  const value = word.startsWith(`${REASON_VARIABLE}=`) ? word.slice(REASON_VARIABLE.length + 1) : "";
  return value === cleanReason(value) ? value : "";
}

/**
 * Reads pkexec's arguments, without its own name. Returns undefined unless `buildSudoArguments` makes exactly these
 * arguments from the result, so no word can go unreported.
 */
export function recogniseSudoArguments(args: string[], caller: SudoCaller): SudoCall | undefined {
  const user = args[USER_AT] ?? "";
  const [envOption, envValue = ""] = args.slice(FOLDER_OPTION_AT);
  const folder = envOption === "-C" && envValue.startsWith("/") ? envValue : undefined;
  const prefix = buildSudoArguments({ user, folder, reason: "", variables: [], command: [] }, caller);
  if (!prefix.every((word, at) => word === args[at])) return undefined;

  const reason = reasonIn(args[prefix.length] ?? "");
  const words = args.slice(prefix.length + (reason ? 1 : 0));
  // env takes every leading word that has an equals sign for a variable, even a path.
  const programAt = words.findIndex((word) => !word.includes("="));
  // Without the hidden words in front of it, a variable such as --help=x would be read as an option.
  if (programAt < 0 || words[0]?.startsWith("-")) return undefined;
  return { user, folder, reason, variables: words.slice(0, programAt), command: words.slice(programAt) };
}

/**
 * Whether a process's command line is that of our `sudo`: `node [FLAG…] …/quickshell-polkit-agent[.cjs] sudo …`.
 *
 * That process is always pkexec's direct parent, and so it is polkit's subject. Our launchers and `wrap` all `exec`,
 * so the next process up is the tool that asks. A process can choose its own command line, but by imitating this one
 * it only passes the blame to its parent, as it could by calling itself `env`.
 */
export function isOwnSudoProcess([, ...args]: string[]): boolean {
  const scriptAt = args.findIndex((word) => !word.startsWith("-"));
  return (
    /(?:^|\/)quickshell-polkit-agent(?:\.cjs)?$/.test(args[scriptAt] ?? "") && args[scriptAt + 1] === "sudo"
  );
}
