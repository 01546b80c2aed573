// How the program is started from a unit or a script that we write. Neither the user manager's PATH nor a compositor's
// may have Node, so these name today's Node, and with-node.sh finds another when that one is gone.
import { join } from "node:path";
import { commandLine } from "../../base/text/display.ts";
import { programIn } from "./program-copy.ts";

const withNodeIn = (root: string): string => join(root, "dist", "with-node.sh");

export function startWords(root: string): string[] {
  return ["/bin/sh", withNodeIn(root), process.execPath, programIn(root)];
}

/** It sources with-node.sh, because a second shell would not see the environment that `wrap` has to restore. */
export function launcherScript(root: string, firstArguments: string[] = []): string {
  const words = commandLine([process.execPath, programIn(root), ...firstArguments]);
  return `#!/bin/sh\nset -- ${words} "$@"\n. ${commandLine([withNodeIn(root)])}\n`;
}
