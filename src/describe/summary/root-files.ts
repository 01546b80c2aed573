// The files and folders that decide who may be root.
import { posix } from "node:path";
import { isKnown, knownStartOf, resolvePath, UNKNOWN } from "./place.ts";

/** A command that names one of these gets a warning, whatever it does with it. */
const POLICY = [
  "/etc/sudoers /etc/sudoers.d /etc/sudoers-rs /etc/sudo.conf /etc/doas.conf /etc/doas.d",
  "/etc/polkit-1 /run/polkit-1 /usr/share/polkit-1 /usr/local/share/polkit-1 /var/lib/polkit-1",
  "/etc/pam.d /etc/pam.conf /usr/lib/pam.d /lib/pam.d /usr/share/pam-configs /etc/authselect /etc/security",
  "/usr/lib/security /usr/lib64/security /lib/security /usr/etc/pam.d /usr/etc/sudoers /usr/etc/sudoers.d",
  "/usr/lib/x86_64-linux-gnu/security /usr/lib/aarch64-linux-gnu/security",
  "/lib/x86_64-linux-gnu/security /lib/aarch64-linux-gnu/security",
  "/root/.ssh /etc/ssh/sshd_config /etc/ssh/sshd_config.d /etc/ssh/authorized_keys.d",
].flatMap((paths) => paths.split(" "));

/** These are looked into every day, so a command that can only read them gets no warning. */
const ACCOUNTS = ["/etc/passwd", "/etc/shadow", "/etc/group", "/etc/gshadow", "/etc/nsswitch.conf"];
const POLICY_AND_ACCOUNTS = [...POLICY, ...ACCOUNTS];
const READERS =
  /^(?:cat|tac|less|more|head|tail|[ef]?grep|cut|wc|ls|stat|file|diff|cmp|awk|\w+sum|echo|printf|test|\[)$/;

/** A word may hold a path among other text, as in `of=/etc/sudoers` or in a line of Python. */
const PATH_IN_WORD = /[^\s'"`=,:;()<>|&]+/g;
const ATTACHED_OPTION = /^-[a-zA-Z]+(?=\/)/;

const ROOT_OF_PROCESS = /^\/proc\/[^/]+\/root(?=\/)/;
/** These names say what a file is, even where the folder above is not known. */
const TELLING_NAME = /\/(?:sudoers(?:\.d)?|doas\.conf|pam\.d|polkit-1)(?=\/|$)/;

/** `awk -i inplace` rewrites its files. */
export const onlyReadsFiles = (programName: string, args: string[]): boolean =>
  READERS.test(programName) && !args.some((word) => word.includes("inplace"));

function findAmong(files: string[], path: string): string | undefined {
  const known = knownStartOf(path);
  // Few paths need to be normalized, and skipping the others keeps a long command cheap.
  const start = /\/[./]/.test(known) ? posix.normalize(known) : known;
  const named = files.find((file) => start.startsWith(file) && (start[file.length] ?? "/") === "/");
  if (named || isKnown(path)) return named;
  // A pattern such as /etc/sudo* counts if it has the start of the file's own name.
  return files.find((file) => file.startsWith(start) && start.length > file.lastIndexOf("/") + 1);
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
