// Where a command will run, and whether that can change what it does.
import { loadedBy } from "./loaded.ts";
import { isKnown } from "./place.ts";
import { nameOf, type Unwrapped } from "./programs.ts";

/** To these programs a bare word is a verb, a package or a unit, and not a file. */
const TAKES_NAMES = /^(?:apt|apt-get|dnf|yum|zypper|pacman|systemctl)$/;
/** A duration or a priority, as `timeout` and `nice` take. */
const NUMBER = /^[\d.]+[smhd]?$/;
const PACKAGE_FILE = /\.(?:deb|rpm|tar(?:\.\w+)?)$/;

/** Null where it is not known. Behind a launcher such as `chroot` or `su -`, the command may start anywhere. */
export function workingFolder({ folder, reading }: Unwrapped): string | null {
  return isKnown(folder) && reading.kind !== "launcher" ? folder : null;
}

function mayBeRelative(word: string, takesNames: boolean): boolean {
  // The value of an option or of a setting, as in --file=x, -fx.txt or dd's of=x.
  const value = word.replace(/^(?:--?)?[\w-]+=|^-[a-zA-Z](?=.*[./])/, "");
  if (value === "" || value.startsWith("/") || /^-[\w-]*$/.test(value)) return false;
  return !takesNames || /^\.|\//.test(value) || PACKAGE_FILE.test(value);
}

/** Whether an argument may be a relative path. Any script may hold one. `whole` is the command with its wrappers. */
export function dependsOnFolder(whole: string[], { command, reading }: Unwrapped): boolean {
  const [program = "", ...args] = command;
  if (reading.kind === "inline" || /^[^/]+\//.test(program)) return true;
  const ofWrappers = whole.slice(1, Math.max(0, whole.length - command.length));
  if (ofWrappers.some((word) => !NUMBER.test(word) && mayBeRelative(word, false))) return true;
  const takesNames = TAKES_NAMES.test(nameOf(program));
  // After "--", a word that starts with a dash is no option.
  if (args.includes("--") && args.slice(args.indexOf("--") + 1).some((word) => word.startsWith("-")))
    return true;
  return [...args, ...loadedBy(command)].some((word) => mayBeRelative(word, takesNames));
}
