// The files and folders that decide who may be root.
import { posix } from "node:path";
import { findOption, splitOptions } from "./options.ts";
import { isKnown, knownStartOf, resolvePath, UNKNOWN } from "./place.ts";

/** A command that names one of these gets a warning, whatever it does with it. */
const POLICY = [
  "/etc/sudoers /etc/sudoers.d /etc/sudoers-rs /etc/sudo.conf /etc/doas.conf /etc/doas.d",
  "/etc/polkit-1 /run/polkit-1 /usr/share/polkit-1 /usr/local/share/polkit-1 /var/lib/polkit-1",
  "/etc/pam.d /etc/pam.conf /usr/lib/pam.d /lib/pam.d /usr/share/pam-configs /etc/authselect /etc/security",
  "/usr/lib/security /usr/lib64/security /lib/security /usr/etc/pam.d /usr/etc/sudoers /usr/etc/sudoers.d",
  "/usr/lib/x86_64-linux-gnu/security /usr/lib/aarch64-linux-gnu/security",
  "/lib/x86_64-linux-gnu/security /lib/aarch64-linux-gnu/security",
  "/etc/ld.so.preload",
  "/root/.ssh /etc/ssh/sshd_config /etc/ssh/sshd_config.d /etc/ssh/authorized_keys.d",
].flatMap((paths) => paths.split(" "));

/** These are looked into every day, so a command that can only read them gets no warning. */
const ACCOUNTS = ["/etc/passwd", "/etc/shadow", "/etc/group", "/etc/gshadow", "/etc/nsswitch.conf"];
const POLICY_AND_ACCOUNTS = [...POLICY, ...ACCOUNTS];
const READERS =
  /^(?:cat|tac|less|more|head|tail|[ef]?grep|cut|sort|wc|ls|stat|file|diff|cmp|awk|\w+sum|echo|printf|test|\[)$/;

/** A word may hold a path among other text, as in `of=/etc/sudoers` or in a line of Python. */
const PATH_IN_WORD = /[^\s'"`=,:;()<>|&]+/g;
const ATTACHED_OPTION = /^-[a-zA-Z]+(?=\/)/;

const ROOT_OF_PROCESS = /^\/proc\/[^/]+\/root(?=\/)/;
/** These names say what a file is, even where the folder above is not known. */
const TELLING_NAME = /\/(?:sudoers(?:\.d)?|doas\.conf|pam\.d|polkit-1)(?=\/|$)/;

const COPIERS = /^(?:cp|mv|ln|install|rsync)$/;
const TARGET_FOLDER = "-t --target-directory";

/** `awk -i inplace` rewrites its files, and `sort -o` writes one. */
export function onlyReadsFiles(programName: string, args: string[]): boolean {
  if (programName === "sort" && args.some((word) => /^-[a-zA-Z]*o|^--o/.test(word))) return false;
  return READERS.test(programName) && !args.some((word) => word.includes("inplace"));
}

/** The paths that a copy or a move writes to, if its destination is a folder. */
function destinationsOf(programName: string, args: string[]): string[] {
  const { given } = splitOptions(args, { valued: `${TARGET_FOLDER} -m -o -g -S --mode --owner --group` });
  const operands = args.filter((word) => !word.startsWith("-"));
  // To rsync, -t means that times are kept.
  const chosen = programName === "rsync" ? undefined : findOption(given, TARGET_FOLDER);
  const folder = chosen?.[1] ?? operands.pop() ?? "";
  return operands.map((source) => `${folder}/${posix.basename(source)}`);
}

/** The files that a command changes without spelling out their paths. */
export function impliedFiles(programName: string, args: string[]): string[] {
  if (/^visudo(?:-rs)?$/.test(programName))
    return findOption(splitOptions(args, { valued: "-f" }).given, "-c -h -V --check --help --version")
      ? []
      : ["/etc/sudoers"];
  if (programName === "vipw") return ["/etc/passwd"];
  if (programName === "vigr") return ["/etc/group"];
  return COPIERS.test(programName) ? destinationsOf(programName, args) : [];
}

/** Whether a name fits a pattern in which each unknown part stands for any text. */
function fits(name: string, pattern: string): boolean {
  const [first = "", ...others] = pattern.split(UNKNOWN);
  const last = others.pop();
  if (last === undefined) return name === first;
  let at = first.length;
  for (const piece of others) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(first) && name.slice(at).endsWith(last);
}

function findAmong(files: string[], path: string): string | undefined {
  // Few paths need to be normalized, and skipping the others keeps a long command cheap.
  const normal = /\/[./]/.test(path) ? posix.normalize(path) : path;
  if (isKnown(normal))
    return files.find((file) => normal.startsWith(file) && (normal[file.length] ?? "/") === "/");
  if (!normal.startsWith("/")) return undefined;
  // A pattern such as /etc/sudo* counts if it fits, and has some of the file's own name.
  const patterns = normal.split("/");
  return files.find((file) => {
    const names = file.split("/");
    const ownPattern = patterns[names.length - 1] ?? "";
    return (
      ownPattern.replaceAll(UNKNOWN, "") !== "" && names.every((name, at) => fits(name, patterns[at] ?? ""))
    );
  });
}

/** An unknown start, as in "$prefix/etc/shadow", may be empty or lead to the root folder. */
function findDespiteUnknown(files: string[], path: string): string | undefined {
  if (isKnown(path)) return undefined;
  const [name] = TELLING_NAME.exec(path) ?? [];
  if (name) return `/etc${name}`;
  return path.startsWith(UNKNOWN) ? findAmong(files, knownStartOf(path.slice(UNKNOWN.length))) : undefined;
}

/** The first such file or folder that a word names. It goes by the text alone, and follows no symbolic link. */
export function rootFileIn(word: string, folder: string, isOnlyRead: boolean): string | undefined {
  for (const text of new Set(word.match(PATH_IN_WORD))) {
    const name = text.replace(ATTACHED_OPTION, "");
    if (name.startsWith("-")) continue;
    // A path inside other text may be part of a program, such as awk's, that writes to it.
    const files = isOnlyRead && text === word ? POLICY : POLICY_AND_ACCOUNTS;
    const path = resolvePath(folder, name).replace(ROOT_OF_PROCESS, "");
    const file = findAmong(files, path) ?? findDespiteUnknown(files, path);
    if (file) return file;
  }
  return undefined;
}
