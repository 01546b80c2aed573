// The man page and the completions, in the places below the home folder where man and the shells look for them.
import { lstatSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { packageFile } from "../../base/files/package.ts";
import { dataHome } from "../../base/files/xdg.ts";
import { commandLine } from "../../base/text/display.ts";
import { PROGRAM } from "../cli/commands.ts";
import type { WantedFile } from "./tracked-files.ts";

/** zsh searches no folder below the home by itself, so the user adds this one to `fpath`. */
const zshFolder = (): string => join(dataHome(), "zsh", "site-functions");

export function manualFiles(): WantedFile[] {
  const places = {
    // man does not read XDG_DATA_HOME. It searches ~/.local/share/man because ~/.local/bin is on PATH.
    [`${PROGRAM}.1`]: join(homedir(), ".local", "share", "man", "man1", `${PROGRAM}.1`),
    [`completions/${PROGRAM}.bash`]: join(dataHome(), "bash-completion", "completions", PROGRAM),
    [`completions/${PROGRAM}.fish`]: join(dataHome(), "fish", "vendor_completions.d", `${PROGRAM}.fish`),
    [`completions/_${PROGRAM}`]: join(zshFolder(), `_${PROGRAM}`),
  };
  // npm puts a link to its own man page there if its prefix is ~/.local.
  const isLink = (path: string): boolean =>
    lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  return Object.entries(places)
    .filter(([, path]) => !isLink(path))
    .map(([source, path]) => ({ path, text: readFileSync(packageFile("dist", source), "utf8") }));
}

/** `root` is the folder of the installed program. */
export function manualAdvice(root: string): string {
  return `The manual is in ${join(root, "docs")}, and "man ${PROGRAM}" lists the commands and settings.
bash and fish now complete the command. For zsh, add this to ~/.zshrc, above compinit:

    fpath+=(${commandLine([zshFolder()])})
`;
}
